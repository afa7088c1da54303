"""A fluid's critical point and acentric factor, roughly, from whatever data there are."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.common.quantities import R
from eosgen.errors import InputError
from eosgen.measurements.data import CRITICAL, Data

# A measured critical constant outweighs any estimate of it.
_TRUST = 100.0


class Scales(NamedTuple):
    Tc: float
    rhoc: float
    omega: float


def estimate(data: Data) -> Scales:
    """By corresponding states: Wilson's vapour pressure and Rackett's liquid density."""
    from scipy.optimize import least_squares

    present = set(data.properties)
    if "p_sat" not in present or not present & {"rho_liquid", "rhoc"}:
        raise InputError(
            "a fit without a start needs vapour pressures, and densities of the saturated liquid "
            f"or the critical density; the data hold {', '.join(data.properties) or 'nothing'}"
        )
    used = [each for each in data if each.property in ("p_sat", "rho_liquid", *CRITICAL)]
    hottest = max(each.T.max() for each in used if each.property not in CRITICAL)

    def residuals(unknowns: Floats) -> Floats:
        (Tc, pc, rhoc), omega = np.exp(unknowns[:3]), unknowns[3]
        Zc = 0.291 - 0.08 * omega

        def expected(name: str, T: Floats) -> Floats:
            if name == "p_sat":
                return np.asarray(np.log(pc) + 5.373 * (1 + omega) * (1 - Tc / T))
            if name == "rho_liquid":
                return np.asarray(np.log(rhoc) - np.abs(1 - T / Tc) ** (2 / 7) * np.log(Zc))
            return np.asarray(unknowns[CRITICAL.index(name)])

        trust = {"rho_liquid": 10.0, **dict.fromkeys(CRITICAL, _TRUST)}
        misses = (
            trust.get(each.property, 1.0) * (expected(each.property, each.T) - np.log(each.value))
            for each in used
        )
        return np.concatenate([*misses, [np.log(pc / (Zc * rhoc * R * Tc))]])

    start = np.r_[np.log([1.1 * hottest, 4e6, 5e3]), 0.2]
    bounds = [np.log(hottest), -np.inf, -np.inf, -0.5], [np.inf, np.inf, np.inf, 3.0]
    found = least_squares(residuals, start, bounds=bounds).x
    return Scales(float(np.exp(found[0])), float(np.exp(found[2])), float(found[3]))
