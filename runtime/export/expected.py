"""The values that a self-test expects. All come from the declaration, in high precision.

The compiled solvers only suggest where to look, and what they say is rounded to a few digits, so
that the values do not depend on the machine.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from eosgen.eos import EquationOfState
from eosgen.errors import Error, InputError
from eosgen.spec.language.model import Model
from eosgen.spec.precise import Undefined

DERIVATIVES = ("Ar00", "Ar01", "Ar10", "Ar02", "Ar11", "Ar20")

# As T/Tc and rho/rho_c: a thin gas, a state near the critical point, and a dense fluid.
_REDUCED_STATES = ((1.5, 0.01), (1.02, 0.9), (1.1, 2.0))
# For a model without a critical point: temperatures in K, and fractions of the maximum density.
_ANY_STATES = ((1000.0, 0.002), (500.0, 0.15), (300.0, 0.35), (30.0, 0.1), (2.0, 0.2))


class Reference(Protocol):
    def derivatives(
        self, temperature: float, density: float, fractions: Sequence[float], /
    ) -> Mapping[str, float]: ...


MakeReference = Callable[[Model, Mapping[str, Any], int], Reference]


class Point(NamedTuple):
    T: float
    rho: float
    x: list[float]
    derivatives: list[float]


def points(eos: EquationOfState, reference: Reference) -> list[Point]:
    count = eos.n_components
    x = [2 * (k + 1) / (count * (count + 1)) for k in range(count)]
    found = []
    for T, fraction in _ANY_STATES:
        with contextlib.suppress(Error, Undefined):
            rho = _rounded(fraction * eos.max_density(T, x))
            values = reference.derivatives(T, rho, x)
            found.append(Point(T, rho, x, [values[name] for name in DERIVATIVES]))
    if not found:
        raise InputError(f"{eos.name} has no value at any of the states that the self-test tries")
    return found


def _rounded(value: float, digits: int = 4) -> float:
    return float(f"{value:.{digits - 1}e}")
