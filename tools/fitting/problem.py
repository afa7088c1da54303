"""What a search sees of a fit: the residuals as a function of the values that vary."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.common.status import Status
from eosgen.fitting import liquids
from eosgen.fitting.comparison import scale
from eosgen.fitting.objective import PENALTY, Objective, Residuals
from eosgen.fitting.phase import Trial
from eosgen.fitting.prediction import by_differences, differences, evaluate, has_kernel
from eosgen.fitting.properties import kernel_order
from eosgen.fitting.vapor_pressures import VaporPressures
from eosgen.fitting.varied import Varied, moved
from eosgen.measurements.data import Series, series_of

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

Part = tuple[Floats, Floats | float, Floats]
"""A series' scaled values, the penalties where there are none, and the gradient of both."""


class Searchable(Protocol):
    """The bounds are those of `varied`."""

    @property
    def varied(self) -> Sequence[Varied]: ...
    @property
    def objective(self) -> Objective: ...
    @property
    def max_evaluations(self) -> int: ...
    def residuals(self, values: Sequence[float]) -> Residuals: ...


@dataclass(frozen=True)
class Problem:
    """All that a worker needs to fit one fluid or one mixture."""

    eos: EquationOfState
    varied: Sequence[Varied]
    objective: Objective
    max_evaluations: int
    kappa0: float = 0.0
    """That of the surface tension, unless it varies."""

    def trial(self, values: Sequence[float]) -> Trial:
        outside = (v for each, v in zip(self.varied, values, strict=True) if each.is_outside)
        eos = moved(self.eos, self.varied, values)
        return Trial(eos, self._own, self._order, float(next(outside, self.kappa0)))

    def residuals(self, values: Sequence[float]) -> Residuals:
        trial = None
        parts: list[Part] = []
        for series, direct in zip(self.objective.data, self._direct, strict=True):
            if direct:
                p, jacobian = direct(values)
                if np.isfinite(jacobian.sum()):
                    parts.append((p / series.value, PENALTY, jacobian.T / series.value))
                    continue
            trial = trial or self.trial(values)
            parts.append(self._with_kappa0(trial, series, _linearised(trial, series)))
        return self.objective.joined(parts)

    @functools.cached_property
    def _own(self) -> list[Varied]:
        return [each for each in self.varied if not each.is_outside]

    @functools.cached_property
    def _order(self) -> int:
        return max(kernel_order(Trial(self.eos), name) for name in self.objective.data.properties)

    @functools.cached_property
    def _direct(self) -> list[VaporPressures | None]:
        """Vapour pressures take so little time that making a model for each set would dominate."""
        suits = len(self._own) == len(self.varied) and has_kernel(Trial(self.eos, self.varied))
        labels = [each.label for each in self.varied]
        return [
            VaporPressures(self.eos, series.T, labels, order=self._order)
            if suits and series.property == "p_sat"
            else None
            for series in self.objective.data
        ]

    def _with_kappa0(self, trial: Trial, series: Series, part: Part) -> Part:
        ratio, penalty, gradient = part
        for row in (k for k, each in enumerate(self.varied) if each.is_outside):
            slope = np.nan_to_num(ratio / (trial.kappa0 - 1)) * (
                series.property == "surface_tension"
            )
            gradient = np.insert(gradient, row, slope, axis=0)
        return ratio, penalty, gradient


def _linearised(trial: Trial, series: Series) -> Part:
    value, gradient, status = evaluate(trial, series)
    solved = ~np.isnan(value)
    if not np.isfinite(gradient[:, solved]).all():
        # At the edge of a domain, such as the square root of a zero association volume.
        gradient = np.where(np.isfinite(gradient), gradient, by_differences(trial, series).gradient)
    gradient = gradient / scale(series)
    penalty = np.full(len(series), PENALTY)
    # A penalty that grows with the distance from a solution leads back to sets that have one.
    if (too_hot := status == Status.SUPERCRITICAL).any():
        Tc, slopes, _ = by_differences(trial, series_of("Tc", np.nan))
        penalty[too_hot] *= np.nan_to_num(series.T[too_hot] / Tc, nan=1.0)
        gradient[:, too_hot] = -penalty[too_hot] * slopes / Tc
    if series.property == "x_lle" and (miscible := status == Status.SINGLE_PHASE).any():
        T, p = series.T[miscible], series.p[miscible]
        with np.errstate(all="ignore"):
            stability, slopes = differences(trial, lambda at: liquids.least_stable(at.eos, T, p)[0])
        penalty[miscible] *= 1 + np.minimum(stability, 1e3)
        gradient[:, miscible] = PENALTY * slopes
    return value / scale(series), penalty, np.nan_to_num(gradient, posinf=0.0, neginf=0.0)
