"""Results as text: aligned for a person, or plain for JSON."""

from __future__ import annotations

import html
import itertools
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, cast

_GAP = "  "


class Row(str):
    """A line of a table, which knows its cells."""

    cells: Sequence[str]

    def __new__(cls, text: str, cells: Sequence[str] = ()) -> Row:
        row = super().__new__(cls, text)
        row.cells = cells
        return row


class Printed:
    """A result that prints as lines of text. In a notebook, its tables are real ones."""

    def _lines(self) -> Iterable[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        parts = []
        for is_table, lines in itertools.groupby(self._lines(), lambda line: type(line) is Row):
            if is_table:
                rows = ("</td><td>".join(map(html.escape, cast(Row, r).cells)) for r in lines)
                parts += ["<table>", *(f"<tr><td>{row}</td></tr>" for row in rows), "</table>"]
            else:
                parts += [f"<p>{html.escape(line)}</p>" for line in lines if line]
        return "".join(parts)


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """The lines of a table. `sides` has "<" or ">" for each column. No cell is ever cut."""
    from rich.cells import cell_len
    from rich.console import Console
    from rich.segment import Segment, Segments
    from rich.table import Table

    table, columns = Table.grid(), []
    for side, cells in zip(sides, zip(*rows, strict=True), strict=False):
        lengths = list(map(cell_len, cells))
        width = max(lengths)
        table.add_column(width=width + len(_GAP))
        pad = str.rjust if side == ">" else str.ljust
        texts = (pad(c, width + len(c) - n) + _GAP for c, n in zip(cells, lengths, strict=True))
        # A whole column as one cell of bare text: no markup, and several times the speed of rows.
        columns.append(Segments([s for text in texts for s in (Segment(text), Segment.line())]))
    table.add_row(*columns)
    console = Console(width=sys.maxsize, height=1, force_jupyter=False, legacy_windows=False)
    lines = console.render_lines(table, pad=False) if columns else []
    printed = ("".join(segment.text for segment in line).rstrip() for line in lines)
    return [Row(*each) for each in itertools.zip_longest(printed, rows, fillvalue="")]


def for_json(value: Any) -> Any:
    """With lists and dicts for containers, and None for a number that is not finite."""
    if isinstance(value, Mapping):
        return {key: for_json(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(for_json, value))
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value.item() if hasattr(value, "item") else value
