"""The bubble and dew points of a blend that is fitted as one fluid. Its equation cannot give them,
so their pressures come from the curves that were published with it."""

from __future__ import annotations

from typing import Any

import numpy as np

from eosgen.common.arrays import Errors, as_array, unwrapped
from eosgen.errors import InputError, NoSolutionError
from eosgen.native.header import constant
from eosgen.results.equilibria import Glide
from eosgen.solvers.loaded import LoadedModel
from eosgen.solvers.pure import PureSolvers
from eosgen.spec.curves import Series


def saturation(
    loaded: LoadedModel, pure: PureSolvers, T: Any, p: Any, side: str | None, errors: Errors
) -> Glide:
    name, given = ("T", as_array("T", T)) if p is None else ("p", as_array("p", p))
    if errors == "raise" and not (given > 0).all():
        raise InputError(f"{name} must be positive, not {given[~(given > 0)][0]}")
    states = []
    for phase, curve in (("LIQUID", loaded.curves.bubble), ("VAPOR", loaded.curves.dew)):
        assert curve
        other = curve(given) if name == "T" else _temperature(curve, given)
        if errors == "raise" and np.isnan(other).any():
            raise NoSolutionError(
                f"{loaded.title} has no bubble and dew point at {name} = "
                f"{given[np.isnan(other)][0]:g}: they end at {curve.T_r:g} K and {curve.p_r:g} Pa"
            )
        T, p = map(unwrapped, (1.0 * given, other) if name == "T" else (other, 1.0 * given))
        states.append(pure.state(T, None, p, None, constant(phase), errors))
    loaded.check_range(states[0].T, states[0].p)
    return Glide(states[0], states[1], side)


def _temperature(curve: Series, p: Any) -> Any:
    """By bisection, down to the last digit."""
    low, high = np.full(p.shape, 0.2 * curve.T_r), np.full(p.shape, float(curve.T_r))
    inside = (curve(low) < p) & (p < curve(high))
    for _ in range(54):
        middle = (low + high) / 2
        above = curve(middle) > p
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return np.where(inside, low, np.nan)
