"""The values that a self-test expects. All come from the declaration, in high precision.

The compiled solvers only suggest where to look. What they say is either rounded to a few digits or
refined far beyond a double's, so that the values do not depend on the machine.
"""

from __future__ import annotations

import contextlib
import functools
import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from eosgen.common.arrays import Values
from eosgen.eos import EquationOfState, internals
from eosgen.errors import Error, InputError
from eosgen.export.tie_lines import refine
from eosgen.spec import ideal_gas
from eosgen.spec.language.model import Model
from eosgen.spec.precise import Evaluator, Undefined

_IDEAL_GAS = (*(f"c{k}" for k in range(5)), *(f"a{k}" for k in range(1, 8)))

# As T/Tc and rho/rho_c: a thin gas, a state near the critical point, and a dense fluid.
_REDUCED_STATES = ((1.5, 0.01), (1.02, 0.9), (1.1, 2.0))
_REDUCED_BOILING_POINT = 0.85
# Without a critical point to go by: temperatures in K, and fractions of the maximum density.
_ANY_STATES = ((1e3, 0.002), (500.0, 0.15), (300.0, 0.35), (30.0, 0.1), (2.0, 0.2), (1e4, 0.1))
_ANY_BOILING_POINT = 300.0


class Reference(Protocol):
    evaluate: Evaluator

    def derivatives(
        self, temperature: float, density: float, fractions: Sequence[float], order: int = 2, /
    ) -> Mapping[str, float]: ...

    def ideal_gas(
        self, temperature: float, density: float, fractions: Sequence[float], /
    ) -> list[float]: ...


MakeReference = Callable[[Model, Mapping[str, Any], int], Reference]


class Point(NamedTuple):
    T: float
    rho: float
    x: list[float]
    derivatives: list[float]
    properties: list[float]
    """p, u, h, s, cv and w; NaN for those that are not known."""
    stable: bool = False
    """Whether this is the equilibrium at its T and p."""


class Expected:
    """Without `solvers`, nothing is compiled beyond the derivatives."""

    def __init__(
        self, eos: EquationOfState, make: MakeReference, order: int, *, solvers: bool
    ) -> None:
        count = eos.n_components
        self._eos, self._order, self._solvers = eos, order, solvers
        self._x = [2 * (k + 1) / (count * (count + 1)) for k in range(count)]
        self._reference = make(eos.model, eos.parameters, count)
        rows = np.reshape(internals(eos).ideal_vector, (count, -1))
        self._molar_masses = rows[:, 0].tolist()
        known = rows[:, 1:].tolist() if solvers and np.isfinite(rows[:, 1:]).all() else []
        self._gases = [make(_ideal_gas(), dict(zip(_IDEAL_GAS, r, strict=True)), 1) for r in known]
        self._critical: tuple[float, float] | None = None
        if solvers:
            with contextlib.suppress(Error):
                critical = eos.critical_point(self._x)
                self._critical = _rounded(critical.T), _rounded(critical.rho)

    def points(self) -> list[Point]:
        """A few homogeneous states."""
        found = list(itertools.islice(self._points(), len(_REDUCED_STATES)))
        if not found:
            raise InputError(f"{self._eos.name} has no value at any state that the self-test tries")
        return found

    def tie_line(self) -> list[Point]:
        """A liquid and its vapour; nothing for a model that does not boil."""
        eos, critical = self._eos, self._critical
        if not self._solvers or not eos.model.has_loop:
            return []
        T = _rounded(_REDUCED_BOILING_POINT * critical[0]) if critical else _ANY_BOILING_POINT
        try:
            guess = eos.saturation(T=T) if eos.n_components == 1 else eos.bubble_point(self._x, T=T)
        except Error:
            return []
        liquid, vapor, y = refine(eos, self._reference.evaluate, guess, self._x)
        return [self._point(T, liquid, self._x), self._point(T, vapor, y)]

    def _points(self) -> Iterator[Point]:
        scaled = [np.multiply(each, self._critical) for each in _REDUCED_STATES if self._critical]
        limit = functools.partial(self._eos.max_density, x=self._x, errors="nan")
        for T, rho in [*scaled, *((T, fraction * limit(T)) for T, fraction in _ANY_STATES)]:
            with contextlib.suppress(Undefined):
                if rho < limit(T):
                    point = self._point(_rounded(T), _rounded(rho), self._x)
                    yield point._replace(stable=self._solvers and self._is_stable(point))

    def _point(self, T: float, rho: float, x: list[float]) -> Point:
        values = self._reference.derivatives(T, rho, x, self._order)
        derivatives = [
            values[f"Ar{a}{n - a}"] for n in range(self._order + 1) for a in range(n + 1)
        ]
        Ar00, Ar01, Ar10, Ar02, Ar11, Ar20 = derivatives[:6]
        A00, A10, A20 = self._ideal(T, rho, x)
        R = self._eos.gas_constant
        u, cv = A10 + Ar10, -(A20 + Ar20)
        molar_mass = math.fsum(a * b for a, b in zip(x, self._molar_masses, strict=True))
        slope = 1 + 2 * Ar01 + Ar02 + (1 + Ar01 - Ar11) * (1 + Ar01 - Ar11) / cv
        properties = [
            rho * R * T * (1 + Ar01),
            R * T * u,
            R * T * (u + 1 + Ar01),
            R * (u - A00 - Ar00),
            R * cv,
            math.sqrt(R * T * slope / molar_mass) if slope >= 0 else math.nan,
        ]
        return Point(T, rho, x, derivatives, properties)

    def _ideal(self, T: float, rho: float, x: Sequence[float]) -> list[float]:
        """Each component's gas fills the volume at its own density."""
        if self._eos.model.ideal is not None:
            return self._reference.ideal_gas(T, rho, x)
        if not self._gases:
            return [math.nan] * 3
        parts = [(f, g.derivatives(T, f * rho, [1])) for f, g in zip(x, self._gases, strict=True)]
        return [math.fsum(f * each[key] for f, each in parts) for key in ("Ar00", "Ar10", "Ar20")]

    def _is_stable(self, point: Point) -> bool:
        try:
            found = self._eos.flash(point.x, T=point.T, p=point.properties[0])
        except Error:
            return False
        return bool(found.n_phases == 1 and math.isclose(found.rho, point.rho, rel_tol=1e-3))


_ideal_gas = functools.cache(ideal_gas.declare)


def _rounded(value: Values) -> float:
    return float(f"{value:.3e}")
