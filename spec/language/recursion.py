"""White's recursion, which integrates density fluctuations out of an isotherm on a grid."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp

from eosgen.errors import SpecError
from eosgen.spec.language.nodes import Expression, Opaque, as_expression
from eosgen.spec.language.symbols import Index, rho
from eosgen.spec.language.walk import free_symbols

INTERVALS = range(16, 8001)
MOST_STEPS = 16


class Step(NamedTuple):
    """One band of wavelengths. All three are pure numbers that may depend on T."""

    cell: Expression
    """kappa_n: the volume of a molecule over that of the fluctuating cell."""
    long_attraction: Expression
    short_attraction: Expression


class Recursion(Opaque):
    """The change that the steps make to alphar, at the packing fractions k/intervals.

    `alphar` is the classical energy at the packing fraction `packing`, a symbol of its own.
    Calling the recursion interpolates it: ``recursion(eta)`` is the term to add. That term has two
    derivatives in T and four in the packing fraction.
    """

    intervals: int

    def __new__(
        cls, packing: sp.Symbol, alphar: Expression, steps: Sequence[Step], intervals: int
    ) -> Any:
        if intervals not in INTERVALS or not 1 <= len(steps) <= MOST_STEPS:
            raise SpecError(
                f"a recursion takes {INTERVALS[0]} to {INTERVALS[-1]} intervals and 1 to "
                f"{MOST_STEPS} steps, not {intervals} and {len(steps)}"
            )
        given = [alphar, *(value for step in steps for value in step)]
        parts = [as_expression(value, "each part of a Recursion") for value in given]
        symbols = (free_symbols(parts[0]) - {packing}) | free_symbols(*parts[1:])
        if rho in symbols or any(isinstance(symbol, Index) for symbol in symbols):
            raise SpecError("a Recursion is of a pure fluid, in its packing symbol rather than rho")
        return cls._create([packing, *parts], symbols, intervals=intervals)

    @property
    def steps(self) -> list[Step]:
        return [Step(*self.parts[k : k + 3]) for k in range(2, len(self.parts), 3)]

    def __call__(self, eta: Expression) -> sp.Expr:
        return Interpolated(self, as_expression(eta, "the packing fraction"))

    def display(self) -> sp.Basic:
        return sp.Symbol("recursion")


class Interpolated(Opaque):
    """A `Recursion` between its nodes, by a local quintic B-spline."""

    def __new__(cls, recursion: Recursion, eta: sp.Expr) -> Any:
        return cls._create([recursion, eta], recursion.symbols | free_symbols(eta))

    def display(self) -> sp.Basic:
        return sp.Function("D")(self.parts[1], evaluate=False)
