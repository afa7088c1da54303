"""Minimises a weighted sum of absolute residuals, by linear programs in a trust region.

The sum has a kink wherever a residual is zero, and its minimum usually lies on several. Methods for
smooth functions stall there; a linear program lands on the kinks exactly.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.optimize import linprog

from eosgen.common.arrays import Floats

_FIRST_RADIUS = 0.2
_LEAST_RADIUS = 1e-10
_TOLERANCE = 1e-7


def least_absolute(
    model: Callable[[Floats], tuple[Floats, Floats]],
    x: Floats,
    weights: Floats,
    bounds: tuple[Floats, Floats],
) -> None:
    """`model` gives the residuals and their Jacobian, and keeps the best point that it sees."""
    residuals, jacobian = model(x)
    radius = _FIRST_RADIUS
    while radius > _LEAST_RADIUS and (cost := weights @ abs(residuals)) > 0:
        box = np.maximum(bounds[0] - x, -radius), np.minimum(bounds[1] - x, radius)
        step = _best_step(residuals, jacobian, weights, box)
        promised = cost - weights @ abs(residuals + jacobian @ step)
        if promised <= _TOLERANCE * cost * min(radius, 1.0):
            return
        trial = model(x + step)
        gain = (cost - weights @ abs(trial[0])) / promised
        if gain < 0.75:
            # The kinks curve. Aiming again, with the curvature just seen, stays on them.
            corrected = _best_step(trial[0] - jacobian @ step, jacobian, weights, box)
            again = model(x + corrected)
            if (second := (cost - weights @ abs(again[0])) / promised) > gain:
                step, trial, gain = corrected, again, second
        if gain > 0:
            x, (residuals, jacobian) = x + step, trial
        length = abs(step).max()
        radius = max(radius, 2 * length) if gain > 0.75 else radius if gain > 0.25 else length / 3


def _best_step(
    residuals: Floats, jacobian: Floats, weights: Floats, box: tuple[Floats, Floats]
) -> Floats:
    """Solves the dual program, which has one constraint for each parameter, not for each point."""
    # Scaled so that the solver's absolute tolerances are relative ones.
    size = (weights @ abs(residuals)) / weights.sum() or 1.0
    slopes = weights @ abs(jacobian) / weights.sum()
    units = np.where(slopes > 0, size / np.where(slopes > 0, slopes, 1.0), 0.0)
    lower, upper = (
        np.divide(side, units, out=np.zeros_like(side), where=units > 0) for side in box
    )
    identity, limits = np.eye(len(units)), weights / weights.mean()
    program = linprog(
        np.concatenate([-residuals / size, -lower, upper]),
        A_eq=np.hstack([(jacobian * units / size).T, -identity, identity]),
        b_eq=np.zeros(len(units)),
        bounds=np.vstack([np.stack([-limits, limits], 1), [[0, np.inf]] * (2 * len(units))]),
    )
    if not program.success:
        raise ArithmeticError(program.message)
    return np.asarray(np.clip(program.eqlin.marginals * units, *box))
