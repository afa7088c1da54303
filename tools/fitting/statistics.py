"""How well the data determine the parameters, from the problem linearised at the answer."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.fitting.objective import LOSSES, Objective, Residuals

# A combination of parameters with less effect than this, beside their own, is lost in rounding.
_RANK_TOLERANCE = 1e-9
# Exact data would determine anything that is not lost in rounding; no measurement is this good.
_LEAST_SCATTER = 1e-6


class Statistics(NamedTuple):
    errors: Floats
    """Infinite for a parameter that is free; NaN if there are no points to spare."""
    correlations: Floats
    undetermined: Any
    """Where a parameter is free, or its error exceeds its value."""


def statistics(objective: Objective, residuals: Residuals, values: Floats) -> Statistics:
    weighted, jacobian = objective.squares(residuals)
    used = ~residuals.failed & (objective.weights > 0)
    # A robust loss takes weight from the outliers, by its slope at each.
    squares = (weighted[used] / objective.loss_scale) ** 2 + 1e-8
    loss = LOSSES[objective.loss]
    roots = np.sqrt(abs(loss(squares * 1.001) - loss(squares)) / (0.001 * squares))
    weighted, jacobian = roots * weighted[used], roots[:, None] * jacobian[used]

    count = len(values)
    norms = np.linalg.norm(jacobian, axis=0)
    norms[norms == 0] = 1.0
    padded = np.vstack([jacobian / norms, np.zeros((count, count))])
    _, strengths, combinations = np.linalg.svd(padded, full_matrices=False)
    felt = strengths > _RANK_TOLERANCE
    free = np.linalg.norm(combinations[~felt], axis=0) > 1e-4
    spread = combinations[felt] / strengths[felt, None] / norms
    covariance = spread.T @ spread
    sensitivity = np.where(free, np.inf, np.sqrt(np.diag(covariance)))

    spare = len(weighted) - np.count_nonzero(felt)
    scatter = np.sqrt(weighted @ weighted / spare) if spare else np.nan
    least = _LEAST_SCATTER * np.sqrt(objective.weights.mean())
    with np.errstate(invalid="ignore"):
        errors = np.where(free, np.inf, scatter * sensitivity)
    lost = free | free[:, None]
    correlations = np.where(lost, np.nan, covariance / np.outer(sensitivity, sensitivity))
    correlations = np.clip(correlations, -1, 1)
    return Statistics(errors, correlations, np.fmax(scatter, least) * sensitivity > abs(values))
