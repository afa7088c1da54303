"""Truncated Taylor series whose coefficients are graph values.

A monomial s^x t^y is the integer ``monomial(x, y)``, so that multiplying monomials adds them. A
series in one variable uses y alone. Coefficients that are identically zero are absent.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from eosgen.generator import algebra
from eosgen.generator.algebra import add, call, mul, reciprocal
from eosgen.generator.graph import Ref

Series = dict[int, Ref]

_RADIX = 1 << 10


def monomial(x: int, y: int) -> int:
    return x * _RADIX + y


def degree(term: int) -> int:
    return sum(divmod(term, _RADIX))


class Space:
    """The monomials that are kept: those asked for, and all that divide them."""

    def __init__(self, orders: Iterable[tuple[int, int]]) -> None:
        self.kept = {monomial(a, b) for x, y in orders for a in range(x + 1) for b in range(y + 1)}
        self.ascending = sorted(self.kept, key=lambda term: (degree(term), term))
        self.order = degree(self.ascending[-1])


def collect(terms: Iterable[tuple[int, Ref]]) -> Series:
    """The series that adds up the coefficients given for each monomial."""
    by_monomial: dict[int, list[Ref]] = defaultdict(list)
    for term, coefficient in terms:
        by_monomial[term].append(coefficient)
    totals = {term: add(*parts) for term, parts in by_monomial.items()}
    return {term: total for term, total in totals.items() if not total.is_zero}


def mapped(series: Series, function: Callable[[Ref], Ref]) -> Series:
    return collect((term, function(coefficient)) for term, coefficient in series.items())


def increment(series: Series) -> Series:
    return {term: coefficient for term, coefficient in series.items() if term}


def multiply(a: Series, b: Series, space: Space) -> Series:
    return collect(
        (m + n, mul(u, v)) for m, u in a.items() for n, v in b.items() if m + n in space.kept
    )


def invert(series: Series, value: Ref, space: Space) -> Series:
    """The series of 1/u, given its `value`."""
    result = {0: value}
    for term in space.ascending[1:]:
        parts = [mul(u, result[term - m]) for m, u in series.items() if m and term - m in result]
        if parts:
            result[term] = -mul(value, add(*parts))
    return result


def powers_of_increment(series: Series, space: Space) -> list[Series]:
    """(u - u0)^k for k = 1, 2, ... up to the order of the space."""
    powers = [increment(series)]
    for k in range(2, space.order + 1):
        powers.append(multiply(powers[k // 2 - 1], powers[k - k // 2 - 1], space))
    return powers


def compose(outer: Series, powers: Sequence[Series]) -> Series:
    """The series of f(u), from f's Taylor coefficients at u0 and the powers of u - u0."""
    terms = [
        (term, mul(outer[k], coefficient))
        for k, power in enumerate(powers, start=1)
        if k in outer
        for term, coefficient in power.items()
    ]
    return collect([(0, outer[0]), *terms] if 0 in outer else terms)


def function_series(name: str, u: Ref, order: int) -> Series:
    """The Taylor coefficients of an elementary function at `u`."""
    graph = u.graph
    value = call(name, u)
    higher = range(1, order + 1)
    match name:
        case "exp" | "expm1":
            # expm1(u) + 1 would lose every digit where u is very negative.
            growth = call("exp", u)
            tail = [growth.times(1 / math.factorial(k)) for k in higher]
        case "log" | "log1p":
            slope = reciprocal(u if name == "log" else add(graph.one, u))
            tail = [_raised(slope, k).times((-1) ** (k + 1) / k) for k in higher]
        case "sqrt":
            half = reciprocal(value)
            tail = [_raised(half, 2 * k - 1).times(_binomial(0.5, k)) for k in higher]
        case "sin" | "cos" | "sinh" | "cosh":
            cycle = _derivative_cycle(name, u)
            tail = [cycle[k % len(cycle)].times(1 / math.factorial(k)) for k in higher]
        case "tan" | "tanh":
            return _tangent_series(value, 1.0 if name == "tan" else -1.0, order)
        case _:
            slopes = _inverse_function_slope(name, u, order - 1)
            tail = [slopes.get(k - 1, graph.zero).times(1 / k) for k in higher]
    return collect(enumerate([value, *tail]))


def power_series(u: Ref, exponent: Ref, order: int) -> Series:
    """The Taylor coefficients of u^a, with their true limits at u = 0."""
    graph = u.graph
    at_zero = algebra.compare("==", u, graph.zero)
    lowered = algebra.power(u, exponent)
    binomial = graph.one
    series = {0: lowered}
    for k in range(1, order + 1):
        lowered = mul(lowered, reciprocal(u))
        binomial = mul(binomial, add(exponent, graph.constant(1 - k))).times(1 / k)
        whole = graph.constant(k)
        vanishes = algebra.logic(
            "|", algebra.compare("<", whole, exponent), algebra.compare("==", binomial, graph.zero)
        )
        exact = algebra.select(algebra.compare("==", whole, exponent), graph.one, graph.nan)
        limit = algebra.select(vanishes, graph.zero, exact)
        regular = mul(binomial, lowered)
        diverges = limit.key == graph.nan.key
        series[k] = regular if diverges else algebra.select(at_zero, limit, regular)
    return collect(series.items())


def whole_power_series(u: Ref, n: int, order: int) -> Series:
    """The Taylor coefficients of u^n, each a single power."""
    last = order if n < 0 else min(order, n)
    return {k: _raised(u, n - k).times(round(_binomial(n, k))) for k in range(last + 1)}


def scaled_power(series: Series, value: Ref, exponent: Ref, space: Space) -> Series | None:
    """The series of u^a from its `value`, if u's own is u times a series of plain numbers.

    That holds for T, 1/T and rho and for their products, whose derivatives then cost nothing.
    """
    first = series.get(0)
    if (
        first is None
        or first.is_constant
        or any(c.key[:2] != first.key[:2] for c in series.values())
    ):
        return None
    constant = first.graph.constant
    growth = {term: constant(c.factor / first.factor) for term, c in series.items()}
    binomials = {0: first.graph.one}
    for k in range(1, space.order + 1):
        binomials[k] = mul(binomials[k - 1], add(exponent, constant(1 - k))).times(1 / k)
    return mapped(compose(binomials, powers_of_increment(growth, space)), lambda c: mul(c, value))


def _raised(base: Ref, n: int) -> Ref:
    return algebra.power(base.unit, base.graph.constant(n)).times(base.factor**n)


def _binomial(a: float, k: int) -> float:
    return math.prod((a - n) / (n + 1) for n in range(k))


def _derivative_cycle(name: str, u: Ref) -> list[Ref]:
    if name in ("sinh", "cosh"):
        pair = [call("sinh", u), call("cosh", u)]
        return pair if name == "sinh" else pair[::-1]
    sin, cos = call("sin", u), call("cos", u)
    return [sin, cos, -sin, -cos] if name == "sin" else [cos, -sin, -cos, sin]


def _tangent_series(value: Ref, sign: float, order: int) -> Series:
    """From f' = 1 + sign f^2."""
    series = [value]
    for k in range(order):
        square = add(*(mul(series[n], series[k - n]) for n in range(k + 1))).times(sign)
        series.append((square if k else add(value.graph.one, square)).times(1 / (k + 1)))
    return collect(enumerate(series))


def _inverse_function_slope(name: str, u: Ref, order: int) -> Series:
    """Each has the derivative sign * (constant + curvature u^2)^exponent."""
    sign, constant, curvature, exponent = {
        "atan": (1, 1, 1, -1.0),
        "atanh": (1, 1, -1, -1.0),
        "asin": (1, 1, -1, -0.5),
        "acos": (-1, 1, -1, -0.5),
        "asinh": (1, 1, 1, -0.5),
        "acosh": (1, -1, 1, -0.5),
    }[name]
    graph = u.graph
    inner = add(graph.constant(constant), mul(u, u).times(curvature))
    quadratic = collect([(1, u.times(2 * curvature)), (2, graph.constant(curvature))])
    outer = power_series(inner, graph.constant(exponent), order)
    space = Space([(0, order)])
    quadratic = {term: value for term, value in quadratic.items() if term in space.kept}
    return mapped(compose(outer, powers_of_increment(quadratic, space)), lambda c: c.times(sign))
