"""A pure fluid's isotherms and isobars: the p-rho, p-h and T-s charts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from eosgen import EquationOfState
from eosgen.common.arrays import Floats, Values
from eosgen.plot import measurements
from eosgen.plot.chart import DENSITY, PRESSURE, REFERENCE, TEMPERATURE, Axis, Chart, Style
from eosgen.plot.saturation import LOWEST, dome, over_the_top
from eosgen.plot.subjects import PURE, Models, Subject, positive, subjects_of, title_of

P_MAX = 3
"""The charts reach this multiple of the critical pressure."""


def isotherms(
    models: Models,
    T: ArrayLike | None = None,
    *,
    p_max: float | None = None,
    loops: bool = False,
    data: Any = None,
    reference: bool | str = False,
    **style: Unpack[Style],
) -> Axes:
    """Pressure against density, at the temperatures `T`, those of the data, or five around Tc.

    An isotherm crosses the two-phase region at its vapour pressure. With `loops`, it follows the
    homogeneous model there instead.
    """
    subjects = subjects_of(models, PURE)
    chart = Chart(title_of(subjects, "Isotherms"), DENSITY, PRESSURE, **style)
    points = measurements.read(data, subjects, "rho", "p")
    if T is None:
        T = measurements.conditions_in(points, "T") or _around_critical(subjects)
    temperatures = positive("T", T)
    measurements.check_used(points, "T", temperatures)
    highest = (np.nanmax(measurements.column(m.series, "p"), initial=0) for m in points)
    top = positive("p_max", _top(subjects, max(highest, default=0)) if p_max is None else p_max)[0]

    for subject in subjects:
        eos, mass = subject.eos, subject.molar_mass()
        for each in temperatures:
            with subject.explaining(chart):
                rho = _densities(eos, each, top * 1e-6, top, loops)
                p = eos.state(T=each, rho=rho, errors="nan").p
                chart.add(rho, p, subject.label, chart.describe(each, "K"), molar_mass=mass)
        with subject.explaining(chart):
            Tc = float(eos.critical_point().T)
            curve, critical = dome(eos, min(0.95 * min(temperatures), 0.8 * Tc))
            rho = over_the_top(curve.vapor.rho, critical.rho, curve.liquid.rho)
            p = over_the_top(curve.p, critical.p, curve.p)
            chart.add(rho, p, subject.label, look="thin", molar_mass=mass)
            chart.add(critical.rho, critical.p, subject.label, look="dots", molar_mass=mass)

    references = measurements.reference_fluids(reference, subjects)
    for each in temperatures:
        group = chart.describe(each, "K")
        for series, source, subject in points:
            rho, p = (measurements.column(measurements.at(series, T=each), k) for k in ("rho", "p"))
            chart.add(rho, p, source, group, "points", molar_mass=subject.molar_mass())
        for _, fluid in references:
            rho = np.linspace(0, fluid.state(each, p=top).rho, 25)[1:]
            boiling = fluid.saturation(each)
            rho = rho[~((rho > boiling.vapor.rho) & (rho < boiling.liquid.rho))]
            p = fluid.state(each, rho=rho).p
            chart.add(rho, p, REFERENCE, group, "points", molar_mass=fluid.molar_mass)
    return chart.draw()


def ph(
    models: Models,
    T: ArrayLike | None = None,
    *,
    T_min: float | None = None,
    reference: bool | str = False,
    **style: Unpack[Style],
) -> Axes:
    """The pressure-enthalpy chart: the saturation dome, and isotherms at `T`."""
    subjects = subjects_of(models, PURE)
    axes = Axis("Enthalpy", "J/mol"), PRESSURE._replace(log=True)
    chart = Chart(title_of(subjects, "Pressure-enthalpy chart"), *axes, **style)
    tagged, defaults = set[str](), dict[str, Floats]()
    for subject in subjects:
        with subject.explaining(chart):
            lowest, p_min = _draw_dome(chart, subject, T_min, "h", "p")
            usual = chart.round_values(lowest, _highest_temperature(subject.eos), "K")
            usual = defaults.setdefault(subject.fluid, usual)
            top = _top([other for other in subjects if other.fluid == subject.fluid])
            for each in positive("T", usual if T is None else T):
                rho = _densities(subject.eos, each, p_min, top, loops=False)
                line = subject.eos.state(T=each, rho=rho, errors="nan")
                _draw_isoline(chart, subject, line.h, line.p, chart.describe(each, "K"), tagged)
    _draw_reference_dome(chart, subjects, reference, T_min, "h", "p")
    return chart.draw()


def ts(
    models: Models,
    p: ArrayLike | None = None,
    *,
    T_min: float | None = None,
    reference: bool | str = False,
    **style: Unpack[Style],
) -> Axes:
    """The temperature-entropy chart: the saturation dome, and isobars at `p`."""
    subjects = subjects_of(models, PURE)
    axes = Axis("Entropy", "J/(mol K)"), TEMPERATURE
    chart = Chart(title_of(subjects, "Temperature-entropy chart"), *axes, **style)
    tagged, defaults = set[str](), dict[str, Floats]()
    for subject in subjects:
        with subject.explaining(chart):
            eos = subject.eos
            lowest, _ = _draw_dome(chart, subject, T_min, "s", "T")
            usual = _rounded(eos.critical_point().p * np.array([0.03, 0.1, 0.3, 0.7, 1.5, 3]), 1)
            usual = defaults.setdefault(subject.fluid, usual)
            for each in positive("p", usual if p is None else p):
                s, T = _isobar(eos, each, np.linspace(lowest, _highest_temperature(eos), 150))
                _draw_isoline(chart, subject, s, T, chart.describe(each, "Pa"), tagged)
    _draw_reference_dome(chart, subjects, reference, T_min, "s", "T")
    return chart.draw()


def _top(subjects: Sequence[Subject], measured: float = 0.0) -> float:
    """The highest pressure to draw."""
    critical = [float(subject.eos.critical_point(errors="nan").p) for subject in subjects]
    return measured or P_MAX * min(filter(np.isfinite, critical), default=1e7)


def _around_critical(subjects: Sequence[Subject]) -> Floats:
    Tc = min(subject.eos.critical_point().T for subject in subjects)
    return _rounded(Tc * np.array([0.92, 0.98, 1.02, 1.1, 1.25]), 3)


def _rounded(values: Floats, digits: int) -> Floats:
    return np.array([float(f"{value:.{digits}g}") for value in values])


def _caloric_range(eos: EquationOfState) -> tuple[float, float]:
    """Where both the model and its ideal gas's heat capacity are valid, clear of a melting line."""
    lowest, highest = eos.ideal_gas[0].T_range
    return max(lowest, 1.04 * eos.validity.T_min), min(highest, eos.validity.T_max)


def _highest_temperature(eos: EquationOfState) -> float:
    Tc = float(eos.critical_point().T)
    return max(min(1.3 * Tc, _caloric_range(eos)[1]), Tc)


def _densities(eos: EquationOfState, T: float, p_min: float, p_max: float, loops: bool) -> Floats:
    """Along an isotherm. Without `loops`, the two saturated densities are neighbours."""
    low, high = np.asarray(eos.state(T=T, p=[p_min, p_max]).rho)
    rho = np.union1d(np.geomspace(low, high, 80), np.linspace(low, high, 240))
    boiling = eos.saturation(T, errors="nan")
    if loops or not p_min < boiling.p < p_max:
        return rho
    vapor, liquid = boiling.vapor.rho, boiling.liquid.rho
    return np.concatenate([rho[rho < vapor], [vapor], np.linspace(liquid, high, 60)])


def _isobar(eos: EquationOfState, p: float, T: Floats) -> tuple[Floats, Floats]:
    s = np.asarray(eos.state(T=T, p=p, errors="nan").s)
    if p < eos.saturation(T[0], errors="nan").p:
        return s, T
    boiling = eos.saturation(p=p, errors="nan")
    if not T[0] < boiling.T < T[-1]:
        return s, T
    place = np.searchsorted(T, boiling.T)
    both = np.append(boiling.liquid.s, boiling.vapor.s)
    return np.insert(s, place, both), np.insert(T, place, np.full(2, boiling.T))


def _draw_dome(
    chart: Chart, subject: Subject, T_min: float | None, *names: str
) -> tuple[float, float]:
    """Gives the temperature and the pressure at its foot."""
    eos = subject.eos
    if T_min is None:
        Tc = float(eos.critical_point().T)
        T_min = min(max((LOWEST + 0.1) * Tc, _caloric_range(eos)[0] * (1 + 1e-9)), 0.9 * Tc)
    curve, _ = dome(eos, T_min)
    critical = eos.critical_point(errors="nan")
    x, y = (
        over_the_top(*(getattr(state, name) for state in (curve.vapor, critical, curve.liquid)))
        for name in names
    )
    labels, mass, top = (subject.name, subject.fluid), subject.molar_mass(), np.size(curve.T)
    chart.add(x, y, *labels, molar_mass=mass)
    chart.add(x[top], y[top], *labels, "dots", molar_mass=mass)
    return float(np.min(curve.T)), float(np.min(curve.p))


def _draw_isoline(
    chart: Chart, subject: Subject, x: Values, y: Values, label: str, tagged: set[str]
) -> None:
    """Only a fluid's first model gets the label."""
    key = f"{subject.fluid} {label}"
    tag, mass = "" if key in tagged else label, subject.molar_mass()
    tagged.add(key)
    chart.add(x, y, subject.name, subject.fluid, "thin", tag=tag, molar_mass=mass)


def _draw_reference_dome(
    chart: Chart,
    subjects: Sequence[Subject],
    reference: bool | str,
    T_min: float | None,
    *names: str,
) -> None:
    for subject, fluid in measurements.reference_fluids(reference, subjects):
        lowest = (LOWEST + 0.1) * fluid.critical_point().T if T_min is None else T_min
        curve = fluid.saturation(measurements.reference_temperatures(fluid, lowest))
        x, y = (np.append(getattr(curve.liquid, k), getattr(curve.vapor, k)) for k in names)
        chart.add(x, y, REFERENCE, subject.fluid, "points", molar_mass=fluid.molar_mass)
