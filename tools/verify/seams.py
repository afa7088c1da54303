"""Finds the states at which a declaration passes from one formula to another."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
import sympy as sp

from eosgen.spec.language import walk
from eosgen.spec.language.symbols import Index, Parameter
from eosgen.spec.precise import Undefined
from eosgen.verify.cases import Point
from eosgen.verify.reference import variables
from eosgen.verify.state_space import StateSpace

_BRANCHING = (sp.Rel, sp.Abs, sp.sign, sp.Heaviside, sp.Min, sp.Max)
_PACKINGS = [*np.geomspace(1e-12, 1e-2, 6).tolist(), *np.linspace(0.05, 0.95, 19).tolist(), 0.999]
_REDUCED_TEMPERATURES = np.geomspace(0.2, 8, 14).tolist()
_FRACTIONS = np.linspace(0.02, 0.98, 7).tolist()

_Line = Callable[[float], Point]
_Branches = tuple[int, int] | None


class Seam(NamedTuple):
    line: _Line
    """Gives the states on a line that crosses it, by a positive coordinate."""
    position: float
    kind: Literal["Piecewise", "kink"]

    @property
    def nearest(self) -> float:
        """The least distance at which results can be judged.

        Closer to a Piecewise, rounding picks the other arm. Next to a kink, sound code loses
        digits merely by writing |u| as sqrt(u^2).
        """
        return 1e-11 if self.kind == "Piecewise" else 1e-5

    def beside(self, distance: float) -> Point:
        """At a relative `distance`, which has a sign."""
        return self.line(self.position * (1 + distance))


def find_seams(space: StateSpace, isotherms: Sequence[float] = (0.9,)) -> list[Seam]:
    """Those on an isochore, a line of compositions, and `isotherms` by reduced temperature."""
    if space.tabulated or not _may_branch(space):
        return []
    middle = space.ordinary()
    lines: list[tuple[_Line, Sequence[float]]] = [
        *((functools.partial(space.ordinary, reduced), _PACKINGS) for reduced in isotherms),
        (
            lambda reduced: space.point(reduced * space.temperature(), 0.3),
            _REDUCED_TEMPERATURES,
        ),
    ]
    if others := space.eos.n_components - 1:

        def by_first_fraction(first: float) -> Point:
            return space.point(middle.T, 0.3, (first, *[(1 - first) / others] * others))

        lines.append((by_first_fraction, _FRACTIONS))
    return [seam for line, marks in lines for seam in _along(space, line, marks)]


def _may_branch(space: StateSpace) -> bool:
    parts = walk.postorder([space.eos.model.alphar], walk.contents)
    tested = walk.free_symbols(*(part for part in parts if isinstance(part, _BRANCHING)))
    return not all(isinstance(symbol, Parameter | Index) for symbol in tested)


def _along(space: StateSpace, line: _Line, marks: Sequence[float]) -> Iterator[Seam]:
    def branches(position: float) -> _Branches:
        point = line(position)
        if math.isnan(point.rho):
            return None
        try:
            return space.tracer.trace(space.eos.model.alphar, variables(point))[:2]
        except Undefined:
            return None

    for (low, here), (end, last) in itertools.pairwise((mark, branches(mark)) for mark in marks):
        while here and last and here != last:
            high, there = end, last
            while low < (middle := (low + high) / 2) < high:
                if (found := branches(middle)) == here:
                    low = middle
                elif found is None:
                    break
                else:
                    high, there = middle, found
            else:
                yield Seam(line, high, "kink" if here[0] == there[0] else "Piecewise")
            low, here = high, there
