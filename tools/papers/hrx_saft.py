"""Kiselev and Ely (2007). Apart from Table 1, the paper gives its results as figures."""

from __future__ import annotations

import numpy as np

from eosgen.loading import load
from eosgen.papers import comparison, printed
from eosgen.papers.comparison import aad, deviation
from eosgen.papers.table import Recipe, Row

_MODEL = "hrx-saft"
_PRINTED_PC = {record["fluid"]: record["pc_Pa"] for record in printed.records("hrx-saft.printed")}
_SETS = [*((fluid, None) for fluid in _PRINTED_PC), ("carbon dioxide", "adjusted")]
_MEASURED = printed.read("hrx-saft.measured")


def _critical_pressure(subject: comparison.Subject) -> Row:
    fluid, source = subject
    point, pc = load(_MODEL, fluid, source=source).critical_point(), _PRINTED_PC[fluid]
    ours = (point.T, point.rho, point.p / 1e6)
    return comparison.label(subject), *ours, pc / 1e6, deviation(point.p, pc)


critical_pressures = Recipe(
    "Table 1: critical points",
    ("fluid", "Tc K", "rhoc mol/m3", "pc MPa", "printed pc MPa", "deviation %"),
    _SETS,
    _critical_pressure,
    "Tc and rhoc are parameters. No misprint was found that explains carbon dioxide; the adjusted "
    "set is not the paper's.",
)

deviations = comparison.against_reference_equations(
    _MODEL,
    _SETS,
    "The paper claims about 1 % in vapour pressure and 1-3 % in the densities.",
)

exponents = comparison.critical_exponents(_MODEL, list(_PRINTED_PC), (0.325, 1.24), 1e-3)


def _bubble_points(first: str) -> Row:
    chosen = (_MEASURED["fluid1"] == first) & (_MEASURED["kind"] == "bubble")
    T, p, x1, y1 = (_MEASURED[heading][chosen] for heading in ("T_K", "p_MPa", "x1", "y1"))
    points = load(_MODEL, [first, "methanol"]).bubble_point(np.stack([x1, 1 - x1], axis=-1), T=T)
    y_error = np.nanmean(np.abs(points.vapor.x[:, 0] - y1))
    return f"{first} + methanol", len(T), T.min(), T.max(), aad(points.p, 1e6 * p), y_error


bubble_points = Recipe(
    "Bubble points against measurements",
    ("mixture", "points", "from K", "to K", "p %", "y1"),
    ("carbon dioxide", "water"),
    _bubble_points,
    "Mean absolute deviations at the measured T and x, from Jaubert et al., Ind. Eng. Chem. Res. "
    "59 (2020) 14981.",
)


def _mixture_critical_pressure(record: printed.Record) -> Row:
    isotherm = load(_MODEL, ["carbon dioxide", "methanol"]).isotherm(record["T_K"])
    p = max(branch.p.max() for branch in isotherm) / 1e6
    return record["T_K"], p, record["p_MPa"], deviation(p, record["p_MPa"])


mixture_critical_pressures = Recipe(
    "Carbon dioxide + methanol: where the isotherms close",
    ("T K", "p MPa", "measured p MPa", "deviation %"),
    sorted(
        (record for record in printed.records("hrx-saft.measured") if record["kind"] != "bubble"),
        key=lambda record: record["T_K"],
    ),
    _mixture_critical_pressure,
    "The critical region above about 350 K is not reproduced.",
)


def _excess_enthalpy(state: tuple[float, float]) -> Row:
    T, p = state
    return T, p, load(_MODEL, ["water", "methanol"]).excess(T, 1e6 * p, [0.5, 0.5]).h


excess_enthalpies = Recipe(
    "Figure 4: excess enthalpy of equimolar water + methanol",
    ("T K", "p MPa", "h_excess J/mol"),
    ((423.15, 7), (473.15, 7), (423.15, 20), (473.15, 20), (523.15, 20)),
    _excess_enthalpy,
    "Unverified: the paper only plots these, and no calorimetric data were at hand.",
)

TABLES = (
    critical_pressures,
    deviations,
    exponents,
    bubble_points,
    mixture_critical_pressures,
    excess_enthalpies,
)
