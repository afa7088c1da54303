"""McCabe and Kiselev (2004). The paper gives its results as figures, and quotes a few constants."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from eosgen.eos import EquationOfState
from eosgen.loading import load
from eosgen.papers import comparison, printed
from eosgen.papers.comparison import deviation, load_quietly
from eosgen.papers.table import Recipe, Row
from eosgen.reference import ReferenceFluid

_MODEL = "saft-vrx"
_QUOTED = {"water": (647.096, 322.0), "carbon dioxide": (304.136, 467.6)}
_ALKANES = ("ethane", "propane", "butane", "hexane", "octane", "decane")


def _critical_point(fluid: str) -> Row:
    point, (Tc, rhoc) = load(_MODEL, fluid).critical_point(), _QUOTED[fluid]
    return fluid, point.T, Tc, point.mass.rho, rhoc, point.p / 1e6


critical_points = Recipe(
    "Critical points of the sets in Table 3",
    ("fluid", "Tc K", "printed Tc K", "rhoc kg/m3", "printed rhoc kg/m3", "pc MPa"),
    list(_QUOTED),
    _critical_point,
    "Water matches to eight digits with Avogadro's constant taken as 6.023e23. Carbon dioxide's Tc "
    "is printed as 314.136 K, and its set was fitted to 304.12 K and 473.66 kg/m3.",
)


def _alkane(record: printed.Record) -> Row:
    point = load(_MODEL, record["fluid"]).critical_point()
    return (
        *(record["fluid"], point.T, deviation(point.T, record["Tc_K"])),
        *(point.p / 1e6, deviation(point.p / 1e6, record["pc_MPa"])),
        *(point.rho, deviation(point.rho / 1e3, record["rhoc_mol_per_dm3"]), point.Z),
    )


alkanes = Recipe(
    "Critical points from the alkane correlations of Table 2, against experiment",
    ("fluid", "Tc K", "Tc %", "pc MPa", "pc %", "rhoc mol/m3", "rhoc %", "Zc"),
    printed.records("alkanes.critical")[1:],
    _alkane,
    "Methane is left out: the correlations put its Tc 11 % too high. The measurements beyond "
    "hexadecane are uncertain.",
)


def _where_least(quantity: Callable[[EquationOfState], float]) -> int:
    return min(range(2, 61), key=lambda n: quantity(load_quietly(_MODEL, f"C{n}")))


_TRENDS = (
    ("lam of long chains", lambda: load(_MODEL, "C40").parameters["lam"], 1.653),
    ("epsilon_k of long chains, K", lambda: load(_MODEL, "C40").parameters["epsilon_k"], 215),
    ("carbons at the largest Gi", lambda: _where_least(lambda eos: eos.parameters["g"]), 40),
    (
        "carbons at the least Zc",
        lambda: _where_least(lambda eos: float(eos.critical_point().Z)),
        45,
    ),
)

trends = Recipe(
    "Trends with chain length",
    ("quantity", "computed", "printed, about"),
    _TRENDS,
    lambda trend: (trend[0], trend[1](), trend[2]),
)

deviations = comparison.against_reference_equations(
    _MODEL,
    [*((fluid, None) for fluid in (*_QUOTED, *_ALKANES)), ("methane", "eosgen")],
    "Methane's set is not the paper's.",
)

exponents = comparison.critical_exponents(_MODEL, list(_QUOTED), (0.325, 1.238), 1e-3)


def _surface_tension(fluid: str) -> Row:
    eos, real = load(_MODEL, fluid), ReferenceFluid(fluid)
    T = real.critical_point().T * np.linspace(0.5, 0.9, 9)
    measured = real.saturation(T).surface_tension
    fitted = int(np.argmin(np.abs(T / real.critical_point().T - 0.6)))
    kappa0 = eos.kappa0(T[fitted], measured[fitted])
    errors = np.abs(deviation(eos.surface_tension(T, kappa0), measured))
    return fluid, kappa0, errors.mean(), errors.max()


surface_tensions = Recipe(
    "Surface tension from 0.5 to 0.9 Tc, with kappa0 fitted at 0.6 Tc",
    ("fluid", "kappa0", "mean deviation %", "largest deviation %"),
    ("hexane", "decane"),
    _surface_tension,
    "The paper's rule for the kappa0 of very long chains is not reproduced.",
)

TABLES = (critical_points, alkanes, trends, deviations, exponents, surface_tensions)
