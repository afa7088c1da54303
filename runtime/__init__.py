"""Equations of state: declared in SymPy, differentiated exactly, and run as vectorised C."""

from importlib import import_module
from types import ModuleType

from eosgen.common.status import Status
from eosgen.common.threads import get_threads, set_threads
from eosgen.common.version import __version__
from eosgen.eos import EquationOfState
from eosgen.errors import (
    BuildError,
    ConvergenceError,
    Error,
    InputError,
    NoSolutionError,
    SpecError,
    ValidityWarning,
)
from eosgen.fluids.ideal_gas import IdealGas
from eosgen.loading import load
from eosgen.results.derivatives import Derivatives
from eosgen.results.diagrams import Curve, Diagram, ThreePhaseLine
from eosgen.results.equilibria import Flash, Saturation, Spinodal, ThreePhases
from eosgen.results.one_phase import Excess, Fugacity, PartialMolar, Stability
from eosgen.results.state import State
from eosgen.solvers.analysis import Exponents, Share

__all__ = [
    "BuildError",
    "ConvergenceError",
    "Curve",
    "Derivatives",
    "Diagram",
    "EquationOfState",
    "Error",
    "Excess",
    "Exponents",
    "Flash",
    "Fugacity",
    "IdealGas",
    "InputError",
    "NoSolutionError",
    "PartialMolar",
    "Saturation",
    "Share",
    "SpecError",
    "Spinodal",
    "Stability",
    "State",
    "Status",
    "ThreePhaseLine",
    "ThreePhases",
    "ValidityWarning",
    "__version__",
    "get_threads",
    "load",
    "set_threads",
]


def __dir__() -> list[str]:
    return [*__all__, "fitting", "plot", "reference", "spec", "verify"]


def __getattr__(name: str) -> ModuleType:
    """The larger parts are imported on first use."""
    if name not in __dir__():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.{name}")
