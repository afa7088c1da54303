"""Mixtures: phase diagrams of binaries, envelopes, critical lines and excess properties."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, Unpack

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from eosgen import Curve, Diagram, EquationOfState
from eosgen.common.arrays import as_array
from eosgen.common.quantities import UNITS
from eosgen.errors import InputError
from eosgen.plot import measurements
from eosgen.plot.chart import DENSITY, PRESSURE, TEMPERATURE, Axis, Chart, Style
from eosgen.plot.measurements import Measured
from eosgen.plot.saturation import LOWEST
from eosgen.plot.subjects import BINARY, MIXTURE, Models, Subject, positive, subjects_of, title_of

_EXCESS = {
    "h": Axis("Excess enthalpy", "J/mol"),
    "v": Axis("Excess volume", "m3/mol"),
    "g": Axis("Excess Gibbs energy", "J/mol"),
    "s": Axis("Excess entropy", "J/(mol K)"),
}
_Trace = Callable[[EquationOfState, Any], Diagram]
_CUT_SHORT = {"stalled", "too many points"}
_LIMITS = {"low temperature", "pressure limit"}
_VLE = ("p_bubble", "y_bubble", "p_dew", "x_lle")


class _Branch(NamedTuple):
    curve: Curve
    labels: tuple[str, str]
    """Its model's and its group's."""
    subject: Subject | None
    diagram: Diagram


def pxy(
    models: Models | Diagram,
    T: ArrayLike | None = None,
    *,
    p_max: float | None = None,
    data: Any = None,
    **style: Unpack[Style],
) -> Axes:
    """A binary's pressure against both phases' compositions, at `T` or on the data's isotherms."""
    return _binary(models, "T", T, lambda eos, T: eos.isotherm(T, p_max=p_max), data, style)


def txy(
    models: Models | Diagram,
    p: ArrayLike | None = None,
    *,
    data: Any = None,
    **style: Unpack[Style],
) -> Axes:
    """A binary's temperature against both phases' compositions, at `p` or on the data's isobars."""
    return _binary(models, "p", p, EquationOfState.isobar, data, style)


def prho(
    models: Models | Diagram,
    T: ArrayLike | None = None,
    *,
    p_max: float | None = None,
    **style: Unpack[Style],
) -> Axes:
    """A binary's pressure against the densities of its coexisting phases, at `T`."""
    subjects = _subjects(models, BINARY)
    chart = Chart(title_of(subjects, "Coexisting densities"), DENSITY, PRESSURE, **style)
    groups = _groups(chart, "T", T, subjects)
    branches = _branches(chart, models, groups, lambda eos, T: eos.isotherm(T, p_max=p_max))
    for curve, labels, subject, _ in branches:
        for rho, x in ((curve.rho_x, curve.x), (curve.rho_y, curve.y)):
            _draw(chart, rho, curve.p, curve, labels, subject and subject.molar_mass(x))
    return chart.draw()


def envelope(
    models: Models | Diagram,
    z: ArrayLike | None = None,
    *,
    p_max: float | None = None,
    whole: bool = False,
    **style: Unpack[Style],
) -> Axes:
    """The bubble and dew curve in p and T, at the composition `z` or at each of several.

    `whole` adds cloud curves, and other branches that do not rise from low pressure.
    """
    subjects = _subjects(models, MIXTURE)
    chart = Chart(title_of(subjects, "Phase envelope"), TEMPERATURE, PRESSURE, **style)
    if subjects and z is None:
        raise InputError("an envelope needs z, the mixture's mole fractions")
    feeds = np.empty((0, 0)) if z is None else np.atleast_2d(as_array("z", z))
    groups = {f"z = {', '.join(f'{part:.4g}' for part in feed.flat)}": feed for feed in feeds}
    branches = _branches(
        chart, models, groups, lambda eos, z: eos.envelope(z, p_max=p_max, whole=whole)
    )
    for curve, labels, *_ in branches:
        _draw(chart, curve.T, curve.p, curve, labels)
    return chart.draw()


def critical_line(
    models: Models | Diagram,
    *,
    p_max: float | None = None,
    data: Any = None,
    **style: Unpack[Style],
) -> Axes:
    """A binary's critical points in p and T, with the vapour pressures of its components."""
    subjects = _subjects(models, BINARY)
    chart = Chart(title_of(subjects, "Critical line"), TEMPERATURE, PRESSURE, **style)
    branches = _branches(chart, models, {"": None}, lambda eos, _: eos.critical_line(p_max=p_max))
    for curve, labels, *_ in branches:
        _draw_line(chart, curve.T, curve.p, curve, labels)
    if data is not None and not subjects:
        raise InputError("to draw data too, give the model rather than its diagram")
    for Tc, pc, source in measurements.critical_points(data, subjects):
        chart.add(Tc, pc, source, look="points")
    for subject, alone in itertools.product(subjects, np.eye(2)):
        with subject.explaining(chart):
            critical = subject.eos.critical_point(alone)
            T = critical.T * np.linspace(LOWEST, 1, 60)
            p = subject.eos.bubble_point(alone, T=T[:-1], errors="nan").p
            chart.add(T, np.append(p, critical.p), subject.label, look="thin")
            chart.add(critical.T, critical.p, subject.label, look="dots")
    return chart.draw()


def excess(
    models: Models,
    T: ArrayLike | None = None,
    p: ArrayLike | None = None,
    *,
    quantity: str = "h",
    phase: Literal["liquid", "vapor"] | None = None,
    data: Any = None,
    **style: Unpack[Style],
) -> Axes:
    """A binary's excess h, v, g or s against composition, at every pair of `T` and `p`."""
    if quantity not in _EXCESS:
        raise InputError(f"quantity must be one of {', '.join(_EXCESS)}, not {quantity!r}")
    subjects, axis = subjects_of(models, BINARY), _EXCESS[quantity]
    own = style.get("units", ())
    style["units"] = ["J/mol", *([own] if isinstance(own, str) else own)]
    chart = Chart(title_of(subjects, axis.name), _fraction(subjects), axis, **style)
    points = measurements.read(data, subjects, f"{quantity}_excess")
    isotherms = _groups(chart, "T", T, subjects, points)
    isobars = _groups(chart, "p", p, subjects, points)
    first = np.linspace(0, 1, 81)
    x = np.column_stack([first, 1 - first])
    for (at_T, each_T), (at_p, each_p) in itertools.product(isotherms.items(), isobars.items()):
        group = f"{at_T}, {at_p}"
        for subject in subjects:
            with subject.explaining(chart):
                values = getattr(subject.eos.excess(each_T, each_p, x, phase=phase), quantity)
                chart.add(first, values, subject.label, group, molar_mass=subject.molar_mass(x))
        for series, source, subject in points:
            here = measurements.at(series, T=each_T)
            here = here if np.isnan(here.p).all() else measurements.at(here, p=each_p)
            mass = subject.molar_mass(np.column_stack([here.x, 1 - here.x]))
            chart.add(here.x, here.value, source, group, "points", molar_mass=mass)
    return _draw_over_fractions(chart)


def _binary(
    models: Models | Diagram,
    fixed: str,
    values: ArrayLike | None,
    trace: _Trace,
    data: Any,
    style: Style,
) -> Axes:
    """A p-x-y or a T-x-y diagram, according to which of T and p is `fixed`."""
    free, axis = ("p", PRESSURE) if fixed == "T" else ("T", TEMPERATURE)
    subjects = _subjects(models, BINARY)
    if data is not None and not subjects:
        raise InputError("to draw data too, give the model rather than its diagram")
    chart = Chart(title_of(subjects, f"{free}-x-y diagram"), _fraction(subjects), axis, **style)
    points = measurements.read(data, subjects, *_VLE)
    groups = _groups(chart, fixed, values, subjects, points)
    branches = _branches(chart, models, groups, trace)
    for curve, labels, _, diagram in branches:
        for x in (curve.x, curve.y):
            _draw(chart, x[:, 0], getattr(curve, free), curve, labels)
        for line in diagram.three_phase_lines if curve is diagram[0] else ():
            chart.add(np.sort(line.x[:, 0]), getattr(line, free), *labels, "thin")
    for (group, value), (series, source, _) in itertools.product(groups.items(), points):
        here = measurements.at(series, **{fixed: value})
        x = here.value if here.property == "y_bubble" else here.x
        chart.add(x, measurements.column(here, free), source, group, "points")
    ax = _draw_over_fractions(chart)
    _frame(ax, chart, axis, free, branches, points)
    return ax


def _frame(
    ax: Axes,
    chart: Chart,
    axis: Axis,
    free: str,
    branches: Sequence[_Branch],
    points: Sequence[Measured],
) -> None:
    """Keeps a liquid-liquid region that runs to the limit of T or p from dwarfing all else."""
    heights = [getattr(line, free) for each in branches for line in each.diagram.three_phase_lines]
    any_open = False
    for curve, *_ in branches:
        span = getattr(curve, free)[curve.stable]
        two_liquids = "pure component" not in curve.ends or not curve.stable.all()
        if two_liquids and _LIMITS.intersection(curve.ends) and span.size:
            # Its closed end is its top on an isobar, and its foot on an isotherm.
            span, any_open = [span.max() if free == "T" else span.min()], True
        heights += list(span)
    if points or not any_open or np.ptp(heights) == 0:
        return
    low, high = chart.shown(axis, [min(heights), max(heights)])
    below, above = (0.6, 0.05) if free == "T" else (0.05, 0.6)
    least, most = ax.get_ylim()
    ax.set_ylim(max(least, low - below * (high - low)), min(most, high + above * (high - low)))


def _subjects(models: Models | Diagram, components: range) -> list[Subject]:
    return [] if isinstance(models, Diagram) else subjects_of(models, components)


def _fraction(subjects: Sequence[Subject]) -> Axis:
    firsts = {subject.eos.fluids[:1] for subject in subjects}
    name = firsts.pop() if len(firsts) == 1 else ()
    return Axis(f"Mole fraction of {name[0] if name else 'the first component'}")


def _groups(
    chart: Chart,
    name: str,
    values: ArrayLike | None,
    subjects: Sequence[Subject],
    points: Sequence[Measured] = (),
) -> dict[str, float]:
    """The temperatures or pressures to draw at, by their labels; the data's if none are given."""
    found = measurements.conditions_in(points, name) if values is None else positive(name, values)
    if subjects and not found:
        raise InputError(f"this plot needs {name}, one value or several")
    stated = [m for m in points if np.isfinite(measurements.column(m.series, name)).any()]
    measurements.check_used(stated, name, found)
    return {chart.describe(value, UNITS[name]): value for value in found}


def _branches(
    chart: Chart,
    models: Models | Diagram,
    groups: dict[str, Any],
    trace: _Trace,
) -> list[_Branch]:
    """Every model's curves in every group. The chart says why any is missing or cut short."""

    def of(diagram: Diagram, label: str, group: str, subject: Subject | None) -> Iterator[_Branch]:
        if not diagram or any(_CUT_SHORT.intersection(curve.ends) for curve in diagram):
            chart.note(f"{label}: {diagram.description}" if label else diagram.description)
        return (_Branch(curve, (label, group), subject, diagram) for curve in diagram)

    if isinstance(models, Diagram):
        return list(of(models, "", "", None))
    found: list[_Branch] = []
    for subject, (group, value) in itertools.product(subjects_of(models, MIXTURE), groups.items()):
        with subject.explaining(chart):
            found += of(trace(subject.eos, value), subject.label, group, subject)
    return found


def _draw(
    chart: Chart, x: Any, y: Any, curve: Curve, labels: tuple[str, str], molar_mass: Any = None
) -> None:
    _draw_line(chart, x, y, curve, labels, molar_mass)
    critical = np.where(curve.critical & curve.stable, x, np.nan)
    chart.add(critical, y, *labels, "dots", molar_mass=molar_mass)


def _draw_line(
    chart: Chart, x: Any, y: Any, curve: Curve, labels: tuple[str, str], molar_mass: Any = None
) -> None:
    chart.add(np.where(curve.stable, x, np.nan), y, *labels, molar_mass=molar_mass)
    if not curve.stable.all():
        chart.add(x, y, *labels, "faint", molar_mass=molar_mass)
        chart.note("Where a curve is faint, a third phase would appear.")


def _draw_over_fractions(chart: Chart) -> Axes:
    ax = chart.draw()
    ax.set_xlim(0, 1)
    return ax
