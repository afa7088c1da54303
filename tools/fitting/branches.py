"""Of a binary's bubble or dew points at one T and composition, that nearest to a measurement."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.measurements.data import Series

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

# The factor in x1/x2 by which the ordinary branch is followed to either side.
_ALONG = 1.5


class Boundary(NamedTuple):
    p: Floats
    bulk_rho: Floats
    """Of the given phase."""
    new_rho: Floats
    """Of the incipient phase."""
    new_x: Floats
    status: Any


def nearest(eos: EquationOfState, series: Series) -> Boundary:
    """In pressure, or else in the vapour's composition. Without either, the ordinary one."""
    is_dew, T, x = series.property == "p_dew", series.T, series.x
    measured = series.p if series.property == "y_bubble" else series.value

    def distance(found: Boundary, where: Any) -> Floats:
        by_fraction = abs(found.new_x[:, 0] - series.value[where])
        by_pressure = abs(np.log(found.p / measured[where]))
        return np.asarray(np.where(np.isnan(measured[where]), by_fraction, by_pressure))

    best = _solve(eos, is_dew, T, x)
    if np.isnan(series.value).all():
        return best
    # A search for a branch that is not there costs fifty ordinary points. None can be nearer
    # where this one runs on, without turning back, to twice the measurement's distance.
    sides = np.array([[_ALONG], [1 / _ALONG]])
    onward = _solve(eos, is_dew, T, sides * x / (sides * x + 1 - x)).p
    shortfall = np.log(measured / best.p)
    runs_on = np.log(onward / best.p) * np.sign(shortfall) >= 2 * abs(shortfall)
    if (open_ := np.flatnonzero(~runs_on.any(axis=0) & (x > 0) & (x < 1))).size:
        other = _solve(eos, is_dew, T[open_], x[open_], retrograde=True)
        nearer = distance(other, open_) < np.nan_to_num(distance(best, ...)[open_], nan=np.inf)
        for ours, theirs in zip(best, other, strict=True):
            ours[open_[nearer]] = theirs[nearer]
    return best


def _solve(
    eos: EquationOfState, is_dew: bool, T: Floats, x: Floats, retrograde: bool = False
) -> Boundary:
    solve, given = eos.dew_point if is_dew else eos.bubble_point, np.stack([x, 1 - x], axis=-1)
    found = solve(given, T=T, retrograde=retrograde, metastable=True, errors="nan")
    bulk, new = (found.vapor, found.liquid) if is_dew else (found.liquid, found.vapor)
    return Boundary(*map(np.array, (found.p, bulk.rho, new.rho, new.x, found.status)))
