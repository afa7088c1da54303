"""The points that go on top of the curves: the user's data, and the reference equation's values."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import InputError
from eosgen.fitting import Series, read_data
from eosgen.measurements.data import series_of
from eosgen.plot.chart import REFERENCE
from eosgen.plot.subjects import Subject
from eosgen.reference import ReferenceFluid

SAME_CONDITION = 1e-3
"""A point belongs to an isotherm or an isobar within this relative distance."""
MAX_CONDITIONS = 12


class Measured(NamedTuple):
    series: Series
    source: str
    """As the legend names it."""
    subject: Subject
    """A model of the same fluid."""


def one_per_fluid(subjects: Sequence[Subject]) -> list[Subject]:
    return list({subject.fluid: subject for subject in subjects}.values())


def read(data: Any, subjects: Sequence[Subject], *properties: str) -> list[Measured]:
    """The series of these properties, or of all, in anything that `read_data` takes.

    `data` may also be `read_data` itself, with its source and options bound.
    """
    if data is None:
        return []
    reader = data if isinstance(data, functools.partial) else functools.partial(read_data, data)
    found: list[Measured] = []
    held, seen = set[str](), set[bytes]()
    for subject in one_per_fluid(subjects):
        masses = [gas.molar_mass for gas in subject.eos.ideal_gas]
        mass = subject.molar_mass() if subject.eos.n_components == 1 else masses
        table = reader(subject.eos.fluids or None, molar_mass=mass)
        fingerprint = b"".join(series.T.tobytes() + series.value.tobytes() for series in table)
        if fingerprint in seen:
            raise InputError(
                "the plot has several fluids, so the data need a column of their names"
            )
        seen.add(fingerprint)
        held.update(table.properties)
        wanted = (series for series in table if series.property in (properties or held))
        found += [Measured(s, _source_name(s), subject) for s in wanted]
    if not found:
        raise InputError(
            f"the data hold {', '.join(sorted(held))}, but this plot shows {', '.join(properties)}"
        )
    return found


def critical_points(data: Any, subjects: Sequence[Subject]) -> list[tuple[Floats, Floats, str]]:
    """A mixture's critical T and p, where both are given at one composition, with their source."""
    points = read(data, subjects, "Tc_mixture", "pc_mixture")
    found = []
    for (T, source, _), (p, *_) in itertools.product(points, repeat=2):
        if (T.property, p.property, T.source) == ("Tc_mixture", "pc_mixture", p.source):
            _, at_T, at_p = np.intersect1d(T.x, p.x, return_indices=True)
            found += [(T.value[at_T], p.value[at_p], source)] if at_T.size else []
    if points and not found:
        raise InputError("this plot needs the critical temperature and pressure at each x1")
    return found


def _source_name(series: Series) -> str:
    if series.source.startswith(f"{REFERENCE},"):
        return REFERENCE
    return Path(series.source).name if "." in series.source else "data"


def reference_fluids(
    reference: bool | str, subjects: Sequence[Subject]
) -> list[tuple[Subject, ReferenceFluid]]:
    """Those of the models' own fluids if `reference` is True, or of the one that it names."""
    if isinstance(reference, str):
        return [(subjects[0], ReferenceFluid(reference))]
    named = [subject for subject in one_per_fluid(subjects) if subject.fluid] if reference else []
    if reference and not named:
        raise InputError("no model here names its fluid; load it with a name, or use --fluid")
    return [(subject, ReferenceFluid(subject.fluid)) for subject in named]


def reference_temperatures(fluid: ReferenceFluid, T_min: float | None) -> Floats:
    """Closer together near the critical point, where the coexistence curve is flat."""
    Tc = fluid.critical_point().T
    lowest = max(0.5 * Tc if T_min is None else T_min, fluid.T_triple)
    return np.asarray(Tc - (Tc - lowest) * np.linspace(1, 0.05, 16) ** 2)


def saturated(
    reference: bool | str, subjects: Sequence[Subject], T_min: float | None, *properties: str
) -> list[Measured]:
    """Reference values along the saturation curve, in the form of data."""
    found = []
    for subject, fluid in reference_fluids(reference, subjects):
        T = reference_temperatures(fluid, T_min)
        curve, critical = fluid.saturation(T), fluid.critical_point()
        values = {
            "p_sat": curve.p,
            "rho_liquid": curve.liquid.rho,
            "rho_vapor": curve.vapor.rho,
            "h_vap": curve.h_vap,
            "surface_tension": curve.surface_tension,
        }
        series = [series_of(name, each, T=T) for name, each in values.items()]
        series.append(series_of("rhoc", critical.rho, T=critical.T))
        found += [Measured(s, REFERENCE, subject) for s in series if s.property in properties]
    return found


def conditions_in(measured: Sequence[Measured], name: str) -> list[float]:
    """The temperatures or pressures of the data's isotherms or isobars."""
    values = np.array([value for each in measured for value in column(each.series, name)])
    found: list[float] = []
    for value in np.unique(values[np.isfinite(values)]).tolist():
        if not found or value > found[-1] * (1 + SAME_CONDITION):
            found.append(value)
    if len(found) > MAX_CONDITIONS:
        raise InputError(f"the data have {len(found)} values of {name}; give the {name} to draw")
    return found


def column(series: Series, name: str) -> Floats:
    """T, p or rho at each point, whether it was measured or given."""
    is_value = series.property in (name, f"{name}_bubble", f"{name}_dew")
    values: Floats = series.value if is_value else getattr(series, name)
    return values


def at(series: Series, **conditions: float) -> Series:
    """The points that were measured at these conditions."""
    near = [np.abs(column(series, k) / v - 1) <= SAME_CONDITION for k, v in conditions.items()]
    return series[np.all(near, axis=0)]


def check_used(measured: Sequence[Measured], name: str, values: Sequence[float]) -> None:
    """Data that were given must not go missing from the plot unnoticed."""
    if measured and not any(len(at(m.series, **{name: v})) for m in measured for v in values):
        raise InputError(f"none of the data are at the {name} of this plot, {list(values)} in SI")
