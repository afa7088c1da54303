"""The bounds of a fit, and the points at which it starts."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from eosgen.errors import InputError, suggestion
from eosgen.fitting.varied import Varied

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

Bounds = Mapping[str, tuple[float | None, float | None]]

MAX_STARTS = 10_000
# Without bounds, starts lie within this factor of the given value, or this far from zero.
_SPREAD, _SPREAD_AT_ZERO = 1.3, 0.1


def bounded(varied: Sequence[Varied], bounds: Bounds) -> tuple[Varied, ...]:
    """With the user's bounds, as far as they lie within the model's own."""
    _check_labels(varied, bounds, "bounds")
    return tuple(_within(each, bounds.get(each.label, (None, None))) for each in varied)


def _within(each: Varied, limits: Any) -> Varied:
    try:
        low, high = limits
        lower = max(-math.inf if low is None else float(low), each.lower)
        upper = min(math.inf if high is None else float(high), each.upper)
    except (TypeError, ValueError):
        lower = upper = math.nan
    if not lower < upper:
        raise InputError(
            f"the bounds of {each.label} must be (lower, upper), with room between them and within "
            f"the model's own ({each.lower:g}, {each.upper:g}); got {limits!r}"
        )
    return each._replace(lower=lower, upper=upper)


def starting_points(
    eos: EquationOfState,
    varied: Sequence[Varied],
    starts: int | Sequence[Mapping[str, float]],
    seed: int,
) -> list[tuple[float, ...]]:
    """The model's own values, moved into the bounds, and then any others."""
    own = tuple(min(max(each.value(eos), each.lower), each.upper) for each in varied)
    if isinstance(starts, Sequence) and all(isinstance(start, Mapping) for start in starts):
        return [own, *(_stated(varied, own, start) for start in starts)]
    if not isinstance(starts, int | np.integer) or not 1 <= starts <= MAX_STARTS:
        raise InputError(
            f"starts must be a count from 1 to {MAX_STARTS}, or a list of mappings, not {starts!r}"
        )
    if starts == 1:
        return [own]
    from scipy.stats import qmc

    ranges = np.array([_range(each, value) for each, value in zip(varied, own, strict=True)])
    fractions = qmc.LatinHypercube(len(varied), seed=seed).random(starts - 1)
    return [own, *map(tuple, (ranges[:, 0] + fractions * np.ptp(ranges, axis=1)).tolist())]


def _range(each: Varied, value: float) -> tuple[float, float]:
    if math.isfinite(each.upper - each.lower):
        return each.lower, each.upper
    near = (
        sorted((value / _SPREAD, value * _SPREAD)) if value else [-_SPREAD_AT_ZERO, _SPREAD_AT_ZERO]
    )
    return max(near[0], each.lower), min(near[1], each.upper)


def _stated(
    varied: Sequence[Varied], own: Sequence[float], start: Mapping[str, float]
) -> tuple[float, ...]:
    _check_labels(varied, start, "a start")
    values = [start.get(each.label, value) for each, value in zip(varied, own, strict=True)]
    for each, value in zip(varied, values, strict=True):
        if not isinstance(value, int | float) or not each.lower <= value <= each.upper:
            limits = f"{each.lower:g} to {each.upper:g}"
            raise InputError(f"a start has {each.label} = {value!r}, outside its bounds, {limits}")
    return tuple(map(float, values))


def _check_labels(varied: Sequence[Varied], given: Mapping[str, Any], place: str) -> None:
    labels = [each.label for each in varied]
    for label in (label for label in given if label not in labels):
        raise InputError(
            f"{label!r} is named in {place}, but does not vary.{suggestion(str(label), labels)}"
        )
