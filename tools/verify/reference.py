"""Derivatives of a declaration, by finite differences in high precision."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp

from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import At, Sum
from eosgen.spec.language.symbols import Index, Parameter, T, i, rho, x
from eosgen.spec.language.walk import free_symbols
from eosgen.spec.precise import Evaluator, Undefined
from eosgen.spec.precise.arithmetic import Number
from eosgen.spec.precise.rounding import Rounding
from eosgen.verify.cases import Changes, Point, Quantity


class Steps(NamedTuple):
    bits: int
    """The relative step is 2^-bits, which is also the relative error of a one-sided difference."""
    spare_bits: int
    """Left over after the differences: a double's 53, and room for cancellation."""
    sign: int


USUAL = Steps(72, 192, 1)
SECOND_OPINION = Steps(96, 384, -1)
"""From the other side, so that it disagrees with the usual steps wherever there is a kink."""

# Where a formula is 0/0 at zero density, its limit is taken at 2^this of the maximum density.
_VANISHING = -200
# The spare bits cover densities down to 2^-this of the maximum.
_DILUTION_BITS = 40


class Reference:
    """A declaration with one set of parameters. It never sees the generator's graph.

    With a seed for `rounding`, its operations are no more exact than those of doubles.
    """

    def __init__(
        self,
        model: Model,
        parameters: Mapping[str, Any],
        components: int = 1,
        rounding: int | None = None,
    ) -> None:
        self.model = model
        defaults = {parameter.name: parameter.default for parameter in model.parameters}
        self.parameters = {**defaults, **parameters}
        self.evaluate = (
            Evaluator(self.parameters, components)
            if rounding is None
            else Rounding(self.parameters, components, model.alphar, rounding)
        )

    def derivatives(
        self,
        temperature: float,
        density: float,
        fractions: Sequence[float] | None = None,
        order: int = 2,
        of: sp.Expr | None = None,
    ) -> dict[str, float]:
        """Each Arxy up to `order`, of alphar or of another expression. May raise `Undefined`."""
        point = Point(temperature, density, None if fractions is None else tuple(fractions))
        stencil = Stencil(self, point, order, of)
        quantities = (Quantity(a, b) for a in range(order + 1) for b in range(order + 1 - a))
        return {quantity.name: stencil.derivative(quantity) for quantity in quantities}

    @functools.cached_property
    def gas_constant(self) -> float:
        return float(self.evaluate(self.model.gas_constant, {}))

    def ideal_gas(
        self, temperature: float, density: float, fractions: Sequence[float]
    ) -> list[float]:
        """A00, A10 and A20 of the declared ideal gas, each component filling the whole volume."""
        ideal = self.model.ideal
        index = next((symbol for symbol in free_symbols(ideal) if isinstance(symbol, Index)), i)
        mixed = Sum(x[index] * At(ideal, {rho: x[index] * rho}), index)
        found = self.derivatives(temperature, density, fractions, of=mixed)
        return [found[name] for name in ("Ar00", "Ar10", "Ar20")]

    def max_density(self, point: Point) -> float:
        return float(self.evaluate(self.model.max_density, variables(point)))


def variables(point: Point) -> dict[sp.Symbol, Any]:
    return {T: point.T, rho: point.rho, x: point.x or (1,)}


def is_given(symbol: sp.Symbol) -> bool:
    """Whether a state and the parameters fix it, as they do not a row or a root's unknown."""
    return isinstance(symbol, Parameter) or type(symbol) is Index or symbol in (T, rho, x)


class Stencil:
    """The samples around one point, each taken when a derivative first needs it.

    `order` is the highest that will be asked for. With `adaptive` the precision rises in the
    dilute gas, where declarations cancel as a power of the density.
    """

    def __init__(
        self,
        reference: Reference,
        point: Point,
        order: int,
        of: sp.Expr | None = None,
        steps: Steps = USUAL,
        *,
        adaptive: bool = True,
    ) -> None:
        self._reference, self._point, self._steps = reference, point, steps
        self._expression = reference.model.alphar if of is None else of
        self._context = reference.evaluate.context
        self._step = self._context.ldexp(1, -steps.bits)
        self._samples: dict[object, Number] = {}
        self._precision = steps.spare_bits + order * steps.bits
        if not point.rho and not self._is_defined():
            self._point = point._replace(rho=math.ldexp(reference.max_density(point), _VANISHING))
        if adaptive and self._point.rho:
            dilution = math.frexp(reference.max_density(point))[1] - math.frexp(self._point.rho)[1]
            # In few distinct sizes, since each has its own roots to solve.
            self._precision += 512 * max(0, math.ceil(3 * (dilution - _DILUTION_BITS) / 512))

    def derivative(self, quantity: Quantity, direction: Changes = ()) -> float:
        """`direction` holds the rate of each parameter, for a derivative along them."""
        a, b, components, by_parameters = quantity
        axes = (
            _weights(a),
            _weights(b),
            _weights(by_parameters),
            *[_weights(1)] * len(components),
        )
        with self._context.workprec(self._precision):
            terms = []
            for choice in itertools.product(*axes):
                (m, n, along, *taken), weights = zip(*choice, strict=True)
                raised = tuple(sorted(itertools.compress(components, taken)))
                sample = self._sample(m, n, raised, direction if along else ())
                terms.append(math.prod(weights) * sample)
            sign = self._steps.sign ** (quantity.order - len(components))
            return float(sign * self._context.fsum(terms) / self._step**quantity.order)

    def _is_defined(self) -> bool:
        try:
            self._reference.evaluate(self._expression, variables(self._point))
        except Undefined:
            return False
        return True

    def _sample(self, m: int, n: int, raised: tuple[int, ...], direction: Changes) -> Number:
        key = (m, n, raised, direction)
        if key not in self._samples:
            point, reference, step = self._point, self._reference, self._steps.sign * self._step
            values = {
                T: point.T / (1 + m * step),
                rho: point.rho * (1 + n * step),
                # Always upwards, as a mole fraction may be zero.
                x: [f + raised.count(k) * self._step for k, f in enumerate(point.x or (1,))],
            }
            symbols = {parameter.name: parameter for parameter in reference.model.parameters}
            for name, rate in direction:
                values[symbols[name]] = advanced(reference.parameters[name], rate, step)
            self._samples[key] = reference.evaluate(self._expression, values)
        return self._samples[key]


def advanced(value: Any, rate: Any, step: Number) -> Any:
    """value + rate * step, entry by entry."""
    if isinstance(rate, tuple):
        return tuple(advanced(*pair, step) for pair in zip(value, rate, strict=True))
    return value + rate * step


def _weights(order: int) -> list[tuple[int, int]]:
    """The offsets of a forward difference, each with its weight."""
    return [(k, (-1) ** (order - k) * math.comb(order, k)) for k in range(order + 1)]
