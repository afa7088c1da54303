"""Fits a model's parameters to measurements, with exact gradients."""

from eosgen.fitting.data import PROPERTIES, Data, FitWarning, Series
from eosgen.fitting.prediction import Prediction, predict
from eosgen.fitting.reading import read_data
from eosgen.fitting.slopes import parameter_derivatives

__all__ = [
    "PROPERTIES",
    "Data",
    "FitWarning",
    "Prediction",
    "Series",
    "parameter_derivatives",
    "predict",
    "read_data",
]
