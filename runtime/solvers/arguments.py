"""Checks the arguments that the solvers for pure fluids and for mixtures have in common."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any, Literal

from eosgen.errors import InputError
from eosgen.native.header import constant

Phase = Literal["liquid", "vapor", "vapour"] | None
Arguments = Mapping[str, Any]

MAX_PHASES = constant("MAX_PHASES")
_STABLE = constant("STABLE")
_PHASES = {"liquid": constant("LIQUID"), "vapor": constant("VAPOR"), "vapour": constant("VAPOR")}
PURE_PAIRS = (("p", "rho"), ("h", "s"), ("rho", "s"), ("rho", "h"), ("T", "s"))
PAIRS = (
    *(("T", "p"), ("T", "rho"), ("p", "h"), ("p", "s"), ("rho", "u")),
    *(("T", "vapor_fraction"), ("p", "vapor_fraction"), *PURE_PAIRS),
)
_PAIR_CODES: Mapping[tuple[str, ...], int] = {
    pair: constant("_".join(pair).replace("vapor_fraction", "Q").upper()) for pair in PAIRS
}


def given(**arguments: Any) -> dict[str, Any]:
    return {name: value for name, value in arguments.items() if value is not None}


def phase_option(T: Any, rho: Any, p: Any, phase: Phase) -> int:
    """Checks the arguments that fix one phase, and gives the solvers' code for `phase`."""
    if T is None or (rho is None) == (p is None):
        raise InputError("give T, and either rho or p")
    if phase is None:
        return _STABLE
    if not isinstance(phase, str) or phase not in _PHASES:
        raise InputError(f"phase must be 'liquid', 'vapor' or None, not {phase!r}")
    if p is None:
        raise InputError("phase chooses among the densities at a pressure; rho is given here")
    return _PHASES[phase]


def pair_option(arguments: Arguments) -> int:
    """The ``eos_pair`` of what a flash is given."""
    if (code := _PAIR_CODES.get(tuple(arguments))) is None:
        pairs = ", ".join(f"({a}, {b})" for a, b in PAIRS)
        raise InputError(f"give one of the pairs {pairs}; got ({', '.join(arguments)})")
    return code


def either(T: Any, p: Any, what: str) -> Arguments:
    if (T is None) == (p is None):
        raise InputError(f"{what} takes either T or p")
    return {"T": T} if p is None else {"p": p}


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    try:
        if least <= (number := operator.index(value)) <= most:
            return number
    except TypeError:
        pass
    raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")
