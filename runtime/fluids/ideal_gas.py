"""What a residual model does not say about a fluid: its ideal-gas heat capacity and molar mass."""

from __future__ import annotations

import functools
import math
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from eosgen.common.arrays import as_array
from eosgen.common.quantities import R
from eosgen.errors import InputError, ValidityWarning
from eosgen.spec import heat_capacities, substances
from eosgen.spec.tables import FluidRecord

_POWERS = 5
_HYDROGEN_IN_GRAMS = 2.0


@dataclass(frozen=True, repr=False)
class IdealGas:
    """One component's ideal gas. Its enthalpy and entropy are zero at 298.15 K and 1 bar.

    Args:
        cp: In J/(mol K): a constant, or up to five coefficients of a polynomial in T/K, from the
            constant upwards.
        molar_mass: In kg/mol.
        T_range: Where `cp` holds, in K. Using it elsewhere gives a `ValidityWarning`.
        source: Where `cp` is from.
        trc: The coefficients a1 to a7 of the TRC form, whose terms are added to `cp`.
    """

    cp: float | Sequence[float] | None = None
    molar_mass: float | None = None
    T_range: tuple[float, float] = (0.0, math.inf)
    source: str = ""
    trc: Sequence[float] = (0.0,) * 7

    def __post_init__(self) -> None:
        def keep(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        if not isinstance(self.source, str):
            raise InputError(f"source must be text, not {self.source!r}")
        keep("trc", _numbers("trc", self.trc, 7, 7))
        a1, a2, *tail, a6, a7 = self.trc
        if (a1 and a2 <= 0) or (any(tail) and min(a6, a7) <= 0):
            raise InputError(f"the TRC form needs positive a2, a6 and a7; trc is {self.trc}")
        keep("T_range", _numbers("T_range", self.T_range, 2, 2, finite=False))
        if not 0 <= self.T_range[0] < self.T_range[1]:
            raise InputError(f"T_range must be two rising temperatures in K, not {self.T_range}")
        if self.cp is not None:
            coefficients = _numbers("cp", self.cp, 1, _POWERS)
            keep("cp", coefficients if len(coefficients) > 1 else coefficients[0])
            if len(coefficients) == 1 and coefficients[0] <= R:
                raise InputError(f"cp must be above R = {R:.4f} J/(mol K), not {self.cp}")
        if self.molar_mass is not None:
            (mass,) = _numbers("molar_mass", self.molar_mass, 1, 1)
            keep("molar_mass", mass)
            if mass <= 0:
                raise InputError(f"molar_mass must be positive, not {mass} kg/mol")

    def __repr__(self) -> str:
        return f"IdealGas({', '.join(f'{k}={v!r}' for k, v in self._given().items())})"

    @property
    def has_cp(self) -> bool:
        """Whether the heat capacity is known, from `cp` or from the model's own declaration."""
        return self.cp is not None

    def _given(self) -> dict[str, Any]:
        """The arguments that differ from their defaults."""
        values = ((each, getattr(self, each.name)) for each in fields(self))
        return {each.name: value for each, value in values if value != each.default}

    @functools.cached_property
    def _vector(self) -> list[float]:
        """As ``c/shared/ideal_gas.h`` takes it."""
        given = self.cp if isinstance(self.cp, Sequence) else [self.cp or math.nan]
        padding = [0.0] * (_POWERS - len(given))
        return [self.molar_mass or math.nan, *(c / R for c in given), *padding, *self.trc]


class DeclaredGas(IdealGas):
    """That of a model which declares its own, and so needs no more than the molar mass."""

    @property
    def has_cp(self) -> bool:
        return True


Given = IdealGas | str | None
"""An ideal gas, the name of a substance that has a bundled one, or None to keep the default."""


def pack(gases: Sequence[IdealGas]) -> list[float]:
    """The numbers that the C takes for these components."""
    return [value for gas in gases for value in gas._vector]


def _numbers(name: str, value: Any, least: int, most: int, finite: bool = True) -> Any:
    array = np.atleast_1d(as_array(name, value)).astype(float)
    valid = np.isfinite(array) if finite else ~np.isnan(array)
    if array.ndim > 1 or not least <= array.size <= most or not valid.all():
        count = least if least == most else f"{least} to {most}"
        raise InputError(f"{name} must be {count} finite number{'s' * (most > 1)}, not {value!r}")
    return tuple(array.tolist())


def bundled(name: str) -> IdealGas:
    """As much as is known under this name, which may be nothing."""
    found, carbons = substances.find(name), substances.carbon_number(name)
    grams = found[0].molar_mass if len(found) == 1 else carbons and 14.02658 * carbons + 2.01588
    mass = grams / 1000 if grams else None
    if heat := heat_capacities.find(name):
        return IdealGas(heat.c0 * R, mass, heat.T_range, heat.source, heat.a)
    return IdealGas(molar_mass=mass)


def of_record(record: FluidRecord) -> IdealGas:
    """The bundled ideal gas of a fluid, as far as its record has none of its own."""
    known = (gas for name in (record.name, *record.aliases) if (gas := bundled(name)).cp)
    gas = next(known, IdealGas())
    mass = record.molar_mass / 1000 if record.molar_mass else gas.molar_mass
    try:
        return replace(
            IdealGas(**record.heat_capacity) if record.heat_capacity else gas, molar_mass=mass
        )
    except InputError as error:
        raise InputError(f"{record.name} in {record.source}, heat_capacity: {error}") from None


def in_record(gas: IdealGas, record: FluidRecord) -> FluidRecord:
    """The record from which `of_record` gives `gas`."""
    implied, own = of_record(record), gas._given()
    own.pop("molar_mass", None)
    if gas.molar_mass and gas.molar_mass != implied.molar_mass:
        record = record._replace(molar_mass=1000 * gas.molar_mass)
    if gas.cp is not None and gas != replace(implied, molar_mass=gas.molar_mass):
        # JSON has no infinity.
        limit = {"T_range": np.minimum(gas.T_range, sys.float_info.max).tolist()}
        record = record._replace(heat_capacity={**own, **limit} if "T_range" in own else own)
    return record


def overlay(given: Given | Sequence[Given], defaults: Sequence[IdealGas]) -> tuple[IdealGas, ...]:
    """The ideal gas of each component: what is given, and else the default's cp or molar mass."""
    if given is None:
        return tuple(defaults)
    listed = given if isinstance(given, list | tuple) else [given]
    if len(listed) != len(defaults):
        raise InputError(
            f"ideal_gas needs one entry for each of {len(defaults)} components, not {len(listed)}"
        )
    return tuple(map(_overlay_one, listed, defaults))


def _overlay_one(given: object, default: IdealGas) -> IdealGas:
    if given is None:
        return default
    if isinstance(default, DeclaredGas) and isinstance(given, str):
        given = IdealGas(molar_mass=_overlay_one(given, IdealGas()).molar_mass)
    if isinstance(given, str):
        if (gas := bundled(given)).cp is None:
            raise InputError(f"no ideal gas is bundled for {given!r}; give an eosgen.IdealGas")
        return gas
    if not isinstance(given, IdealGas):
        raise InputError(
            f"ideal_gas must be an eosgen.IdealGas or a substance's name, not {given!r}"
        )
    if isinstance(default, DeclaredGas) and given.cp is not None:
        raise InputError("this model declares its own ideal gas; give it a molar_mass, but no cp")
    mass = given.molar_mass
    if mass and mass != default.molar_mass and mass >= _HYDROGEN_IN_GRAMS:
        message = f"molar_mass is in kg/mol, and {mass:g} looks like a value in g/mol"
        warnings.warn(message, ValidityWarning, stacklevel=4)
    return replace(default if given.cp is None else given, molar_mass=mass or default.molar_mass)


def require(gases: Sequence[IdealGas], attribute: str, purpose: str) -> None:
    """Raises unless every component has a `cp`, or a `molar_mass`."""
    for number, gas in enumerate(gases, start=1):
        if not (gas.has_cp if attribute == "cp" else gas.molar_mass):
            what = "ideal-gas heat capacity" if attribute == "cp" else "molar mass"
            whose = f"component {number}" if len(gases) > 1 else "this fluid"
            raise InputError(
                f"{purpose} needs the {what}, which is not known for {whose}. Load it with "
                f"ideal_gas=eosgen.IdealGas({attribute}=...), or with a substance's name as "
                "ideal_gas; residual properties need neither"
            )


def check_range(gases: Sequence[IdealGas], T: Any) -> None:
    """Warns if a heat capacity is used outside its range."""
    if isinstance(T, float):
        coldest = hottest = T
    else:
        coldest = np.fmin.reduce(T, axis=None, initial=math.inf)
        hottest = np.fmax.reduce(T, axis=None, initial=-math.inf)
    for number, gas in enumerate(gases, start=1):
        lowest, highest = gas.T_range
        if coldest < lowest or hottest > highest:
            whose = f" of component {number}" if len(gases) > 1 else ""
            message = (
                f"the ideal-gas heat capacity{whose} is extrapolated: "
                f"it holds from {lowest:g} to {highest:g} K"
            )
            warnings.warn(message, ValidityWarning, stacklevel=4)
