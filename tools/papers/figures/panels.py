"""A figure as a list of panels, and the panels that several papers have."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eosgen import ValidityWarning, load, plot
from eosgen.common.quantities import R
from eosgen.papers import printed
from eosgen.plot import chart
from eosgen.plot.chart import Axis, Chart

Panel = Callable[..., Axes]
"""Draws on the axes that it is given as ``ax``."""

CO2 = "carbon dioxide"
PURE_KINDS: dict[str, Panel] = {
    "coexistence": plot.coexistence,
    "vapor-pressure": plot.vapor_pressure,
    "isotherms": plot.isotherms,
}


class PaperFigure(NamedTuple):
    name: str
    panels: Sequence[Panel]
    columns: int = 2

    def draw(self) -> Figure:
        columns = min(self.columns, len(self.panels))
        rows = -(-len(self.panels) // columns)
        figure = chart.new_figure(columns, rows)
        with warnings.catch_warnings():
            # The papers show their classical hosts precisely because they are poor.
            warnings.simplefilter("ignore", ValidityWarning)
            for number, panel in enumerate(self.panels, 1):
                panel(ax=figure.add_subplot(rows, columns, number))
        return figure


def pure(kind: Panel, models: Sequence[str], *fluids: str, **keywords: Any) -> Panel:
    """Loads nothing until it is drawn."""

    def panel(ax: Axes) -> Axes:
        loaded = [load(model, fluid) for fluid in fluids for model in models]
        return kind(loaded, reference=True, ax=ax, **keywords)

    return panel


def alkane_series(models: Sequence[str], carbons: Sequence[int]) -> list[Panel]:
    """Tc, pc, rhoc and Zc against carbon number. A model's name may end in ", SOURCE"."""

    @functools.cache
    def computed(model: str) -> list[Any]:
        name, _, source = model.partition(", ")
        return [
            load(name, f"C{n}", source=source or None).critical_point(errors="nan") for n in carbons
        ]

    def panel(name: str, axis: Axis, ax: Axes) -> Axes:
        known = printed.read("alkanes.critical")
        T, p, rho = known["Tc_K"], known["pc_MPa"] * 1e6, known["rhoc_mol_per_dm3"] * 1e3
        measured = {"T": T, "p": p, "rho": rho, "Z": p / (rho * R * T)}
        drawing = Chart(f"{axis.name} of the n-alkanes", Axis("Carbon number"), axis, ax=ax)
        for model in models:
            drawing.add(carbons, [getattr(point, name) for point in computed(model)], model)
        drawing.add(known["carbon_number"], measured[name], "experiment", look="points")
        return drawing.draw()

    axes = {
        "T": Axis("Critical temperature", "K"),
        "p": Axis("Critical pressure", "Pa"),
        "rho": Axis("Critical density", "mol/m3"),
        "Z": Axis("Critical compressibility factor"),
    }
    return [functools.partial(panel, name, axis) for name, axis in axes.items()]
