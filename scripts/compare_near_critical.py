"""Compares eosgen2026 with PC-SAFT and Peng-Robinson, at the states that it was not fitted to.

It prints the table of ``docs/models/saft-vrx.md``, and draws its figure. PC-SAFT is fitted to each
fluid's vapour pressure and liquid density, with association where `saft-vrx` has it.
Peng-Robinson has the reference equation's Tc, pc and acentric factor.
"""

import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import eosgen
from eosgen.common import pictures
from eosgen.fitting import compare, fit, reference_data
from eosgen.fitting.comparison import summarise
from eosgen.fitting.crossover.regression import USUAL
from eosgen.fitting.crossover.states import unfitted_states
from eosgen.reference import ReferenceFluid
from eosgen.reference.equations import find, load_unbounded
from eosgen.spec import catalog
from eosgen.spec.tables import FluidRecord, ParameterTable

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "near-critical.png"
MODELS = ("saft-vrx", "PC-SAFT", "Peng-Robinson")
CRITICAL = ("Tc", "pc")


def models(record: FluidRecord) -> list[eosgen.EquationOfState]:
    real = ReferenceFluid(record.name)
    Tc, pc, rhoc, _ = real.critical_point()
    ours = eosgen.load("saft-vrx", record.name, source="eosgen2026")
    omega = -1 - np.log10(load_unbounded(find(record.name)).saturation(0.7 * Tc).p / pc)

    def load(model: str, **values: float) -> eosgen.EquationOfState:
        own = FluidRecord(record.name, values, molar_mass=record.molar_mass)
        return eosgen.load(model, parameters=ParameterTable("", None, (own,)))

    m = 1.5 if (bonds := "kappa_ab" in record.parameters) else max(1, 1 + 7 * omega)
    start = {"m": m, "sigma": 80 / (m * rhoc) ** (1 / 3), "epsilon_k": Tc / 1.27 / m**0.48}
    if bonds:
        start |= {"epsilon_k": 0.45 * Tc, "epsilon_k_ab": 4 * Tc, "kappa_ab": 0.03}
    chains = load("pcsaft", **start, na=float(bonds), nb=float(bonds))
    fitted = fit(chains, reference_data(record.name), list(start))
    if not fitted.converged:
        print(f"PC-SAFT for {record.name}: {fitted.outcome}")
    return [ours, fitted.eos, load("peng-robinson", Tc=Tc, pc=pc, omega=float(omega))]


def deviations(record: FluidRecord) -> list[list[float]]:
    """In per cent, by model and property. Where a model is unstable it has no cp or w to count."""
    data = unfitted_states(ReferenceFluid(record.name)) + reference_data(record.name, CRITICAL)
    found = (summarise(compare(eos, data)) for eos in models(record))
    return [[100 * each[name].mean_absolute for name in (*USUAL, *CRITICAL)] for each in found]


def draw(table: np.ndarray) -> None:
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    ax, scatter = figure.subplots(), np.linspace(-0.09, 0.09, len(table))
    for k, (label, colour) in enumerate(zip(MODELS, pictures.COLOURS, strict=False)):
        places, values = np.arange(len(USUAL)) + 0.28 * (k - 1), table[:, k, : len(USUAL)]
        ax.scatter(places + scatter[:, None], values, 7, colour, alpha=0.6, lw=0, label=label)
        ax.hlines(np.median(values, axis=0), places - 0.12, places + 0.12, "black")
    names = ["Vapour pressure", "Liquid density", *(f"{n}\n1.01 to 1.1 Tc" for n in [*USUAL][2:])]
    ax.set_xticks(range(len(USUAL)), names)
    ax.set(yscale="log", ylabel="Mean absolute deviation [%]", axisbelow=True)
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set_title(f"{len(table)} fluids against their reference equations, with the medians")
    ax.grid(axis="y", color=pictures.GRID)
    ax.legend(loc="upper left", markerscale=2.5)
    pictures.save(figure, PICTURE)


def main() -> None:
    warnings.simplefilter("ignore")
    table = np.array(list(map(deviations, catalog.entry("saft-vrx").table("eosgen2026").fluids)))
    print(f"| | {' | '.join([*USUAL, *CRITICAL])} |")
    for k, label in enumerate(MODELS):
        both = zip(np.median(table[:, k], axis=0), table[:, k].max(axis=0), strict=True)
        print(f"| {label} | {' | '.join(f'{a:.2f} ({b:.2f})' for a, b in both)} |")
    draw(table)


if __name__ == "__main__":
    main()
