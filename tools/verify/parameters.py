"""Other values for a model's parameters, and directions in which to differentiate along them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.eos import EquationOfState
from eosgen.fluids.parameters import as_tuples
from eosgen.spec.language.symbols import Parameter
from eosgen.spec.precise import Undefined
from eosgen.verify.cases import Changes
from eosgen.verify.reference import advanced, variables
from eosgen.verify.state_space import StateSpace

SPREAD = 0.1
"""How far a parameter is varied: by this fraction of its value, or by this much from zero."""

_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def varied(eos: EquationOfState, draw: Callable[[], float]) -> Changes:
    """Other values near those of `eos`, from numbers that `draw` gives between 0 and 1."""
    changes = []
    for parameter, value in _parameters(eos):
        if parameter.structural:
            continue
        shifts = _rates(parameter, value, lambda: SPREAD * ((2 * draw() + 1) % 2 - 1))
        rounded = np.vectorize(lambda entry: float(f"{entry:.4g}"))(value + shifts)
        if shifts.any():
            moved = np.where(shifts == 0, value, np.clip(rounded, *parameter.bounds))
            changes.append((parameter.name, as_tuples(moved.tolist())))
    return tuple(changes)


def direction(space: StateSpace) -> Changes:
    """A rate for every parameter in which the model has a derivative.

    The rates bear no simple ratio to each other, so that errors in two slopes do not cancel.
    """
    weights = (0.5 + (k * _GOLDEN_RATIO) % 0.5 for k in itertools.count(1))
    rates = []
    for parameter, value in _parameters(space.eos):
        rate = as_tuples(_rates(parameter, value, lambda: next(weights)).tolist())
        if np.any(rate) and (value.all() or not _switches(space, parameter, rate)):
            rates.append((parameter.name, rate))
    return tuple(rates)


def _parameters(eos: EquationOfState) -> Iterator[tuple[Parameter, Floats]]:
    for parameter in eos.model.parameters:
        if (parameter.rank < 2 or eos.n_components > 1) and np.size(eos.parameters[parameter.name]):
            yield parameter, np.array(eos.parameters[parameter.name])


def _rates(parameter: Parameter, value: Floats, weight: Callable[[], float]) -> Floats:
    """A weight times the size of each entry that is free to move both ways."""
    weights = np.array([weight() for _ in range(value.size)]).reshape(value.shape)
    if parameter.rank == 2:
        for a, b in itertools.combinations_with_replacement(range(len(value)), 2):
            weights[b, a] = weights[(a, b) if parameter.symmetric else (b, a)] * (a != b)
    free = (parameter.bounds[0] < value) & (value < parameter.bounds[1])
    return np.asarray(free * weights * np.where(value == 0, 1.0, np.abs(value)))


def _switches(space: StateSpace, parameter: Parameter, rate: Any) -> bool:
    """Whether the declaration differs on the two sides of zero, as under ``kappa > 0``."""
    reference = space.reference
    state, value = variables(space.ordinary()), reference.parameters[parameter.name]
    try:
        below, above = (
            space.tracer.trace(
                reference.model.alphar, {**state, parameter: advanced(value, rate, step)}
            )
            for step in (-1e-20, 1e-20)
        )
    except Undefined:
        return True
    return (below.arms, below.kinks) != (above.arms, above.kinks)
