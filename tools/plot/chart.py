"""A chart: takes curves and points in SI, then chooses their styles and draws them."""

from __future__ import annotations

import functools
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypedDict

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from eosgen.common import units as unit_names
from eosgen.common.figures import Figure
from eosgen.common.pictures import COLOURS, GRID, MARKERS, literal

DEFAULT_UNITS = ("MPa", "mol/dm3", "kJ/mol", "mN/m", "cm3/mol")
REFERENCE = "reference"
NOTES = "notes"
"""The gid of the text that says why something is missing."""


_DASHES = (
    *((), (5, 2), (1, 1.5), (6, 1.5, 1, 1.5)),
    *((10, 3), (3, 3), (6, 1.5, 1, 1.5, 1, 1.5), (10, 2, 3, 2)),
)
_AUXILIARY = ("thin", "faint", "dots")
_NEUTRAL = "0.15"
_LEGEND_INSIDE = 6
"""A longer legend goes beside the axes."""


class Style(TypedDict, total=False):
    """The keywords that every plot takes."""

    ax: Axes | None
    """Draw on these axes rather than in a new figure."""
    units: str | Sequence[str]
    """Each replaces the default unit of its quantity: ``["bar", "degC", "kg/m3"]``."""


class Axis(NamedTuple):
    name: str
    unit: str = ""
    """The unit of the values that the chart is given."""
    log: bool = False
    mapped: tuple[str, Callable[[Any], Any]] | None = None
    """A label, with ``{}`` for the unit, and a function of the converted values to draw."""


TEMPERATURE = Axis("Temperature", "K")
PRESSURE = Axis("Pressure", "Pa")
DENSITY = Axis("Density", "mol/m3")


@dataclass
class _Trace:
    x: Any
    y: Any
    name: str
    """Of a model, for a line; of a source, for points."""
    group: str
    look: str
    tag: str


def new_figure(columns: int = 1, rows: int = 1) -> Figure:
    """A figure that pyplot does not know of, and so needs no display and no closing."""
    return Figure(figsize=(6.4 * columns, 4.6 * rows), layout="constrained")


class Chart:
    """Colour tells the groups (fluids or conditions) apart, and dashes tell the models apart.

    With only one group, colour goes by model as well.
    """

    def __init__(
        self,
        title: str,
        x: Axis,
        y: Axis,
        *,
        ax: Axes | None = None,
        units: str | Sequence[str] = (),
    ) -> None:
        wanted = [units] if isinstance(units, str) else list(units)
        unit_names.check(wanted)
        self._title, self._x, self._y, self._ax = title, x, y, ax
        self._wanted = [*DEFAULT_UNITS, *wanted]
        self._traces: list[_Trace] = []
        self._notes: list[str] = []

    def add(
        self,
        x: ArrayLike,
        y: ArrayLike,
        name: str,
        group: str = "",
        look: str = "line",
        *,
        tag: str = "",
        molar_mass: Any = None,
    ) -> None:
        """Adds a trace. NaN leaves a gap, and `tag` is written at its last point.

        A model's looks are "line", "thin", "faint", "dots" (its critical points), and "marked" and
        "scattered" (markers with and without a line). Measurements are "points".
        """
        x, y = self.shown(self._x, x, molar_mass), self.shown(self._y, y, molar_mass)
        x, y = np.broadcast_arrays(np.atleast_1d(x), y)
        if np.isfinite(x + y).any():
            self._traces.append(_Trace(x, y, name, group, look, tag))

    def note(self, text: str) -> None:
        """Says on the chart why something is missing from it."""
        self._notes.append(text)

    def describe(self, value: float, unit: str) -> str:
        """A temperature or a pressure, in the unit that the chart shows it in."""
        shown = unit_names.preferred(unit, self._wanted)
        return f"{unit_names.convert(value, unit, shown):.6g} {_pretty(shown)}"

    def round_values(self, lowest: float, highest: float, unit: str) -> Any:
        """A few values of this range that are round in the unit that the chart shows."""
        shown = unit_names.preferred(unit, self._wanted)
        low, high = unit_names.convert([lowest, highest], unit, shown)
        ticks = np.asarray(MaxNLocator(11, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
        return unit_names.convert(ticks[(ticks >= low) & (ticks <= high)], shown, unit)

    def draw(self) -> Axes:
        ax = self._ax
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.figure(figsize=new_figure().get_size_inches(), layout="constrained").gca()
        for trace in self._traces:
            (line,) = ax.plot(trace.x, trace.y, **self._style(trace.name, trace.group, trace.look))
            # Matplotlib keeps a label with a leading underscore out of legends.
            hidden = f"_{trace.look} " if trace.look in _AUXILIARY else ""
            line.set_label(hidden + ", ".join(filter(None, (trace.name, trace.group))))
            if trace.tag:
                _tag(ax, trace, line.get_color())
        only_group = self._groups if len(self._groups) == 1 else []
        title = ", ".join([self._title, *(g for g in only_group if g not in self._title)])
        ax.set_title(textwrap.fill(title, 64), parse_math=False, fontsize="medium")
        ax.set(xlabel=literal(self._label(self._x)), ylabel=literal(self._label(self._y)))
        if self._traces:
            ax.set_xscale("log" if self._x.log else "linear")
            ax.set_yscale("log" if self._y.log else "linear")
            if any(trace.tag for trace in self._traces):
                _add_headroom(ax)
            ax.grid(color=GRID)
            self._draw_legend(ax)
        else:
            ax.set(xticks=[], yticks=[])
        self._draw_notes(ax)
        return ax

    def shown(self, axis: Axis, values: ArrayLike, molar_mass: Any = None) -> Any:
        unit = unit_names.preferred(axis.unit, self._wanted)
        shown = unit_names.convert(values, axis.unit, unit, molar_mass=molar_mass)
        with np.errstate(divide="ignore", invalid="ignore"):
            return axis.mapped[1](shown) if axis.mapped else shown

    def _label(self, axis: Axis) -> str:
        unit = _pretty(unit_names.preferred(axis.unit, self._wanted))
        if axis.mapped:
            return axis.mapped[0].format(unit)
        return f"{axis.name} [{unit}]" if unit else axis.name

    @functools.cached_property
    def _groups(self) -> list[str]:
        return list(dict.fromkeys(trace.group for trace in self._traces if trace.group))

    @functools.cached_property
    def _models(self) -> dict[str, str]:
        """The look of each one's first trace."""
        looks: dict[str, str] = {}
        for trace in (trace for trace in self._traces if trace.look != "points"):
            looks.setdefault(trace.name, "line" if trace.look in _AUXILIARY else trace.look)
        return looks

    @functools.cached_property
    def _sources(self) -> list[str]:
        return list(dict.fromkeys(trace.name for trace in self._traces if trace.look == "points"))

    def _colour(self, name: str, group: str, look: str) -> Any:
        keys, key = (self._groups, group) if len(self._groups) > 1 else (list(self._models), name)
        if key not in keys or (look == "points" and len(self._groups) < 2):
            return _NEUTRAL
        if len(keys) > len(COLOURS):
            return mpl.colormaps["turbo"](0.05 + 0.9 * keys.index(key) / (len(keys) - 1))
        return COLOURS[keys.index(key)]

    def _style(self, name: str, group: str, look: str) -> dict[str, Any]:
        colour = self._colour(name, group, look)
        if look == "points":
            others = [source for source in self._sources if source != REFERENCE]
            marker = MARKERS[0 if name == REFERENCE else 1 + others.index(name) % len(MARKERS[1:])]
            return {"color": colour, "ls": "", "marker": marker, "ms": 4.5, "mfc": "none"}
        if look == "dots":
            return {"color": colour, "ls": "", "marker": "o", "ms": 5, "zorder": 3}
        number = list(self._models).index(name)
        style = {"color": colour, "ls": (0, _DASHES[number % len(_DASHES)]), "lw": 1.6}
        if look in ("marked", "scattered"):
            style |= {"lw": 1, "marker": MARKERS[number % len(MARKERS)], "ms": 3.5}
            return style if look == "marked" else {**style, "ls": ""}
        return style | {"thin": {"lw": 0.7}, "faint": {"alpha": 0.25}}.get(look, {})

    def _draw_legend(self, ax: Axes) -> None:
        named = [*self._models.items(), *((source, "points") for source in self._sources)]
        entries = [(name, self._style(name, "", look)) for name, look in named if name]
        if len(self._groups) > 1:
            entries += [
                (g, {"color": self._colour("", g, "line"), "lw": 4, "solid_capstyle": "butt"})
                for g in self._groups
            ]
        if not entries:
            return
        beside = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "frameon": False}
        ax.legend(
            [Line2D([], [], **style) for _, style in entries],
            [literal(label) for label, _ in entries],
            fontsize="small",
            handlelength=2.8,
            ncols=1 + len(entries) // 24,
            **(beside if len(entries) > _LEGEND_INSIDE else {"loc": "best"}),
        )

    def _draw_notes(self, ax: Axes) -> None:
        if not self._notes:
            return
        width = 84 if self._traces else 56
        text = "\n".join(textwrap.fill(note, width) for note in dict.fromkeys(self._notes))
        look: dict[str, Any] = {"ha": "center", "color": "0.3", "parse_math": False, "gid": NOTES}
        if self._traces:
            ax.annotate(text, (0.5, -0.5), xycoords=ax.xaxis.label, va="top", size="small", **look)
        else:
            ax.annotate(text, (0.5, 0.5), xycoords="axes fraction", va="center", **look)


def _tag(ax: Axes, trace: _Trace, colour: Any) -> None:
    last = np.flatnonzero(np.isfinite(trace.x + trace.y))[-1]
    place = (trace.x[last], trace.y[last])
    look: dict[str, Any] = {"ha": "center", "va": "bottom", "rotation": 90, "size": "x-small"}
    ax.annotate(trace.tag, place, (0, 3), textcoords="offset points", color=colour, **look)


def _add_headroom(ax: Axes) -> None:
    scale = ax.yaxis.get_transform()
    low, high = scale.transform(np.array(ax.get_ylim()))
    ax.set_ylim(top=scale.inverted().transform(np.array([high + 0.14 * (high - low)]))[0])


def _pretty(unit: str) -> str:
    return unit.replace("^", "").translate(str.maketrans("23", "²³")).replace("deg", "°")
