"""Quantities that explain a model's behaviour: virial coefficients, shares and exponents."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Errors, Values, as_array, unwrapped
from eosgen.common.status import Status
from eosgen.errors import InputError
from eosgen.results.derivatives import Derivatives, collect
from eosgen.results.state import State
from eosgen.solvers.loaded import LoadedModel
from eosgen.solvers.pure import PureSolvers

_DISTANCES = (1e-9, 0.5)
_LOG_STEP = 0.02
# Rounding leaves dp/drho over RT five digits at this size.
_LEAST_STIFFNESS = 1e-10


def virial(
    loaded: LoadedModel, T: ArrayLike, n: int, x: ArrayLike | None, errors: Errors
) -> Values:
    """Where the kernel is 0/0 at zero density, the limit is taken in high precision."""
    _, outcome = loaded.evaluate(("virial", n), T, 0.0, x, "nan")
    values, status = outcome.values[0, ...], outcome.status
    for index in map(tuple, np.argwhere(status == Status.UNDEFINED)):
        point = outcome.point(index)
        values[index] = loaded.declared().virial(n, point["T"], point.get("x", [1.0]))
        status[index] = Status.UNDEFINED if np.isnan(values[index]) else Status.OK
    none = f"B{n} does not exist, as derivative {n - 1} of alphar has no limit at zero density"
    outcome.check(errors, lambda status, _: none if status is Status.UNDEFINED else "")
    return unwrapped(values)


class Share:
    """One term's part of the pressure, of cv and of the squared speed of sound.

    With D = dp/drho/(RT) and N = dp/dT/(rho R), which are sums over terms, the share of w^2 is
    (RT/M) (D_term + N_term N R/cv). The shares of each quantity add up to the whole.
    """

    def __init__(self, state: State, term: Derivatives | None, N: Values, R: float) -> None:
        self._state, self._term, self._N, self._R = state, term, N, R

    @property
    def p(self) -> Values:
        """In Pa."""
        return self._state.rho * self._R * self._state.T * (self._term.Ar01 if self._term else 1.0)

    @property
    def cv(self) -> Values:
        """In J/(mol K)."""
        state, term = self._state, self._term
        return -self._R * term.Ar20 if term else state.cv - state.residual.cv

    @property
    def w2(self) -> Values:
        """In m2/s2."""
        state, term, R = self._state, self._term, self._R
        D, N = (2 * term.Ar01 + term.Ar02, term.Ar01 - term.Ar11) if term else (1.0, 1.0)
        return R * state.T / state.molar_mass * (D + N * self._N * R / state.cv)

    def as_dict(self) -> dict[str, Values]:
        """Those of the three that can be read."""
        known = all(gas.has_cp and gas.molar_mass for gas in self._state._gases)
        names = ("p", "cv", "w2") if known else ("p", "cv") if self._term else ("p",)
        return {name: getattr(self, name) for name in names}

    def __repr__(self) -> str:
        return f"Share({', '.join(f'{name}={value}' for name, value in self.as_dict().items())})"


def shares(state: State, terms: dict[str, Derivatives], R: float) -> dict[str, Share]:
    N = 1 + sum(term.Ar01 - term.Ar11 for term in terms.values())
    ideal = "ideal gas" if "ideal gas" not in terms else "ideal gas (not the term)"
    return {name: Share(state, term, N, R) for name, term in {ideal: None, **terms}.items()}


class Exponents(NamedTuple):
    """Slopes in logarithms, at a relative distance from the critical point."""

    alpha: Values
    """Of 1/(residual cv) in T - Tc, at the critical density."""
    beta: Values
    """Of the difference of the coexisting densities in Tc - T."""
    gamma: Values
    """Of dp/drho in T - Tc, at the critical density."""
    delta: Values
    """Of the pressure difference across rhoc (1 +- distance), at Tc, in that distance."""

    def as_dict(self) -> dict[str, Values]:
        return self._asdict()


def exponents(
    loaded: LoadedModel, solvers: PureSolvers, distance: ArrayLike, errors: Errors
) -> Exponents:
    t = as_array("distance", distance).astype(float)
    valid = (t >= _DISTANCES[0]) & (t <= _DISTANCES[1])
    if errors == "raise" and not valid.all():
        least, most = _DISTANCES
        raise InputError(f"distance must be from {least:g} to {most:g}, not {t[~valid][0]}")
    t = np.where(valid, t, np.nan)
    critical = solvers.critical_point(None, False, errors)
    either_side = np.multiply.outer(np.exp([-_LOG_STEP, _LOG_STEP]), t)
    above = _derivatives(loaded, critical.T * (1 + either_side), critical.rho, errors)
    below = solvers.saturation(critical.T * (1 - either_side), None, errors)

    def slope(pair: Any) -> Any:
        with np.errstate(invalid="ignore", divide="ignore"):
            return unwrapped(np.asarray(np.log(pair[1] / pair[0]) / (2 * _LOG_STEP)))

    return Exponents(
        alpha=-slope(above.Ar20),
        beta=slope(below.liquid.rho - below.vapor.rho),
        gamma=slope(_stiffness(above)),
        delta=unwrapped(_delta(loaded, critical, t, errors)),
    )


def _derivatives(loaded: LoadedModel, T: Any, rho: Any, errors: Errors) -> Derivatives:
    return collect(*loaded.evaluate(None, T, rho, None, errors), errors)


def _stiffness(derivatives: Derivatives) -> Any:
    return 1 + 2 * derivatives.Ar01 + derivatives.Ar02


def _delta(loaded: LoadedModel, critical: State, reach: Any, errors: Errors) -> Any:
    """From dp/drho alone, which outlasts the pressure difference. Where rounding takes even that,
    the slope has long settled, and is taken as much further out as is needed."""

    def stiffness(reaches: Any) -> Any:
        rho = critical.rho * (1 + np.multiply.outer([-1, 1], reaches))
        return _stiffness(_derivatives(loaded, critical.T, rho, errors)).mean(axis=0)

    while (lost := (stiffness(reach) < _LEAST_STIFFNESS) & (reach < 0.1)).any():
        reach = np.where(lost, 1.5 * reach, reach)
    nodes, weights = np.polynomial.legendre.leggauss(16)
    mean = stiffness(np.multiply.outer(reach, (1 + nodes) / 2)) @ weights / 2
    return np.asarray(stiffness(reach) / mean)
