"""The figures of Kiselev and Ely (2007)."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from eosgen import load, plot
from eosgen.fitting import Data
from eosgen.measurements.data import series_of
from eosgen.papers import printed
from eosgen.papers.figures.panels import CO2, PURE_KINDS, Panel, PaperFigure, pure
from eosgen.plot import chart
from eosgen.plot.chart import Axis, Chart


def _measured_binary(first: str) -> Data:
    table = printed.read("hrx-saft.measured")
    rows = table["fluid1"] == first
    T, p, x = table["T_K"][rows], table["p_MPa"][rows] * 1e6, table["x1"][rows]
    vapor = series_of("y_bubble", table["y1"][rows], T=T, x=x)
    return Data((series_of("p_bubble", p, T=T, x=x), vapor))


def _densities(first: str, temperatures: Sequence[float], p: float, ax: Axes) -> Axes:
    """Of one phase. Only water + methanol has a reference mixture, which is itself approximate."""
    fluids, fractions = [first, "methanol"], np.linspace(0, 1, 51)
    x = np.stack([fractions, 1 - fractions], axis=-1)
    title = f"Density of {first} + methanol at {p / 1e6:g} MPa"
    axes = Axis(f"Mole fraction of {first}"), Axis("Density", "kg/m3")
    drawing, eos = Chart(title, *axes, ax=ax, units="kg/m3"), load("hrx-saft", fluids)
    real = load("multiparameter", fluids) if first == "water" else None
    for T in temperatures:
        group = drawing.describe(T, "K")
        drawing.add(fractions, eos.state(T, p=p, x=x).mass.rho, "hrx-saft", group)
        if real:
            rho = real.state(T, p=p, x=x[::5]).mass.rho
            drawing.add(fractions[::5], rho, chart.REFERENCE, group, "points")
    return drawing.draw()


def figures() -> list[PaperFigure]:
    both, fluids = ("hr-saft", "hrx-saft"), (CO2, "water", "methanol")

    def binary(kind: Panel, models: Sequence[str], first: str, *at: Any, **keywords: Any) -> Panel:
        def panel(ax: Axes) -> Axes:
            data = {"data": _measured_binary(first)} if kind is plot.pxy else {}
            loaded = [load(model, [first, "methanol"]) for model in models]
            return kind(loaded, *at, ax=ax, **data, **keywords)

        return panel

    def isotherms(first: str, *groups: Sequence[float]) -> list[Panel]:
        return [binary(kind, both, first, T) for kind in (plot.pxy, plot.prho) for T in groups]

    return [
        *(
            PaperFigure(name, [pure(kind, both, fluid) for fluid in fluids], 3)
            for name, kind in PURE_KINDS.items()
        ),
        PaperFigure("co2-methanol", isotherms(CO2, [310, 330, 352.6], [373.15, 394.2, 477.6])),
        PaperFigure(
            "water-methanol", isotherms("water", [403.15, 413.15, 423.15], [523.15, 548.15])
        ),
        PaperFigure(
            "mixture-densities",
            [
                functools.partial(_densities, "water", [323.15, 373.15, 423.15, 473.15], 7e6),
                functools.partial(_densities, "water", [323.15, 423.15, 473.15, 523.15], 20e6),
                functools.partial(_densities, CO2, [313.15, 333.15, 353.15], 20e6),
            ],
            3,
        ),
        PaperFigure(
            "excess-enthalpy",
            [
                binary(plot.excess, both[1:], "water", [423.15, 473.15], 7e6),
                binary(plot.excess, both[1:], "water", [423.15, 473.15, 523.15], 20e6),
                binary(plot.excess, both[1:], CO2, [308.15, 323.15, 343.15], 15e6),
            ],
            3,
        ),
    ]
