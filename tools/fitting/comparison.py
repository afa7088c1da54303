"""A model's values beside the measured ones."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.fitting.phase import Trial
from eosgen.fitting.prediction import check_property, evaluate
from eosgen.measurements.data import Data, Series
from eosgen.measurements.reading import read_data

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState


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
    if series.property == "y_bubble":
        return np.ones(len(series))
    if series.property == "h_excess":
        return np.full(len(series), abs(series.value).max() or 1.0)
    return series.value


def compare(eos: EquationOfState, data: Any) -> list[Comparison]:
    """The model's value at every point of `data`, which is anything that `read_data` takes."""
    comparisons = []
    for series in data_for(eos, data):
        value, _, status = evaluate(Trial(eos), series)
        deviation = (value - series.value) / scale(series)
        comparisons.append(Comparison(series, value, deviation, status))
    return comparisons


def data_for(eos: EquationOfState, source: Any, **options: Any) -> Data:
    """Read with the model's fluids and molar mass, and checked to be properties that it has."""
    if eos.n_components == 1:
        options.setdefault("molar_mass", eos.ideal_gas[0].molar_mass)
    data = read_data(source, eos.fluids, **options)
    for name in data.properties:
        check_property(eos, name)
    return data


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
