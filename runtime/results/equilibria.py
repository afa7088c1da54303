"""Results that hold more than one phase."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from eosgen.common.arrays import Errors, unwrapped
from eosgen.common.quantities import UNITS
from eosgen.errors import NoSolutionError
from eosgen.results.display import Displayed
from eosgen.results.state import Properties, State, checked, frozen, per_mass

# The members of eos_equilibrium in c/pure/flash.h.
EQUILIBRIUM = (
    *("T", "rho", "p", "u", "h", "s", "cv", "w"),
    *("vapor_fraction", "rho_vapor", "rho_liquid", "n_phases"),
)


class _TwoPhases(Displayed):
    __slots__ = ("liquid", "vapor")
    _units: ClassVar[Mapping[str, str]] = {**UNITS, "h_vap": UNITS["h"]}

    liquid: State
    vapor: State

    def __init__(self, liquid: State, vapor: State) -> None:
        self.liquid, self.vapor = liquid, vapor

    @property
    def T(self) -> Any:
        """Temperature, in K."""
        return self.vapor.T

    @property
    def status(self) -> Any:
        """A `Status`, or an array of their codes."""
        return self.vapor.status

    def _values(self, common: Sequence[str], of_each: Sequence[str]) -> Mapping[str, Any]:
        names = [*common, *(f"{phase}.{name}" for name in of_each for phase in ("liquid", "vapor"))]
        return {name: operator.attrgetter(name)(self) for name in names}


class Saturation(_TwoPhases):
    """The states `liquid` and `vapor`, which coexist."""

    __slots__ = ()

    @property
    def p(self) -> Any:
        """Pressure, in Pa."""
        return self.vapor.p

    @property
    def h_vap(self) -> Any:
        """The vapour's enthalpy less the liquid's, in J/mol. A pure fluid needs no ideal gas."""
        if len(self.vapor._gases) > 1:
            return self.vapor.h - self.liquid.h
        return self.vapor.residual.h - self.liquid.residual.h

    def _shown(self) -> Mapping[str, Any]:
        if len(self.vapor._gases) > 1:
            return self._values(("T", "p"), ("rho", "x"))
        return self._values(("T", "p", "h_vap"), ("rho",))


class Spinodal(_TwoPhases):
    """The states `liquid` and `vapor` at which each stops being metastable."""

    __slots__ = ()

    def _shown(self) -> Mapping[str, Any]:
        return self._values(("T",), ("rho", "p"))


def _overall(name: str, description: str) -> Any:
    def read(self: Flash) -> Any:
        if self._rows is None:
            return self._combine(name)
        return checked(name, self._rows[EQUILIBRIUM.index(name)], self._phases[0])

    return property(read, doc=f"{description}, in {UNITS[name]}.")


class Flash(Displayed):
    """A fluid in equilibrium, as one phase or two.

    For one state, `phases` and `fractions` have `n_phases` entries. For an array they have two;
    where there is one phase it is the first, and the second is NaN with a fraction of zero.
    """

    __slots__ = ("_errors", "_fractions", "_phases", "_rows")

    def __init__(
        self, phases: Sequence[State], fractions: Any, errors: Errors = "raise", rows: Any = None
    ) -> None:
        """`rows` follow ``eos_equilibrium``. Without them, overall values are sums over phases."""
        self._phases, self._fractions, self._errors = tuple(phases), fractions, errors
        self._rows = rows if rows is None or type(rows) is list else frozen(rows)

    @property
    def status(self) -> Any:
        """A `Status`, or an array of their codes."""
        return self._phases[0].status

    @property
    def n_phases(self) -> Any:
        """1 or 2, and 0 where the flash failed."""
        first, second = (np.isfinite(phase.T) for phase in self._phases)
        return unwrapped(np.asarray(first * (1 + second)))

    @property
    def phases(self) -> tuple[State, ...]:
        """The states, least dense first."""
        return self._phases[: self._kept]

    @property
    def fractions(self) -> Any:
        """Each phase's share of the moles, on the last axis."""
        return np.asarray(self._fractions, float)[..., : self._kept]

    @property
    def T(self) -> Any:
        """Temperature, in K."""
        return self._phases[0].T

    @property
    def p(self) -> Any:
        """Pressure, in Pa."""
        return self._phases[0].p

    rho = _overall("rho", "Overall density")
    u = _overall("u", "Internal energy")
    h = _overall("h", "Enthalpy")
    s = _overall("s", "Entropy")
    cv = _overall("cv", "Heat capacity at constant volume, with the phases kept in equilibrium")
    w = _overall("w", "Speed of sound, with the phases kept in equilibrium")

    @property
    def mass(self) -> Properties:
        """rho in kg/m3, and u, h, s and cv per kg."""
        return per_mass(self, ("rho", "u", "h", "s", "cv"), self._combine("molar_mass"))

    @property
    def _kept(self) -> int:
        return 2 if np.ndim(self.T) else max(1, self.n_phases)

    def _combine(self, name: str) -> Any:
        split = np.asarray(self.n_phases) == 2
        first = getattr(self._phases[0], name)
        if not split.any():
            return first
        if name in ("cv", "w"):
            if self._errors == "raise":
                raise NoSolutionError(f"{name} of two phases is offered for pure fluids only")
            return unwrapped(np.where(split, np.nan, first))
        second = getattr(self._phases[1], name)
        a, b = np.moveaxis(np.asarray(self._fractions, float), -1, 0)
        both = 1 / (a / first + b / second) if name == "rho" else a * first + b * second
        return unwrapped(np.where(split, both, first))

    def _shown(self) -> Mapping[str, Any]:
        values = {name: getattr(self, name) for name in ("T", "p", "rho", "n_phases", "fractions")}
        for number, phase in enumerate(self.phases):
            values[f"phases[{number}].rho"] = phase.rho
            if len(phase._gases) > 1:
                values[f"phases[{number}].x"] = phase.x
        return values
