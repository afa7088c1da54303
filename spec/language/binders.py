"""SymPy's integrals, finite sums and finite products: what a declaration may do with them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import sympy as sp

from eosgen.errors import SpecError
from eosgen.spec.language.nodes import Opaque
from eosgen.spec.language.symbols import Index, Parameter, T, rho, x
from eosgen.spec.language.walk import free_symbols

DEFAULT_NODES = 30
_NODES = range(1, 201)
_MOST_TERMS = 10_000


class Quadrature(Opaque):
    """An ``sp.Integral`` that the C takes with this many Gauss-Legendre nodes, rather than 30.

    The verifier integrates to full precision, and so checks that they are enough.
    """

    nodes: int

    def __new__(cls, integral: sp.Integral, nodes: int) -> Any:
        if not isinstance(integral, sp.Integral):
            raise SpecError(f"Quadrature takes an Integral of SymPy's, not {integral!r}")
        if not isinstance(nodes, int) or nodes not in _NODES:
            raise SpecError(f"a Quadrature has 1 to {_NODES[-1]} nodes, not {nodes!r}")
        return cls._create([integral], free_symbols(integral), nodes=nodes)

    def display(self) -> sp.Basic:
        return self.parts[0]


def check_limits(binder: sp.Integral | sp.Sum | sp.Product, place: str) -> None:
    what = f"the {type(binder).__name__} in {place}"
    for variable, *ends in binder.limits:
        if isinstance(variable, Index):
            raise SpecError(
                f"{place} has SymPy's {type(binder).__name__} over the index {variable}; "
                "use the Sum of eosgen.spec, as in Sum(x[i] * b[i], i)"
            )
        if not variable.is_Symbol or isinstance(variable, Parameter) or variable in (T, rho, x):
            raise SpecError(
                f"{what} must run over a symbol of its own, such as sympy.Dummy('u'), "
                f"not over {variable}"
            )
        if len(ends) != 2 or any(end.is_Number and not end.is_finite for end in ends):
            raise SpecError(f"{what} needs two finite limits, as in ({variable}, 0, 1)")
    if not isinstance(binder, sp.Integral):
        beyond = itertools.islice(counters(binder, what), _MOST_TERMS, None)
        if next(beyond, None):
            raise SpecError(f"{what} has more than {_MOST_TERMS} terms")


def counters(binder: sp.Sum | sp.Product, what: str = "") -> Iterator[dict[sp.Symbol, sp.Integer]]:
    """The values of the counters in each term. Inner limits come first, and may use outer ones."""

    def within(depth: int, outer: dict[sp.Symbol, sp.Integer]) -> Iterator[dict[sp.Symbol, Any]]:
        if depth < 0:
            yield outer
            return
        counter, *ends = binder.limits[depth]
        first, last = (end.xreplace(outer) for end in ends)
        if not (first.is_Integer and last.is_Integer and last >= first - 1):
            raise SpecError(
                f"{what} runs from {first} to {last}. Its limits must be whole numbers that "
                "ascend; for a length that is set at load, sum over the rows of a table"
            )
        for n in range(first, last + 1):
            yield from within(depth - 1, {**outer, counter: sp.Integer(n)})

    return within(len(binder.limits) - 1, {})
