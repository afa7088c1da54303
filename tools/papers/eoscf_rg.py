"""Jiang and Prausnitz (1999): critical points with and without the renormalisation."""

from __future__ import annotations

import functools
import math

from scipy.optimize import brentq

from eosgen.eos import EquationOfState
from eosgen.loading import load
from eosgen.papers import printed
from eosgen.papers.comparison import deviation
from eosgen.papers.table import Recipe, Row

_ALKANES = printed.records("eoscf-rg.alkanes")
_CONSTANTS = (
    *("fluid", "Tc K", "printed Tc K", "pc MPa", "printed pc MPa"),
    *("rhoc mol/dm3", "printed rhoc mol/dm3"),
)
# Table I is in reduced units, so any depth and diameter serve.
_EPSILON_K, _SIGMA = 100.0, 3.0


def _reduced_critical_point(eos: EquationOfState) -> tuple[float, float]:
    point = eos.critical_point()
    return float(point.T / _EPSILON_K), float(point.rho / eos.max_density(point.T))


def _chain(record: printed.Record) -> Row:
    chain = {
        "m": record["m"],
        "lam": record["lam"],
        "epsilon_k": _EPSILON_K,
        "sigma": _SIGMA,
        "e_k": 0,
        "C": 0,
    }
    models = {
        "rg": load("eoscf-rg", **chain, Phi=record["Phi"], L=record["L_over_sigma"] * _SIGMA),
        "classical": load("eoscf", **chain),
    }
    row: Row = (record["m"],)
    for variant, eos in models.items():
        Tc, eta = _reduced_critical_point(eos)
        row += (Tc, record[f"Tc_{variant}"], eta, record[f"eta_{variant}"])
    return row


chains = Recipe(
    "Table I: kTc/epsilon and the critical packing of square-well chains",
    (
        *("m", "RG Tc", "printed RG Tc", "RG eta", "printed RG eta"),
        *("classical Tc", "printed classical Tc", "classical eta", "printed classical eta"),
    ),
    printed.records("eoscf-rg.chains"),
    _chain,
    "The printed packing fractions are not reproduced.",
)


def _alkane(model: str, variant: str, record: printed.Record) -> Row:
    point = load(model, record["fluid"]).critical_point()
    return (
        *(record["fluid"], point.T, record[f"Tc_{variant}_K"]),
        *(point.p / 1e6, record[f"pc_{variant}_MPa"]),
        *(point.rho / 1e3, record[f"rhoc_{variant}_mol_per_dm3"]),
    )


renormalised = Recipe(
    "Tables III and V: critical points of the alkanes, renormalised",
    _CONSTANTS,
    _ALKANES,
    functools.partial(_alkane, "eoscf-rg", "rg"),
    "The printed pc from ethane to dodecane is not reproduced.",
)

classical = Recipe(
    "Tables III and V: the same, classical",
    _CONSTANTS,
    _ALKANES,
    functools.partial(_alkane, "eoscf", "classical"),
    "The printed densities are 8 to 10 % low: the next table shows why.",
)


def _vapor_at_printed_density(record: printed.Record) -> Row:
    eos, rho = load("eoscf", record["fluid"]), 1e3 * record["rhoc_classical_mol_per_dm3"]
    Tc = eos.critical_point().T
    T = brentq(lambda T: eos.saturation(T=T).vapor.rho - rho, 0.98 * Tc, (1 - 1e-7) * Tc)
    T_error = deviation(T, record["Tc_classical_K"])
    p_error = deviation(eos.saturation(T=T).p / 1e6, record["pc_classical_MPa"])
    return record["fluid"], T / Tc, T_error, p_error


saturated_vapor = Recipe(
    "The saturated vapour at the printed classical density, against the printed Tc and pc",
    ("fluid", "T/Tc", "T %", "p %"),
    [record for record in _ALKANES if not math.isnan(record["rhoc_classical_mol_per_dm3"])],
    _vapor_at_printed_density,
    "The paper's classical critical points are points on the vapour branch, just below Tc.",
)

TABLES = (chains, renormalised, classical, saturated_vapor)
