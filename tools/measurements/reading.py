"""`read_data`: from the files that people have to `Data`."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from eosgen.common import textfiles
from eosgen.errors import InputError, suggestion
from eosgen.measurements import sheets, tabular, thermoml
from eosgen.measurements.columns import Context
from eosgen.measurements.data import Data
from eosgen.measurements.fluid_names import Fluids
from eosgen.measurements.headings import QUANTITIES
from eosgen.measurements.titles import Condition, conditions_in
from eosgen.spec import substances


def read_data(
    source: Any,
    fluid: str | Sequence[str] | None = None,
    *,
    molar_mass: float | Sequence[float | None] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | Sequence[str] | None = None,
    conditions: Mapping[str, float | str] | None = None,
    aliases: Mapping[str, str] | None = None,
) -> Data:
    """Measurements from a file, from columns in memory, or from a list of either.

    Args:
        source: The path of a CSV, TSV, xlsx or ThermoML file; or a mapping or data frame of
            columns, whose names are headings as in a file, in molar SI units if they name none.
        fluid: Its name, or a binary's two. It supplies the molar mass, picks the data of a file
            of several fluids, and tells whose mole fraction a column such as ``x_CO2`` is.
        molar_mass: In kg/mol, for quantities per mass; for a binary, one for each fluid.
        columns: Headings to read as others, such as ``{"Druck": "p_sat/bar"}``. An empty one
            leaves its column out.
        decimal: "." or ",", where the numbers do not show which they use.
        encoding: Of a text file, if the one that is detected is wrong.
        sheet: The name of a workbook's sheet, or several. By default, all the visible ones.
        conditions: T, p or x1 for tables without that column, such as ``{"p": "1 atm"}``.
        aliases: The fluids that names in the file mean, such as ``{"Propan": "propane"}``. An
            empty one says that the name is none of the wanted fluids, and no title's subject.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is '.' or ',', not {decimal!r}")
    names = [fluid] if isinstance(fluid, str) else list(fluid or ())
    fluids, masses = Fluids(names, aliases or {}), _molar_masses(molar_mass, names)
    context = Context(fluids, masses, decimal, _conditions(conditions or {}))
    renamed = {old: new or f"unused {old}" for old, new in (columns or {}).items()}
    wanted = [sheet] if isinstance(sheet, str) else list(sheet or ())
    data, cells, has_workbook = Data(), set[str](), False
    for each in source if isinstance(source, list | tuple) else [source]:
        opened = _open(each, context, encoding, wanted)
        if isinstance(opened, Data):
            data += opened
            continue
        has_workbook |= any(one.name for one in opened)
        cells |= _texts(opened) if renamed else set()
        data += tabular.read(opened, context, renamed)
    for name in (name for name in renamed if name not in cells):
        raise InputError(f"no column is headed {name!r}.{suggestion(name, list(cells)[:1000])}")
    if wanted and not has_workbook:
        raise InputError(f"the sheet {wanted[0]!r} is asked for, but the data hold no workbook")
    return data


def _open(
    source: Any, context: Context, encoding: str | None, wanted: Sequence[str]
) -> Data | list[sheets.Sheet]:
    if isinstance(source, Data):
        return source
    if hasattr(source, "keys"):
        return [sheets.from_columns(source)]
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"data are a file, a mapping of columns or a list of them, not {source!r:.80}"
        )
    path = Path(source)
    content = textfiles.read_bytes(path.expanduser(), "data file", sheets.MAX_BYTES)
    if thermoml.recognises(content):
        return thermoml.read(content, str(path), context)
    if sheets.is_workbook(content):
        return sheets.from_workbook(content, str(path), wanted)
    return [sheets.from_text(content, str(path), encoding)]


def _texts(opened: Sequence[sheets.Sheet]) -> set[str]:
    """The cells that could be headings."""
    rows = (row for one in opened for row in one.rows if not textfiles.is_number(row.cells[-1]))
    cells = (cell for row in rows for cell in (*row.cells, *row.text.split("  ")))
    return {cell.strip().lstrip("# ") for cell in cells}


def _molar_masses(given: Any, names: Sequence[str]) -> list[float | None]:
    """Those that are not given are looked up by name."""
    masses = [] if given is None else list(given) if hasattr(given, "__iter__") else [given]
    for mass in masses:
        if mass is not None and not (isinstance(mass, numbers.Real) and 0 < float(mass) < math.inf):
            raise InputError(f"the molar mass must be positive, not {mass!r}")
    known = [
        found[0].molar_mass / 1000 if len(found := substances.find(name)) == 1 else None
        for name in names
    ]
    if len(masses) != len(known):
        return masses or known
    return [mass or other for mass, other in zip(masses, known, strict=True)]


def _conditions(given: Mapping[str, float | str]) -> dict[str, Condition]:
    conditions: dict[str, Condition] = {}
    for name, value in given.items():
        unit = QUANTITIES[name].unit if name in ("T", "p") else ""
        text = f"{name} = {value} {unit if textfiles.is_number(str(value)) else ''}".strip()
        found, rest = conditions_in(text, text)
        if len(found) != 1 or not found[0][1].heading or rest.strip():
            raise InputError(f"{text!r} is no condition, such as T = 300 K, p = 1 bar or x1 = 0.5")
        conditions.update(found)
    return conditions
