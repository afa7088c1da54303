"""One homogeneous phase, or an array of them."""

from __future__ import annotations

import contextlib
import operator
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import ONE_STATE, Errors, Floats, Values, first_marked
from eosgen.common.quantities import UNITS
from eosgen.common.status import Status, Statuses
from eosgen.errors import InputError, NoSolutionError, ValidityWarning
from eosgen.fluids import ideal_gas
from eosgen.fluids.ideal_gas import IdealGas
from eosgen.native import header
from eosgen.results import partials
from eosgen.results.display import Displayed
from eosgen.results.partials import Variable

_MOLAR = ("u", "h", "s", "a", "g", "cv", "cp")
_RESIDUAL = ("p", *_MOLAR)
_MEMBERS = header.rows("state")
_COMPONENT_ROWS = _MEMBERS["x"]
_ROWS = {
    f"residual.{name[:-4]}" if name.endswith("_res") else name: row
    for name, row in _MEMBERS.items()
    if row < _COMPONENT_ROWS
}
_CV, _COMPRESSIBILITY = _ROWS["cv"], _ROWS["compressibility"]
_NEED_HEAT_CAPACITY = frozenset({*_MOLAR, "w", "joule_thomson"})
_NEED_MOLAR_MASS = frozenset({"w", "molar_mass"})
_WHY_NOT = {
    "w": "the state is unstable",
    "ln_phi": "the pressure is not positive",
    "joule_thomson": "it is 0/0 at zero density",
}


def checked(name: str, value: Any, state: State) -> Any:
    """`value` as the property `name` at the temperatures of `state`, if the user may rely on it."""
    gases, T = state._gases, state._rows[0]
    if name in _NEED_HEAT_CAPACITY:
        ideal_gas.require(gases, "cp", name)
        ideal_gas.check_range(gases, T)
    if name in _NEED_MOLAR_MASS:
        ideal_gas.require(gases, "molar_mass", name)
    if state._errors == "nan" or (type(value) is float and value == value):
        return value
    absent = np.isnan(value).any(axis=-1) if name == "ln_phi" else np.isnan(value)
    if (absent := absent & ~np.isnan(T)).any():
        index, place = first_marked(absent)
        T, rho, status = (np.asarray(each)[index] for each in (T, state._rows[1], state.status))
        singular = "the model is singular there"
        raise NoSolutionError(
            f"{name} does not exist at T = {T} K, rho = {rho} mol/m3{place}: "
            f"{singular if status else _WHY_NOT.get(name, singular)}"
        )
    return value


def _property(name: str, description: str) -> Any:
    row = _ROWS[name]

    def at_hand(self: State) -> Any:
        return self._rows[row]

    def read(self: State) -> Any:
        return checked(name, (self._all_rows() if self._complete else self._rows)[row], self)

    doc = f"{description}{f', in {UNITS[name]}' if UNITS[name] else ''}."
    return property(at_hand if row < 3 else read, doc=doc)


class State(Displayed):
    """One homogeneous phase: floats for one state, and read-only arrays for many.

    Reading a property raises `InputError` if it needs an ideal gas that is not known, and
    `NoSolutionError` if it does not exist, unless NaN was asked for.
    """

    __slots__ = ("_complete", "_errors", "_gases", "_rows", "status")

    status: Statuses

    def __init__(
        self,
        rows: Any,
        gases: Sequence[IdealGas],
        status: Any = Status.OK,
        errors: Errors = "raise",
        complete: Callable[[Any, Any, Any], Any] | None = None,
    ) -> None:
        # `rows` follow eos_state; or they are T, rho and p, and `complete` gives them all.
        plain = type(rows) in ONE_STATE
        self._rows = rows if plain else frozen(rows)
        self._gases, self._errors, self._complete = gases, errors, complete
        self.status = status
        if not complete and (not plain or rows[_CV] < 0.0):
            _warn_if_unphysical(rows)

    def _all_rows(self) -> Any:
        if complete := self._complete:
            self._rows = frozen(complete(*self._rows[:3]))
            self._complete = None
            if type(self._rows) not in ONE_STATE or self._rows[_CV] < 0:
                _warn_if_unphysical(self._rows)
        return self._rows

    def __reduce__(self) -> tuple[Any, ...]:
        return State, (self._all_rows(), self._gases, self.status, self._errors)

    T: Values = _property("T", "Temperature")
    rho: Values = _property("rho", "Density")
    p: Values = _property("p", "Pressure")
    Z: Values = _property("Z", "p/(rho R T)")
    u: Values = _property("u", "Internal energy")
    h: Values = _property("h", "Enthalpy")
    s: Values = _property("s", "Entropy")
    a: Values = _property("a", "Helmholtz energy")
    g: Values = _property("g", "Gibbs energy")
    cv: Values = _property("cv", "Heat capacity at constant volume")
    cp: Values = _property("cp", "Heat capacity at constant pressure")
    w: Values = _property("w", "Speed of sound")
    joule_thomson: Values = _property("joule_thomson", "dT/dp at constant enthalpy")
    compressibility: Values = _property("compressibility", "d(ln rho)/dp at constant T")
    expansivity: Values = _property("expansivity", "-d(ln rho)/dT at constant p")
    molar_mass: Values = _property("molar_mass", "Mean molar mass")

    @property
    def x(self) -> Floats:
        """Mole fractions, on the last axis."""
        return self._by_component(0)

    @property
    def ln_phi(self) -> Floats:
        """Logarithms of the fugacity coefficients, on the last axis."""
        return np.asarray(checked("ln_phi", self._by_component(1), self))

    @property
    def residual(self) -> Properties:
        """p, u, h, s, a, g, cv and cp, less those of the ideal gas at the same T and rho."""

        def read(name: str) -> Any:
            return checked(f"residual.{name}", self._all_rows()[_ROWS[f"residual.{name}"]], self)

        return Properties(_RESIDUAL, read)

    @property
    def mass(self) -> Properties:
        """rho in kg/m3, and u, h, s, a, g, cv and cp per kg; likewise in ``.mass.residual``."""
        return per_mass(self, ("rho", *_MOLAR, "residual"), self.molar_mass)

    def partial(self, of: Variable, by: Variable, held: Variable) -> Values:
        """The derivative of one of T, p, rho, u, h and s in another, at constant `held`."""

        def read(name: str) -> Any:
            if name == "dp_drho":
                return 1 / (np.asarray(self.rho) * self.compressibility)
            if name == "dp_dt":
                return np.divide(self.expansivity, self.compressibility)
            return getattr(self, name)

        with np.errstate(all="ignore"):
            return partials.partial(read, of, by, held, self._errors)

    def as_dict(self) -> dict[str, Any]:
        """The properties that can be read, by name; residual ones as ``residual.h`` and so on."""
        return readable(self, [*_ROWS, "x", "ln_phi"])

    def _by_component(self, block: int) -> Floats:
        count = len(self._gases)
        start = _COMPONENT_ROWS + block * count
        return np.moveaxis(np.asarray(self._all_rows()[start : start + count]), 0, -1)

    def _shown(self) -> Mapping[str, Any]:
        return readable(self, [*UNITS, *(["x"] if len(self._gases) > 1 else [])])


def unchecked(state: State) -> State:
    """The same, with NaN for what does not exist."""
    return State(state._all_rows(), state._gases, state.status, "nan")


def _warn_if_unphysical(rows: Any) -> None:
    """A state that is mechanically unstable, as in the middle of the dome, claims nothing."""
    if (where := np.logical_and(rows[_CV] < 0, rows[_COMPRESSIBILITY] > 0)).any():
        index, place = first_marked(where)
        T, p, cv = (np.asarray(rows[_ROWS[name]])[index] for name in ("T", "p", "cv"))
        warnings.warn(
            f"the model is unphysical at T = {T:.6g} K and p = {p:.6g} Pa{place}: "
            f"its cv is negative, {cv:.4g} J/(mol K)",
            ValidityWarning,
            stacklevel=5,
        )


def readable(source: object, names: Sequence[str]) -> dict[str, Any]:
    values = {}
    for name in names:
        with contextlib.suppress(InputError, NoSolutionError):
            values[name] = operator.attrgetter(name)(source)
    return values


class Properties(Displayed):
    """Some properties of a state in another form."""

    __slots__ = ("_amount", "_names", "_read")

    def __init__(
        self, names: Sequence[str], read: Callable[[str], Any], amount: str = "mol"
    ) -> None:
        self._names, self._read, self._amount = names, read, amount

    p: Values
    rho: Values
    u: Values
    h: Values
    s: Values
    a: Values
    g: Values
    cv: Values
    cp: Values
    residual: Properties

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._names:
            raise AttributeError(f"there is no {name!r} among these properties")
        return self._read(name)

    def __dir__(self) -> list[str]:
        return list(self._names)

    def _shown(self) -> Mapping[str, Any]:
        return readable(self, [name for name in self._names if name != "residual"])

    def _unit(self, name: str) -> str:
        return UNITS[name].replace("mol", self._amount)


def per_mass(source: Any, names: Sequence[str], molar_mass: Any) -> Properties:
    def read(name: str) -> Any:
        value = getattr(source, name)
        if name == "residual":
            return per_mass(value, _MOLAR, molar_mass)
        return value * molar_mass if name == "rho" else value / molar_mass

    return Properties(names, read, "kg")


def frozen(rows: Any) -> Any:
    """Floats for one state. Arrays become read-only, as later properties are computed from them."""
    if type(rows) in ONE_STATE:
        return rows
    if not np.ndim(rows[0]):
        return [float(row) for row in rows]
    views = tuple(row.view() for row in rows)
    for view in views:
        view.flags.writeable = False
    return views
