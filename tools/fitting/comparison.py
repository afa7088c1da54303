"""A model's values beside the measured ones."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import InputError
from eosgen.fitting.phase import Trial
from eosgen.fitting.prediction import check_property, evaluate
from eosgen.measurements.data import Data, Series
from eosgen.measurements.reading import read_data

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

NO_TENSION = "the surface tensions were left out; give kappa0, or let it vary, to fit them too"


class Comparison(NamedTuple):
    series: Series
    calculated: Floats
    deviation: Floats
    """Calculated minus measured, over `scale`. NaN where the model has no value."""
    status: Any


class Deviation(NamedTuple):
    """Of one property, as fractions, over the points at which the model has a value."""

    points: int
    failed: int
    mean_absolute: float
    bias: float
    largest: float


def scale(series: Series) -> Floats:
    """What a deviation is relative to: the value itself, unless that may be zero."""
    if series.property in ("y_bubble", "x_lle"):
        return np.ones(len(series))
    if series.property == "h_excess":
        return np.full(len(series), abs(series.value).max() or 1.0)
    return series.value


def compare(eos: EquationOfState, data: Any, *, kappa0: float | None = None) -> list[Comparison]:
    """The model's value at every point of `data`, which is anything that `read_data` takes.

    Surface tensions beside other properties are compared only if `kappa0` is given.
    """
    comparisons = []
    for series in with_tension(data_for(eos, data), kappa0):
        value, _, status = evaluate(Trial(eos, kappa0=kappa0 or 0.0), series)
        deviation = (value - series.value) / scale(series)
        comparisons.append(Comparison(series, value, deviation, status))
    return comparisons


def data_for(eos: EquationOfState, source: Any, **options: Any) -> Data:
    """Read with the model's fluids and molar mass, and checked to be properties that it has."""
    options.setdefault("molar_mass", [gas.molar_mass for gas in eos.ideal_gas])
    data = read_data(source, eos.fluids, **options)
    for name in data.properties:
        check_property(eos, name)
    return data


def with_tension(data: Data, kappa0: float | None) -> Data:
    """Without a kappa0, surface tensions beside other data would only distort the parameters."""
    if kappa0 is not None and not (isinstance(kappa0, numbers.Real) and -math.inf < kappa0 < 1):
        raise InputError(f"kappa0 must be a number below 1, not {kappa0!r}")
    others = [name for name in data.properties if name != "surface_tension"]
    return data.select(others) if others and kappa0 is None else data


def summarise(comparisons: Iterable[Comparison]) -> dict[str, Deviation]:
    by_property: dict[str, list[Floats]] = {}
    for each in comparisons:
        by_property.setdefault(each.series.property, []).append(each.deviation)
    return {name: _summary(np.concatenate(parts)) for name, parts in by_property.items()}


def _summary(deviations: Floats) -> Deviation:
    solved = deviations[~np.isnan(deviations)]
    values = solved if solved.size else deviations
    figures = (abs(values).mean(), values.mean(), abs(values).max())
    return Deviation(deviations.size, deviations.size - solved.size, *map(float, figures))
