"""Data drawn from the reference equations, so that a fit needs no file."""

from __future__ import annotations

import operator
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import as_array
from eosgen.errors import InputError, suggestion
from eosgen.measurements.data import CRITICAL, PHASES, Data, Series, series_of
from eosgen.reference import ReferenceFluid

USUAL = {
    "least-squares": ("p_sat", "rho_liquid"),
    **dict.fromkeys(("global", "lee"), ("p_sat", "rho_liquid", "rho", *CRITICAL)),
    "prhot": ("rho",),
}
"""The properties that go with each objective."""

_HOMOGENEOUS = ("rho", "cv", "cp", "w")
_SATURATED = {
    "p_sat": "p",
    "h_vap": "h_vap",
    **{f"{name}_{phase}": f"{phase}.{name}" for name in _HOMOGENEOUS for phase in PHASES},
}
_POINTS = 25
_COLDEST, _HOTTEST_SATURATED = 0.45, 0.98
# Temperatures and pressures, over their critical values.
_SUPERCRITICAL = np.linspace(1.05, 1.55, 6), np.linspace(0.25, 1.75, 7)
_HOTTEST, _WIDE_PRESSURES = 1.6, np.array([0.2, 0.5, 1.5, 3, 6, 12])


def reference_data(
    fluid: str,
    properties: Iterable[str] | None = None,
    *,
    objective: str = "least-squares",
    T: ArrayLike | None = None,
) -> Data:
    """Values of a real fluid, on a grid.

    Args:
        fluid: A name, synonym, formula or CAS number.
        properties: Keys of `PROPERTIES`; by default those that go with `objective`.
        objective: With "global" or "lee", single-phase states are supercritical only.
        T: The temperatures of the saturated states. By default there are 25, from the triple point
            or 0.45 Tc, whichever is higher, to 0.98 Tc.
    """
    if (objective := objective.lower()) not in USUAL:
        raise InputError(f"the objective is one of {', '.join(USUAL)}, not {objective!r}")
    names = [properties] if isinstance(properties, str) else list(properties or USUAL[objective])
    known = [*_SATURATED, *_HOMOGENEOUS, *CRITICAL]
    for name in (name for name in names if name not in known):
        raise InputError(f"there are no reference values of {name!r}.{suggestion(name, known)}")
    real = ReferenceFluid(fluid)
    critical, source = real.critical_point(), f"reference equation of {real.name}"
    coldest = max(real.T_triple, _COLDEST * critical.T)
    usual = np.linspace(coldest, _HOTTEST_SATURATED * critical.T, _POINTS)
    saturated_T = usual if T is None else np.ravel(as_array("T", T)).astype(float)
    saturation = real.saturation(saturated_T)
    for outside in saturated_T[np.isnan(saturation.p)][:1]:
        raise InputError(
            f"{real.name} is saturated from {real.T_triple:.6g} to {critical.T:.6g} K, "
            f"not at {outside:g} K"
        )
    wide = np.linspace(coldest / critical.T + 0.05, _HOTTEST, 12), _WIDE_PRESSURES
    reduced_T, reduced_p = np.meshgrid(
        *(_SUPERCRITICAL if objective in ("global", "lee") else wide)
    )
    grid = {"T": reduced_T.ravel() * critical.T, "p": reduced_p.ravel() * critical.p}
    states = real.state(grid["T"], p=grid["p"])

    def series(name: str) -> Series:
        if name in CRITICAL:
            return series_of(name, critical[CRITICAL.index(name)], source)
        if name in _SATURATED:
            values = operator.attrgetter(_SATURATED[name])(saturation)
            return series_of(name, values, source, T=saturated_T)
        return series_of(name, getattr(states, name), source, **grid, rho=states.rho)

    drawn = [each[each.value > 0] for each in map(series, dict.fromkeys(names))]
    return Data(tuple(filter(len, drawn)), (f"{source}:", *map(_extent, filter(len, drawn))))


def _extent(series: Series) -> str:
    if series.property in CRITICAL:
        return f"  {series.property} = {series.value[0]:.6g}"
    pressures = f", {series.p.min():.3g} to {series.p.max():.3g} Pa" if series.p[0] > 0 else ""
    return f"  {series.property} at {series.T.min():.5g} to {series.T.max():.5g} K{pressures}"
