"""Checks parameter values against a model's manifest, and packs them for its C."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eosgen.common.arrays import as_array
from eosgen.common.manifest import Manifest, ParameterInfo
from eosgen.errors import InputError, suggestion
from eosgen.fluids import columns

MAX_COMPONENTS = 200

Values = Mapping[str, Any]
"""A float for each parameter; in a mixture, a tuple by component, or nested ones by pair.
In a table's column, a tuple by row stands in the place of each float."""


def check_names(manifest: Manifest, names: Iterable[str], options: Iterable[str] = ()) -> None:
    known = manifest.parameters
    for name in names:
        if name not in known:
            raise InputError(
                f"{manifest.name} has no parameter {name!r}."
                f"{suggestion(name, [*known, *options])} "
                f"Its parameters are: {', '.join(known) or 'none'}"
            )


def count_components(manifest: Manifest, given: Values) -> int:
    """The length of the lists among the values, or 1 if there are none."""
    lengths = {}
    for name, value in given.items():
        info = manifest.parameters[name]
        if info.rank and columns.is_nested(value) if info.table else as_array(name, value).ndim:
            lengths[name] = len(value)
    if len(set(lengths.values())) > 1:
        listed = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise InputError(f"the parameters disagree on the number of components: {listed}")
    return next(iter(lengths.values()), 1)


def check_components(manifest: Manifest, count: int) -> None:
    if count > 1 and not manifest.mixtures:
        raise InputError(f"{manifest.name} has no mixing rules, so it takes one fluid only")
    if not 1 <= count <= MAX_COMPONENTS:
        raise InputError(f"a model takes 1 to {MAX_COMPONENTS} components, not {count}")


def normalise(manifest: Manifest, given: Values, components: int) -> dict[str, Any]:
    """All the parameters, with defaults filled in. A pure fluid has no pair parameters."""
    check_names(manifest, given)
    check_components(manifest, components)
    infos = manifest.parameters.values()
    if missing := [i.name for i in infos if i.default is None and i.name not in given]:
        raise InputError(
            f"{manifest.name} needs a value for {', '.join(missing)}: "
            "give each as a keyword or with --set, or take them from a fluid's set or a file"
        )
    values, filled = {}, columns.fill(manifest, given, components)
    for info in infos:
        name, rank = info.name, info.rank
        value = given.get(name, info.default)
        if info.table:
            value = _checked_column(info, filled[name])
        # A fit sets thousands of plain numbers, so those get by without NumPy.
        elif components == 1 and type(value) is float and (rank < 2 or name not in given):
            _check_bounds(info, value, ())
        else:
            array = _shaped(info, as_array(name, value).astype(float), components)
            for index, entry in np.ndenumerate(array):
                _check_bounds(info, float(entry), index if components > 1 else ())
            value = as_tuples(array.tolist() if components > 1 else array.item())
        if components > 1 or rank < 2 or info.table:
            values[name] = value
    return values


def pack(manifest: Manifest, values: Values) -> list[float]:
    """The parameter vector of the C."""
    vector: list[float] = []
    for info in manifest.parameters.values():
        value = values.get(info.name, info.default)
        vector += np.ravel(value).tolist() if isinstance(value, tuple) else [value]
    return vector


def _shaped(info: ParameterInfo, value: NDArray[Any], components: int) -> NDArray[Any]:
    name, rank, default = info.name, info.rank, info.default
    shape = (components,) * rank
    if rank == 2 and not value.ndim and (components == 2 or value == default):
        value = np.where(np.eye(components), default or 0.0, value)
    elif rank < 2 and (not value.ndim or value.size == components == 1):
        value = np.full(shape, value.item())
    if value.shape != shape:
        wanted = [
            "one number",
            f"one number for each of {components} components",
            f"a {components} by {components} matrix"
            if components > 1
            else "left out for one fluid",
        ][rank]
        raise InputError(f"{name} must be {wanted}; got {value.tolist()}")
    if rank == 2:
        _check_pairs(info, value)
    return value


def _checked_column(info: ParameterInfo, column: NDArray[Any]) -> Any:
    if info.rank == 2:
        _check_pairs(info, column if column.ndim > 1 else column[None, None])
    for index, entry in np.ndenumerate(column):
        _check_bounds(info, float(entry), index)
    return as_tuples(column.tolist())


def _check_pairs(info: ParameterInfo, value: NDArray[Any]) -> None:
    name, diagonal = info.name, value.diagonal().T
    if (diagonal != info.default).any():
        raise InputError(f"the diagonal of {name} must be {info.default}; got {diagonal.tolist()}")
    if info.symmetric and not np.array_equal(value, value.swapaxes(0, 1), equal_nan=True):
        raise InputError(f"{name} must be symmetric; got {value.tolist()}")


def _check_bounds(info: ParameterInfo, value: float, index: Sequence[int]) -> None:
    lower, upper = info.lower, info.upper
    if not math.isfinite(value):
        wanted = "finite"
    elif info.positive and value <= 0:
        wanted = "positive"
    elif (lower is not None and value < lower) or (upper is not None and value > upper):
        limits = (("at least", lower), ("at most", upper))
        wanted = " and ".join(f"{word} {bound:g}" for word, bound in limits if bound is not None)
    else:
        return
    place = f"{info.name}{list(index) or ''}"
    raise InputError(f"{place} must be {wanted}, not {value} {info.unit}".strip())


def as_tuples(value: float | Sequence[Any]) -> Any:
    """Nested lists in the form of `eos.parameters`."""
    return tuple(map(as_tuples, value)) if isinstance(value, Sequence) else value
