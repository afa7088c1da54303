"""One phase whose state moves with the parameters, and its properties with their rates."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.eos import internals
from eosgen.fitting import slopes
from eosgen.fitting.dual import Dual
from eosgen.fitting.varied import Varied
from eosgen.native import batch

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState


class Trial(NamedTuple):
    """A parameter set, and the parameters in which it is differentiated."""

    eos: EquationOfState
    varied: Sequence[Varied] = ()
    least_order: int = 0
    """A fit asks for the highest order that it needs throughout, and so compiles one kernel."""
    kappa0: float = 0.0
    """The coefficient of the surface tension."""


class Phase:
    """States at T, rho and x, whose ``Arxy`` up to `order` have rates.

    `warming` and `compression` are the rates of ln T and ln rho, and `mixing` those of the mole
    fractions. They may have further directions after the parameters', for unknowns.
    """

    def __init__(
        self,
        trial: Trial,
        order: int,
        T: Floats,
        rho: Floats,
        x: Floats | None = None,
        *,
        compression: Any = None,
        warming: Any = None,
        mixing: Sequence[Any] = (),
    ) -> None:
        self._trial, self._order, self._state = trial, order, (T, rho, x)
        self.x = x
        self._warming, self._compression, self.mixing = warming, compression, mixing
        motions = [each for each in (compression, warming) if each is not None]
        self._still = np.zeros((len(motions[0] if motions else trial.varied), len(T)))
        self.T = Dual(T, self._still if warming is None else T * warming)
        self.rho = Dual(rho, self._still if compression is None else rho * compression)

    def Ar(self, a: int, b: int) -> Dual:
        name = f"Ar{a}{b}"
        value = self._value(name)
        rates = self._direct(name)
        if not self._trial.varied:
            return Dual(value, rates)
        if self._warming is not None:
            rates = rates - (a * value + self._value(f"Ar{a + 1}{b}")) * self._warming
        if self._compression is not None:
            rates = rates + (b * value + self._value(f"Ar{a}{b + 1}")) * self._compression
        for k, rate in enumerate(self.mixing):
            rates = rates + self._by_composition[f"{name}_x"][:, k] * rate
        return Dual(value, rates)

    @property
    def p(self) -> Dual:
        return self._trial.eos.gas_constant * self.T * self.rho * (1 + self.Ar(0, 1))

    @property
    def h_residual(self) -> Dual:
        return self._trial.eos.gas_constant * self.T * (self.Ar(1, 0) + self.Ar(0, 1))

    @property
    def stiffness(self) -> Dual:
        """(dp/drho)/(RT)."""
        return 1 + 2 * self.Ar(0, 1) + self.Ar(0, 2)

    @property
    def thermal_pressure(self) -> Dual:
        """(dp/dT)/(R rho)."""
        return 1 + self.Ar(0, 1) - self.Ar(1, 1)

    def residual_potentials(self) -> list[Dual]:
        """Each component's residual chemical potential at T and V, over RT."""
        common, x = self.Ar(0, 0) + self.Ar(0, 1), self._state[2]
        if x is None:
            return [common]
        slopes = [self._composition_slope(k) for k in range(x.shape[1])]
        moving = self.mixing or [0.0] * len(slopes)
        mean = sum(Dual(x[:, k], moving[k]) * slope for k, slope in enumerate(slopes))
        return [common + slope - mean for slope in slopes]

    def _composition_slope(self, k: int) -> Dual:
        """The derivative of alphar in mole fraction k."""
        known = self._by_composition
        rates = self._direct("Ar00_x", k) + known["Ar01_x"][:, k] * self._compression
        for other, rate in enumerate(self.mixing):
            rates = rates + known["Ar00_xx"][:, k, other] * rate
        return Dual(known["Ar00_x"][:, k], rates)

    def _direct(self, name: str, *component: int) -> Floats:
        """The rates at a fixed state."""
        rates = self._still.copy()
        for row, named in enumerate(self._by_parameter[1:]):
            rates[row] = named[name][(..., *component)]
        return rates

    def _value(self, name: str) -> Any:
        known = self._by_parameter[0] if self._by_parameter else {}
        return known[name] if name in known else getattr(self._next_order, name)

    @functools.cached_property
    def _by_parameter(self) -> list[dict[str, Any]]:
        """The values, and then their slopes in each parameter."""
        eos, varied, least_order, _ = self._trial
        if not varied:
            return []
        request = ("parameters", max(self._order, least_order))
        outcome, ranks = slopes.run(eos, varied, request, *self._state)
        directions = slopes.by_direction(outcome, varied)
        return [batch.split(rows, ranks, eos.n_components) for rows in directions]

    @functools.cached_property
    def _next_order(self) -> Any:
        order = max(2, self._order + bool(self._trial.varied))
        return self._trial.eos.derivatives(*self._state, order=order, errors="nan")

    @functools.cached_property
    def _by_composition(self) -> dict[str, Any]:
        return internals(self._trial.eos).evaluate(("composition", 2), *self._state, "nan")[0]
