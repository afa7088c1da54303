"""A loaded model as a function of CasADi's or of JAX's, with exact derivatives."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable, Iterable
from typing import Any

from eosgen.eos import EquationOfState
from eosgen.errors import InputError
from eosgen.optimizers.properties import Properties

__all__ = ["to_casadi", "to_jax"]


def to_casadi(eos: EquationOfState, wrt: Iterable[str] = ()) -> Any:
    """A ``casadi.Function`` from T, rho, x and parameters to alphar, p, u, h and s.

    Only a mixture's takes x. It takes parameters if `wrt` names some, as for a fit. Without an
    ideal gas it gives alphar and p alone.
    """
    _require("casadi")
    from eosgen.optimizers import for_casadi

    return for_casadi.function(Properties(eos, wrt))


def to_jax(eos: EquationOfState, wrt: Iterable[str] = ()) -> Callable[..., dict[str, Any]]:
    """The same for JAX. The function takes one state, and gives its properties by name."""
    _require("jax")
    from eosgen.optimizers import for_jax

    return for_jax.function(Properties(eos, wrt))


def _require(package: str) -> None:
    if not importlib.util.find_spec(package):
        raise InputError(f"{package} is not installed; install eosgen with its {package!r} extra")
