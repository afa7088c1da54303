"""Puts the cells of text that is aligned with spaces into their columns, where some are blank."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from eosgen.common.textfiles import Row
from eosgen.errors import InputError

Span = tuple[int, int]


def widely_split(row: Row) -> Row:
    """Divided only where several spaces stand, so that "carbon dioxide" is one cell."""
    return row._replace(cells=re.split(r"\s{2,}|\t", row.text.strip()))


def aligned(head: Row, rows: Sequence[Row], source: str) -> list[Row]:
    """The rows, with a cell for each of the head's. One whose place is unclear is an error."""
    width = len(head.cells)
    rows = [_narrowed(row, width) for row in rows]
    full = [row for row in rows if len(row.cells) == width]
    if all(len(row.cells) >= width for row in rows):
        return rows
    gaps = {gap for row in full for gap in re.findall(r"\s+", row.text.strip())}
    is_indented = any(row.text[0].isspace() for row in full)
    headed = _extents([head, *full])
    extents = headed or _extents(full)
    # Numbers of one width line up by chance, and then a short row shows nothing.
    by_chance = len(gaps) == 1 and not is_indented and (gaps == {" "} or not headed)

    def placed(row: Row) -> Row:
        # A program that joins cells with a fixed gap leaves that gap around a blank one too.
        joined = row.text.rstrip("\n").split(*gaps) if len(gaps) == 1 and not is_indented else []
        is_joined = len(joined) == width and [*filter(None, joined)] == row.cells
        cells = _in_columns(row, extents)
        if by_chance and joined == row.cells:
            cells = []
        elif is_joined and cells != joined:
            cells = [] if cells else joined
        if cells:
            return row._replace(cells=cells)
        raise InputError(
            f"{source}, line {row.line} has {len(row.cells)} cells for {width} headings, and "
            "their positions do not show which is blank; write - for a missing value"
        )

    return [row if len(row.cells) >= width else placed(row) for row in rows]


def under(head: Row, row: Row) -> list[str]:
    """The cells of a row of units: by their positions, if it has too few and they are clear."""
    is_short = head.text and len(row.cells) < len(head.cells)
    return (is_short and _in_columns(row, _extents([head]))) or row.cells


def _narrowed(row: Row, width: int) -> Row:
    """A name of two words must not pass for two cells."""
    has_phrase = len(row.cells) > width or re.search(r"[^\W\d]{2} [^\W\d]{2}", row.text)
    wide = widely_split(row) if has_phrase else row
    return (
        wide if len(wide.cells) == width or 1 < len(wide.cells) < len(row.cells) <= width else row
    )


def _spans(row: Row) -> list[Span]:
    text, spans, end = row.text.expandtabs(), [], 0
    for cell in row.cells:
        start = max(text.find(cell, end), end)
        spans.append((start, end := start + len(cell)))
    return spans


def _extents(rows: Sequence[Row]) -> list[Span]:
    """Where each column begins and ends; nothing if two of them overlap."""
    columns = zip(*map(_spans, rows), strict=True)
    extents = [(min(column)[0], max(end for _, end in column)) for column in columns]
    return extents if all(a[1] <= b[0] for a, b in itertools.pairwise(extents)) else []


def _in_columns(row: Row, extents: Sequence[Span]) -> list[str]:
    """Nothing, unless each cell lies under one column of its own."""
    cells = [""] * len(extents)
    for cell, (start, end) in zip(row.cells, _spans(row), strict=True):
        touched = [k for k, (first, last) in enumerate(extents) if start < last and first < end]
        if len(touched) != 1 or cells[touched[0]]:
            return []
        cells[touched[0]] = cell
    return cells
