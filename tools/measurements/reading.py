"""`read_data`: from the files that people have to `Data`."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from eosgen.errors import InputError, suggestion
from eosgen.measurements import sheets
from eosgen.measurements.blocks import find_blocks
from eosgen.measurements.columns import Context, read_columns
from eosgen.measurements.data import Data, Series
from eosgen.measurements.meaning import MeasuredTable, side_by_side
from eosgen.spec import substances


def read_data(
    source: Any,
    fluid: str | Sequence[str] | None = None,
    *,
    molar_mass: float | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Data:
    """Measurements from a file, from columns in memory, or from a list of either.

    Args:
        source: The path of a CSV, TSV or xlsx file; or a mapping or data frame of columns, whose
            names are headings as in a file, and are in molar SI units if they name none.
        fluid: Its name, or a binary's two. It supplies the molar mass, picks the rows of a table
            of several fluids, and tells whose mole fraction a column such as ``x_CO2`` is.
        molar_mass: In kg/mol, for quantities per mass.
        columns: Headings to read as others, such as ``{"Druck": "p_sat/bar"}``. An empty one
            leaves its column out.
        decimal: "." or ",", where the numbers do not show which they use.
        encoding: Of a text file, if the one that is detected is wrong.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is '.' or ',', not {decimal!r}")
    if molar_mass is not None and not 0 < molar_mass < math.inf:
        raise InputError(f"the molar mass must be positive, not {molar_mass!r}")
    fluids = [fluid] if isinstance(fluid, str) else list(fluid or ())
    if molar_mass is None and len(fluids) == 1 and len(found := substances.find(fluids[0])) == 1:
        molar_mass = found[0].molar_mass / 1000
    context, renamed = Context(fluids, molar_mass, decimal), dict(columns or {})
    data, cells = Data(), set[str]()
    for each in source if isinstance(source, list | tuple) else [source]:
        if isinstance(each, Data):
            data += each
            continue
        opened = _open(each, encoding)
        if renamed:
            cells.update(c.lstrip("# ") for s in opened for row in s.rows for c in row.cells)
        data += _read_sheets(opened, context, {k: v or f"unused {k}" for k, v in renamed.items()})
    for name in (name for name in renamed if name not in cells):
        raise InputError(f"no column is headed {name!r}.{suggestion(name, list(cells)[:1000])}")
    return data


def _open(source: Any, encoding: str | None) -> list[sheets.Sheet]:
    if isinstance(source, str | os.PathLike):
        return sheets.from_file(Path(source), encoding)
    if hasattr(source, "keys"):
        return [sheets.from_columns(source)]
    raise InputError(f"data are a file, a mapping of columns or a list of them, not {source!r:.80}")


def _read_sheets(opened: list[sheets.Sheet], context: Context, renamed: Mapping[str, str]) -> Data:
    parts = [_read_sheet(sheet, context, renamed) for sheet in opened]
    data = sum(parts, Data())
    if not data.series:
        source = opened[0].source if opened else "the workbook"
        reading = "".join(f"\n{line}" for line in data.reading[:30])
        raise InputError(
            f"{source} holds no data that can be fitted; it needs a row of headings, such as T/K "
            f"and p_sat/Pa, with numbers under them{reading}"
        )
    return data


def _read_sheet(sheet: sheets.Sheet, context: Context, renamed: Mapping[str, str]) -> Data:
    blocks, skipped = find_blocks(sheet, renamed)
    series: list[Series] = []
    reading: dict[tuple[str, ...], None] = {}
    for block in blocks:
        lines = [row.line for row in block.rows]
        for columns in side_by_side(read_columns(block, sheet, context)):
            table = MeasuredTable(columns, lines, sheet.source, context.fluids)
            series += table.series
            names = [" ".join(column.name.removeprefix("unused ").split()) for column in columns]
            width = max(map(len, names))
            uses = (f"  {n:{width}}  {table.use(c)}" for n, c in zip(names, columns, strict=True))
            reading[tuple(uses)] = None
    if skipped:
        listed = ", ".join(map(str, skipped[:10])) + (", ..." if skipped[10:] else "")
        reading[(f"  lines of text that were skipped: {listed}",)] = None
    return Data(tuple(series), (f"{sheet.source}:", *(line for part in reading for line in part)))
