"""Checks the properties that the solvers build from the derivatives."""

from __future__ import annotations

import contextlib
import math
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from eosgen.errors import ValidityWarning
from eosgen.spec.precise import Undefined
from eosgen.verify.cases import Case, Point, Quantity
from eosgen.verify.comparator import Comparator
from eosgen.verify.findings import Outcome
from eosgen.verify.identities import STATES

# Of central differences in doubles: the step, and what they are good for.
_STEP, _DIFFERENCE_TOLERANCE = 1e-5, 1e-6

_Pair = tuple[str, Any, Any]
"""The name of a property, its value and the value that it should have, both without a unit."""


def properties(comparator: Comparator) -> Outcome:
    """`eos.state` agrees with the reference, and `eos.fugacity` with differences of itself."""
    space, checked = comparator.space(()), 0
    for point in (space.ordinary(*state) for state in STATES[: 1 if space.tabulated else None]):
        quietly = warnings.catch_warnings(action="ignore", category=ValidityWarning)
        with contextlib.suppress(Undefined), quietly:
            pairs = [(pair, comparator.tolerance) for pair in _from_reference(comparator, point)]
            if pairs and point.x:
                pairs += [
                    (pair, _DIFFERENCE_TOLERANCE) for pair in _from_differences(comparator, point)
                ]
            for (name, got, expected), tolerance in pairs:
                if not np.allclose(got, expected, rtol=tolerance, atol=tolerance):
                    return "failed", f"{name} is {got} at {point}, and should be {expected}"
            checked += bool(pairs)
    if not checked:
        return "skipped", "none of the states that were tried is stable"
    return "passed", f"p, u, h, s, cv, cp and ln phi are right at {checked} states"


def _from_reference(comparator: Comparator, point: Point) -> Iterator[_Pair]:
    """Nothing for a state that is not mechanically stable at a positive pressure."""
    if math.isnan(point.rho):
        return
    case, (T, rho, x) = Case(point), point
    orders = ((0, 0), (0, 1), (1, 0), (0, 2), (1, 1), (2, 0))
    Ar00, Ar01, Ar10, Ar02, Ar11, Ar20 = (
        comparator.expected(case, Quantity(*each)) for each in orders
    )
    Z, stiffness = 1 + Ar01, 1 + 2 * Ar01 + Ar02
    if min(Z, stiffness) < 0.01:
        return
    reference = comparator.space(()).reference
    state, R = comparator.eos.state(T=T, rho=rho, x=x, errors="nan"), reference.gas_constant
    yield "p/(rho R T)", state.p / (rho * R * T), Z
    yield "the residual u/RT", state.residual.u / (R * T), Ar10
    yield "the residual h/RT", state.residual.h / (R * T), Ar10 + Ar01
    yield "the residual s/R", state.residual.s / R, Ar10 - Ar00
    yield "the residual cv/R", state.residual.cv / R, -Ar20
    yield "the residual cp/R", state.residual.cp / R, (Z - Ar11) ** 2 / stiffness - Ar20 - 1
    yield "ln phi", state.ln_phi, residual_potentials(comparator, point) - math.log(Z)
    if reference.model.ideal is not None:
        A00, A10, A20 = reference.ideal_gas(T, rho, x or [1.0])
        yield "the ideal gas's u/RT", (state.u - state.residual.u) / (R * T), A10
        yield "the ideal gas's s/R", (state.s - state.residual.s) / R, A10 - A00
        yield "the ideal gas's cv/R", (state.cv - state.residual.cv) / R, -A20


def residual_potentials(comparator: Comparator, point: Point) -> Any:
    """The reference's residual mu/RT at this T and rho: one number, or one for each component."""
    case, x = Case(point), point.x
    total = sum(comparator.expected(case, Quantity(0, b)) for b in (0, 1))
    if x is None:
        return total
    slopes = np.array([comparator.expected(case, Quantity(0, 0, (k,))) for k in range(len(x))])
    return total + slopes - slopes @ x


def _from_differences(comparator: Comparator, point: Point) -> Iterator[_Pair]:
    """Along a step in T, in rho and in one amount, ln phi changes as its derivatives say."""
    eos, (T, rho, fractions) = comparator.eos, point
    x = np.array(fractions)
    slopes = eos.fugacity(T=T, rho=rho, x=x, errors="nan")
    yield "the Gibbs-Duhem sum", x @ slopes.d_dn, 0.0
    for name, (dT, drho, dn) in zip(("T", "rho", "n"), _STEP * np.eye(3), strict=True):
        dx = dn * (np.eye(len(x))[0] - x)
        before, after = (
            eos.state(T=T * (1 + s * dT), rho=rho * (1 + s * drho), x=x + s * dx, errors="nan")
            for s in (-1, 1)
        )
        by_slopes = slopes.d_dT * T * dT + slopes.d_dp * (after.p - before.p) / 2 + slopes.d_dn @ dx
        change = (after.ln_phi - before.ln_phi) / 2
        yield f"the slope of ln phi along {name}", by_slopes / _STEP, change / _STEP
