"""Results that hold more than one phase."""

from __future__ import annotations

import math
import operator
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from eosgen.common.arrays import ONE_STATE, Floats, Values, unwrapped
from eosgen.common.quantities import UNITS
from eosgen.common.status import Statuses
from eosgen.errors import ValidityWarning
from eosgen.results import partials
from eosgen.results.display import Displayed
from eosgen.results.partials import Variable
from eosgen.results.state import Properties, State, checked, frozen, per_mass, readable


class _TwoPhases(Displayed):
    __slots__ = ("liquid", "vapor")
    _units: ClassVar[Mapping[str, str]] = {**UNITS, "h_vap": UNITS["h"]}

    liquid: State
    vapor: State

    def __init__(self, liquid: State, vapor: State) -> None:
        self.liquid, self.vapor = liquid, vapor

    @property
    def vapour(self) -> State:
        """The same as `vapor`."""
        return self.vapor

    @property
    def T(self) -> Values:
        """Temperature, in K."""
        return self.vapor.T

    @property
    def status(self) -> Statuses:
        """A `Status`, or an array of their codes."""
        return self.vapor.status

    def _values(self, common: Sequence[str], of_each: Sequence[str]) -> Mapping[str, Any]:
        names = [*common, *(f"{phase}.{name}" for name in of_each for phase in ("liquid", "vapor"))]
        return {name: operator.attrgetter(name)(self) for name in names}


class Saturation(_TwoPhases):
    """The states `liquid` and `vapor`, which coexist."""

    __slots__ = ()

    @property
    def p(self) -> Values:
        """Pressure, in Pa."""
        return self.vapor.p

    @property
    def h_vap(self) -> Values:
        """The vapour's enthalpy less the liquid's, in J/mol. A pure fluid needs no ideal gas."""
        if len(self.vapor._gases) > 1:
            return self.vapor.h - self.liquid.h
        return self.vapor.residual.h - self.liquid.residual.h

    def _shown(self) -> Mapping[str, Any]:
        if len(self.vapor._gases) > 1:
            return self._values(("T", "p"), ("rho", "x"))
        return self._values(("T", "p", "h_vap"), ("rho",))


class Glide(Saturation):
    """A blend's `liquid` at its bubble point and its `vapor` at its dew point, which share only the
    T or p that was given. The other is that of the point that was asked for."""

    __slots__ = ("_side",)

    def __init__(self, liquid: State, vapor: State, side: str | None) -> None:
        self.liquid, self.vapor, self._side = liquid, vapor, side

    @property
    def T(self) -> Values:
        return self._of_side("T")

    @property
    def p(self) -> Values:
        return self._of_side("p")

    @property
    def h_vap(self) -> Values:
        return self.vapor.h - self.liquid.h

    def _of_side(self, name: str) -> Values:
        bubble, dew = (getattr(phase, name) for phase in (self.liquid, self.vapor))
        if self._side is None and np.any(np.abs(bubble - dew) > 0):
            message = f"a blend has a liquid.{name} and a vapor.{name}; this is the vapour's"
            warnings.warn(message, ValidityWarning, stacklevel=3)
        value: Values = bubble if self._side == "liquid" else dew
        return value

    def _shown(self) -> Mapping[str, Any]:
        return self._values(("h_vap",), ("T", "p", "rho"))


class Spinodal(_TwoPhases):
    """The states `liquid` and `vapor` at which each stops being metastable."""

    __slots__ = ()

    def _shown(self) -> Mapping[str, Any]:
        return self._values(("T",), ("rho", "p"))


class _Phases(Displayed):
    __slots__ = ("_phases",)

    def __init__(self, phases: Sequence[State]) -> None:
        self._phases = tuple(phases)

    @property
    def status(self) -> Statuses:
        """A `Status`, or an array of their codes."""
        return self._phases[0].status

    @property
    def phases(self) -> tuple[State, ...]:
        """The states, least dense first."""
        return self._phases

    @property
    def T(self) -> Values:
        """Temperature, in K."""
        return self._phases[0].T

    @property
    def p(self) -> Values:
        """Pressure, in Pa."""
        return self._phases[0].p

    def _shown(self) -> Mapping[str, Any]:
        return self._values("T", "p")

    def _values(self, *names: str) -> Mapping[str, Any]:
        values = {name: getattr(self, name) for name in names}
        for number, phase in enumerate(self.phases):
            values[f"phases[{number}].rho"] = phase.rho
            if len(phase._gases) > 1:
                values[f"phases[{number}].x"] = phase.x
        return values


class ThreePhases(_Phases):
    """Three `phases` of a binary that coexist."""

    __slots__ = ()


def _overall(name: str, description: str) -> Any:
    def read(self: Flash) -> Any:
        if name not in self._places:
            return self._combine(name)
        return checked(name, self._rows[self._places[name]], self._phases[0])

    return property(read, doc=f"{description}, in {UNITS[name]}.")


class Flash(_Phases):
    """A fluid in equilibrium, as one phase or more.

    For one state, `phases` and `fractions` have `n_phases` entries. For an array they have
    `max_phases`; those that are there come first, and the rest are NaN with a fraction of zero.
    """

    __slots__ = ("_fractions", "_places", "_rows")

    def __init__(
        self, phases: Sequence[State], fractions: Any, rows: Any, places: Mapping[str, int]
    ) -> None:
        """`places` says which overall values are among the `rows`. The others are sums."""
        self._phases, self._fractions, self._places = tuple(phases), fractions, places
        self._rows = rows if type(rows) in ONE_STATE else frozen(rows[: 1 + max(places.values())])

    @property
    def n_phases(self) -> int | NDArray[np.int64]:
        """0 where the flash failed."""
        if type(self.T) is float:
            return sum(math.isfinite(phase.T) for phase in self._phases)
        return np.asarray(np.sum([np.isfinite(phase.T) for phase in self._phases], axis=0))

    @property
    def phases(self) -> tuple[State, ...]:
        """The states, least dense first."""
        return self._phases[: self._kept]

    @property
    def fractions(self) -> Floats:
        """Each phase's share of the moles, on the last axis."""
        return np.asarray(self._fractions, float)[..., : self._kept]

    rho: Values = _overall("rho", "Overall density")
    u: Values = _overall("u", "Internal energy")
    h: Values = _overall("h", "Enthalpy")
    s: Values = _overall("s", "Entropy")
    cv: Values = _overall("cv", "Heat capacity at constant volume, with the phases in equilibrium")
    w: Values = _overall("w", "Speed of sound, with the phases kept in equilibrium")

    @property
    def mass(self) -> Properties:
        """rho in kg/m3, and u, h, s and cv per kg."""
        return per_mass(self, ("rho", "u", "h", "s", "cv"), self._combine("molar_mass"))

    def partial(self, of: Variable, by: Variable, held: Variable) -> Values:
        """The derivative of one of T, p, rho, u, h and s in another, at constant `held`, with the
        phases kept in equilibrium. It is infinite where that leaves no freedom."""

        def read(name: str) -> Any:
            return self._rows[self._places[name]] if name[:2] == "dp" else getattr(self, name)

        return partials.partial(read, of, by, held, self._phases[0]._errors)

    @property
    def _kept(self) -> int | None:
        return max(1, int(self.n_phases)) if type(self.T) is float else None

    def _combine(self, name: str) -> Values:
        values = np.stack([getattr(phase, name) for phase in self.phases], axis=-1)
        if values.shape[-1] == 1:
            return unwrapped(values[..., 0])
        parts = self.fractions / values if name == "rho" else self.fractions * values
        total = np.where(self.fractions == 0, 0, parts).sum(axis=-1)
        return unwrapped(np.asarray(1 / total if name == "rho" else total))

    def _shown(self) -> Mapping[str, Any]:
        return self._values("T", "p", "rho", "n_phases", "fractions")

    def as_dict(self) -> dict[str, Any]:
        """What it prints, and the other overall properties that can be read."""
        return {**self._shown(), **readable(self, ("u", "h", "s", "cv", "w"))}


def starting_point(hint: Flash) -> Any:
    """What the C takes from a pure fluid's flash: a list for one state, and arrays for many."""
    if "rho_vapor" not in hint._places:
        return None
    values = [hint._rows[hint._places[name]] for name in ("T", "rho_liquid", "rho_vapor")]
    return values if type(hint._rows) in ONE_STATE else tuple(values)
