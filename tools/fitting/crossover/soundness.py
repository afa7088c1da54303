"""What a crossover model must do besides meeting its data. No objective enforces any of it."""

from __future__ import annotations

import math
import warnings
from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.eos import EquationOfState
from eosgen.errors import InputError, ValidityWarning
from eosgen.fitting.crossover.states import COLDEST, HIGHEST, HOTTEST
from eosgen.fluids.validity import Limits

_NEAREST = 1e-8
"""To Tc, relatively."""
_ALPHA, _BETA = (0.10, 0.12), (0.325, 0.335)
# Colder second loops do no harm while they stay above the common tangent.
_ONE_LOOP_ABOVE = 0.8
# Of the Helmholtz energy per volume, over rhoc RT.
_ROUNDING = 1e-12


class Condition(NamedTuple):
    name: str
    holds: bool
    finding: str
    """What was found, in words."""


def check_soundness(
    eos: EquationOfState,
    T_min: float | None = None,
    T_max: float | None = None,
    p_max: float | None = None,
) -> list[Condition]:
    """Whether a pure fluid's model is stable, has the true exponents, and has only two phases.

    The range is in K and Pa. It defaults to that of the parameter set, or else reaches from 0.5 to
    2 Tc and up to 10 pc. It is sampled on grids that come within 1e-8 of Tc.
    """
    if not isinstance(eos, EquationOfState) or eos.n_components != 1:
        raise InputError(f"soundness is checked for a loaded pure fluid, not for {eos!r:.60}")
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", ValidityWarning)
        critical = eos.critical_point()
        Tc, rhoc = float(critical.T), float(critical.rho)
        usual = COLDEST * Tc, HOTTEST * Tc, HIGHEST * float(critical.p)
        choices = zip((T_min, T_max, p_max), eos.validity, usual, strict=True)
        limits = Limits(*(_limit(*each) for each in choices))
        if not (0 < limits.T_min < Tc < limits.T_max < math.inf > limits.p_max > critical.p):
            raise InputError(
                f"the range must hold the critical point, {Tc:.6g} K and {critical.p:.6g} Pa; "
                f"it is {limits}"
            )
        cold = _approaching(Tc, limits.T_min)
        both = eos.saturation(cold, errors="nan")
        vapor, liquid = np.asarray(both.vapor.rho), np.asarray(both.liquid.rho)
        if (missing := np.isnan(vapor + liquid)).any():
            return [Condition("saturation", False, f"there is none at {cold[missing][0]:.9g} K")]
        return [
            *_one_phase(eos, *_outside_the_dome(eos, limits, cold, vapor, liquid)),
            _heat_capacity_diverges(eos, Tc, rhoc),
            _between("beta", float(eos.critical_exponents(1e-6, errors="nan").beta), _BETA),
            *_inside_the_dome(eos, cold, vapor, liquid),
        ]


def _limit(given: float | None, own: float, usual: float) -> float:
    return given if given is not None else own if 0 < own < math.inf else usual


def _approaching(Tc: float, end: float) -> Floats:
    """Temperatures on one side of Tc, both evenly spaced and crowded towards it."""
    reach = abs(end / Tc - 1)
    distances = np.r_[np.linspace(0, reach, 51)[1:], np.geomspace(_NEAREST, reach, 30)[:-1]]
    return np.asarray(Tc * (1 + np.sign(end - Tc) * np.sort(distances)))


def _outside_the_dome(
    eos: EquationOfState, limits: Limits, cold: Floats, vapor: Floats, liquid: Floats
) -> tuple[Floats, Floats]:
    """T and rho, crowded towards the coexistence curve and the critical isochore."""
    critical = eos.critical_point()
    hot = _approaching(float(critical.T), limits.T_max)
    T, middle = np.r_[cold, hot], np.full(len(hot), critical.rho)
    densest = np.asarray(eos.state(T, p=limits.p_max, errors="nan").rho)
    vapor, liquid = np.r_[vapor, np.minimum(middle, densest[len(cold) :])], np.r_[liquid, middle]
    steps = np.r_[0, np.geomspace(1e-5, 0.02, 15), np.linspace(0.03, 0.999, 45)][:, None]
    rho = np.vstack([vapor * (1 - steps), densest + (liquid - densest) * (1 - steps)])
    return np.broadcast_to(T, rho.shape), np.minimum(rho, densest)


def _one_phase(eos: EquationOfState, T: Floats, rho: Floats) -> list[Condition]:
    Ar = eos.derivatives(T, rho, errors="nan")
    # No gas has less than a monatomic one.
    cv = 1.5 - Ar.Ar20
    if eos.ideal_gas[0].has_cp:
        cv = eos.state(T, rho=rho, errors="nan").cv / eos.gas_constant

    def least(name: str, values: Any, limit: float, unit: str) -> Condition:
        k = np.argmin(values)
        place = f"at {T.flat[k]:.9g} K and {rho.flat[k]:.6g} mol/m3"
        finding = f"the least is {values.flat[k]:.3g} {unit}, {place}"
        return Condition(name, bool(values.flat[k] >= limit), finding)

    return [
        least("dp/drho > 0", 1 + 2 * Ar.Ar01 + Ar.Ar02, np.finfo(float).tiny, "RT"),
        least("cv >= 1.5 R", cv, 1.5, "R"),
    ]


def _heat_capacity_diverges(eos: EquationOfState, Tc: float, rhoc: float) -> Condition:
    """Differences remove the background, which a plain slope would take decades to outgrow."""
    cv = -eos.derivatives(Tc * (1 + np.array([1e-5, 1e-6, 1e-7])), rhoc, errors="nan").Ar20
    first, second = np.diff(cv)
    if not 0 < first < second:
        return Condition("alpha", False, "cv does not rise without bound at the critical point")
    return _between("alpha", math.log10(second / first), _ALPHA)


def _between(name: str, value: float, limits: tuple[float, float]) -> Condition:
    low, high = limits
    return Condition(name, low <= value <= high, f"it is {value:.4f}; sound is {low} to {high}")


def _inside_the_dome(
    eos: EquationOfState, T: Floats, vapor: Floats, liquid: Floats
) -> list[Condition]:
    critical = eos.critical_point()
    rho = vapor + (liquid - vapor) * np.linspace(0, 1, 301)[:, None]
    Ar = eos.derivatives(T, rho, errors="nan")
    f = rho * (Ar.Ar00 + np.log(rho / critical.rho)) / critical.rho
    height = (f - np.linspace(f[0], f[-1], len(f))).min(axis=0)
    below = T[~(height > -_ROUNDING)]
    turns = np.diff(1 + 2 * Ar.Ar01 + Ar.Ar02 > 0, axis=0).sum(axis=0)
    looped = T[turns > 2].max(initial=0) / critical.T
    third = f"a third phase is more stable at {below.max(initial=0):.9g} K"
    second = f"isotherms have a second one up to {looped:.3g} Tc" if looped else "there is no other"
    return [
        Condition("two phases", not below.size, third if below.size else "no third is more stable"),
        Condition(f"one loop above {_ONE_LOOP_ABOVE} Tc", bool(looped <= _ONE_LOOP_ABOVE), second),
    ]
