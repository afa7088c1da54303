"""The figures of McCabe and Kiselev (2004)."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes

from eosgen import load, plot
from eosgen.papers.figures.panels import CO2, Panel, PaperFigure, alkane_series, pure


def _long_chain_tensions(ax: Axes) -> Axes:
    """The paper has a rule for kappa0 from C70. The other two values are eosgen's estimates."""
    kappa0 = {16: 0.26, 24: 0.29} | {n: -0.36 - 0.01792 * (n - 78) for n in (78, 150)}
    chains = [load("saft-vrx", f"C{n}") for n in kappa0]
    plot.surface_tension(chains, kappa0=[*kappa0.values()], T_min=350, ax=ax)
    ax.set_title("Longer chains, unverified; the paper's rule overshoots from C70", size="medium")
    return ax


def figures() -> list[PaperFigure]:
    both, crossover = ("saft-vr", "saft-vrx"), ("saft-vrx",)
    alkanes = ("ethane", "butane", "hexane", "decane")

    def tension(ax: Axes) -> Axes:
        kappa0 = {"hexane": 0.160, "decane": 0.202}
        pure(plot.surface_tension, crossover, *kappa0, kappa0=[*kappa0.values()])(ax)
        ax.set_title("Surface tension, each kappa0 from one value near 0.6 Tc", size="medium")
        return ax

    def three(kind: Panel, **keywords: Any) -> list[Panel]:
        panels = [pure(kind, both, fluid, **keywords) for fluid in (CO2, "water")]
        return [*panels, pure(kind, crossover, *alkanes, **keywords)]

    return [
        PaperFigure("coexistence", three(plot.coexistence, units="kg/m3"), 3),
        PaperFigure("vapor-pressure", three(plot.vapor_pressure), 3),
        PaperFigure("isotherms", [pure(plot.isotherms, both, f) for f in (CO2, "water")]),
        PaperFigure(
            "critical-constants",
            alkane_series(["saft-vrx", "saft-vrx, eosgen2026-alkanes"], range(2, 101)),
        ),
        PaperFigure("vaporization-enthalpy", three(plot.vaporization_enthalpy), 3),
        PaperFigure("surface-tension", [tension, _long_chain_tensions]),
    ]
