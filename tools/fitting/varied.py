"""The parameters that vary: ``sigma``, ``m[1]``, ``k_ij`` or ``k_ij[0,2]``; a row comes last."""

from __future__ import annotations

import functools
import math
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eosgen.common.manifest import ParameterInfo
from eosgen.eos import internals
from eosgen.errors import InputError
from eosgen.fluids.parameters import check_names
from eosgen.native.model_code import ModelCode

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

_ENTRY = re.compile(r"(.+?)\s*\[\s*(\d+\s*(?:,\s*\d+\s*)*)\]")


class Varied(NamedTuple):
    label: str
    name: str
    places: tuple[tuple[int, ...], ...]
    """The entries of the parameter that move together."""
    direction: tuple[float, ...]
    """The same, as a parameter vector of ones and zeros."""
    unit: str
    lower: float
    upper: float
    never_negative: bool
    """By the model's own bounds."""
    start: float | None = None
    """Only for a coefficient that is none of the model's parameters."""

    @property
    def is_outside(self) -> bool:
        return self.start is not None

    def value(self, eos: EquationOfState) -> float:
        if self.start is not None:
            return self.start
        return float(np.asarray(eos.parameters[self.name])[self.places[0]])


def coefficient(name: str, start: float, upper: float = math.inf) -> Varied:
    return Varied(name, name, (), (), "", -math.inf, upper, False, start)


def resolve(
    eos: EquationOfState, labels: str | Iterable[str], kappa0: float | None = None
) -> tuple[Varied, ...]:
    """`labels` is a list, or one text with commas between them.

    With a start for `kappa0`, that of the surface tension may be among them.
    """
    if isinstance(labels, str):
        labels = [label for label in re.split(r",(?![^\[]*\])", labels) if label.strip()]
    listed = tuple(labels) if isinstance(labels, Iterable) else (labels,)
    if not all(isinstance(label, str) for label in listed):
        raise InputError(f"parameters are named by a list of strings, not by {labels!r}")
    names = [label.strip() for label in listed]
    if kappa0 is None or "kappa0" not in names or "kappa0" in eos.parameters:
        return _resolve(internals(eos).code, eos.n_components, listed)
    at = names.index("kappa0")
    own = resolve(eos, names[:at] + names[at + 1 :])
    return (*own[:at], coefficient("kappa0", kappa0, upper=1 - 1e-9), *own[at:])


@functools.lru_cache(maxsize=64)
def _resolve(code: ModelCode, components: int, labels: tuple[str, ...]) -> tuple[Varied, ...]:
    varied = tuple(_varied(code, components, label.strip()) for label in labels)
    for k, each in enumerate(varied):
        if any(np.dot(each.direction, earlier.direction) for earlier in varied[:k]):
            raise InputError(f"{each.label} is named twice")
    return varied


def _varied(code: ModelCode, components: int, label: str) -> Varied:
    infos = code.manifest.parameters
    match = None if label in infos else _ENTRY.fullmatch(label)
    name = match[1] if match else label
    check_names(code.manifest, [name])
    info = infos[name]
    index = tuple(map(int, match[2].split(","))) if match else ()

    def rows(of: ParameterInfo) -> tuple[int, ...]:
        return (code.rows[of.table],) if of.table else ()

    if info.table and (not index or index[-1] >= rows(info)[0]):
        raise InputError(
            f"{label!r} names no single value; its last index is one of the "
            f"{rows(info)[0]} rows of its table, counting from 0"
        )
    count = len(index) - bool(info.table)
    places = tuple(each + index[count:] for each in _places(info, index[:count], components, label))
    direction: list[float] = []
    for other in infos.values():
        entries = np.ndindex((components,) * other.rank * (components > 1) + rows(other))
        direction += [float(other is info and entry in places) for entry in entries]
    lower = -math.inf if info.lower is None else info.lower
    upper = math.inf if info.upper is None else info.upper
    lower = max(lower, 0.0) if info.positive else lower
    return Varied(label, name, places, (*direction,), info.unit, lower, upper, lower >= 0)


def _places(
    info: ParameterInfo, index: tuple[int, ...], components: int, label: str
) -> tuple[Any, ...]:
    name, rank = info.name, info.rank
    if rank == 2 and components == 1:
        raise InputError(f"{name} is a pair parameter, and there is only one fluid")
    if not index and (rank == 0 or components == 1):
        return ((),)
    if not index and rank == 2 and components == 2:
        return (0, 1), (1, 0)
    if components == 1 or len(set(index)) != rank or len(index) != rank or max(index) >= components:
        example = name + ("", "[0]", "[0,1]")[rank if components > 1 else 0]
        example += " with the row as a further index" * bool(info.table)
        raise InputError(
            f"{label!r} names no single value; write it as in {example}, "
            f"counting the {components} component(s) from 0"
        )
    return (index, index[::-1]) if rank == 2 and info.symmetric else (index,)


def moved(
    eos: EquationOfState, varied: Sequence[Varied], values: Iterable[float]
) -> EquationOfState:
    changes: dict[str, Any] = {}
    for each, value in zip(varied, values, strict=True):
        if each.is_outside:
            continue
        if each.places == ((),):
            changes[each.name] = float(value)
            continue
        entries = changes.setdefault(each.name, np.array(eos.parameters[each.name]))
        for place in each.places:
            entries[place] = value
    return eos.replace(**changes)
