"""Prints columns of numbers as an aligned table, as CSV or as JSON."""

from __future__ import annotations

import csv
import json
import math
import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from eosgen.common import units
from eosgen.common.printing import aligned, for_json
from eosgen.errors import InputError, suggestion

PER_MASS = ("kg/m3", "m3/kg", "J/kg", "J/(kg K)")


class Column(NamedTuple):
    name: str
    unit: str
    values: Any
    """A one-dimensional array, of numbers or of text."""
    molar_mass: Any = None
    """Of the phase that the column describes, for units per mass."""
    main: bool = True
    """Whether an aligned table of several rows has it without being asked."""
    caveat: str = ""
    """A warning to give if the column is printed."""

    @property
    def heading(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name

    def converted(self, wanted: Sequence[str]) -> Column:
        """In the last of the `wanted` units that measures this quantity."""
        unit = units.preferred(self.unit, wanted)
        if unit == self.unit:
            return self
        known = self.molar_mass is not None and np.isfinite(self.molar_mass).any()
        mass = self.molar_mass if known else None
        values = units.convert(self.values, self.unit, unit, molar_mass=mass)
        return self._replace(unit=unit, values=values)


@dataclass
class OutputTable:
    columns: list[Column]
    notes: list[str] = field(default_factory=list)
    """What the reader should know, such as why there are no rows."""
    complete: bool = True
    """False if some of the states that were asked for have no result."""

    def select(self, names: Sequence[str]) -> None:
        by_name = {column.name: column for column in self.columns}
        for name in (name for name in names if name not in by_name):
            raise InputError(
                f"--show: there is no column {name!r}.{suggestion(name, by_name)} "
                f"The columns are {', '.join(by_name)}"
            )
        self.columns = [by_name[name]._replace(main=True) for name in dict.fromkeys(names)]

    def convert(self, wanted: Sequence[str]) -> None:
        self.columns = [column.converted(wanted) for column in self.columns]

    def caveats(self, as_text: bool) -> list[str]:
        """Of the columns that are printed."""
        brief = as_text and len(self.columns[0].values) > 1
        found = (column.caveat for column in self.columns if column.main or not brief)
        return list(dict.fromkeys(filter(None, found)))

    def rows(self) -> list[tuple[Any, ...]]:
        return _rows(self.columns)

    def print_text(self, title: str) -> None:
        """One state reads downwards, with all its columns; several read across."""
        rows = self.rows()
        print(title)
        if len(rows) == 1:
            pairs = zip(self.columns, rows[0], strict=True)
            lines = [(c.name, _text(v), c.unit) for c, v in pairs if c.main or c.name != "status"]
            _print_aligned(lines, "<><")
        elif rows:
            main = [column for column in self.columns if column.main]
            head = [[column.name for column in main], [column.unit for column in main]]
            sides = "".join("<" if isinstance(value, str) else ">" for value in _rows(main)[0])
            cells = [*head, *(list(map(_text, row)) for row in _rows(main))]
            for number, block in enumerate(_blocks(cells)):
                print(end="\n" * bool(number))
                _print_aligned([row[block] for row in cells], sides[block])

    def print_csv(self) -> None:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(column.heading for column in self.columns)
        writer.writerows(["" if value != value else value for value in row] for row in self.rows())

    def print_json(self, about: dict[str, Any]) -> None:
        names = [column.name for column in self.columns]
        document = {
            **about,
            "units": {column.name: column.unit for column in self.columns if column.unit},
            "results": [dict(zip(names, row, strict=True)) for row in self.rows()],
            "notes": self.notes,
        }
        print(json.dumps(for_json(document), indent=2, allow_nan=False))


def _rows(columns: Sequence[Column]) -> list[tuple[Any, ...]]:
    return list(zip(*(np.asarray(column.values).tolist() for column in columns), strict=True))


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "-" if math.isnan(value) else f"{value:.7g}"
    return str(value)


def _blocks(rows: Sequence[Sequence[str]]) -> Iterator[slice]:
    """Runs of columns that fit the terminal, which would break a row in the middle of a number."""
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else math.inf
    start = used = 0
    for k, column in enumerate(zip(*rows, strict=True)):
        used += (width := 2 + max(map(len, column)))
        if used > room and k > start:
            yield slice(start, k)
            start, used = k, width
    yield slice(start, None)


def _print_aligned(rows: Sequence[Sequence[str]], sides: str) -> None:
    for line in filter(None, aligned(rows, sides)):
        print(f"  {line}")
