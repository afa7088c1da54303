"""The two liquids of a binary that coexist at T and p."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import expit, logit

from eosgen.common.arrays import Floats
from eosgen.common.status import Status

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

# In ln(x1/x2). Polymer solutions split at mole fractions of 1e-5.
_GRIDS = (np.linspace(-12, 12, 25), np.linspace(-1, 1, 9), np.linspace(-0.25, 0.25, 9))
_NEWTON_STEPS = 20
_TOLERANCE = 1e-9
_WITHOUT_VAPOR = 5e6
"""An added pressure, in Pa, that condenses a vapour and hardly moves the liquids."""


def least_stable(eos: EquationOfState, T: Floats, p: Floats) -> tuple[Floats, Floats]:
    """The liquid's least d(ln f1)/d(ln x1), and the x1 that has it. Below zero, it splits."""
    best = np.zeros((len(T), 1))
    for grid in _GRIDS:
        stability = np.nan_to_num(_liquid(eos, T[:, None], p[:, None], best + grid)[1], nan=np.inf)
        best = best + grid[stability.argmin(axis=1), None]
    return stability.min(axis=1), expit(best[:, 0])


def coexisting(eos: EquationOfState, T: Floats, p: Floats) -> tuple[Floats, Any]:
    """x1 of the lean liquid and of the rich one, along the first axis; and the status.

    They count even where the model would rather boil, which is the vapour pressures' fault.
    """
    stability, z = least_stable(eos, T, p)
    feed = np.where(stability < 0, z, np.nan)
    feeds = np.stack([feed, 1 - feed], axis=-1)
    found = np.full((2, len(T)), np.nan)
    for pressure in (p, p + _WITHOUT_VAPOR):
        if (left := np.isnan(found[0]) & (stability < 0)).any():
            split = eos.flash(
                feeds[left], T=T[left], p=pressure[left], metastable=True, errors="nan"
            )
            x = np.array([phase.x for phase in split.phases])
            start = np.sort(np.log(x[..., 0] / x[..., 1]), axis=0)
            found[:, left] = _refined(eos, T[left], p[left], start)
    found[:, ~((found[0] < logit(z)) & (logit(z) < found[1]))] = np.nan
    failure = np.where(stability < 0, Status.NOT_CONVERGED, Status.SINGLE_PHASE)
    return expit(found), np.where(np.isnan(found[0]), failure, Status.OK)


def _liquid(eos: EquationOfState, T: Floats, p: Floats, u: Floats) -> tuple[Floats, Floats]:
    """ln(f_i/p) and d(ln f1)/d(ln x1), at u = ln(x1/x2)."""
    x = expit(np.stack([u, -u], axis=-1))
    found = eos.fugacity(T, p=p, x=x, phase="liquid", errors="nan")
    return np.log(x) + found.ln_phi, 1 - found.d_dn[..., 0, 1]


def _refined(eos: EquationOfState, T: Floats, p: Floats, u: Floats) -> Floats:
    """Newton's method for equal fugacities on the liquid roots; NaN unless both are stable."""
    for _ in range(_NEWTON_STEPS):
        ln_f, stability = _liquid(eos, T, p, u)
        gap = ln_f[0] - ln_f[1]
        if not (abs(gap) > 1e-3 * _TOLERANCE).any():
            break
        # By Gibbs-Duhem, d(ln f)/du is (x2, -x1) times the stability.
        x1, x2 = expit(u), expit(-u)
        step = (x1[::-1] * gap[:, 0] + x2[::-1] * gap[:, 1]) / ((x1[0] - x1[1]) * stability)
        u = u + np.clip(step, -1, 1)
    holds = (abs(gap) < _TOLERANCE).all(axis=-1) & (stability > 0).all(axis=0)
    return np.where(holds, u, np.nan)
