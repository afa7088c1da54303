"""Finds the tables in a sheet, among titles, notes and rows of units."""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from eosgen.common import textfiles
from eosgen.common.textfiles import Row
from eosgen.errors import InputError, suggestion
from eosgen.measurements import headings
from eosgen.measurements.sheets import MAX_COLUMNS, Sheet

_MISSING = re.compile(
    r"[-\u2013\u2014.?\u2026]*|#?n[/.]?[ad]\.?|<na>|nan|null|none|undefined|infinite", re.IGNORECASE
)
_CONDITION = re.compile(r"\b([Ttp]|P)\s*=\s*(-?\d+(?:[.,]\d+)?)\s*(°?\s?[A-Za-z]+)")
_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")
"""A spreadsheet's, which is no comment."""
_MAX_TEXT_LINES = 2000
_COMMENT = ("#", "%", "//", "!")


@dataclass
class Block:
    """A row of headings with the rows under it."""

    line: int
    names: list[str]
    rows: list[Row] = field(default_factory=list)
    conditions: dict[str, tuple[str, str]] = field(default_factory=dict)
    """A title's "T = 300 K", as {"T": ("300", "K")}."""


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def find_blocks(sheet: Sheet, renamed: Mapping[str, str]) -> tuple[list[Block], list[int]]:
    """The blocks that hold numbers, and the lines of text that belong to none."""
    blocks: list[Block] = []
    skipped: list[int] = []
    conditions: dict[str, tuple[str, str]] = {}
    stray: Row | None = None
    for row in sheet.rows:
        filled = [cell for cell in row.cells if not is_missing(cell)]
        if not filled:
            continue
        commented = row.cells[0].startswith(_COMMENT) and not _ERROR.fullmatch(row.cells[0])
        numbers = 0 if commented else sum(map(textfiles.is_number, filled))
        stated = _conditions(sheet.delimiter.join(filled)) if numbers < len(filled) else {}
        if numbers == 1 and (stated or (blocks and _is_note(row, blocks[-1]))):
            numbers = 0
        if numbers and blocks:
            if stray:
                raise InputError(
                    f"{sheet.source}, line {stray.line}: {sheet.delimiter.join(stray.cells)!r:.80} "
                    "is neither numbers nor headings that are known"
                )
            if blocks[-1].rows and conditions != blocks[-1].conditions:
                blocks.append(Block(blocks[-1].line, blocks[-1].names))
            blocks[-1].rows.append(row)
            blocks[-1].conditions = conditions
        elif numbers == len(filled) > 1:
            raise _no_headings(sheet, row)
        elif not numbers and _are_headings(names := _names(row, sheet, renamed)):
            blocks.append(Block(row.line, names))
            stray = None
        elif blocks and not blocks[-1].rows and (joined := _with_units(blocks[-1].names, row)):
            blocks[-1].names = joined
        else:
            skipped.append(row.line)
            if len(skipped) > _MAX_TEXT_LINES:
                raise InputError(
                    f"{sheet.source} has over {_MAX_TEXT_LINES} lines that are not data"
                )
            conditions = {**conditions, **stated}
            if not commented and not stated and _could_be_data(filled, sheet.delimiter):
                stray = stray or row
    return [block for block in blocks if block.rows], skipped


def _conditions(text: str) -> dict[str, tuple[str, str]]:
    return {"T" if name in "Tt" else "p": (v, unit) for name, v, unit in _CONDITION.findall(text)}


def _is_note(row: Row, block: Block) -> bool:
    """Whether words stand where the first quantity should, as in "Source: Smith, 1999"."""
    first = _parsed(block.names[0])
    is_prose = re.search(r"[^\W\d]{2}(:| +[^\W\d]{2})", row.cells[0])
    return bool(is_prose and first and first.quantity in headings.QUANTITIES)


def _could_be_data(cells: list[str], delimiter: str) -> bool:
    """Whether skipping this line could lose a point, or put the next ones under wrong headings."""
    several = len(cells) > 1 and (delimiter != " " or any("/" in cell for cell in cells))
    return several or not re.search(r"[^\W\d]{2}|[=_*~-]{3}", cells[0])


def _names(row: Row, sheet: Sheet, renamed: Mapping[str, str]) -> list[str]:
    first, *rest = row.cells[:MAX_COLUMNS]
    if first.startswith(_COMMENT) and (len(first) > 1 or sheet.delimiter == " "):
        first = first.lstrip("#%/! ")
    cells = [first, *rest] if first or sheet.delimiter != " " else rest
    return [renamed.get(cell, cell) for cell in cells]


def _parsed(name: str) -> headings.Heading | None:
    try:
        return headings.parse(name)
    except InputError:  # reported if numbers follow
        return headings.Heading("faulty")


def _are_headings(names: list[str]) -> bool:
    known = [h for h in map(_parsed, names) if h and h.quantity not in ("unused", "fluid")]
    return len(known) > 1 or any("critical" in heading.words for heading in known)


def _with_units(names: list[str], row: Row) -> list[str] | None:
    """The headings, if `row` gives units for those that have none."""
    joined, gained = [], False
    for name, unit in itertools.zip_longest(names, row.cells[: len(names)], fillvalue=""):
        before = _parsed(name)
        lacks = before and before.quantity in headings.QUANTITIES and not before.unit
        wanted = lacks or "%" in unit
        joined.append(f"{name} [{unit.strip('#[] ')}]" if wanted and unit else name)
        after = _parsed(joined[-1])
        gained = gained or bool(lacks and after and after.unit)
    return joined if gained else None


def _no_headings(sheet: Sheet, first: Row) -> InputError:
    above = [row for row in sheet.rows if row.line < first.line]
    place = f"{sheet.source}, line {(above or [first])[-1].line}"
    if not above:
        return InputError(f"{place}: the numbers need a row of headings, such as T/K and p_sat/Pa")
    unknown = [cell for cell in above[-1].cells if cell and not _parsed(cell)] or above[-1].cells
    usual = ("T/K", "p_sat/Pa", "rho_liquid/(kg/m3)", "temperature/K", "pressure/Pa")
    return InputError(
        f"{place}: {unknown[0]!r:.60} is not a known heading, and a table needs two, such as T/K "
        f"and p_sat/Pa.{suggestion(unknown[0], usual)}"
    )
