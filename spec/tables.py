"""Parameter tables, and the JSON format in which both bundled and users' tables are stored."""

from __future__ import annotations

import sys
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from eosgen.errors import InputError, suggestion
from eosgen.spec.curves import Curves

FORMAT = "eosgen-parameters"
VERSION = 1

CROSS_ASSOCIATION = {name: f"{name}_ij" for name in ("epsilon_k_ab", "kappa_ab", "rc_ab", "beta")}
"""The pair parameters that stand for a fluid's own association parameters between two fluids."""
NO_BOND = 1e-100
"""Any of these where a file says zero. To a model, zero itself may mean its combining rule."""

_SHARED_KEYS = ("reference", "published", "options")
_TABLE_KEYS = ("format", "version", "model", "fluids", "pairs", "fit", *_SHARED_KEYS)
_FLUID_KEYS = (
    *("name", "parameters", "aliases", "molar_mass", "heat_capacity", "curves", "note", "warning"),
    "validity",
    *_SHARED_KEYS,
)
_HEAT_CAPACITY_KEYS = ("cp", "T_range", "source", "trc")
_VALIDITY_KEYS = ("T_min", "T_max", "p_max")
_PAIR_KEYS = ("fluids", "parameters", "reference")


class FluidRecord(NamedTuple):
    """One fluid's parameters for one model."""

    name: str
    parameters: Mapping[str, float]
    source: str = ""
    """The short name of the table, or the path of the file."""
    reference: str = ""
    published: bool = True
    options: Mapping[str, Any] = {}
    """The form of the model that the parameters were fitted for."""
    aliases: tuple[str, ...] = ()
    molar_mass: float | None = None
    """In g/mol, where the source states its own."""
    note: str = ""
    warning: str = ""
    """Issued whenever the record is loaded."""
    refusal: str = ""
    """Why a record of another library's file cannot be loaded. It is never stored."""
    heat_capacity: Mapping[str, Any] = {}
    """Arguments of `eosgen.IdealGas`, where the fluid's name does not bring the right ones."""
    curves: Curves = Curves()
    validity: Mapping[str, float] = {}
    """Any of T_min and T_max in K and p_max in Pa. Beyond them, the pure fluid warns."""


class PairRecord(NamedTuple):
    """A pair's parameters: each one number, or two for (first, second) and (second, first)."""

    fluids: tuple[str, str]
    parameters: Mapping[str, tuple[float, float]]
    reference: str = ""
    aliases: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    """Other names of each fluid, in another library's file. They are never stored."""
    refusal: str = ""


class ParameterTable(NamedTuple):
    source: str
    model: str | None
    """None for a file that does not say."""
    fluids: tuple[FluidRecord, ...]
    pairs: tuple[PairRecord, ...] = ()


def parse(document: Any, source: str) -> ParameterTable:
    """Checks a decoded JSON document. `source` names it in messages and in its records."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'{source} is not a parameter file: it lacks "format": "{FORMAT}"')
    version = document.get("version")
    if version != VERSION or isinstance(version, bool):
        later = "; a later release reads it" if type(version) is int and version > VERSION else ""
        raise InputError(
            f"{source} has format version {version!r}; this eosgen reads version {VERSION}{later}"
        )
    _check_keys(document, _TABLE_KEYS, source)
    _field(document, "fit", dict, {}, source)
    shared = {
        "reference": _field(document, "reference", str, "", source),
        "published": _field(document, "published", bool, True, source),
        "options": _field(document, "options", dict, {}, source),
    }
    fluids = enumerate(_field(document, "fluids", list, [], source), start=1)
    pairs = enumerate(_field(document, "pairs", list, [], source), start=1)
    return ParameterTable(
        source,
        _field(document, "model", str, None, source),
        tuple(_fluid(entry, shared, source, f"{source}, fluid {k}") for k, entry in fluids),
        tuple(_pair(entry, shared["reference"], f"{source}, pair {k}") for k, entry in pairs),
    )


def document(table: ParameterTable) -> dict[str, Any]:
    """What `parse` reads, without the fields that have their defaults."""

    def fluid(record: FluidRecord) -> dict[str, Any]:
        defaults, fields = FluidRecord._field_defaults, record._asdict()
        kept = {k: fields[k] for k in _FLUID_KEYS if fields[k] != defaults.get(k)}
        return {**kept, "curves": record.curves.as_json()} if "curves" in kept else kept

    def pair(record: PairRecord) -> dict[str, Any]:
        values = {
            name: a if a == b and not isinstance(a, tuple) else [a, b]
            for name, (a, b) in record.parameters.items()
        }
        return {"fluids": record.fluids, "parameters": values, "reference": record.reference}

    pairs = {"pairs": list(map(pair, table.pairs))} if table.pairs else {}
    fluids = list(map(fluid, table.fluids))
    return {"format": FORMAT, "version": VERSION, "model": table.model, "fluids": fluids, **pairs}


def _fluid(entry: Any, shared: Mapping[str, Any], source: str, place: str) -> FluidRecord:
    _check_keys(entry, _FLUID_KEYS, place)
    name = _field(entry, "name", str, "", place).strip()
    if not name:
        raise InputError(f'{place} has no "name"')
    place = f"{place} ({name})"
    parameters = _field(entry, "parameters", dict, {}, place)
    molar_mass = entry.get("molar_mass")
    if molar_mass is not None and finite_number(molar_mass, "molar_mass", place) <= 0:
        raise InputError(f"{place}: molar_mass must be positive, not {molar_mass!r}")
    heat_capacity = _field(entry, "heat_capacity", dict, {}, place)
    _check_keys(heat_capacity, _HEAT_CAPACITY_KEYS, f"{place}, heat_capacity")
    validity = _field(entry, "validity", dict, {}, place)
    _check_keys(validity, _VALIDITY_KEYS, f"{place}, validity")
    given_curves = _field(entry, "curves", dict, {}, place)
    try:
        curves = Curves.from_json(given_curves)
    except (TypeError, ValueError, ArithmeticError) as error:
        raise InputError(f'{place}: "curves" is not valid: {error}') from None
    return FluidRecord(
        name,
        {key: _numbers(value, key, place) for key, value in parameters.items()},
        source,
        reference=_field(entry, "reference", str, shared["reference"], place),
        published=_field(entry, "published", bool, shared["published"], place),
        options={**shared["options"], **_field(entry, "options", dict, {}, place)},
        aliases=tuple(map(str, _field(entry, "aliases", list, [], place))),
        molar_mass=None if molar_mass is None else float(molar_mass),
        note=_field(entry, "note", str, "", place),
        warning=_field(entry, "warning", str, "", place),
        heat_capacity=heat_capacity,
        curves=curves,
        validity={key: finite_number(value, key, place) for key, value in validity.items()},
    )


def _pair(entry: Any, reference: str, place: str) -> PairRecord:
    _check_keys(entry, _PAIR_KEYS, place)
    names = _field(entry, "fluids", list, [], place)
    if len(names) != 2 or not all(isinstance(name, str) for name in names):
        raise InputError(f'{place}: "fluids" must be two names, not {names!r}')
    parameters = {}
    for key, value in _field(entry, "parameters", dict, {}, place).items():
        if isinstance(value, list) and len(value) != 2:
            raise InputError(
                f"{place}: {key} must be a finite number, or a list of two, not {value}"
            )
        first, second = value if isinstance(value, list) else (value, value)
        parameters[key] = (_numbers(first, key, place), _numbers(second, key, place))
    reference = _field(entry, "reference", str, reference, place)
    return PairRecord((names[0], names[1]), parameters, reference)


def _check_keys(entry: Any, known: Collection[str], place: str) -> None:
    if not isinstance(entry, dict):
        raise InputError(f"{place} must be a JSON object, not {entry!r}")
    for key in entry:
        if key not in known:
            raise InputError(f"{place} has the unknown key {key!r}.{suggestion(key, known)}")


def _field(entry: Mapping[str, Any], key: str, kind: type, default: Any, place: str) -> Any:
    if key in entry and not isinstance(entry[key], kind):
        wanted = {str: "text", bool: "true or false", dict: "an object", list: "a list"}[kind]
        raise InputError(f'{place}: "{key}" must be {wanted}, not {entry[key]!r}')
    return entry.get(key, default)


def _numbers(value: Any, key: str, place: str) -> Any:
    """One, or a tuple of them for the column of a table."""
    if isinstance(value, list):
        return tuple(finite_number(each, key, place) for each in value)
    return finite_number(value, key, place)


def finite_number(value: Any, key: str, place: str) -> float:
    if type(value) not in (int, float) or not abs(value) <= sys.float_info.max:
        raise InputError(f"{place}: {key} must be a finite number, not {value!r:.60}")
    return float(value)
