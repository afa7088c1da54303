"""What a fit minimises."""

from __future__ import annotations

import dataclasses
import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import InputError, suggestion
from eosgen.fitting.comparison import scale
from eosgen.measurements.data import CRITICAL, Data, Series

OBJECTIVES = ("least-squares", "global", "lee", "prhot")
LOSSES: dict[str, Callable[[Any], Any]] = {
    "linear": lambda z: z,
    "soft_l1": lambda z: 2 * z / (np.sqrt(1 + z) + 1),
    "huber": lambda z: np.where(z <= 1, z, 2 * np.sqrt(z) - 1),
    "cauchy": np.log1p,
    "arctan": np.arctan,
}
"""SciPy's, as functions of the squared residual."""
PENALTY = 10.0
"""The deviation of a point at which the model has no value."""
USUAL_UNCERTAINTY = 0.01
"""That of a point that states none."""

_EXPONENTIAL = ("p_sat", "rho", "rho_vapor", "rho_liquid", "pc", "p_bubble", "p_dew", "rho_mixture")


class Residuals(NamedTuple):
    """One entry, or row, for each point."""

    ratio: Floats
    """The model's value over the point's scale; NaN where it has none."""
    deviation: Floats
    """With the penalty where it has none."""
    jacobian: Floats

    @property
    def failed(self) -> Any:
        return np.isnan(self.ratio)


class Objective:
    """Over `data` as `counted` gives them."""

    def __init__(
        self,
        data: Data,
        name: str = "least-squares",
        weights: Mapping[str, float] = {},
        loss: str = "linear",
        loss_scale: float = 0.02,
    ) -> None:
        self.name, self.loss, self.loss_scale = name.lower(), loss, loss_scale
        self._check(weights)
        self.data = data
        self.data._check_names(weights)
        self.property_weights = {key: float(value) for key, value in weights.items()}
        self._scales = np.concatenate([scale(series) for series in self.data])
        self._targets = np.concatenate([series.value for series in self.data]) / self._scales
        self._names = np.concatenate([[series.property] * len(series) for series in self.data])
        self._is_exponential = np.isin(self._names, _EXPONENTIAL)
        # A liquid's pressure at a given density has a valley too narrow to follow from afar.
        self._is_wide = self._names != "p"
        self.weights = np.concatenate([self._weights_of(series) for series in self.data])
        if not self.weights.any():
            raise InputError("every point has the weight zero")

    @property
    def is_absolute(self) -> bool:
        """Whether it sums absolute deviations, and not squared ones."""
        return self.name != "least-squares"

    @property
    def settings(self) -> dict[str, Any]:
        """For a report."""
        return {
            "objective": self.name,
            "loss": self.loss,
            "loss_scale": self.loss_scale,
            "weights": self.property_weights,
            "data": list(dict.fromkeys(series.source for series in self.data)),
            **({"citations": list(self.data.citations)} if self.data.citations else {}),
        }

    def value(self, residuals: Residuals) -> float:
        if self.is_absolute:
            return float(self.weights @ abs(residuals.deviation))
        if self.loss == "linear":
            return float(self.weights @ residuals.deviation**2 / len(self.weights))
        squares = self.weights * (residuals.deviation / self.loss_scale) ** 2
        return float(self.loss_scale**2 * LOSSES[self.loss](squares).mean())

    def joined(self, parts: Sequence[tuple[Floats, Any, Floats]]) -> Residuals:
        """From each series' scaled values, its penalties where there are none, and its gradient."""
        ratio = np.concatenate([part[0] for part in parts])
        deviation = ratio - self._targets
        if (failed := np.isnan(ratio)).any():
            penalties = [np.broadcast_to(penalty, own.shape) for own, penalty, _ in parts]
            deviation[failed] = np.concatenate(penalties)[failed]
        return Residuals(ratio, deviation, np.concatenate([part[2] for part in parts], axis=1).T)

    def refused(self, parameters: int) -> Residuals:
        """For a parameter set that the model does not take at all."""
        nothing = np.full(len(self.weights), np.nan)
        return Residuals(nothing, nothing, np.zeros((len(nothing), parameters)))

    def squares(self, residuals: Residuals) -> tuple[Floats, Floats]:
        """The weighted residuals and their Jacobian."""
        roots = np.sqrt(self.weights)
        return roots * residuals.deviation, roots[:, None] * residuals.jacobian

    def rough_squares(self, residuals: Residuals) -> tuple[Floats, Floats]:
        """Likewise, but nearly linear far from the answer, where pressures are out by decades."""
        logarithmic = self._is_exponential & (residuals.ratio > 0)
        ratio = np.where(logarithmic, residuals.ratio, 1.0)
        deviation = np.where(logarithmic, np.log(ratio), residuals.deviation)
        roots = np.sqrt(self.weights) * np.where(residuals.failed, PENALTY, self._is_wide)
        return roots * deviation, (roots / ratio)[:, None] * residuals.jacobian

    def _weights_of(self, series: Series) -> Floats:
        weights = series.weight * self.property_weights.get(series.property, 1.0)
        if self.name == "lee" and series.property in CRITICAL:
            weights = weights / len(CRITICAL)
        if self.is_absolute:
            return np.asarray(weights / np.count_nonzero(self._names == series.property))
        relative = np.nan_to_num(series.uncertainty / scale(series), nan=USUAL_UNCERTAINTY)
        return np.asarray(weights * (USUAL_UNCERTAINTY / relative) ** 2)

    def _check(self, weights: Mapping[str, float]) -> None:
        for kind, name, known in (
            ("objective", self.name, OBJECTIVES),
            ("loss", self.loss, LOSSES),
        ):
            if name not in known:
                raise InputError(
                    f"the {kind} is one of {', '.join(known)}, not {name!r}."
                    f"{suggestion(name, known)}"
                )
        if self.is_absolute and self.loss != "linear":
            raise InputError(f"a loss goes with least squares; {self.name!r} is robust as it is")
        if not isinstance(self.loss_scale, numbers.Real) or not 0 < self.loss_scale < math.inf:
            raise InputError(f"loss_scale must be a positive number, not {self.loss_scale!r}")
        for name, weight in weights.items():
            if not isinstance(weight, numbers.Real) or not 0 <= float(weight) < math.inf:
                raise InputError(f"the weight of {name} must be zero or more, not {weight!r}")


def counted(data: Data, objective: str) -> Data:
    """ "prhot" takes each PVT point also as a pressure at T and rho, and a T at p and rho."""
    if objective.lower() != "prhot":
        return data
    pvt = [series for series in data if series.property == "rho"]
    if not pvt:
        raise InputError("the objective 'prhot' needs densities at given T and p")
    more = (
        dataclasses.replace(series, property=name, value=value, rho=series.value)
        for series in pvt
        for name, value in (("p", series.p), ("T", series.T))
    )
    return data + Data(tuple(more))
