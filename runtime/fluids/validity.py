"""The range in which a model says that it holds."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from eosgen.spec.curves import Curves, Melting

# The pressure of a state at a limit comes back with some rounding.
_MARGIN = 1 + 1e-9
# A melting line is steep, so a thousandth of T allows for its error at the triple point.
_MELTING_MARGIN = 1.001


class Limits(NamedTuple):
    """In K and Pa."""

    T_min: float = 0.0
    T_max: float = math.inf
    p_max: float = math.inf

    @property
    def words(self) -> str:
        return f"from {self.T_min:g} to {self.T_max:g} K, up to {self.p_max / 1e6:g} MPa"

    def within(self, other: Limits) -> Limits:
        T_min, T_max, p_max = other
        return Limits(max(self.T_min, T_min), min(self.T_max, T_max), min(self.p_max, p_max))


def fault(limits: Limits, curves: Curves, T: Any, p: Any) -> str:
    """Why some state is outside the range, if one is. NaN lies nowhere, and so does None."""
    if type(T) is type(p) is float:
        coldest, hottest, highest = T, T, p
    else:
        T, p = np.asarray(T, float), np.asarray(p, float)
        coldest = np.fmin.reduce(T, axis=None, initial=math.inf)
        hottest, highest = (np.fmax.reduce(each, axis=None, initial=-math.inf) for each in (T, p))
    if coldest * _MARGIN < limits.T_min:
        return f"T = {coldest:.6g} K is below {limits.T_min:g} K"
    if hottest > limits.T_max:
        return f"T = {hottest:.6g} K is above {limits.T_max:g} K"
    if highest > limits.p_max * _MARGIN:
        return f"p = {highest:.6g} Pa is above {limits.p_max:g} Pa"
    for part in curves.melting:
        near = coldest <= part.T_max and highest > part.p0
        if near and type(T) is float:
            near = part.lies_below(_MELTING_MARGIN * T, p)
        if near and (place := _first(_is_beyond(part, T, p), T, p)):
            return f"at {place} it is beyond the melting line"
    if curves.bubble and curves.dew and coldest < curves.dew.T_r:
        wet = p > curves.dew(T) * _MARGIN
        if wet.any() and (place := _first(wet & (p * _MARGIN < curves.bubble(T)), T, p)):
            return f"at {place} the blend has two phases, which one fluid's equation cannot give"
    return ""


def is_solid(curves: Curves, T: Any, p: Any) -> Any:
    solid = np.zeros(np.broadcast(T, p).shape, bool)
    for part in curves.melting:
        solid |= _is_beyond(part, T, p)
    return solid


def _is_beyond(part: Melting, T: Any, p: Any) -> Any:
    T, p = np.broadcast_arrays(T, p)
    solid, highest = np.zeros(T.shape, bool), np.fmax.reduce(p, axis=None, initial=0.0)
    # Few states are cold enough to need the line itself.
    grid = np.linspace(part.T_min, part.T_max, 64)
    near = np.less_equal(T, np.min(grid, where=part(grid) > highest, initial=part.T_max))
    solid[near] = p[near] > part(_MELTING_MARGIN * T[near])
    return solid


def _first(marked: Any, T: Any, p: Any) -> str:
    if not marked.any():
        return ""
    T, p = (np.broadcast_to(each, marked.shape)[marked] for each in (T, p))
    return f"{T[0]:.6g} K and {p[0]:.6g} Pa"
