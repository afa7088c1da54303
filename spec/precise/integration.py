"""Integrals by the tanh-sinh rule, which has nothing in common with the generator's Gauss rule."""

from __future__ import annotations

import functools
from collections.abc import Callable

import gmpy2

from eosgen.spec.precise.arithmetic import Number, mpfr
from eosgen.spec.precise.newton import Undefined

# Halving the step about squares the error, so two levels that agree this well leave 1e-25 or less.
# That error is smooth in the state, so differences do not magnify it.
_AGREEMENT = 1e-15
_LEVELS = range(10)
_FEWEST_LEVELS = 3
_NEAREST_TO_AN_END = 2.0**-100
_NODE_BITS = 160


def integrate(integrand: Callable[[Number], Number], lower: Number, upper: Number) -> Number:
    width = upper - lower
    total = size = mpfr(0)
    for level in _LEVELS:
        terms = [
            weight * integrand(end)
            for gap, weight in _nodes(level)
            for end in (lower + width * gap, upper - width * gap)
        ]
        coarse, total = total, total / 2 + sum(terms)
        size = size / 2 + sum(map(abs, terms))
        if level >= _FEWEST_LEVELS and abs(total - coarse) <= _AGREEMENT * size:
            return width * total
    raise Undefined("an integral does not converge; split it at any kink, jump or sharp peak")


@functools.cache
def _nodes(level: int) -> list[tuple[Number, Number]]:
    """The pairs of nodes that a level adds: their distance from the ends of (0, 1), and weight."""
    with gmpy2.context(precision=_NODE_BITS):
        step, pi = mpfr(2) ** -level, gmpy2.const_pi()
        nodes, t = [], step if level else mpfr(0)
        while (gap := 1 / (1 + gmpy2.exp(pi * gmpy2.sinh(t)))) > _NEAREST_TO_AN_END:
            weight = step * pi * gmpy2.cosh(t) * gap * (1 - gap)
            nodes.append((gap, weight if t else weight / 2))
            t += 2 * step if level else step
        return nodes
