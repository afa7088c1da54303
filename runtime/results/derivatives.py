"""The result of `EquationOfState.derivatives`."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import Errors, Values
from eosgen.common.status import Status, Statuses
from eosgen.errors import NoSolutionError
from eosgen.native.batch import Outcome, status_of
from eosgen.results.display import Displayed


class Derivatives(Displayed):
    """``Arxy = (1/T)^x rho^y d^(x+y) alphar / d(1/T)^x d rho^y``, as ``.Ar00``, ``.Ar01``, ...

    At a singular state, such as a crossover model's critical point, some derivatives have a limit
    and others none. Reading one of the others raises `NoSolutionError`, unless NaN was asked for.
    """

    __slots__ = ("__dict__", "_missing", "status")

    Ar00: Values
    Ar01: Values
    Ar10: Values
    Ar02: Values
    Ar11: Values
    Ar20: Values
    status: Statuses
    """A `Status`, or an array of their codes."""
    _missing: Mapping[str, str]

    def __getattr__(self, name: str) -> Any:
        if name == "status":
            return Status.OK
        if name == "_missing":
            return {}
        if name in self._missing:
            raise NoSolutionError(self._missing[name])
        if re.fullmatch(r"Ar\d\d", name):
            order = int(name[2]) + int(name[3])
            raise AttributeError(f"{name} was not computed; ask for it with order={order}")
        raise AttributeError(f"'Derivatives' object has no attribute {name!r}")

    def as_dict(self) -> dict[str, Any]:
        """The derivatives by name, without any that do not exist."""
        return dict(self.__dict__)

    def _shown(self) -> Mapping[str, Any]:
        return {**self.__dict__, **dict.fromkeys(self._missing, np.nan * np.asarray(self.status))}


def collect(values: dict[str, Any], outcome: Outcome, errors: Errors) -> Derivatives:
    result = Derivatives()
    result.status = status_of(outcome)
    if outcome.failed and errors == "raise":
        states = outcome.status.ndim
        absent = {
            k: np.isnan(v).any(axis=tuple(range(states, np.ndim(v)))) for k, v in values.items()
        }
        result._missing = {
            name: f"{outcome.error(where)}; {name} is one of them"
            for name, where in absent.items()
            if where.any()
        }
        values = {name: value for name, value in values.items() if name not in result._missing}
    result.__dict__ = values
    return result


def by_part(
    names: Sequence[str], values: dict[str, Any], outcome: Outcome, errors: Errors
) -> dict[str, Derivatives]:
    """For a kernel whose results are named "0:Ar00", "1:Ar00" and so on, by term or by output."""
    parts: list[dict[str, Any]] = [{} for _ in names]
    for key, value in values.items():
        number, name = key.split(":")
        parts[int(number)][name] = value
    return {name: collect(part, outcome, errors) for name, part in zip(names, parts, strict=True)}
