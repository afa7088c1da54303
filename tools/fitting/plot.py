"""The deviation plot of a fit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from eosgen.common.figures import Figure
from eosgen.common.pictures import COLOURS, GRID, MARKERS, literal
from eosgen.eos import internals
from eosgen.fitting.comparison import Comparison
from eosgen.measurements.data import CRITICAL, PROPERTIES

if TYPE_CHECKING:
    from eosgen.fitting.result import FitResult

_BLUE, _RED = COLOURS[:2]
_UNITS = {
    **dict.fromkeys(("y_bubble", "x_lle"), "Deviation [mol %]"),
    "h_excess": "Deviation [% of the largest value]",
}


def deviation_plot(result: FitResult) -> Figure:
    panels: dict[str, list[Comparison]] = {}
    for each in result.comparisons:
        name = each.series.property
        panels.setdefault("critical" if name in CRITICAL else name, []).append(each)
    columns = len(panels) if len(panels) < 3 else 2 if len(panels) < 5 else 3
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(4.8 * columns, 3.3 * rows + 0.3), layout="constrained")
    figure.suptitle(f"{internals(result.eos).title}: model minus data", parse_math=False)
    for number, (name, comparisons) in enumerate(panels.items(), start=1):
        ax = figure.add_subplot(rows, columns, number)
        ax.axhline(0, color="0.3", linewidth=0.8)
        ax.set(ylabel=_UNITS.get(name, "Deviation [%]"), axisbelow=True)
        ax.grid(color=GRID)
        if name == "critical":
            _critical(ax, comparisons)
        else:
            _points(ax, comparisons, result.deviations[name].mean_absolute)
    return figure


def _critical(ax: Axes, comparisons: Sequence[Comparison]) -> None:
    names = [each.series.property for each in comparisons for _ in each.deviation]
    percents = 100 * np.concatenate([each.deviation for each in comparisons])
    bars = ax.bar(range(len(names)), np.nan_to_num(percents), 0.5, color=_BLUE, tick_label=names)
    ax.bar_label(bars, ["no solution" if np.isnan(p) else f"{p:.2g}" for p in percents])
    ax.use_sticky_edges = False
    ax.margins(y=0.15)
    ax.set_title("Critical constants", fontsize="medium")


def _points(ax: Axes, comparisons: Sequence[Comparison], mean_absolute: float) -> None:
    """Against T, or a binary's x1. Colour shows the other condition, where there is one."""
    described = PROPERTIES[comparisons[0].series.property]
    binary = described.components == 2

    def joined(name: str) -> Any:
        return np.concatenate([getattr(each.series, name) for each in comparisons])

    across, other = (joined("x"), joined("T")) if binary else (joined("T"), joined("p") / 1e6)
    percents = 100 * np.concatenate([each.deviation for each in comparisons])
    origins = np.array([each.series.source for each in comparisons for _ in each.deviation])
    look: dict[str, Any] = {"vmin": other.min(), "vmax": other.max()}
    coloured = np.ptp(other) > 0  # and not NaN
    for number, source in enumerate(sources := list(dict.fromkeys(origins))):
        own = origins == source
        colour: dict[str, Any] = {"c": other[own], **look} if coloured else {"color": _BLUE}
        label = " " + literal(Path(source).name) if len(sources) > 1 else None
        marker = MARKERS[number % len(MARKERS)]
        dots = ax.scatter(across[own], percents[own], 18, marker=marker, label=label, **colour)
    if coloured:
        ax.figure.colorbar(dots, ax=ax, label="Temperature [K]" if binary else "Pressure [MPa]")
    if (unsolved := across[np.isnan(percents)]).size:
        ax.plot(unsolved, np.zeros(unsolved.size), "x", color=_RED, label="no solution")
    if unsolved.size or len(sources) > 1:
        ax.legend(fontsize="small")
    letter = "y" if comparisons[0].series.property == "p_dew" else "x"
    ax.set_xlabel(f"Mole fraction {letter}₁" if binary else "Temperature [K]")
    average = f"\nAAD {100 * mean_absolute:.3g} %" if np.isfinite(mean_absolute) else ""
    ax.set_title(described.label[0].upper() + described.label[1:] + average, fontsize="medium")
