"""How results show themselves: a row for each quantity, and a column for each state."""

from __future__ import annotations

import html
import math
import warnings
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from eosgen.common.printing import aligned
from eosgen.common.quantities import UNITS
from eosgen.common.status import Status
from eosgen.errors import ValidityWarning

# Of a longer array, this many states are shown at each end.
_AT_EACH_END = 2


class Displayed:
    """Prints as aligned text, and as a table in a notebook."""

    __slots__ = ()
    _units: ClassVar[Mapping[str, str]] = UNITS

    def _shown(self) -> Mapping[str, Any]:
        """The values by name. One with a dot, such as ``liquid.rho``, has its last part's unit."""
        raise NotImplementedError

    def as_dict(self) -> dict[str, Any]:
        """The values that it prints, by name."""
        return dict(self._shown())

    def __repr__(self) -> str:
        title, rows = self._table()
        cells = [[name, "=", *values] for name, values, _ in rows]
        sides = "<<" + (">" if cells and len(cells[0]) > 3 else "<") * (2 * _AT_EACH_END + 1)
        lines = (line.replace("  =  ", " = ", 1) for line in aligned(cells, sides))
        units = (unit for *_, unit in rows)
        return "\n  ".join([title, *map(str.rstrip, map("{} {}".format, lines, units))])

    def _repr_html_(self) -> str:
        title, rows = self._table()
        lines = (
            f"<tr><th>{name}</th>{''.join(f'<td>{cell}</td>' for cell in (*values, unit))}</tr>"
            for name, values, unit in rows
        )
        return f"<table><caption>{html.escape(title)}</caption>{''.join(lines)}</table>"

    def _table(self) -> tuple[str, list[tuple[str, list[str], str]]]:
        with warnings.catch_warnings(action="ignore", category=ValidityWarning):
            shown = self._shown()
        status = getattr(self, "status", np.zeros(np.shape(next(iter(shown.values()), 0)), int))
        shape = np.shape(status)
        rows = [
            (label, _cells(entry, "{:.8g}".format), self._unit(name))
            for name, value in shown.items()
            for label, entry in _by_component(name, np.asarray(value), len(shape))
        ]
        if np.any(status):
            rows.append(("status", _cells(status, lambda code: Status(code).name.lower()), ""))
        title = type(self).__name__
        return f"{title}, shape {shape}" if shape else title, rows

    def _unit(self, name: str) -> str:
        return self._units.get(name.rpartition(".")[2], "")


def _by_component(name: str, value: Any, state_axes: int) -> Iterator[tuple[str, Any]]:
    for index in np.ndindex(value.shape[state_axes:]):
        yield f"{name}{list(index) or ''}", value[(..., *index)]


def _cells(values: Any, text: Any) -> list[str]:
    array = np.asarray(values)
    count = math.prod(array.shape)

    def cell(place: int) -> str:
        value = array.flat[place].item()
        return str(value if isinstance(value, bool) else text(value))

    if count <= 2 * _AT_EACH_END + 1:
        return list(map(cell, range(count)))
    ends = range(_AT_EACH_END), range(count - _AT_EACH_END, count)
    return [*map(cell, ends[0]), "...", *map(cell, ends[1])]
