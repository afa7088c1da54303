"""Pakravesh and Zarei (2022), whose printed deviations are far smaller than the true ones.

The printed figures follow from three shortcuts, which the paper does not state: its "vapour
pressure" is p at the reference vapour density, each deviation in T or rho is capped at 1 %, and
cv, cp and w are taken at the reference density. The tables give both readings.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from eosgen.common.quantities import R
from eosgen.eos import EquationOfState
from eosgen.loading import load
from eosgen.papers import printed
from eosgen.papers.comparison import aad, deviation
from eosgen.papers.table import Recipe, Row
from eosgen.reference import ReferenceFluid, ReferenceState

# The paper gives ranges and counts, but not its grids. Hexatriacontane has no reference equation.
_LOWEST_T_AND_HIGHEST_MPA = {"ethane": (180, 60), "butane": (200, 70), "hexane": (200, 100)}
_SATURATION_RANGE = {"ethane": (160, 300), "butane": (200, 418), "hexane": (244, 494)}
_SETS = [each for each in printed.records("ssaft.printed") if each["fluid"] in _SATURATION_RANGE]
_LABELS = ("source", "term", "fluid")


def _load(record: printed.Record) -> tuple[Row, EquationOfState]:
    source, term, fluid = (record[key] for key in ("source", "hard_sphere", "fluid"))
    return (source, term, fluid), load("ssaft", fluid, source=source, hard_sphere=term)


@functools.cache
def _grid(fluid: str) -> ReferenceState:
    lowest, highest = _LOWEST_T_AND_HIGHEST_MPA[fluid]
    T, p = np.arange(lowest, 601, 20), 1e6 * np.array([0.1, 1, 5, *range(10, highest + 1, 10)])
    states = ReferenceFluid(fluid).state(T[:, None], p=p)
    return ReferenceState(*(column[np.isfinite(states.rho)] for column in states))


def _pressure(eos: EquationOfState, T: Any, rho: Any) -> Any:
    return rho * R * T * (1 + eos.derivatives(T, rho, errors="nan").Ar01)


def _nearest_rise(excess: Callable[[Any, Any], Any], scan: Any, near: Any) -> Any:
    """For each point, the zero nearest to `near` at which ``excess(points, values)`` rises."""
    scanned = excess(np.arange(len(near))[:, None], scan)
    points, nodes = np.nonzero((scanned[:, :-1] < 0) & (scanned[:, 1:] >= 0))
    low, high = scan[nodes], scan[nodes + 1]
    for _ in range(30):
        middle = (low + high) / 2
        short = excess(points, middle) < 0
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    farthest_first = np.argsort(-np.abs(high - near[points]))
    zeros = np.full(len(near), np.nan)
    zeros[points[farthest_first]] = high[farthest_first]
    return zeros


def _volumetric(record: printed.Record) -> Row:
    labels, eos = _load(record)
    real = _grid(record["fluid"])
    densities = np.geomspace(real.rho.min() / 2, 2 * real.rho.max(), 600)
    temperatures = np.geomspace(12, 1500, 300)
    rho = _nearest_rise(lambda k, v: _pressure(eos, real.T[k], v) - real.p[k], densities, real.rho)
    T = _nearest_rise(lambda k, v: _pressure(eos, v, real.rho[k]) - real.p[k], temperatures, real.T)
    row: Row = (*labels, aad(_pressure(eos, real.T, real.rho), real.p), record["p"])
    for name, ours, theirs in (("T", T, real.T), ("rho", rho, real.rho)):
        errors = np.abs(deviation(ours, theirs))
        row += (np.fmin(errors, 1).mean(), record[name], np.nanmean(errors))
    return row


volumetric = Recipe(
    "Table 2: mean absolute deviations in p, T and rho",
    (
        *(*_LABELS, "p %", "printed p %"),
        *("capped T %", "printed T %", "true T %", "capped rho %", "printed rho %", "true rho %"),
    ),
    _SETS,
    _volumetric,
    "The printed T and rho follow only if each point's deviation is capped at 1 %. The deviation "
    "in p is ruled by the liquid at low pressure, and so by the paper's grid, which is unknown.",
)


def _saturation(record: printed.Record) -> Row:
    labels, eos = _load(record)
    lowest, highest = _SATURATION_RANGE[record["fluid"]]
    T = np.arange(lowest, highest + 1, 2.0)
    ours, real = eos.saturation(T=T), ReferenceFluid(record["fluid"]).saturation(T)
    shortcut = aad(_pressure(eos, T, real.vapor.rho), real.p)
    true = aad(ours.p, real.p), aad(ours.liquid.rho, real.liquid.rho)
    return *labels, shortcut, record["p_sat"], *true


saturation = Recipe(
    "Tables 3 and 4: mean absolute deviations along saturation",
    (*_LABELS, "p at real rho_vapor %", "printed p_sat %", "true p_sat %", "true rho_liquid %"),
    _SETS,
    _saturation,
    "The printed figure is the pressure at the real vapour's density, with no equilibrium solved.",
)


def _caloric(record: printed.Record) -> Row:
    labels, eos = _load(record)
    real = _grid(record["fluid"])
    a = eos.derivatives(real.T, real.rho)
    stiffness, heating = 1 + 2 * a.Ar01 + a.Ar02, 1 + a.Ar01 - a.Ar11
    cv = real.cv_ideal - R * a.Ar20
    cp = cv + R * heating**2 / stiffness
    molar_mass = ReferenceFluid(record["fluid"]).molar_mass
    w = np.sqrt(R * real.T / molar_mass * np.maximum(stiffness + R * heating**2 / cv, 0))
    return (
        *(*labels, aad(cv, real.cv), record["cv"]),
        *(aad(cp, real.cp), record["cp"], aad(w, real.w), record["w"]),
    )


caloric = Recipe(
    "Tables 3 and 4: mean absolute deviations in cv, cp and w, at the real density",
    (*_LABELS, "cv %", "printed cv %", "cp %", "printed cp %", "w %", "printed w %"),
    _SETS,
    _caloric,
    "Hexane's cv and w are not reproduced, nor is cp, which points near the spinodal rule.",
)

TABLES = (volumetric, saturation, caloric)
