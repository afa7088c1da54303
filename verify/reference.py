"""Derivatives of a declaration, by finite differences in high precision."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from eosgen.spec.language.model import Model
from eosgen.spec.language.symbols import T, rho, x
from eosgen.spec.precise import Evaluator

# The relative step is 2^-80, which is also the relative error of a forward difference.
_STEP_BITS = 80
# Left over after the differences: a double's 53, and room for cancellation in the declaration.
_SPARE_BITS = 200


class Reference:
    """A declaration with one set of parameters. It never sees the generator's graph."""

    def __init__(self, model: Model, parameters: Mapping[str, Any], components: int = 1) -> None:
        self.model = model
        defaults = {parameter.name: parameter.default for parameter in model.parameters}
        self.evaluate = Evaluator({**defaults, **parameters}, components)

    def derivatives(
        self,
        temperature: float,
        density: float,
        fractions: Sequence[float] | None = None,
        order: int = 2,
        of: sp.Expr | None = None,
    ) -> dict[str, float]:
        """Each Arxy up to `order`, of alphar or of another expression. May raise `Undefined`."""
        context = self.evaluate.context
        expression = self.model.alphar if of is None else of
        with context.workprec(_SPARE_BITS + order * _STEP_BITS):
            step = context.ldexp(1, -_STEP_BITS)
            samples = {
                (a, b): self.evaluate(
                    expression,
                    {
                        T: temperature / (1 + a * step),
                        rho: density * (1 + b * step),
                        x: (1,) if fractions is None else fractions,
                    },
                )
                for a in range(order + 1)
                for b in range(order + 1 - a)
            }

            def difference(a: int, b: int) -> Any:
                return context.fsum(
                    (-1) ** (a + b - m - n) * math.comb(a, m) * math.comb(b, n) * samples[m, n]
                    for m in range(a + 1)
                    for n in range(b + 1)
                )

            return {f"Ar{a}{b}": float(difference(a, b) / step ** (a + b)) for a, b in samples}
