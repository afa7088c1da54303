"""Joins the records of pure reference equations and of their pairs into those of one mixture."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from eosgen.errors import InputError
from eosgen.spec.tables import FluidRecord, PairRecord

Pairs = Mapping[tuple[int, int], PairRecord]

DEPARTURE = ("n", "d", "t", "g", "l", "eta", "epsilon", "beta", "gamma", "beta_delta")
_REDUCING = ("beta_T", "gamma_T", "beta_v", "gamma_v")
_WIDEST = {"T_min": min, "T_max": max, "p_max": max}


def combine(
    records: Sequence[FluidRecord], pairs: Pairs, given: Collection[str], estimate: str = "none"
) -> tuple[list[FluidRecord], Pairs]:
    """`given` names the parameters that were set by keyword."""
    pairs = {key: _with_gammas(pair, *(records[k] for k in key)) for key, pair in pairs.items()}
    for a, b in itertools.combinations(range(len(records)), 2):
        if (a, b) not in pairs and (estimate != "none" or not set(_REDUCING) & set(given)):
            pairs[a, b] = _estimated(records[a], records[b], estimate)
    shared = {
        name: widest(limits)
        for name, widest in _WIDEST.items()
        if (limits := [r.parameters[name] for r in records if name in r.parameters])
    }
    own = _departure_tables(pairs, len(records))
    joined = [
        record._replace(parameters={**record.parameters, **shared, **table})
        for record, table in zip(records, own, strict=True)
    ]
    return joined, {key: _without_departure(pair) for key, pair in pairs.items()}


def _estimated(first: FluidRecord, second: FluidRecord, estimate: str) -> PairRecord:
    names = (first.name, second.name)
    if estimate == "none":
        raise InputError(
            f"there is no record for the pair {' + '.join(names)}. Give one in a parameter file, "
            f"or give {', '.join(_REDUCING)} as keywords, or accept a rough estimate with "
            "estimate='linear' or estimate='lorentz-berthelot'"
        )
    excess = {"xi": (0.0, 0.0), "zeta": (0.0, 0.0)} if estimate == "linear" else {}
    pair = PairRecord(names, excess, f"not fitted, but estimated by the {estimate} rule")
    return _with_gammas(pair, first, second)


def _with_gammas(pair: PairRecord, first: FluidRecord, second: FluidRecord) -> PairRecord:
    """Lemmon and Jacobsen's xi, in K, and zeta, in m3/mol, are excesses over linear rules."""
    values = dict(pair.parameters)
    if "xi" in values or "zeta" in values:
        (xi, _), (zeta, _) = (values.pop(name, (0.0, 0.0)) for name in ("xi", "zeta"))
        T1, T2 = (record.parameters["T_r"] for record in (first, second))
        v1, v2 = (1 / record.parameters["rho_r"] for record in (first, second))
        values["gamma_T"] = ((T1 + T2 + xi) / (2 * math.sqrt(T1 * T2)),) * 2
        values["gamma_v"] = (4 * (v1 + v2 + zeta) / (math.cbrt(v1) + math.cbrt(v2)) ** 3,) * 2
    return pair._replace(parameters=values)


def _departure_tables(pairs: Pairs, components: int) -> list[dict[str, Any]]:
    """For each component, the rows of all pairs, and where it is the first or the second."""
    columns: dict[str, list[float]] = defaultdict(list)
    owners: list[tuple[int, int]] = []
    for key, pair in pairs.items():
        given: dict[str, Any] = {name: value for name, (value, _) in pair.parameters.items()}
        if "departure_n" not in given:
            continue
        rows = len(given["departure_n"]) if isinstance(given["departure_n"], tuple) else -1
        for name in DEPARTURE:
            column = given.get(f"departure_{name}", (0.0,) * rows)
            if not isinstance(column, tuple) or len(column) != rows:
                raise InputError(
                    f"{' + '.join(pair.fluids)}: each departure_ column must be a pair of equal "
                    "lists, and all must have one length"
                )
            scale = given.get("F", 1.0) if name == "n" else 1.0
            columns[f"departure_{name}"] += [scale * value for value in column]
        owners += [key] * rows
    tables = [{name: tuple(column) for name, column in columns.items()} for _ in range(components)]
    for k, table in enumerate(tables if owners else ()):
        table["departure_first"] = tuple(float(a == k) for a, _ in owners)
        table["departure_second"] = tuple(float(b == k) for _, b in owners)
    return tables


def _without_departure(pair: PairRecord) -> PairRecord:
    """Columns that come without coefficients are left for the loader to refuse."""
    moved = {"F", *(f"departure_{name}" for name in DEPARTURE)}
    moved = moved if "departure_n" in pair.parameters else set()
    return pair._replace(parameters={k: v for k, v in pair.parameters.items() if k not in moved})
