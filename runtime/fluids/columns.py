"""The parameters that are columns of a table: from lists of any length to full arrays."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import Floats, as_array
from eosgen.common.manifest import Manifest, ParameterInfo, Structure
from eosgen.errors import InputError

_Entries = dict[tuple[int, ...], Floats]
"""For each component or pair, its rows, or one number for all of them."""


def is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or bool(getattr(value, "ndim", 0))


def is_nested(value: Any) -> bool:
    return is_list(value) and any(map(is_list, value))


def fill(manifest: Manifest, given: Mapping[str, Any], components: int) -> dict[str, Floats]:
    """Every column, with the rows on its last axis. A pure fluid's has no other."""
    filled = {}
    for table in manifest.tables:
        infos = [info for info in manifest.parameters.values() if info.table == table]
        columns = {i: _entries(i, given.get(i.name, i.default), components) for i in infos}
        length = _length(table, columns)
        for info, entries in columns.items() if length is None else ():
            if any(rows != info.default for rows in entries.values()):
                raise InputError(f"give a list for {info.name}, with a number for each row")
        for info, entries in columns.items():
            filled[info.name] = _padded(info, entries, components, length or 0)
    return filled


def lengths(manifest: Manifest, values: Mapping[str, Any]) -> dict[str, int]:
    """The number of rows in each table, from values that are complete."""
    infos = manifest.parameters.values()
    return {info.table: np.shape(values[info.name])[-1] for info in infos if info.table}


def structure(manifest: Manifest, values: Mapping[str, Any]) -> Structure:
    return {name: values[name] for name, info in manifest.parameters.items() if info.structural}


def _entries(info: ParameterInfo, value: Any, components: int) -> _Entries:
    rank = info.rank if components > 1 else 0
    if rank == 2 and components == 2 and not is_nested(value):
        value = [[info.default, value], [value, info.default]]
    elif info.rank == components == 1 and is_nested(value) and len(value) == 1:
        value = value[0]
    entries = {}
    for index in np.ndindex((components,) * rank):
        entry = value
        for k in index if is_list(value) else ():
            fits = is_list(entry) and len(entry) == components
            entry = entry[k] if fits else [[]]
        if is_nested(entry):
            each = ("", f", for each of {components} components", ", for each pair, in a matrix")
            raise InputError(
                f"{info.name} must be a list of numbers{each[rank]}; got {value!r:.80}"
            )
        entries[index] = as_array(info.name, entry).astype(float)
    return entries


def _length(table: str, columns: Mapping[ParameterInfo, _Entries]) -> int | None:
    """Lists must agree for each component or pair, and the columns in their longest lists."""
    counts: dict[tuple[int, ...] | None, dict[str, int]] = {}
    for info, entries in columns.items():
        for index, rows in entries.items():
            if rows.ndim:
                counts.setdefault(index, {})[f"{info.name}{list(index) or ''}"] = len(rows)
                longest = counts.setdefault(None, {})
                longest[info.name] = max(len(rows), longest.get(info.name, 0))
    for found in counts.values():
        if len(set(found.values())) > 1:
            listed = ", ".join(f"{name} has {count}" for name, count in found.items())
            raise InputError(f"the columns of the table {table!r} differ in length: {listed}")
    return max(counts[None].values()) if counts else None


def _padded(info: ParameterInfo, entries: _Entries, components: int, length: int) -> Floats:
    shape: Sequence[int] = (components,) * info.rank if components > 1 else ()
    column = np.full((*shape, length), np.nan if info.default is None else info.default)
    for index, rows in entries.items():
        if rows.ndim and len(rows) < length and info.default is None:
            raise InputError(
                f"{info.name}{list(index)} has {len(rows)} of {length} rows, "
                "and no default for the rest"
            )
        column[index][: len(rows) if rows.ndim else None] = rows
    return column
