"""White's recursion in arbitrary precision.

A whole grid would take minutes, so nodes are computed only as they are needed, and a first pass in
doubles picks the terms of each sum that matter.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eosgen.spec.precise.arithmetic import Number

# A term that is smaller than the largest by e^45 changes no digit of a double.
_NEGLIGIBLE = 45.0

_Floats = NDArray[np.float64]


class Grid:
    """One isotherm, from the classical `alphar(eta)` and each step's (kappa, A_long, A_short)."""

    def __init__(
        self,
        context: Any,
        alphar: Callable[[Number], Number],
        steps: Sequence[Sequence[Number]],
        intervals: int,
    ) -> None:
        self._context, self._alphar, self._steps, self._size = context, alphar, steps, intervals
        self._energy = functools.cache(self._compute_energy)

    def at(self, eta: Number) -> Number:
        """The correction to alphar."""
        position = eta * self._size
        nearest = int(self._context.floor(position))
        return self._context.fsum(
            (3 * self._change(k) / 2 - (self._change(k - 1) + self._change(k + 1)) / 4)
            * _quintic_b_spline(position - k)
            for k in range(nearest - 2, nearest + 4)
        )

    def _change(self, k: int) -> Number:
        if k < 0:
            return -self._change(-k)
        if not 0 < k < self._size:
            return self._context.zero
        return (self._energy(len(self._steps), k) - self._energy(0, k)) * self._size / k

    def _compute_energy(self, level: int, k: int) -> Number:
        """f v/kT at node k, after `level` steps."""
        context = self._context
        if k == 0:
            return context.zero
        if level == 0:
            eta = context.mpf(k) / self._size
            return eta * (context.log(eta) + self._alphar(eta))
        kappa, *attractions = self._steps[level - 1]
        before = functools.partial(self._energy, level - 1)

        def log_partition(attraction: Number) -> Number:
            rough = _exponents(self._rough[level - 1], k, float(kappa), float(attraction))
            stiffness = attraction / self._size**2
            terms = (
                context.exp(
                    (before(k) - (before(k + j) + before(k - j)) / 2 - stiffness * j**2) / kappa
                )
                / (2 if j in (0, k) else 1)
                for j in np.flatnonzero(rough < rough.min() + _NEGLIGIBLE).tolist()
            )
            return context.log(context.fsum(terms))

        return before(k) + kappa * (log_partition(attractions[0]) - log_partition(attractions[1]))

    @functools.cached_property
    def _rough(self) -> Sequence[_Floats]:
        energies = tuple(float(self._energy(0, k)) for k in range(self._size))
        return _rough_levels(energies, tuple(tuple(map(float, step)) for step in self._steps))


@functools.lru_cache(maxsize=16)
def _rough_levels(
    energies: tuple[float, ...], steps: tuple[tuple[float, ...], ...]
) -> Sequence[_Floats]:
    """The grid before each step, in doubles."""
    levels = [np.array(energies)]
    for kappa, long, short in steps[:-1]:
        level = levels[-1]
        change = [
            _log_partition(level, k, kappa, long) - _log_partition(level, k, kappa, short)
            for k in range(1, len(level))
        ]
        levels.append(level + kappa * np.array([0.0, *change]))
    return levels


def _log_partition(level: _Floats, k: int, kappa: float, attraction: float) -> float:
    exponents = _exponents(level, k, kappa, attraction)
    weights = np.exp(exponents.min() - exponents)
    ends = weights[0] + (weights[k] if k < len(weights) else 0.0)
    return float(np.log(weights.sum() - ends / 2) - exponents.min())


def _exponents(level: _Floats, k: int, kappa: float, attraction: float) -> _Floats:
    j = np.arange(min(k, len(level) - 1 - k) + 1)
    curvature = (level[k + j] + level[k - j]) / 2 - level[k]
    return np.asarray((curvature + attraction * (j / len(level)) ** 2) / kappa)


def _quintic_b_spline(t: Number) -> Number:
    knots = ((3, 1), (2, -6), (1, 15))
    return sum(weight * max(knot - abs(t), 0 * t) ** 5 for knot, weight in knots) / 120
