"""The landmarks of one model with one set of parameters, by which states are aimed."""

from __future__ import annotations

import contextlib
import functools
import math
from collections.abc import Sequence

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.eos import EquationOfState, internals
from eosgen.errors import InputError
from eosgen.spec.language import symbols, walk
from eosgen.spec.language.nodes import Rewrite
from eosgen.spec.language.root import System
from eosgen.spec.precise import Undefined
from eosgen.spec.precise.tracer import Tracer
from eosgen.verify.cases import Point
from eosgen.verify.reference import Reference, is_given, variables

Fractions = tuple[float, ...] | None

NEAR_CRITICAL = 1.001
"""The reduced temperature that all checks share where each new one is costly."""

_TEMPERATURES = np.geomspace(1e-3, 1e6, 91)
_PACKINGS = np.linspace(0.01, 0.5, 50)
_FORM_STATES = ((1.0, 0.2), (0.3, 0.5), (0.5, 1e-6), (3.0, 0.8), (0.7, 0.01))
_ROOM_TEMPERATURE = 300.0


class StateSpace:
    """The compiled code helps to find the landmarks that serve only for aiming."""

    def __init__(self, eos: EquationOfState) -> None:
        self.eos = eos
        self.reference = Reference(eos.model, eos.parameters, eos.n_components)
        self.tracer = Tracer(self.reference.parameters, eos.n_components)
        self.max_order: int | None = internals(eos).manifest.max_order
        self.tabulated = self.max_order is not None
        """Whether each new temperature costs the reference a recursion on a grid."""
        self.critical_point = functools.cache(self._find_critical_point)
        self.few_compositions = False
        self.rounded_reference = functools.cache(
            functools.partial(Reference, eos.model, eos.parameters, eos.n_components)
        )
        """Takes a seed, and gives a reference with rounding errors of its own."""

    def take_shortcuts(self) -> None:
        """Spares the reference the roots that take most of its time.

        A pure fluid uses closed forms that equal its mixing rules, such as that of association. A
        mixture that has a root to solve at each composition keeps to a few of them.
        """
        parts = list(walk.postorder([self.eos.model.alphar], walk.contents))
        if self.eos.n_components > 1:
            state = {symbols.T, symbols.rho, symbols.x}
            roots = (part.symbols for part in parts if isinstance(part, System))
            self.few_compositions = any(s & state == {symbols.x} for s in roots)
            return
        scale = self._thermal_scale(None)
        points = (self.point(reduced * scale, packing) for reduced, packing in _FORM_STATES)
        states = [variables(point) for point in points if math.isfinite(point.rho)]
        for part in parts:
            if isinstance(part, Rewrite) and part.pure and all(map(is_given, part.symbols)):
                self.reference.evaluate.trust_if_equal(part, states)

    @property
    def even(self) -> Fractions:
        """The equimolar composition."""
        return self.composition([1.0] * self.eos.n_components)

    def composition(self, amounts: Sequence[float]) -> Fractions:
        return None if len(amounts) == 1 else tuple(each / sum(amounts) for each in amounts)

    def temperature(self, fractions: Fractions = None) -> float:
        """The scale of temperature: the mean of the components' critical ones, if they have any."""
        weights = fractions or self.even or (1.0,)
        return float(np.dot(weights, self._pure_temperatures))

    def point(self, T: float, packing: float, fractions: Fractions = None) -> Point:
        """At a fraction of the maximum density. That is NaN where the model refuses T or x."""
        fractions = fractions or self.even
        most = float(self.eos.max_density(T, fractions, errors="nan"))
        return Point(T, packing * most, fractions)

    def packing(self, point: Point) -> float:
        return point.rho / self.point(point.T, 1.0, point.x).rho

    def ordinary(self, reduced_T: float = 1.2, packing: float = 0.2) -> Point:
        """A harmless state of the equimolar fluid, if the model accepts one like it."""
        point = self.point(reduced_T * self.temperature(), packing)
        return point if math.isfinite(point.rho) else self.point(self.temperature(), packing)

    def is_near_singularity(self, point: Point, in_T: float = 0.01, in_rho: float = 0.1) -> bool:
        """Whether it is within these relative distances of a non-classical critical point."""
        known = self.eos.model.critical_point
        if not known or known.beta == 0.5 or not (centre := self.critical_point(point.x)):
            return False
        return abs(point.T / centre.T - 1) < in_T and abs(point.rho / centre.rho - 1) < in_rho

    def stiffness(self, T: Floats, packings: Floats, fractions: Fractions) -> Floats:
        """dp/drho over RT, with a row for each temperature."""
        limit = self.eos.max_density(T[:, None], fractions, errors="nan")
        found = self.eos.derivatives(T[:, None], limit * packings, fractions, errors="nan")
        return np.asarray(1 + 2 * found.Ar01 + found.Ar02)

    def has_no_values(self) -> bool:
        """Whether the code has no value at any of a wide grid of states."""
        packings = np.concatenate([np.geomspace(1e-9, 1e-2, 15), 1.99 * _PACKINGS])
        return not np.isfinite(self.stiffness(_TEMPERATURES, packings, self.even)).any()

    @functools.cached_property
    def _pure_temperatures(self) -> list[float]:
        alone = map(self.composition, np.eye(self.eos.n_components).tolist())
        return [
            critical.T if (critical := self.critical_point(x)) else self._thermal_scale(x)
            for x in alone
        ]

    def _find_critical_point(self, fractions: Fractions) -> Point | None:
        """Where the loop of the isotherms closes, at fixed composition."""
        if known := self.eos.model.critical_point:
            values = variables(Point(math.nan, math.nan, fractions))
            with contextlib.suppress(Undefined):
                T, rho = (float(self.reference.evaluate(each, values)) for each in known[:2])
                return Point(T, rho, fractions)
        temperatures = _TEMPERATURES
        for _ in range(4):
            stiffness = self.stiffness(temperatures, _PACKINGS, fractions)
            unstable = np.asarray((stiffness < 0).any(axis=1))
            stable = np.asarray(~unstable & np.isfinite(stiffness).any(axis=1))
            closing = np.flatnonzero(unstable[:-1] & stable[1:])
            if not closing.size:
                return None
            row = closing[-1]
            temperatures = np.linspace(temperatures[row], temperatures[row + 1], 9)
        packing = _PACKINGS[np.nanargmin(stiffness[row])]
        return self.point(float(temperatures[0]), float(packing), fractions)

    def _thermal_scale(self, fractions: Fractions) -> float:
        """Where the residual energy is about RT; failing that, near room temperature."""
        limit = self.eos.max_density(_TEMPERATURES, fractions, errors="nan")
        if not np.isfinite(limit).any():
            raise InputError(
                f"{self.eos.name} accepts no temperature that was tried, "
                f"from {_TEMPERATURES[0]:g} to {_TEMPERATURES[-1]:g} K"
            )
        found = self.eos.derivatives(_TEMPERATURES, 0.3 * limit, fractions, errors="nan")
        energy = np.abs(found.Ar10)
        crossing = np.flatnonzero((energy[:-1] > 1) & (energy[1:] <= 1))
        if crossing.size:
            return float(_TEMPERATURES[crossing[-1]])
        accepted = _TEMPERATURES[np.isfinite(limit)]
        return float(np.clip(_ROOM_TEMPERATURE, accepted[0], accepted[-1]))
