"""The states of a reference fluid that a crossover model is fitted to, and those it is tried on."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Floats
from eosgen.measurements.data import CRITICAL, Data, Series, series_of
from eosgen.reference import ReferenceFluid

COLDEST, HOTTEST, HIGHEST = 0.5, 2.0, 10.0
"""The range of a fit, over Tc and pc."""

_SATURATED = {"p_sat": "p", "h_vap": "h_vap"}


class _Drawing(NamedTuple):
    """Its arguments are over their critical values."""

    fluid: ReferenceFluid
    Tc: float
    pc: float
    rhoc: float

    @classmethod
    def of(cls, fluid: ReferenceFluid) -> _Drawing:
        return cls(fluid, *fluid.critical_point()[:3])

    @property
    def low(self) -> float:
        return max(COLDEST, self.fluid.T_triple / self.Tc + 0.002)

    def saturated(self, names: Sequence[str], T: ArrayLike) -> Iterator[Series]:
        found = self.fluid.saturation(self.Tc * np.asarray(T))
        for name in names:
            path = _SATURATED.get(name) or ".".join(name.split("_")[::-1])
            yield self.series(name, operator.attrgetter(path)(found), T=found.T)

    def at_densities(self, names: Sequence[str], T: ArrayLike, rho: ArrayLike) -> Iterator[Series]:
        T, rho = _grid(T, self.Tc, rho, self.rhoc)
        found = self.fluid.state(T, rho=rho)
        return (self.series(name, getattr(found, name), T=T, rho=rho) for name in names)

    def at_pressures(self, names: Sequence[str], T: ArrayLike, p: ArrayLike) -> Iterator[Series]:
        T, p = _grid(T, self.Tc, p, self.pc)
        # Next to the vapour pressure, a small error in it would mean the other phase.
        clear = (self.low * self.Tc <= T) & ~(abs(p / self.fluid.saturation(T).p - 1) < 0.1)
        found = self.fluid.state(T[clear], p=p[clear])
        state = {"T": T[clear], "p": p[clear], "rho": found.rho}
        return (self.series(name, getattr(found, name), **state) for name in names)

    def critical(self) -> Iterator[Series]:
        return map(self.series, CRITICAL, (self.Tc, self.pc, self.rhoc))

    def series(self, name: str, values: Any, **state: Any) -> Series:
        every = series_of(name, values, f"reference equation of {self.fluid.name}", **state)
        return every[every.value > 0]


def _grid(T: ArrayLike, Tc: float, other: ArrayLike, scale: float) -> tuple[Floats, Floats]:
    first, second = np.meshgrid(Tc * np.asarray(T), scale * np.asarray(other))
    return first.ravel(), second.ravel()


def fitted_states(fluid: ReferenceFluid) -> Data:
    """There are no heat capacities below 1.01 Tc near rhoc, where most equations are analytic."""
    draw = _Drawing.of(fluid)
    boiling = np.r_[np.linspace(draw.low, 0.95, 14), 0.965, 0.98, 0.99, 0.995, 0.998, 0.999]
    wide = (0.6, 0.7, 0.8, 0.9, 1.1, 1.25, 1.5, HOTTEST), (0.1, 0.5, 1, 1.5, 2, 3, 5, HIGHEST)
    series = (
        *draw.saturated(["p_sat", "rho_liquid", "rho_vapor"], boiling),
        *draw.saturated(["h_vap"], np.linspace(draw.low, 0.98, 8)),
        *draw.saturated(["cv_liquid", "cp_liquid", "w_liquid"], np.linspace(draw.low, 0.9, 6)),
        *draw.at_pressures(["rho"], *wide),
        *draw.at_pressures(["cv", "w"], (1.25, 1.5, HOTTEST), (1, 3, HIGHEST)),
        *draw.at_densities(["p"], (1.001, 1.01, 1.03, 1.06, 1.1), np.linspace(0.4, 1.8, 8)),
        *draw.at_densities(["cv", "cp", "w"], (1.01, 1.02, 1.05, 1.1), np.linspace(0.5, 1.5, 5)),
        *draw.critical(),
    )
    return Data(series, (f"{series[0].source}:",))


def unfitted_states(fluid: ReferenceFluid) -> Data:
    """They lie between the fitted ones. p, cv, cp and w are those from 1.01 to 1.1 Tc."""
    draw = _Drawing.of(fluid)
    edges = np.linspace(draw.low, 0.95, 14)
    boiling = np.r_[(edges[1:] + edges[:-1]) / 2, 0.958, 0.972, 0.985, 0.993, 0.997]
    near = (1.015, 1.025, 1.04, 1.07, 1.09), np.linspace(0.45, 1.65, 9) + 0.02
    wide = (0.65, 0.75, 0.85, 0.95, 1.17, 1.35, 1.75), (0.25, 0.75, 1.25, 1.75, 2.5, 4, 7)
    series = (
        *draw.saturated(["p_sat", "rho_liquid", "rho_vapor"], boiling),
        *draw.at_pressures(["rho"], *wide),
        *draw.at_densities(["p", "cv", "cp", "w"], *near),
    )
    return Data(series, (f"{series[0].source}:",))


def described(deviations: Mapping[str, float]) -> str:
    """Mean absolute deviations at the unfitted states, as a note for a parameter set."""

    def listed(*names: str) -> str:
        return ", ".join(f"{name} {100 * deviations[name]:.2g} %" for name in names)

    near = listed("p", "cv", "cp", "w")
    return f"mean deviations: {listed('p_sat', 'rho_liquid')}; from 1.01 to 1.1 Tc, {near}"
