"""Checks that a model behaves like a fluid. A published one may not, so these only warn."""

from __future__ import annotations

import numpy as np

from eosgen.verify.findings import Outcome
from eosgen.verify.state_space import StateSpace

_REDUCED_TEMPERATURES = np.array([4.0, 2.0, 1.3, 1.05, 0.95, 0.85, 0.7, 0.6, 0.5])
_PACKINGS = np.concatenate([np.geomspace(1e-6, 1e-2, 40), np.linspace(0.011, 0.99, 980)])
_GAPS = np.array([1e-3, 1e-6, 1e-9])
_FREEZING = 0.55
"""The packing fraction of the hard-sphere solid at melting."""
_TRANSLATION = 1.5
"""cv/R of a monatomic ideal gas, which is the least that any has."""


def loops(space: StateSpace) -> Outcome:
    """There is a loop, and never a second. A mixture is taken at equal mole fractions."""
    if not space.eos.model.has_loop:
        return "skipped", "the model declares that its isotherms have no van der Waals loop"
    if space.eos.model.false_loops:
        return "skipped", "the model declares that it has false loops"
    temperatures = space.temperature() * _REDUCED_TEMPERATURES
    rows = space.stiffness(temperatures, _PACKINGS, space.even)
    for T, row in zip(temperatures, rows, strict=True):
        defined = np.isfinite(row)
        turns = _PACKINGS[defined][1:][np.diff(row[defined] > 0)]
        if len(turns) not in (0, 2):
            listed = ", ".join(f"{packing:.3g}" for packing in turns[:6])
            return "warning", (
                f"at T = {T:.6g} K, dp/drho changes sign at {listed} of the maximum density"
            )
    critical = space.critical_point(space.even)
    if critical is None:
        return "warning", "no loop closes, so there is no critical point; check signs and units"
    closing = f"closing near {critical.T:.4g} K and {critical.rho:.2g} mol/m3"
    return "passed", f"one, {closing}; tried from {temperatures[-1]:.4g} to {temperatures[0]:.4g} K"


def heat_capacity(space: StateSpace) -> Outcome:
    """cv is positive in the gas and the liquid, even with the least ideal-gas part."""
    eos, x = space.eos, space.even
    temperatures = space.temperature() * _REDUCED_TEMPERATURES
    packings = _PACKINGS[_PACKINGS < _FREEZING]
    for T, row in zip(temperatures, space.stiffness(temperatures, packings, x), strict=True):
        densities = packings * space.point(T, 1.0).rho
        # The gas ends where the isotherm first turns, and the liquid begins where it last rises.
        turns = np.flatnonzero(np.diff(row > 0))
        rises = turns[row[turns + 1] > 0]
        places = np.arange(len(row))
        fluid = (row > 0) & ((places <= turns[0]) | (places > rises[-1]) if rises.size else True)
        cv = np.where(fluid, -eos.derivatives(T, densities, x, errors="nan").Ar20, np.nan)
        if (cv < -_TRANSLATION).any():
            worst = np.nanargmin(cv)
            return "warning", (
                f"the residual cv is {cv[worst]:.3g} R at T = {T:.6g} K, rho = "
                f"{densities[worst]:.6g} mol/m3, so cv is negative unless the ideal gas's is larger"
            )
    return "passed", "positive in the gas and the liquid"


def close_packing(space: StateSpace) -> Outcome:
    """The pressure rises without bound, if only as a logarithm."""
    if space.eos.model.false_loops:
        return "skipped", "a fitted equation has none"
    T, limit, x = space.ordinary(packing=1.0)
    Z = 1 + space.eos.derivatives(T, limit * (1 - _GAPS), x, errors="nan").Ar01
    if not np.isfinite(Z).all():
        return "warning", f"the model has no value just below its maximum density at T = {T:.6g} K"
    first, second = np.diff(Z)
    if not second > first / 2 > 0:
        return (
            "warning",
            f"Z is {np.asarray(Z)[-1]:.6g} just below the maximum density at T = {T:.6g} K",
        )
    return "passed", "the pressure diverges"
