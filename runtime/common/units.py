"""Quantities as people write them: ``80bar``, ``25 °C``, ``kg/m3``, ``250:300:11``.

Pint is imported only when a unit is not already the wanted one.
"""

from __future__ import annotations

import functools
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Floats, unwrapped
from eosgen.errors import InputError

DEFAULT_COUNT = 11
MAX_COUNT = 10_000_000

_QUANTITY = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\d\s.,+-].*)?", re.DOTALL)
_WORD = re.compile(r"°?[^\W\d]+")
_POWER = re.compile(r"(?<=[^\W\d]|\))(?:\^|\*\*)?([+-]?\d)(?![\d^]|\*\*)")
# What Pint gets to see: it would evaluate any other arithmetic, however long that takes.
_PLAIN_UNIT = re.compile(r"(?:1\s*/)?(?:[^\W\d]|[°%/() ]|\*\*[+-]?\d(?! *\*\*)|\*(?!\*))*")
# Alone, these are temperatures here; Pint reads coulomb, farad and the gas constant.
_TEMPERATURES = {"C": "degC", "F": "degF", "R": "degR"}
# Recognised in any case. "mPa" and "MPa" differ in nothing else, so neither is here.
_SPELLINGS = {
    **{name.casefold(): name for name in ("K", "Pa", "kPa", "GPa", "bar", "atm", "psi", "torr")},
    **{name.casefold(): name for name in ("mmHg", "degC", "degF", "degR", "kJ", "J", "kg", "mol")},
    "bara": "bar",
    "psia": "psi",
    "°c": "degC",
    "°f": "degF",
    "°r": "degR",
    "°k": "K",
}
_GAUGES = ("barg", "psig", "kpag", "mpag")


def convert(values: ArrayLike, unit: str, to: str, *, molar_mass: ArrayLike | None = None) -> Any:
    """`values`, which are in `unit`, in the unit `to`. An empty `unit` means `to`.

    With `molar_mass` in kg/mol, quantities per mass and per mole convert into each other.
    """
    numbers = np.asarray(values, float)
    if unit.strip() in ("", to):
        return unwrapped(numbers)
    given, wanted = _parsed(unit), _parsed(to)
    masses = _molar_masses(given, wanted)
    if masses is None:
        raise InputError(f"{unit!r} cannot be converted to {to or 'a pure number'}")
    quantity = _registry().Quantity(numbers, given)
    if masses:
        if molar_mass is None:
            raise InputError(f"converting {unit} to {to} needs a molar mass, and none is known")
        quantity = quantity * _registry().Quantity(np.asarray(molar_mass), "kg/mol") ** masses
    return unwrapped(np.asarray(quantity.m_as(wanted), float))


def measures(unit: str, like: str) -> bool:
    """Whether `unit` is a unit of the same quantity as `like`, per mole or per mass."""
    try:
        return unit == like or _molar_masses(_parsed(unit), _parsed(like)) is not None
    except InputError:
        return False


@functools.cache
def in_si(unit: str) -> tuple[float, dict[str, float]]:
    """A unit's size in SI units, and the power of each dimension in it, such as "[length]"."""
    one = _registry().Quantity(1.0, _parsed(unit)).to_base_units()
    return float(one.magnitude), dict(one.dimensionality)


def check(names: Iterable[str]) -> None:
    """Refuses any name that is not a unit."""
    for name in names:
        _parsed(name)


def preferred(unit: str, wanted: Sequence[str]) -> str:
    """The last of the `wanted` units that can stand for `unit`, or else `unit` itself."""
    # To `measures`, a squared speed is an energy per mass, and a pure number a mass per mass.
    candidates = () if unit in ("", "%", "kg/mol", "m2/s2") else reversed(wanted)
    return next((each for each in candidates if each and measures(each, unit)), unit)


def quantity(text: str, to: str, *, molar_mass: float | None = None) -> float:
    """One number with an optional unit, such as ``80bar``, in the unit `to`."""
    return float(convert(*_split(text), to, molar_mass=molar_mass))


def quantities(text: str, to: str, *, molar_mass: float | None = None) -> Floats:
    """A quantity, a range or a list of both, in the unit `to`.

    ======================  =================================================
    ``250:300:6``           six values, both ends included; eleven by default
    ``250K:300K:10K``       a third part with a unit is a step
    ``1Pa:1MPa:7:log``      even ratios
    ``1,5,10bar``           a unit on the last value alone serves them all
    ======================  =================================================
    """
    items = [[part.strip() for part in item.split(":")] for item in text.split(",")]
    ends = [_split(part) for item in items for part in item[:2]]
    shared = _shared_unit(text, [unit for _, unit in ends])
    values = (convert(number, unit or shared, to, molar_mass=molar_mass) for number, unit in ends)
    pieces = []
    for item in items:
        if len(item) == 1:
            pieces.append([next(values)])
        elif not shared and not any(unit for _, unit in ends) and _has_step(item):
            raise InputError(f"the step of {':'.join(item)!r} has a unit, so its ends need one too")
        else:
            pieces.append(_range(item, next(values), next(values), to, molar_mass).tolist())
    return np.concatenate(pieces)


def _split(text: str) -> tuple[float, str]:
    match = _QUANTITY.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
    if not match or not math.isfinite(float(match[1])):
        raise InputError(f"{text!r} is not a number with an optional unit, such as 80bar")
    return float(match[1]), match[2] or ""


def _shared_unit(text: str, units: list[str]) -> str:
    """The unit of the values that have none."""
    if any(units[:-1]) and not all(units):
        raise InputError(f"in {text!r}, give a unit to every value, or to the last one only")
    return units[-1]


def _has_step(parts: list[str]) -> bool:
    return len(parts) > 2 and parts[2] != "log" and bool(_split(parts[2])[1])


def _range(parts: list[str], start: float, stop: float, to: str, mass: float | None) -> Floats:
    text, logarithmic = ":".join(parts), parts[-1] == "log"
    spacing = parts[2 : len(parts) - logarithmic]
    if len(spacing) > 1 or (logarithmic and _has_step(parts)):
        raise InputError(f"a range is START:STOP, with :COUNT, :COUNT:log or :STEP, not {text!r}")
    count: float = DEFAULT_COUNT
    if _has_step(parts):
        size, unit = _split(spacing[0])
        # A difference, so that a step of 10 degC is 10 K.
        step = abs(np.diff(convert([0, size], unit, to, molar_mass=mass)).item())
        steps = abs(stop - start) / step if step else math.inf
        count = math.floor(min(steps, MAX_COUNT) + 1e-9) + 1
        if abs(steps - (count - 1)) > 1e-9:
            stop = start + math.copysign(step * (count - 1), stop - start)
    elif spacing:
        count = _split(spacing[0])[0]
        if count < 2 or count != int(count):
            raise InputError(
                f"the count in {text!r} must be a whole number, at least 2; a step needs a unit"
            )
    if count > MAX_COUNT:
        raise InputError(f"{text!r} has more than {MAX_COUNT:,} values")
    if logarithmic and min(start, stop) <= 0:
        raise InputError(f"the ends of the logarithmic range {text!r} must be positive")
    spaced = np.geomspace if logarithmic else np.linspace
    return np.asarray(spaced(start, stop, int(count)), float)


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@functools.lru_cache(maxsize=256)
def _parsed(unit: str) -> Any:
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).strip()
    if text.casefold() in _GAUGES:
        raise InputError(f"{unit!r} is a gauge pressure; give the absolute one")
    text = _pint_syntax(text)
    if len(text) <= 80 and _PLAIN_UNIT.fullmatch(text):
        try:
            return _registry().parse_units(text)
        except Exception:  # Pint's parser raises many kinds, AssertionError among them.
            pass
    raise InputError(f"{unit!r} is not a known unit")


def _pint_syntax(text: str) -> str:
    text = re.sub(r"(°|deg)\s+", r"\1", text.replace("\N{MINUS SIGN}", "-"))
    text = _WORD.sub(lambda word: _SPELLINGS.get(word[0].casefold(), word[0]), text)
    text = _POWER.sub(r"**\1", _TEMPERATURES.get(text, text))
    text = re.sub(r"\s*[·⋅.-]\s*(?=[^\W\d])", " ", text)
    # J/mol K means J/(mol K) to everyone but a parser.
    return re.sub(r"/\s*([^\s/()]+(?: +[^\s/()]+)+)$", r"/(\1)", text)


def _molar_masses(given: Any, wanted: Any) -> int | None:
    """The power of the molar mass that turns one unit into the other, if any does."""
    missing = wanted.dimensionality / given.dimensionality
    per_mole = _registry().parse_units("kg/mol").dimensionality
    if not missing:
        return 0
    return next((power for power in (1, -1) if missing == per_mole**power), None)
