"""Fits a crossover model with no start given, and checks that the result is physically sound."""

from eosgen.fitting.crossover.regression import fit_crossover
from eosgen.fitting.crossover.result import CrossoverFit
from eosgen.fitting.crossover.soundness import Condition, check_soundness

__all__ = ["Condition", "CrossoverFit", "check_soundness", "fit_crossover"]
