"""A table of results, and the recipe that computes one row by row."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eosgen.common.printing import Printed, aligned
from eosgen.common.progress import Watcher

Row = tuple[Any, ...]


@dataclass(frozen=True, repr=False)
class ReproducedTable(Printed):
    """Rows of text and numbers, with NaN where there is no value."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    note: str = ""

    def __getitem__(self, heading: str) -> NDArray[Any]:
        position = {name: k for k, name in enumerate(self.columns)}[heading]
        return np.array([row[position] for row in self.rows])

    def _lines(self) -> list[str]:
        cells = [list(map(_text, row, self.columns)) for row in self.rows]
        sides = "".join("<" if isinstance(v, str) else ">" for row in self.rows[:1] for v in row)
        lines = aligned([self.columns, *cells], sides) if cells else []
        return list(filter(None, [self.title, *lines, self.note]))

    def as_dict(self) -> dict[str, NDArray[Any]]:
        return {heading: self[heading] for heading in self.columns}


def _text(value: Any, heading: str) -> str:
    if isinstance(value, str):
        return value
    if math.isnan(value):
        return "-"
    return f"{value:z.2f}" if heading.endswith("%") else f"{value:.6g}"


@dataclass(frozen=True)
class Recipe:
    """How to compute a table: `row` is called on each of the `subjects`."""

    title: str
    columns: tuple[str, ...]
    subjects: Sequence[Any]
    row: Callable[[Any], Row]
    note: str = ""

    def __call__(self, progress: Watcher | None = None) -> ReproducedTable:
        report = progress or (lambda *_: None)
        rows: list[Row] = []
        report(self.title, 0.0)
        for subject in self.subjects:
            rows.append(self.row(subject))
            report(self.title, len(rows) / len(self.subjects))
        return ReproducedTable(self.title, self.columns, tuple(rows), self.note)
