"""Thermodynamic identities among the compiled results."""

from __future__ import annotations

import numpy as np

from eosgen.verify.findings import Outcome
from eosgen.verify.state_space import StateSpace

# Reduced temperatures and packing fractions of a gas, a supercritical fluid and a liquid.
STATES = ((1.5, 0.02), (1.3, 0.2), (0.7, 0.5))

# Dividing by the length of the path turns an error of 1e-11 in its ends into this.
_TOLERANCE = 1e-7
_LENGTH = 1e-4

# What changes, in the logarithm of which variable, and the derivatives whose sum is its rate.
_DIFFERENTIALS = {
    "p = rho^2 da/drho": ("Ar00", "rho", ("Ar01",)),
    "u = d(a/T)/d(1/T)": ("Ar00", "1/T", ("Ar10",)),
    "dp/drho is the slope of p": ("Ar01", "rho", ("Ar01", "Ar02")),
    "dp/dT is the slope of p": ("Ar01", "1/T", ("Ar11",)),
    "cv = du/dT": ("Ar10", "1/T", ("Ar10", "Ar20")),
    "Maxwell's relation": ("Ar10", "rho", ("Ar11",)),
}


def differentials(space: StateSpace) -> Outcome:
    """Along short paths, each derivative integrates to the change in the one below it."""
    nodes, weights = np.polynomial.legendre.leggauss(4)
    factors = np.exp(_LENGTH / 2 * np.array([-1, 1, *nodes]))
    checked = 0
    for point in (space.ordinary(*state) for state in STATES):
        T, rho, x = point
        paths = {
            "rho": space.eos.derivatives(T, rho * factors, x, errors="nan").as_dict(),
            "1/T": space.eos.derivatives(T / factors, rho, x, errors="nan").as_dict(),
        }
        for identity, (changing, variable, rates) in _DIFFERENTIALS.items():
            start, end = paths[variable][changing][:2]
            mean = sum(paths[variable][rate][2:] for rate in rates) @ weights / 2
            miss = abs((end - start) / _LENGTH - mean) / max(1.0, abs(mean), abs(start))
            if miss > _TOLERANCE:
                return "failed", f"{identity}: off by {miss:.1e} at {point}"
            checked += bool(np.isfinite(miss))
    if not checked:
        return "skipped", "the model has no value at the states that were tried"
    return "passed", "p, u, cv and Maxwell's relation agree with integration"
