"""Turns a text file, a workbook or columns in memory into rows of cells."""

from __future__ import annotations

import io
import itertools
import math
import warnings
import zipfile
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from eosgen.common import textfiles
from eosgen.common.textfiles import Row
from eosgen.errors import InputError, suggestion

MAX_BYTES = 200_000_000
MAX_ROWS = 1_000_000
MAX_COLUMNS = 200
MAX_TEXT_LINES = 2000
_MAX_UNPACKED = 5 * MAX_BYTES


class Sheet(NamedTuple):
    source: str
    rows: list[Row]
    delimiter: str = ","
    bare_names_are_si: bool = False
    name: str = ""
    """That of a workbook's sheet, which counts as a title."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def from_text(content: bytes, source: str, encoding: str | None = None) -> Sheet:
    text = textfiles.decode(content, source, encoding)
    _check_length(max(map(text.rstrip(" \t\r\n,;").count, "\r\n")), source)
    rows, delimiter = textfiles.split_rows(text, source)
    for row in (row for row in rows if len(row.cells) > MAX_COLUMNS):
        if any(row.cells[MAX_COLUMNS:]):
            raise InputError(
                f"{source}, line {row.line} has more than {MAX_COLUMNS} columns, the limit"
            )
        del row.cells[MAX_COLUMNS:]
    return Sheet(source, rows, delimiter)


def from_columns(table: Any) -> Sheet:
    """From a mapping or a data frame. A single value stands for a whole column."""
    names = list(table.keys())
    try:
        arrays = np.broadcast_arrays(*(np.atleast_1d(table[name]) for name in names))
    except ValueError:
        lengths = ", ".join(f"{name} has {np.size(table[name])}" for name in names)
        raise InputError(f"the columns of one table must be equally long: {lengths}") from None
    _check_length(arrays[0].size if arrays else 0, "the table")
    lines = enumerate(zip(*(array.ravel().tolist() for array in arrays), strict=True), start=1)
    rows = [Row(line, [*map(_text, cells)]) for line, cells in [(0, names), *lines]]
    return Sheet("the table", rows, bare_names_are_si=True)


def _check_length(rows: int, source: str) -> None:
    if rows > MAX_ROWS + MAX_TEXT_LINES:
        raise InputError(f"{source} has more than {MAX_ROWS:,} rows, the limit for data")


def _text(cell: Any) -> str:
    """A float is spelt without a decimal mark, so it reads alike whichever the text cells use."""
    if isinstance(cell, float) and math.isfinite(cell):
        sign, digits, exponent = Decimal(repr(float(cell))).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    return "" if cell is None else str(cell).strip()


def from_workbook(content: bytes, source: str, wanted: Sequence[str] = ()) -> list[Sheet]:
    """The sheets with the `wanted` names, or else all the visible ones."""
    import openpyxl

    if not content.startswith(b"PK"):
        raise InputError(f"{source} is an old or an encrypted workbook; save it as xlsx or CSV")
    try:
        if sum(e.file_size for e in zipfile.ZipFile(io.BytesIO(content)).filelist) > _MAX_UNPACKED:
            raise InputError(f"{source} unpacks to over {_MAX_UNPACKED // 10**6} MB, the limit")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that it does not know
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
                for cached in (True, False)
            )
            for name in (name for name in wanted if name not in values.sheetnames):
                raise InputError(
                    f"{source} has no sheet {name!r}.{suggestion(name, values.sheetnames)} "
                    f"It has: {', '.join(values.sheetnames)}"
                )
            return [
                _worksheet(sheet, formulas[sheet.title], f"{source}, sheet {sheet.title!r}")
                for sheet in values.worksheets
                if (sheet.title in wanted if wanted else sheet.sheet_state == "visible")
            ]
    except InputError:
        raise
    except Exception as error:  # A damaged workbook raises whatever its zip or XML parser does.
        raise InputError(f"{source} is not a readable xlsx workbook: {error}") from None


def _worksheet(values: Any, formulas: Any, source: str) -> Sheet:
    rows = []
    # The size that a sheet states is often wrong.
    values.reset_dimensions(), formulas.reset_dimensions()
    both = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for line, (cells, written) in enumerate(both, start=1):
        texts = [
            # A formula that no spreadsheet has worked out has no value, which is not "missing".
            _text(formula if cell.value is None and cell.data_type != "str" else cell.value)
            for cell, formula in itertools.islice(zip(cells, written, strict=True), MAX_COLUMNS)
        ]
        if any(cell.value is not None for cell in cells[MAX_COLUMNS:]):
            raise InputError(
                f"{source}, line {line} has more than {MAX_COLUMNS} columns, the limit"
            )
        if any(texts):
            rows.append(Row(line, texts))
            _check_length(len(rows), source)
    return Sheet(source, rows, name=values.title)
