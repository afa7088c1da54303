"""Fits one `saft-vrx` correlation to all n-alkanes, and writes it as the source eosgen2026-alkanes.

Up to dodecane the data are the reference equations, of which four are left out as a test. Beyond,
they are the measured Tc and pc up to C36, and the saturated states of PC-SAFT, with Gross and
Sadowski's sets continued linearly from decane to eicosane. Nothing is written unless every set is
sound.
"""

import dataclasses
import math
import sys
import warnings

import numpy as np
from fit_crossovers import write

import eosgen
from eosgen.fitting import Data, check_soundness, compare, fit_series
from eosgen.fitting.comparison import summarise
from eosgen.fitting.crossover import states
from eosgen.fitting.crossover.regression import WEIGHTS
from eosgen.fluids.ideal_gas import bundled
from eosgen.measurements.data import series_of
from eosgen.papers import printed
from eosgen.reference import ReferenceFluid
from eosgen.spec.substances import alkane_name
from eosgen.spec.tables import FluidRecord, ParameterTable

LONGEST, LAST_REFERENCE, LAST_MEASURED = 100, 12, 36
FITTED = (1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 30, 36, 60, 100)
HELD = {"a20": 6.0, "wane": 1.5, "decay": 3.5}

# Each parameter is a Bernstein polynomial in u, which is 0 for polyethylene and 1 for methane.
# Its first and last coefficients are then its values for those two. m also grows with n.
U = "(4/(n + 3))"
START = {
    "m": [1.6, 1.3, 1.2, 0.95],
    "sigma": [3.95, 3.7, 3.45, 3.35],
    "lam": [1.79, 1.75, 1.7, 1.6],
    "epsilon_k": [165.0, 145.0, 140.0, 110.0],
    "g": [0.1, 2.0, 5.0],
    "v1": [0.45, 0.45],
    "d1": [1.0, 0.5, 0.2],
    "delta_eta": [0.3, 0.8, 0.95],
    "delta_tau": [0.015, 0.08, 0.085],
    "a21": [-0.7, -0.3],
}
# The host's long chains have a false instability in the gas. A wide critical region with small
# shifts keeps it from reaching the critical isotherm, and a modest d1 keeps to one loop.
BOUNDS = {
    "g_0": (0.02, 0.2),
    "delta_eta_0": (0, 0.35),
    "delta_tau_0": (0, 0.02),
    "d1_0": (None, 2.5),
    "lam_0": (1.74, None),
    "v1_0": (0, None),
    "v1_1": (0, None),
}


def formulas() -> tuple[dict[str, str], dict[str, float]]:
    texts, coefficients = {}, {"m_n": 0.41}
    for name, values in START.items():
        top = len(values) - 1
        coefficients |= {f"{name}_{k}": value for k, value in enumerate(values)}
        texts[name] = " + ".join(
            f"{math.comb(top, k)}*{name}_{k}*{U}**{k}*(1 - {U})**{top - k}" for k in range(top + 1)
        )
    return texts | {"m": f"m_n*n + {texts['m']}"}, coefficients


def pcsaft(n: int) -> eosgen.EquationOfState:
    known = np.arange(10, 21)
    sets = [eosgen.load("pcsaft", alkane_name(each)).parameters for each in known]
    extensive = [[s["m"], s["m"] * s["sigma"] ** 3, s["m"] * s["epsilon_k"]] for s in sets]
    m, volume, energy = np.array([n, 1]) @ np.polyfit(known, extensive, 1)
    return eosgen.load("pcsaft", m=m, sigma=(volume / m) ** (1 / 3), epsilon_k=energy / m)


def weighted(data: Data, weights: dict[str, float]) -> Data:
    each = (dataclasses.replace(s, weight=s.weight * weights.get(s.property, 1)) for s in data)
    return Data(tuple(each))


def data_of(n: int) -> Data:
    if n <= LAST_REFERENCE:
        # A correlation misses Tc a little. Next to it, cp and saturation would then be far off.
        fluid = ReferenceFluid(alkane_name(n))
        data, hottest = states.fitted_states(fluid), 0.985 * fluid.critical_point().T
        saturated = (s[hottest > s.T] for s in data.select(["p_sat", "rho_liquid", "rho_vapor"]))
        data = Data(tuple(saturated)) + data.select(["rho", "p", "cv", "Tc", "pc", "rhoc"])
        return weighted(data, WEIGHTS | {"Tc": 1e4, "pc": 300, "rhoc": 30})
    classical = pcsaft(n)
    T = classical.critical_point().T * np.linspace(0.5, 0.75, 6)
    both, source = classical.saturation(T), "PC-SAFT"
    series = [series_of("rho_liquid", both.liquid.rho, source, T=T)]
    if n <= LAST_MEASURED:
        (row,) = (r for r in printed.records("alkanes.critical") if r["carbon_number"] == n)
        series += [series_of("p_sat", both.p, source, T=T)]
        series += [series_of("Tc", row["Tc_K"]), series_of("pc", 1e6 * row["pc_MPa"])]
    weights = {
        "rho_liquid": 20,
        "p_sat": 2 if n <= 20 else 0.1,
        "Tc": 1000,
        "pc": 3 if n <= 24 else 0.3,
    }
    return weighted(Data(tuple(series)), weights)


def entry(eos: eosgen.EquationOfState, n: int) -> dict:
    critical, name = eos.critical_point(), alkane_name(n)
    limits = {"T_min": math.floor(0.499 * critical.T), "T_max": math.ceil(2.005 * critical.T)}
    limits["p_max"] = float(f"{10.1 * critical.p:.3g}")
    if failed := [each for each in check_soundness(eos, **limits) if not each.holds]:
        sys.exit(f"{name} is not sound: {failed}")
    if n <= LAST_REFERENCE:
        found = summarise(compare(eos, states.unfitted_states(ReferenceFluid(name))))
        note = states.described({key: each.mean_absolute for key, each in found.items()})
        print(f"{name}: {note}")
    elif n <= LAST_MEASURED:
        note = "the series follows the measured Tc and pc here, and PC-SAFT's saturated states"
    else:
        note = "the series follows PC-SAFT's liquid density here; all else is extrapolated"
    kept = {"name": name, "molar_mass": molar_mass(n), "validity": limits}
    return {**kept, "parameters": dict(eos.parameters), "note": note}


def molar_mass(n: int) -> float:
    return round(1000 * bundled(alkane_name(n)).molar_mass, 4)


def member(n: int) -> tuple[eosgen.EquationOfState, Data]:
    """The formulas replace all values but those that are held."""
    values = {name: each[-1] for name, each in START.items()} | HELD
    record = FluidRecord(alkane_name(n), values, molar_mass=molar_mass(n))
    return eosgen.load("saft-vrx", parameters=ParameterTable("", None, (record,))), data_of(n)


def main() -> None:
    warnings.simplefilter("ignore", eosgen.ValidityWarning)
    series = fit_series(map(member, FITTED), *formulas(), bounds=BOUNDS)
    if not series.converged:
        sys.exit(f"the fit ended {series.outcome}")
    for name, found in series.deviations.items():
        print(name, *(f"{key} {100 * each.mean_absolute:.2f} %" for key, each in found.items()))
    entries = [entry(series.load(alkane_name(n)), n) for n in range(1, LONGEST + 1)]
    reference = "one correlation for the n-alkanes, fitted with eosgen"
    write("eosgen2026-alkanes", reference, entries, {"correlation": series.correlation.as_dict()})


if __name__ == "__main__":
    main()
