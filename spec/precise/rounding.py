"""An evaluator that errs as doubles do, and yet gives a smooth function."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import gmpy2
import numpy as np
import sympy as sp
from sympy.codegen.cfunctions import expm1

from eosgen.spec.language import walk
from eosgen.spec.language.nodes import Rewrite, Stationary, Sum
from eosgen.spec.language.symbols import Index, Parameter, x
from eosgen.spec.precise.arithmetic import Context, Number
from eosgen.spec.precise.evaluator import Evaluator, Values
from eosgen.spec.precise.newton import Solution, Undefined

UNIT_ROUNDOFF = 2.0**-53

_EXACT = (sp.Abs, sp.sign, sp.Heaviside, sp.Min, sp.Max)
_DISTINCT_ERRORS = 10_007


class Rounding(Evaluator):
    """Each operation in `expression` is off by a relative error of its own, up to one rounding.

    An operation has the same error at every state, so finite differences show how the errors run
    on into the derivatives. But a formula that `At` takes at other arguments has other errors
    there, which do not cancel in f(T + dT) - f(T). Like the C, it computes each `Rewrite`'s form.
    """

    def __init__(
        self, parameters: Mapping[str, Any], components: int, expression: sp.Basic, seed: int
    ) -> None:
        super().__init__(parameters, components)
        draw = random.Random(seed)
        self._errors = [draw.uniform(-1, 1) * UNIT_ROUNDOFF for _ in range(_DISTINCT_ERRORS)]
        parts = list(walk.postorder([expression], walk.contents))
        finite = (part for part in parts if isinstance(part, sp.Sum | sp.Product))
        self._counters = {counter for part in finite for counter in part.variables}
        self._places = defaultdict(int, {part: draw.randrange(_DISTINCT_ERRORS) for part in parts})
        self._shift = 0
        """Of every place among the errors. It stands for the arguments that are in force."""

    def _takes_form(self, rewrite: Rewrite) -> bool:
        # A stationary form hides the errors of its roots, which its derivatives in the C do have.
        hides = isinstance(rewrite.parts[1], Stationary)
        return rewrite.applies(len(self._components)) and not hides

    def _taken(self, solution: Solution) -> list[Number]:
        """Each unknown is off by as many roundings as Skeel's condition number says."""
        sizes = np.abs(np.array(solution.unknowns, float))
        inverse = np.array(solution.inverse, float)
        with np.errstate(all="ignore"):
            try:
                condition = abs(inverse) @ abs(np.linalg.inv(inverse)) @ sizes / sizes
            except np.linalg.LinAlgError:
                raise Undefined("a Jacobian is singular in doubles") from None
        # In powers of two, so that it is the same all over a stencil.
        shares = np.ldexp(1.0, np.frexp(1.1 * np.nan_to_num(condition, posinf=1.0))[1] - 1).tolist()
        return [
            self._off(u, self._shift + k, shares[k] * _swing(2 * gmpy2.asinh(u), self._shift + k))
            for k, u in enumerate(solution.unknowns)
        ]

    def _off(self, value: Number, place: int, share: Number = 1) -> Number:
        error = share * self._errors[place % _DISTINCT_ERRORS]
        return value + value * error if Context.isfinite(value) else value

    def _function(self, part: sp.Basic) -> Callable[..., Any]:
        function, place = super()._function(part), self._places[part]
        # Arithmetic on counters is done by the generator, and a limit or a sign needs it whole.
        counts = bool(symbols := self._symbols(part)) and self._counters.issuperset(symbols)
        if not isinstance(part, sp.Expr) or isinstance(part, _EXACT) or counts:
            return function
        shifts = self._varies(part)

        def rounded(*operands: Number) -> Number:
            return self._off(function(*operands), place + shifts * self._shift)

        def exponential(u: Number) -> Number:
            own = place + self._shift + 1
            return self._off(rounded(u), own, _swing(u, own))

        return exponential if shifts and isinstance(part, sp.exp | expm1) else rounded

    def _varies(self, part: sp.Basic) -> bool:
        return not all(isinstance(s, Parameter | Index) or s == x for s in self._symbols(part))

    def _key(self, part: sp.Basic, values: Values) -> tuple[Any, ...]:
        return (*super()._key(part, values), self._shift)

    def _recall(self, part: sp.Basic, values: Values) -> Any:
        if self._shift and not self._varies(part):
            return self._shifted(0, super()._recall, part, values)
        return super()._recall(part, values)

    def _construct(self, part: sp.Basic, values: Values) -> Any:
        value = super()._construct(part, values)
        rounded = isinstance(part, (Sum, sp.Derivative, *walk.BINDERS))
        return self._off(value, self._places[part] + self._shift) if rounded else value

    def _at(self, inner: sp.Basic, pairs: Sequence[tuple[Any, Any]], values: Values) -> Number:
        given = {symbol: self._run(value, values) for symbol, value in pairs}
        shift = sum(self._places[value] for _, value in pairs if not isinstance(value, Index))
        return self._shifted(self._shift + shift, self._run, inner, {**values, **given})

    def _shifted(self, shift: int, evaluate: Callable[..., Any], *arguments: Any) -> Any:
        outer, self._shift = self._shift, shift
        try:
            return evaluate(*arguments)
        finally:
            self._shift = outer


def _swing(u: Number, phase: int) -> Number:
    """A factor on an error that makes it differ from one derivative to the next.

    The C rounds each Taylor coefficient apart, so those of log(exp(u)) do not cancel exactly, and
    each derivative of a root is as ill-conditioned as the root.
    """
    return gmpy2.cos(u + phase) if Context.isfinite(u) else 0
