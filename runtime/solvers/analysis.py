"""Quantities that explain a model's behaviour: its terms' shares, and its critical exponents."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Errors, as_array, unwrapped
from eosgen.common.quantities import R
from eosgen.errors import InputError
from eosgen.results.derivatives import Derivatives
from eosgen.results.state import State

if TYPE_CHECKING:
    from eosgen.solvers.pure_methods import PureMethods

_DISTANCES = (1e-9, 0.5)
_LOG_STEP = 0.02
# Rounding leaves dp/drho over RT five digits at this size.
_LEAST_STIFFNESS = 1e-10


class Share:
    """One term's part of the pressure, of cv and of the squared speed of sound.

    With D = dp/drho/(RT) and N = dp/dT/(rho R), which are sums over terms, the share of w^2 is
    (RT/M) (D_term + N_term N R/cv). The shares of each quantity add up to the whole.
    """

    def __init__(self, state: State, term: Derivatives | None, N: Any) -> None:
        self._state, self._term, self._N = state, term, N

    @property
    def p(self) -> Any:
        """In Pa."""
        return self._state.rho * R * self._state.T * (self._term.Ar01 if self._term else 1.0)

    @property
    def cv(self) -> Any:
        """In J/(mol K)."""
        return -R * self._term.Ar20 if self._term else self._state.cv - self._state.residual.cv

    @property
    def w2(self) -> Any:
        """In m2/s2."""
        state, term = self._state, self._term
        D, N = (2 * term.Ar01 + term.Ar02, term.Ar01 - term.Ar11) if term else (1.0, 1.0)
        return R * state.T / state.molar_mass * (D + N * self._N * R / state.cv)

    def __repr__(self) -> str:
        known = all(gas.cp and gas.molar_mass for gas in self._state._gases)
        names = ("p", "cv", "w2") if known else ("p", "cv") if self._term else ("p",)
        return f"Share({', '.join(f'{name}={getattr(self, name)}' for name in names)})"


def shares(state: State, terms: dict[str, Derivatives]) -> dict[str, Share]:
    N = 1 + sum(term.Ar01 - term.Ar11 for term in terms.values())
    ideal = "ideal gas" if "ideal gas" not in terms else "ideal gas (not the term)"
    return {name: Share(state, term, N) for name, term in {ideal: None, **terms}.items()}


class Exponents(NamedTuple):
    """Slopes in logarithms, at a relative distance from the critical point."""

    alpha: Any
    """Of 1/(residual cv) in T - Tc, at the critical density."""
    beta: Any
    """Of the difference of the coexisting densities in Tc - T."""
    gamma: Any
    """Of dp/drho in T - Tc, at the critical density."""
    delta: Any
    """Of the pressure difference across rhoc (1 +- distance), at Tc, in that distance."""


def exponents(eos: PureMethods, distance: ArrayLike, errors: Errors) -> Exponents:
    t = as_array("distance", distance).astype(float)
    valid = (t >= _DISTANCES[0]) & (t <= _DISTANCES[1])
    if errors == "raise" and not valid.all():
        least, most = _DISTANCES
        raise InputError(f"distance must be from {least:g} to {most:g}, not {t[~valid][0]}")
    t = np.where(valid, t, np.nan)
    critical = eos.critical_point(errors=errors)
    either_side = np.multiply.outer(np.exp([-_LOG_STEP, _LOG_STEP]), t)
    above = eos.derivatives(critical.T * (1 + either_side), critical.rho, errors=errors)
    below = eos.saturation(T=critical.T * (1 - either_side), errors=errors)

    def slope(pair: Any) -> Any:
        with np.errstate(invalid="ignore", divide="ignore"):
            return unwrapped(np.asarray(np.log(pair[1] / pair[0]) / (2 * _LOG_STEP)))

    return Exponents(
        alpha=-slope(above.Ar20),
        beta=slope(below.liquid.rho - below.vapor.rho),
        gamma=slope(_stiffness(above)),
        delta=unwrapped(_delta(eos, critical, t, errors)),
    )


def _stiffness(derivatives: Derivatives) -> Any:
    return 1 + 2 * derivatives.Ar01 + derivatives.Ar02


def _delta(eos: PureMethods, critical: State, reach: Any, errors: Errors) -> Any:
    """From dp/drho alone, which outlasts the pressure difference. Where rounding takes even that,
    the slope has long settled, and is taken as much further out as is needed."""

    def stiffness(reaches: Any) -> Any:
        rho = critical.rho * (1 + np.multiply.outer([-1, 1], reaches))
        return _stiffness(eos.derivatives(critical.T, rho, errors=errors)).mean(axis=0)

    while (lost := (stiffness(reach) < _LEAST_STIFFNESS) & (reach < 0.1)).any():
        reach = np.where(lost, 1.5 * reach, reach)
    nodes, weights = np.polynomial.legendre.leggauss(16)
    mean = stiffness(np.multiply.outer(reach, (1 + nodes) / 2)) @ weights / 2
    return np.asarray(stiffness(reach) / mean)
