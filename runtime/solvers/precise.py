"""Rare questions that the declaration answers in high precision, where the C gives only NaN."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from eosgen.spec.language.model import Model
from eosgen.spec.language.symbols import T, rho, x
from eosgen.spec.precise import Evaluator, Undefined

# The densities of the limit, as powers of two of the maximum density.
_VANISHING = (-200, -400)


class Declared:
    """A declaration with one set of parameters."""

    def __init__(self, model: Model, parameters: Mapping[str, Any], components: int) -> None:
        self._model = model
        defaults = {parameter.name: parameter.default for parameter in model.parameters}
        self._evaluate = Evaluator({**defaults, **parameters}, components)

    def why_undefined(self, temperature: float, density: float, fractions: Sequence[float]) -> str:
        for name, term in self._model.terms.items():
            try:
                self._evaluate(term, {T: temperature, rho: density, x: fractions})
            except Undefined as error:
                return f"in term {name!r}, {error}"
        return "a value leaves the range of a double, or a root was not found"

    def virial(self, n: int, temperature: float, fractions: Sequence[float]) -> float:
        """B_n as the limit of a density derivative; NaN if that has none."""
        context, state = self._evaluate.context, {T: temperature, x: fractions}
        slope = sp.Derivative(self._model.alphar, (rho, n - 1)) / math.factorial(n - 2)
        try:
            scale = self._evaluate(self._model.max_density, state)
            # Terms that cancel may grow as 1/rho, and each derivative divides by rho again.
            with context.workprec(-2 * _VANISHING[-1] + 200 * n):
                densities = (context.ldexp(scale, power) for power in _VANISHING)
                near, nearer = (self._evaluate(slope, {**state, rho: each}) for each in densities)
        except Undefined:
            return math.nan
        natural = scale ** (1 - n)
        if abs(near - nearer) > 1e-9 * (abs(nearer) + natural):
            return math.nan
        return float(nearer) if abs(nearer) > 1e-18 * natural else 0.0
