"""The main figures of the papers behind the bundled models, recomputed.

The reference equations stand in for the papers' pure-fluid data.
"""

from __future__ import annotations

import functools
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eosgen import EquationOfState, ValidityWarning, load, plot
from eosgen.common.quantities import R
from eosgen.fitting import Data
from eosgen.measurements.data import series_of
from eosgen.papers import printed
from eosgen.plot import chart
from eosgen.plot.chart import DENSITY, PRESSURE, Axis, Chart
from eosgen.spec import catalog

Panel = Callable[..., Axes]
"""Draws on the axes that it is given as ``ax``."""

CO2 = "carbon dioxide"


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


def _pure(kind: Panel, models: Sequence[str], *fluids: str, **keywords: Any) -> Panel:
    """Loads nothing until it is drawn."""

    def panel(ax: Axes) -> Axes:
        loaded = [load(model, fluid) for fluid in fluids for model in models]
        return kind(loaded, reference=True, ax=ax, **keywords)

    return panel


def _alkane_series(models: Sequence[str], carbons: Sequence[int]) -> list[Panel]:
    """Tc, pc, rhoc and Zc against carbon number."""

    @functools.cache
    def computed(model: str) -> list[Any]:
        return [load(model, f"C{n}").critical_point(errors="nan") for n in carbons]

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


def _saft_vrx() -> list[PaperFigure]:
    both, crossover = ("saft-vr", "saft-vrx"), ("saft-vrx",)
    alkanes = ("ethane", "butane", "hexane", "decane")

    def tension(ax: Axes) -> Axes:
        kappa0 = {"hexane": 0.160, "decane": 0.202}
        _pure(plot.surface_tension, crossover, *kappa0, kappa0=[*kappa0.values()])(ax)
        ax.set_title("Surface tension, each kappa0 from one value near 0.6 Tc", size="medium")
        return ax

    def three(kind: Panel, **keywords: Any) -> list[Panel]:
        panels = [_pure(kind, both, fluid, **keywords) for fluid in (CO2, "water")]
        return [*panels, _pure(kind, crossover, *alkanes, **keywords)]

    return [
        PaperFigure("coexistence", three(plot.coexistence, units="kg/m3"), 3),
        PaperFigure("vapor-pressure", three(plot.vapor_pressure), 3),
        PaperFigure("isotherms", [_pure(plot.isotherms, both, f) for f in (CO2, "water")]),
        PaperFigure("critical-constants", _alkane_series(crossover, range(2, 41))),
        PaperFigure("vaporization-enthalpy", three(plot.vaporization_enthalpy), 3),
        PaperFigure("surface-tension", [tension]),
    ]


def _measured_binary(first: str) -> Data:
    table = printed.read("hrx-saft.measured")
    rows = table["fluid1"] == first
    T, p, x = table["T_K"][rows], table["p_MPa"][rows] * 1e6, table["x1"][rows]
    vapor = series_of("y_bubble", table["y1"][rows], T=T, x=x)
    return Data((series_of("p_bubble", p, T=T, x=x), vapor))


def _hrx_saft() -> list[PaperFigure]:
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
            PaperFigure(name, [_pure(kind, both, fluid) for fluid in fluids], 3)
            for name, kind in _PURE_KINDS.items()
        ),
        PaperFigure("co2-methanol", isotherms(CO2, [310, 330, 352.6], [373.15, 394.2, 477.6])),
        PaperFigure("water-methanol", isotherms("water", [403.15, 413.15], [523.15, 548.15])),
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


def _qlf_cluster() -> list[PaperFigure]:
    both, fluids = ("qlf", "qlf-cluster"), ("methane", CO2, "acetone")
    pressure = functools.partial(_clustering_pressure, "methane")
    return [
        *(
            PaperFigure(name, [_pure(kind, both, fluid) for fluid in fluids], 3)
            for name, kind in _PURE_KINDS.items()
        ),
        PaperFigure("clustering", [pressure, _clustering_strength]),
    ]


def _hard_sphere_variants(fluid: str) -> dict[str, EquationOfState]:
    terms = catalog.entry("ssaft").options["hard_sphere"]
    return {t: load("ssaft", fluid, source="pakravesh2022", hard_sphere=t) for t in terms}


def _hard_sphere_terms(ax: Axes) -> Axes:
    """With one set of parameters, so that only the terms differ."""
    variants = _hard_sphere_variants("ethane")
    common = variants["CS"].parameters
    T, rho = 200.0, np.linspace(1, 24000, 200)
    Z = {
        name: 1 + eos.replace(**common).contributions(T, rho)["hard_sphere"].Ar01 / common["m"]
        for name, eos in variants.items()
    }
    title = f"Hard-sphere terms against CS, in ethane at {T:g} K"
    drawing = Chart(title, DENSITY, Axis("Z / Z(CS) - 1", "%"), ax=ax)
    for name, values in Z.items():
        drawing.add(rho, 100 * (values / Z["CS"] - 1), name)
    return drawing.draw()


def _term_shares(name: str, axis: Axis, ax: Axes) -> Axes:
    T, p = np.linspace(160, 600, 100), 20e6
    drawing = Chart("Each term's share, in ethane at 20 MPa", chart.TEMPERATURE, axis, ax=ax)
    for variant, eos in _hard_sphere_variants("ethane").items():
        for term, share in eos.shares(T, eos.state(T=T, p=p).rho).items():
            if np.any(values := getattr(share, name)):
                drawing.add(T, values, variant, term.replace("_", " "))
    return drawing.draw()


def _ssaft() -> list[PaperFigure]:
    def variants(kind: Panel, fluid: str, ax: Axes) -> Axes:
        return kind(_hard_sphere_variants(fluid), reference=True, ax=ax)

    def panels(kind: Panel) -> list[Panel]:
        return [functools.partial(variants, kind, f) for f in ("ethane", "butane", "hexane")]

    shares = {
        "p": PRESSURE,
        "cv": Axis("Isochoric heat capacity", "J/(mol K)"),
        "w2": Axis("Squared speed of sound", "m2/s2"),
    }
    contributions = [functools.partial(_term_shares, *each) for each in shares.items()]
    return [
        PaperFigure("hard-sphere-terms", [_hard_sphere_terms, *contributions]),
        PaperFigure("coexistence", panels(plot.coexistence), 3),
        PaperFigure("vapor-pressure", panels(plot.vapor_pressure), 3),
    ]


def _eoscf_rg() -> list[PaperFigure]:
    both = ("eoscf", "eoscf-rg")
    groups = (("methane", "ethane", "butane"), ("hexane", "octane", "decane"))
    carbons = [*range(1, 11), *range(12, 25, 2), 28, 30, 32, 36]
    return [
        PaperFigure("coexistence", [_pure(plot.coexistence, both, *each) for each in groups]),
        PaperFigure("vapor-pressure", [_pure(plot.vapor_pressure, both, *each) for each in groups]),
        PaperFigure("isotherms", [_pure(plot.isotherms, both, f) for f in ("methane", "butane")]),
        PaperFigure("critical-constants", _alkane_series(both, carbons)),
    ]


_PURE_KINDS: dict[str, Panel] = {
    "coexistence": plot.coexistence,
    "vapor-pressure": plot.vapor_pressure,
    "isotherms": plot.isotherms,
}
FIGURES = {
    "saft-vrx": _saft_vrx(),
    "hrx-saft": _hrx_saft(),
    "qlf-cluster": _qlf_cluster(),
    "ssaft": _ssaft(),
    "eoscf-rg": _eoscf_rg(),
}
"""By the keys of `eosgen.papers.PAPERS`."""
