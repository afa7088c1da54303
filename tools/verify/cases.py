"""What is compared, and where: a derivative, at a point, with perhaps some parameters changed."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from eosgen.common.arrays import Floats

Changes = tuple[tuple[str, Any], ...]
"""Pairs of a parameter's name and a value in the form of `eos.parameters`."""

_NAME = re.compile(r"Ar(\d)(\d)(?:_(xx?))?(_p)?")


class Point(NamedTuple):
    """The arguments of `eos.derivatives`: T in K, rho in mol/m3, and x for a mixture."""

    T: float
    rho: float
    x: tuple[float, ...] | None = None

    def __str__(self) -> str:
        fractions = "" if self.x is None else f", x = ({', '.join(f'{f:.6g}' for f in self.x)})"
        return f"T = {self.T:.12g} K, rho = {self.rho:.12g} mol/m3{fractions}"


class Case(NamedTuple):
    point: Point
    changes: Changes = ()

    def __str__(self) -> str:
        return "".join([str(self.point), *(f", {name} = {value}" for name, value in self.changes)])

    def moved(self, **coordinates: Any) -> Case:
        return self._replace(point=self.point._replace(**coordinates))


class Quantity(NamedTuple):
    """Ar`a``b`, differentiated further in some mole fractions and along the parameters."""

    a: int
    b: int
    components: tuple[int, ...] = ()
    by_parameters: bool = False

    @classmethod
    def named(cls, name: object) -> Quantity | None:
        """For a name such as ``Ar01`` or ``Ar00_xx``, its first entry."""
        match = _NAME.fullmatch(name) if isinstance(name, str) else None
        if not match:
            return None
        return cls(int(match[1]), int(match[2]), (0,) * len(match[3] or ""), bool(match[4]))

    @property
    def name(self) -> str:
        fractions = "_" + "x" * len(self.components) if self.components else ""
        return f"Ar{self.a}{self.b}{fractions}{'_p' if self.by_parameters else ''}"

    def pick(self, results: Mapping[str, Any]) -> Floats:
        """Its value for each state."""
        rows: Floats = results[self.name][:, *self.components]
        return rows

    @property
    def order(self) -> int:
        return self.a + self.b + len(self.components) + self.by_parameters

    @property
    def rank(self) -> tuple[int, ...]:
        """Its place in a table: T and rho first, then composition, then parameters."""
        return self.by_parameters, len(self.components), self.order, self.a
