"""Equations of state: declared in SymPy, differentiated exactly, and run as vectorised C."""

from importlib import import_module
from types import ModuleType

from eosgen.derivatives import Derivatives
from eosgen.eos import EquationOfState
from eosgen.equilibria import Flash, Saturation, Spinodal
from eosgen.errors import (
    BuildError,
    ConvergenceError,
    Error,
    InputError,
    NoSolutionError,
    SpecError,
    ValidityWarning,
)
from eosgen.ideal_gas import IdealGas
from eosgen.loading import load
from eosgen.mixtures.diagrams import Curve, Diagram
from eosgen.mixtures.results import Excess, Fugacity, PartialMolar, Stability
from eosgen.pure.analysis import Exponents, Share
from eosgen.state import State
from eosgen.status import Status
from eosgen.threads import get_threads, set_threads
from eosgen.version import __version__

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
