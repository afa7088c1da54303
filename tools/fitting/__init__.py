"""Fits a model's parameters to measurements, with exact gradients."""

from eosgen.fitting.comparison import Comparison, Deviation, compare
from eosgen.fitting.correlation import Correlation
from eosgen.fitting.crossover import Condition, CrossoverFit, check_soundness, fit_crossover
from eosgen.fitting.grids import reference_data
from eosgen.fitting.prediction import Prediction, predict
from eosgen.fitting.progress import Progress
from eosgen.fitting.regression import FitInterrupted, fit, fit_many
from eosgen.fitting.result import FitResult
from eosgen.fitting.shared import SeriesResult, fit_series
from eosgen.fitting.slopes import parameter_derivatives
from eosgen.fitting.vapor_pressures import VaporPressures
from eosgen.measurements.data import PROPERTIES, Data, FitWarning, Series
from eosgen.measurements.reading import read_data

__all__ = [
    "PROPERTIES",
    "Comparison",
    "Condition",
    "Correlation",
    "CrossoverFit",
    "Data",
    "Deviation",
    "FitInterrupted",
    "FitResult",
    "FitWarning",
    "Prediction",
    "Progress",
    "Series",
    "SeriesResult",
    "VaporPressures",
    "check_soundness",
    "compare",
    "fit",
    "fit_crossover",
    "fit_many",
    "fit_series",
    "parameter_derivatives",
    "predict",
    "read_data",
    "reference_data",
]
