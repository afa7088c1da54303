"""FeOs's JSON: an array of pure or of binary records, flat or (before 0.9) in ``model_record``."""

from __future__ import annotations

from typing import Any

from eosgen.errors import InputError, suggestion
from eosgen.spec.tables import (
    CROSS_ASSOCIATION,
    NO_BOND,
    FluidRecord,
    PairRecord,
    ParameterTable,
    finite_number,
)

_NAMES = ("name", "iupac_name", "cas")
# A formula or a SMILES string would confuse isomers, or methanol ("CO") with carbon monoxide.
_LAST_RESORTS = ("inchi", "smiles", "formula")
_OUR_NAMES = {"tc": "Tc", "acentric_factor": "omega"}
_NOT_RESIDUAL = ("viscosity", "diffusion", "thermal_conductivity", "ideal_gas_record")
_OFF_AT_ZERO = ("mu", "q", "na", "nb", "nc", "kappa_ab", "rc_ab", "epsilon_k_ab")


def recognises(document: Any) -> bool:
    return isinstance(document, list) or (
        isinstance(document, dict) and bool({"identifier", "id1"} & set(document))
    )


def parse(document: Any, source: str) -> ParameterTable:
    fluids, pairs = [], []
    for count, entry in enumerate(document if isinstance(document, list) else [document], start=1):
        place = f"{source}, record {count}"
        if isinstance(entry, dict) and "identifier" in entry:
            fluids.append(_fluid(dict(entry), source, place))
        elif isinstance(entry, dict) and {"id1", "id2"} <= set(entry):
            pairs.append(_pair(dict(entry), source, place))
        else:
            raise InputError(
                f'{place} is not one of FeOs\'s: it has neither "identifier" nor "id1" and "id2"'
            )
    return ParameterTable(source, None, tuple(fluids), tuple(pairs))


def _fluid(entry: dict[str, Any], source: str, place: str) -> FluidRecord:
    name, *aliases = _names(entry.pop("identifier"), place)
    record, place = FluidRecord(name, {}, source, aliases=tuple(aliases)), f"{place} ({name})"
    try:
        values = _flattened(entry, place)
        unused = [key for key in _NOT_RESIDUAL if values.pop(key, None) is not None]
        numbers = {_OUR_NAMES.get(k, k): finite_number(v, k, place) for k, v in values.items()}
    except InputError as error:
        return record._replace(refusal=str(error))
    molar_mass = numbers.pop("molarweight", None) or None
    return record._replace(
        parameters={k: v for k, v in numbers.items() if v or k not in _OFF_AT_ZERO},
        options={"kernel": "hard-sphere"} if numbers.get("rc_ab") else {},
        molar_mass=molar_mass,
        note=f"not used: {', '.join(unused)}" if unused else "",
    )


def _pair(entry: dict[str, Any], source: str, place: str) -> PairRecord:
    first, second = (_names(entry.pop(key), place) for key in ("id1", "id2"))
    record = PairRecord((first[0], second[0]), {}, source, (tuple(first[1:]), tuple(second[1:])))
    if isinstance(entry.get("model_record"), int | float):
        entry["model_record"] = {"k_ij": entry["model_record"]}
    try:
        # FeOs writes a NaN as null.
        for part in (entry, entry.get("model_record")):
            if isinstance(part, dict) and "k_ij" in part:
                finite_number(part["k_ij"], "k_ij", place)
        values = _flattened(entry, place).items()
        numbers = {CROSS_ASSOCIATION.get(k, k): finite_number(v, k, place) for k, v in values}
    except InputError as error:
        return record._replace(refusal=str(error))
    numbers |= {key: NO_BOND for key in CROSS_ASSOCIATION.values() if numbers.get(key) == 0}
    return record._replace(parameters={key: (value, value) for key, value in numbers.items()})


def _names(identifier: Any, place: str) -> list[str]:
    if isinstance(identifier, str):
        raise InputError(f"{place} is a segment, {identifier!r}; group contributions are not read")
    if not isinstance(identifier, dict):
        raise InputError(f"{place}: an identifier must be an object, not {identifier!r:.60}")
    known = (*_NAMES, *_LAST_RESORTS)
    for key in (key for key in identifier if key not in known):
        raise InputError(f"{place} has the unknown identifier {key!r}.{suggestion(key, known)}")
    given = {k: v.strip() for k, v in identifier.items() if isinstance(v, str) and v.strip()}
    names = [given[key] for key in _NAMES if key in given]
    names = names or [given[key] for key in _LAST_RESORTS if key in given][:1]
    if not names:
        raise InputError(f"{place} has an identifier with no name")
    return list(dict.fromkeys(names))


def _flattened(entry: dict[str, Any], place: str) -> dict[str, Any]:
    """The values of the record, of its ``model_record`` and of its site, without the nulls."""
    parts = [entry, entry.pop("model_record", None) or {}]
    sites = entry.pop("association_sites", None) or []
    if not isinstance(sites, list) or not all(isinstance(p, dict) for p in (*parts, *sites)):
        raise InputError(f"{place}: model_record and each of association_sites must be an object")
    if len(sites) > 1:
        raise InputError(f"{place} has {len(sites)} kinds of association site; the models take one")
    parts += [{k: v for k, v in site.items() if k not in ("id", "id1", "id2")} for site in sites]
    values: dict[str, Any] = {}
    for key, value in (item for part in parts for item in part.items() if item[1] is not None):
        if values.setdefault(key, value) is not value:
            raise InputError(f"{place} gives {key!r} twice")
    return values
