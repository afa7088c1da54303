"""The generated derivatives of alphar in the parameters, at a given T, rho and x."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from eosgen.common.arrays import Errors
from eosgen.eos import internals
from eosgen.errors import InputError
from eosgen.fitting.varied import Varied, resolve
from eosgen.native import batch
from eosgen.native.batch import Outcome
from eosgen.results.derivatives import Derivatives, collect

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

MAX_ORDER = 4


def parameter_derivatives(
    eos: EquationOfState,
    T: ArrayLike,
    rho: ArrayLike,
    x: ArrayLike | None = None,
    *,
    wrt: Iterable[str],
    order: int = 2,
    errors: Errors = "raise",
) -> dict[str, Derivatives]:
    """For each parameter in `wrt`, the derivative in it of every ``Arxy`` with x + y <= `order`.

    A mixture's also have ``.Ar00_x``, for the derivative of alphar in each mole fraction. Its
    parameters are named as in ``m[0]`` and ``k_ij[0,1]``; a symmetric pair moves as one.
    """
    if order not in range(MAX_ORDER + 1):
        raise InputError(f"order must be a whole number from 0 to {MAX_ORDER}, not {order!r}")
    varied = resolve(eos, wrt)
    if not varied:
        raise InputError("wrt must name at least one parameter")
    outcome, ranks = run(eos, varied, ("parameters", operator.index(order)), T, rho, x)
    outcome.check(errors, internals(eos).explain)
    result = {}
    for each, rows in zip(varied, by_direction(outcome, varied)[1:], strict=True):
        slopes = batch.split(rows, ranks, eos.n_components)
        by_composition = slopes.pop("Ar00_x", None)
        result[each.label] = collect(slopes, outcome, errors)
        if by_composition is not None:
            vars(result[each.label])["Ar00_x"] = by_composition
    return result


def run(
    eos: EquationOfState,
    varied: Sequence[Varied],
    request: tuple[str, int],
    T: ArrayLike,
    rho: ArrayLike,
    x: ArrayLike | None = None,
) -> tuple[Outcome, Mapping[str, int]]:
    """A kernel's values and their slopes in each parameter; and the values' names and ranks."""
    routine, ranks = internals(eos).compiled.along(request, [each.direction for each in varied])
    return routine(T=T, rho=rho, x=x), ranks


def by_direction(outcome: Outcome, varied: Sequence[Varied]) -> Any:
    """The values, and then the slopes in each parameter, each with the axes (quantity, ...)."""
    rows, *shape = outcome.values.shape
    return outcome.values.reshape(1 + len(varied), rows // (1 + len(varied)), *shape)
