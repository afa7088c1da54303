"""The places where derivatives go wrong, each as a map from numbers between 0 and 1 to a state.

Draws of zero give a region's mildest state.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from eosgen.verify.cases import Point
from eosgen.verify.seams import Seam
from eosgen.verify.state_space import NEAR_CRITICAL, Fractions, StateSpace

Draw = Callable[[], float]
Region = Callable[[Draw], Point]


def regions(
    space: StateSpace, seams: Sequence[Seam] = (), isotherms: Sequence[float] = ()
) -> dict[str, Region]:
    """By name, those that this model has. A state that the model refuses has a density of NaN.

    If `isotherms` are given, only those reduced temperatures are used, and `NEAR_CRITICAL`.
    """
    count = space.eos.n_components
    # Further below freezing, association runs out of digits; a mixture's roots do so sooner.
    coldest = 0.25 if count == 1 else 0.3

    def mixed(draw: Draw) -> Fractions:
        if space.few_compositions:
            power = 2 * _choice(2, draw)
            return space.composition([(k + 1) ** power for k in range(count)])
        return space.composition([1 - 0.98 * draw() for _ in range(count)] if count > 1 else [1])

    def at(draw: Draw, packing: float, x: Fractions, span: tuple[float, float] = (0.4, 4)) -> Point:
        if isotherms:
            reduced = isotherms[_choice(len(isotherms), draw)]
        else:
            reduced = _geometric(*span, (draw() + 0.5) % 1)
        return space.point(reduced * space.temperature(x), packing, x)

    def anywhere(draw: Draw) -> Point:
        return at(draw, 0.01 + 0.59 * ((draw() + 0.3) % 1), mixed(draw))

    def dilute(draw: Draw) -> Point:
        depth = draw()
        exponent = 2 + 14 * depth + 600 * max(0.0, depth - 0.8) ** 2  # from 2 to 40
        return at(draw, 10**-exponent, mixed(draw))

    def dense(draw: Draw) -> Point:
        return at(draw, 1 - _geometric(0.5, 1e-4, draw() ** 2), mixed(draw))

    def cold(draw: Draw) -> Point:
        return at(draw, _geometric(0.6, 1e-6, draw() ** 3), mixed(draw), (0.4, coldest))

    def trace(draw: Draw) -> Point:
        amounts = [1 - 0.98 * draw() for _ in range(count)]
        depth = draw()
        amounts[_choice(count, draw)] = _geometric(1e-3, 1e-18, depth) if depth < 0.8 else 0.0
        if space.few_compositions:
            others = [1.0] * (count - 1)
            amounts = [*others, 1e-9] if depth < 0.8 else [0.0, *others]
        return at(draw, _geometric(0.6, 1e-4, draw() ** 2), space.composition(amounts))

    def critical(draw: Draw) -> Point:
        assert centre is not None
        T = centre.T * (NEAR_CRITICAL if isotherms else 1 + _offset(draw, 1e-10))
        return centre._replace(T=T, rho=centre.rho * (1 + 3 * _offset(draw, 1e-8)))

    def seam(draw: Draw) -> Point:
        chosen = seams[_choice(len(seams), draw)]
        return chosen.beside(_offset(draw, chosen.nearest))

    centre = space.critical_point(space.even)
    offered: dict[str, tuple[Region, object]] = {
        "ordinary": (anywhere, True),
        "dilute": (dilute, True),
        "dense": (dense, True),
        "cold": (cold, not isotherms),
        "critical": (critical, centre),
        "trace": (trace, count > 1),
        "seams": (seam, seams),
    }
    return {name: region for name, (region, exists) in offered.items() if exists}


def landmarks(space: StateSpace, seams: Sequence[Seam]) -> list[tuple[str, Point]]:
    """The states that chance would miss, each with its region."""
    points = [("dilute", space.ordinary(NEAR_CRITICAL, 0.0))]
    if centre := space.critical_point(space.even):
        points += [("critical", point) for point in _approach(centre, space.tabulated)]
    if space.tabulated:
        return points
    if space.eos.n_components > 1:
        absent = space.composition([0.0] + [1.0] * (space.eos.n_components - 1))
        points.append(("trace", space.point(0.8 * space.temperature(absent), 0.4, absent)))
    points += [("seams", seam.beside(side * seam.nearest)) for seam in seams for side in (-1, 1)]
    return [(region, point) for region, point in points if math.isfinite(point.rho)]


def _approach(centre: Point, isothermal: bool) -> Iterator[Point]:
    """A state in each decade of the distance from the critical point, on each side in turn."""
    for decade in range(2, 11):
        tau = (-1) ** decade * 2 * 10.0**-decade
        # As along the coexistence curve, the density closes in far more slowly than T.
        phi = (-1) ** (decade // 2) * abs(tau) ** 0.5
        T = centre.T * (NEAR_CRITICAL if isothermal else 1 + tau)
        yield centre._replace(T=T, rho=centre.rho * (1 + phi))
    if not isothermal:
        yield from (centre, centre._replace(T=1.01 * centre.T))
        yield centre._replace(rho=1.1 * centre.rho)


def _geometric(start: float, end: float, along: float) -> float:
    return float(start * (end / start) ** along)


def _choice(count: int, draw: Draw) -> int:
    return min(int(count * draw()), count - 1)


def _offset(draw: Draw, least: float) -> float:
    return (1, -1)[_choice(2, draw)] * _geometric(0.1, least, draw())
