"""Lee et al. (2010). Handbook correlations and reference equations stand in for their data."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from eosgen import reference
from eosgen.loading import load
from eosgen.papers import printed
from eosgen.papers.comparison import aad, deviation
from eosgen.papers.table import Recipe, Row

_MODEL = "qlf-cluster"
_PRINTED, _RANGES, _HANDBOOK = (
    {record["fluid"]: record for record in printed.records(f"{_MODEL}.{name}")}
    for name in ("printed", "ranges", "handbook")
)
_SATURATION_COLUMNS = (
    "fluid",
    "p_sat %",
    "printed p_sat %",
    "rho_liquid %",
    "printed rho_liquid %",
)


def _temperatures(fluid: str) -> Any:
    return np.linspace(_RANGES[fluid]["T_min_K"], _RANGES[fluid]["T_max_K"], 25)


def _saturation_row(fluid: str, p: Any, rho_liquid: Any) -> Row:
    eos, T, paper = load(_MODEL, fluid), _temperatures(fluid), _PRINTED[fluid]
    below = eos.critical_point().T > T
    ours = eos.saturation(T=T[below])
    return (
        *(fluid, aad(ours.p, p[below]), paper["p_sat"]),
        *(aad(ours.liquid.rho, rho_liquid[below]), paper["rho_liquid"]),
    )


def _against_handbook(fluid: str) -> Row:
    T, c = _temperatures(fluid), _HANDBOOK[fluid]
    p = np.exp(c["A1"] + c["A2"] / T + c["A3"] * np.log(T) + c["A4"] * T ** c["A5"])
    distance = np.where(c["B3"] >= T, 1 - T / c["B3"], np.nan)
    return _saturation_row(fluid, p, c["B1"] / c["B2"] ** (1 + distance ** c["B4"]))


saturation = Recipe(
    "Table 1: mean absolute deviations along saturation, from Perry's handbook",
    _SATURATION_COLUMNS,
    list(_PRINTED),
    _against_handbook,
    "At 25 temperatures over each printed range. Chlorine is printed as sulfur dioxide.",
)


def _against_reference(fluid: str) -> Row:
    if not reference.has(fluid):
        return fluid, math.nan, _PRINTED[fluid]["p_sat"], math.nan, _PRINTED[fluid]["rho_liquid"]
    real = reference.ReferenceFluid(fluid).saturation(_temperatures(fluid))
    return _saturation_row(fluid, real.p, real.liquid.rho)


saturation_by_reference = Recipe(
    "Table 1: the same, from the reference equations",
    _SATURATION_COLUMNS,
    list(_PRINTED),
    _against_reference,
)


def _critical_point(fluid: str) -> Row:
    point, real, paper = load(_MODEL, fluid).critical_point(), _HANDBOOK[fluid], _PRINTED[fluid]
    return (
        *(fluid, -deviation(point.T, real["Tc_K"]), paper["Tc"]),
        *(-deviation(point.p, real["pc_Pa"]), paper["pc"]),
        *(-deviation(1 / point.rho, 1 / real["rhoc_mol_per_m3"]), paper["Vc"]),
    )


critical_points = Recipe(
    "Table 2: critical constants, as 100 (1 - calculated/measured)",
    ("fluid", "Tc %", "printed Tc %", "pc %", "printed pc %", "Vc %", "printed Vc %"),
    list(_PRINTED),
    _critical_point,
    "The parameters are printed to three digits, which alone moves Tc by up to 0.1 %, pc by 0.4 % "
    "and Vc by 1.3 %.",
)


def _acetone(chi: float) -> Row:
    point = load(_MODEL, "acetone", chi=chi).critical_point()
    return chi, point.T, point.p / 1e6, point.rho


acetone = Recipe(
    "Figure 5: acetone's critical point as the clustering grows",
    ("chi", "Tc K", "pc MPa", "rhoc mol/m3"),
    (0.0, 44.5, 89.1, 133.6),
    _acetone,
    "The paper only plots these. The measured Tc is 508.2 K.",
)


def _sign_change(subject: tuple[str, float]) -> Row:
    fluid, paper = subject
    eos = load(_MODEL, fluid)
    critical = eos.critical_point()
    rho = float(critical.rho) * np.linspace(0.5, 1.2, 1000)
    pressure = np.asarray(eos.contributions(critical.T, rho)["clustering"].Ar01)
    rising = slice(pressure.argmin(), pressure.argmax())
    zero = np.interp(0, pressure[rising], rho[rising])
    return fluid, zero, zero * critical.molar_mass, paper


clustering_pressure = Recipe(
    "Where the clustering pressure changes sign",
    ("fluid", "rho mol/m3", "rho kg/m3", "printed rho kg/m3"),
    [("methane", 133.6)],
    _sign_change,
)

TABLES = (saturation, saturation_by_reference, critical_points, acetone, clustering_pressure)
