"""The figures of Lee et al. (2010)."""

from __future__ import annotations

import functools

import numpy as np
from matplotlib.axes import Axes

from eosgen import load, plot
from eosgen.papers.figures.panels import CO2, PURE_KINDS, PaperFigure, pure
from eosgen.plot.chart import DENSITY, PRESSURE, Chart


def _clustering_pressure(fluid: str, ax: Axes) -> Axes:
    eos = load("qlf-cluster", fluid)
    critical = eos.critical_point()
    drawing = Chart(f"The clustering term's pressure in {fluid}", DENSITY, PRESSURE, ax=ax)
    rho = np.linspace(1e-3, 2.6, 200) * critical.rho
    for T in np.round(critical.T * np.array([0.8, 1.0, 1.2])):
        drawing.add(rho, eos.shares(T, rho)["clustering"].p, "", drawing.describe(T, "K"))
    return drawing.draw()


def _clustering_strength(ax: Axes) -> Axes:
    acetone = load("qlf-cluster", "acetone")
    weakened = [acetone.replace(chi=chi) for chi in np.linspace(0, acetone.parameters["chi"], 4)]
    return plot.coexistence(weakened, T_min=380, reference=True, ax=ax)


def figures() -> list[PaperFigure]:
    both, fluids = ("qlf", "qlf-cluster"), ("methane", CO2, "acetone")
    pressure = functools.partial(_clustering_pressure, "methane")
    return [
        *(
            PaperFigure(name, [pure(kind, both, fluid) for fluid in fluids], 3)
            for name, kind in PURE_KINDS.items()
        ),
        PaperFigure("clustering", [pressure, _clustering_strength]),
    ]
