"""The range in which a model says that it holds."""

from __future__ import annotations

import math
import warnings
from typing import Any, NamedTuple

import numpy as np

from eosgen.errors import ValidityWarning


class Limits(NamedTuple):
    """In K and Pa."""

    T_min: float
    T_max: float
    p_max: float


def warn_outside(limits: Limits, model: str, T: Any, p: Any) -> None:
    """A state that failed is NaN, and lies nowhere. So is a pressure of None."""
    T, p = np.asarray(T, float), np.asarray(p, float)
    coldest = np.fmin.reduce(T, axis=None, initial=math.inf)
    hottest, highest = (np.fmax.reduce(each, axis=None, initial=-math.inf) for each in (T, p))
    if coldest < limits.T_min:
        fault = f"T = {coldest:.6g} K is below {limits.T_min:g} K"
    elif hottest > limits.T_max:
        fault = f"T = {hottest:.6g} K is above {limits.T_max:g} K"
    # The pressure of a state at the limit comes back with some rounding.
    elif highest > limits.p_max * (1 + 1e-9):
        fault = f"p = {highest:.6g} Pa is above {limits.p_max:g} Pa"
    else:
        return
    warnings.warn(f"{model} is extrapolated: {fault}", ValidityWarning, stacklevel=4)
