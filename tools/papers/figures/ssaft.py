"""The figures of Pakravesh and Zarei (2022)."""

from __future__ import annotations

import functools

import numpy as np
from matplotlib.axes import Axes

from eosgen import EquationOfState, load, plot
from eosgen.common.pictures import COLOURS, GRID
from eosgen.papers import ssaft
from eosgen.papers.figures.panels import Panel, PaperFigure
from eosgen.papers.table import Recipe, ReproducedTable
from eosgen.plot import chart
from eosgen.plot.chart import PRESSURE, Axis, Chart
from eosgen.spec import catalog


def _hard_sphere_variants(fluid: str) -> dict[str, EquationOfState]:
    terms = catalog.entry("ssaft").options["hard_sphere"]
    return {t: load("ssaft", fluid, source="pakravesh2022", hard_sphere=t) for t in terms}


def _hard_spheres(contact: bool, relative: bool, ax: Axes) -> Axes:
    """Z, or the contact value g = (Z - 1)/(4 eta), of each term alone."""
    eta, T = np.linspace(1e-3, 0.6, 200), 300.0
    values = {}
    for name, eos in _hard_sphere_variants("ethane").items():
        rho = eta / eos.outputs(T, 1.0)["eta"]
        excess = eos.contributions(T, rho)["hard_sphere"].Ar01 / eos.parameters["m"]
        values[name] = excess / (4 * eta) if contact else 1 + excess
    symbol, title = ("g", "Contact value") if contact else ("Z", "Compressibility factor")
    axis = Axis(f"{symbol} / {symbol}(CS) - 1", "%") if relative else Axis(symbol)
    drawing = Chart(f"{title} of hard spheres", Axis("Packing fraction"), axis, ax=ax)
    for name, each in values.items():
        drawing.add(eta, 100 * (each / values["CS"] - 1) if relative else each, name)
    return drawing.draw()


@functools.cache
def _table(recipe_name: str) -> ReproducedTable:
    recipe: Recipe = getattr(ssaft, recipe_name)
    return recipe()


def _deviation_bars(name: str, recipe_name: str, heading: str, ax: Axes) -> Axes:
    """The printed deviation and the true one, as means over ethane, butane and hexane."""
    table = _table(recipe_name)
    terms = catalog.entry("ssaft").options["hard_sphere"]
    rows = [(table["source"] == "pakravesh2022") & (table["term"] == term) for term in terms]
    columns = {"printed": f"printed {name} %", "recomputed": heading}
    for k, (label, column) in enumerate(columns.items()):
        heights = [table[column][each].mean() for each in rows]
        places = np.arange(len(terms)) + 0.4 * k - 0.2
        ax.bar_label(
            ax.bar(places, heights, 0.4, color=COLOURS[k], label=label), fmt="%.1f", size=7
        )
    ax.set_xticks(range(len(terms)), terms)
    ax.set(ylabel="Mean absolute deviation [%]", axisbelow=True)
    ax.set_title(f"{name}: the mean of ethane, butane and hexane", size="medium")
    ax.grid(axis="y", color=GRID)
    ax.margins(y=0.18)
    ax.legend(ncols=2, fontsize="small", loc="upper center")
    return ax


def _term_shares(fluid: str, T_min: float, name: str, axis: Axis, ax: Axes) -> Axes:
    T, p = np.linspace(T_min, 600, 100), 20e6
    drawing = Chart(f"Each term's share, in {fluid} at 20 MPa", chart.TEMPERATURE, axis, ax=ax)
    for variant, eos in _hard_sphere_variants(fluid).items():
        for term, share in eos.shares(T, eos.state(T=T, p=p).rho).items():
            if np.any(values := getattr(share, name)):
                drawing.add(T, values, variant, term.replace("_", " "))
    return drawing.draw()


def figures() -> list[PaperFigure]:
    def variants(kind: Panel, fluid: str, ax: Axes) -> Axes:
        return kind(_hard_sphere_variants(fluid), reference=True, ax=ax)

    def panels(kind: Panel) -> list[Panel]:
        return [functools.partial(variants, kind, f) for f in ("ethane", "butane", "hexane")]

    shares = {
        "p": PRESSURE,
        "cv": Axis("Isochoric heat capacity", "J/(mol K)"),
        "w2": Axis("Squared speed of sound", "m2/s2"),
    }

    def contributions(fluid: str, T_min: float) -> PaperFigure:
        parts = [functools.partial(_term_shares, fluid, T_min, *each) for each in shares.items()]
        return PaperFigure(f"{fluid}-contributions", parts, 3)

    spheres = [functools.partial(_hard_spheres, g, r) for r in (False, True) for g in (False, True)]
    bars = [
        ("p", "volumetric", "p %"),
        *((name, "volumetric", f"true {name} %") for name in ("T", "rho")),
        ("p_sat", "saturation", "true p_sat %"),
        *((name, "caloric", f"{name} %") for name in ("cv", "cp", "w")),
    ]
    return [
        PaperFigure("hard-sphere-terms", spheres),
        PaperFigure("deviations", [functools.partial(_deviation_bars, *each) for each in bars], 3),
        contributions("ethane", 160),
        contributions("hexane", 200),
        PaperFigure("coexistence", panels(plot.coexistence), 3),
        PaperFigure("vapor-pressure", panels(plot.vapor_pressure), 3),
    ]
