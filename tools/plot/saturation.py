"""A pure fluid's properties along its saturation curve."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes

from eosgen import EquationOfState, Saturation, State
from eosgen.common.arrays import Floats, Values, as_array
from eosgen.errors import Error, InputError, NoSolutionError
from eosgen.plot import measurements
from eosgen.plot.chart import DENSITY, PRESSURE, TEMPERATURE, Axis, Chart, Style
from eosgen.plot.measurements import Measured
from eosgen.plot.subjects import PURE, Models, Subject, subjects_of, title_of

LOWEST = 0.5
"""Curves start at this fraction of Tc, unless there are data below it."""


def coexistence(
    models: Models,
    *,
    T_min: float | None = None,
    data: Any = None,
    reference: bool | str = False,
    **style: Unpack[Style],
) -> Axes:
    """Temperature against the densities of both phases, closed at the critical point."""
    subjects = subjects_of(models, PURE)
    chart = Chart(title_of(subjects, "Coexistence curve"), DENSITY, TEMPERATURE, **style)
    points = _points(subjects, data, reference, T_min, "rho_liquid", "rho_vapor", "rhoc")
    for subject in subjects:
        with subject.explaining(chart):
            curve, critical = dome(subject.eos, _lowest(subject, points, T_min))
            rho = over_the_top(curve.vapor.rho, critical.rho, curve.liquid.rho)
            T, mass = over_the_top(curve.T, critical.T, curve.T), subject.molar_mass()
            chart.add(rho, T, subject.name, subject.fluid, molar_mass=mass)
            chart.add(
                critical.rho, critical.T, subject.name, subject.fluid, "dots", molar_mass=mass
            )
    for series, source, subject in points:
        mass = subject.molar_mass()
        chart.add(series.value, series.T, source, subject.fluid, "points", molar_mass=mass)
    return chart.draw()


def vapor_pressure(
    models: Models,
    *,
    inverse: bool = False,
    T_min: float | None = None,
    data: Any = None,
    reference: bool | str = False,
    **style: Unpack[Style],
) -> Axes:
    """Vapour pressure against temperature; with `inverse`, ln p against 1/T."""
    subjects = subjects_of(models, PURE)
    x, y = TEMPERATURE, PRESSURE
    if inverse:
        # Without a unit, so that no other scale of temperature is ever inverted.
        x = Axis("", mapped=("1000 K / T", lambda T: 1000 / T))
        y = PRESSURE._replace(mapped=("ln(p / {})", np.log))
    chart = Chart(title_of(subjects, "Vapour pressure"), x, y, **style)
    points = _points(subjects, data, reference, T_min, "p_sat")
    return _against_T(chart, subjects, points, T_min, lambda _, curve, top: (curve.p, top.p))


def vaporization_enthalpy(
    models: Models,
    *,
    T_min: float | None = None,
    data: Any = None,
    reference: bool | str = False,
    **style: Unpack[Style],
) -> Axes:
    """The enthalpy of vaporisation against temperature."""
    subjects = subjects_of(models, PURE)
    y = Axis("Enthalpy of vaporisation", "J/mol")
    chart = Chart(title_of(subjects, y.name), TEMPERATURE, y, **style)
    points = _points(subjects, data, reference, T_min, "h_vap")
    return _against_T(chart, subjects, points, T_min, lambda _, curve, __: (curve.h_vap, 0.0))


def surface_tension(
    models: Models,
    *,
    kappa0: float | Sequence[float] = 0.0,
    T_min: float | None = None,
    reference: bool | str = False,
    data: Any = None,
    **style: Unpack[Style],
) -> Axes:
    """The square-gradient surface tension against temperature; `kappa0` may be one per model."""
    subjects = subjects_of(models, PURE)
    if np.size(kappa0) not in (1, len(subjects)):
        raise InputError(f"kappa0 must be one number, or one for each model, not {kappa0!r}")
    values = np.broadcast_to(as_array("kappa0", kappa0), len(subjects))
    if not (np.isfinite(values) & (values < 1)).all():
        raise InputError(f"kappa0 must be below 1, not {kappa0!r}")
    y = Axis("Surface tension", "N/m")
    chart = Chart(title_of(subjects, y.name), TEMPERATURE, y, **style)

    def tension(subject: Subject, curve: Saturation, _: State) -> tuple[Values, Values]:
        own = values[subjects.index(subject)]
        found = subject.eos.surface_tension(curve.T, own, errors="nan")
        try:
            for T in np.asarray(curve.T)[np.isnan(found)][:1]:
                subject.eos.surface_tension(T, own)
        except Error as error:
            chart.note(f"{subject.label}: {error}")
        return found, 0.0 if np.isfinite(found).any() else np.nan

    points = _points(subjects, data, reference, T_min, "surface_tension")
    return _against_T(chart, subjects, points, T_min, tension)


def dome(eos: EquationOfState, T_min: float | None) -> tuple[Saturation, State]:
    """Saturation from `T_min`, or from where the model begins, to just under its critical point."""
    critical = eos.critical_point()
    lowest = max(LOWEST * critical.T, eos.validity.T_min) if T_min is None else T_min
    if not lowest > 0:
        raise InputError(f"T_min must be a positive temperature, not {T_min} K")
    if lowest >= critical.T:
        raise NoSolutionError(f"its Tc, {critical.T:.6g} K, is not above T_min = {lowest:.6g} K")
    # Even steps in the cube root of Tc - T are about even steps in density.
    T = critical.T - (critical.T - lowest) * np.linspace(1, 0.02, 120) ** 3
    curve = eos.saturation(T, errors="nan")
    exists = np.isfinite(curve.p)
    if not exists.all():
        # With nothing left, the first temperature raises the error that says why.
        curve = eos.saturation(T[exists] if exists.any() else T[0])
    return curve, critical


def over_the_top(vapor: Values, critical: Values, liquid: Values) -> Floats:
    """Up the vapour side, through the critical point, and down the liquid side."""
    return np.hstack([vapor, critical, np.flip(liquid)])


def _points(
    subjects: Sequence[Subject], data: Any, reference: bool | str, T_min: float | None, *names: str
) -> list[Measured]:
    given = measurements.read(data, subjects, *names)
    return given + measurements.saturated(reference, subjects, T_min, *names)


def _lowest(subject: Subject, points: Sequence[Measured], T_min: float | None) -> float | None:
    """Where the curve starts: with the lowest of its fluid's points, if there are any."""
    T = np.array([T for m in points if m.subject.fluid == subject.fluid for T in m.series.T])
    if T_min is not None or not np.isfinite(T).any():
        return T_min
    return float(min(np.nanmin(T), 0.9 * subject.eos.critical_point().T))


def _against_T(
    chart: Chart,
    subjects: Sequence[Subject],
    points: Sequence[Measured],
    T_min: float | None,
    values: Callable[[Subject, Saturation, State], tuple[Values, Values]],
) -> Axes:
    """`values` gives the property along the curve, and at the critical point."""
    for subject in subjects:
        with subject.explaining(chart):
            curve, critical = dome(subject.eos, _lowest(subject, points, T_min))
            along, top = values(subject, curve, critical)
            names, mass = (subject.name, subject.fluid), subject.molar_mass()
            chart.add(
                np.append(curve.T, critical.T), np.append(along, top), *names, molar_mass=mass
            )
            chart.add(critical.T, top, *names, "dots", molar_mass=mass)
    for series, source, subject in points:
        mass = subject.molar_mass()
        chart.add(series.T, series.value, source, subject.fluid, "points", molar_mass=mass)
    return chart.draw()
