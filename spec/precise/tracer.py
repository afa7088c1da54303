"""An evaluator that also tells which way an evaluation went."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import sympy as sp

from eosgen.spec.language.nodes import Rewrite, Singular
from eosgen.spec.language.root import System
from eosgen.spec.precise.arithmetic import Number
from eosgen.spec.precise.evaluator import Evaluator, Values


class Trace(NamedTuple):
    """Two evaluations took the same branches if their `arms` and their `kinks` are equal."""

    arms: int = 0
    """A hash of the arms that each `Piecewise` took."""
    kinks: int = 0
    """A hash of the sides that `Abs`, `sign`, `Heaviside`, `Min` and `Max` took."""
    singular: bool = False
    """Whether it met a `Singular`."""
    cancellation: float = 1.0
    """The most by which a sum was smaller than its largest term."""
    cancelling: sp.Expr | None = None
    """That sum."""

    def then(self, other: Trace) -> Trace:
        worse = max(self, other, key=lambda trace: trace.cancellation)
        return Trace(
            hash((self.arms, other.arms)) if other.arms else self.arms,
            hash((self.kinks, other.kinks)) if other.kinks else self.kinks,
            self.singular or other.singular,
            worse.cancellation,
            worse.cancelling,
        )


_EMPTY = Trace()


class Tracer(Evaluator):
    """It follows the form of each `Rewrite`, as the C does, not the definition.

    With `sums` it also looks for cancellation.
    """

    def __init__(
        self, parameters: Mapping[str, Any], components: int, *, sums: bool = False
    ) -> None:
        super().__init__(parameters, components)
        self._sums, self._trace = sums, _EMPTY

    def trace(self, expression: sp.Basic, values: Values) -> Trace:
        """Raises `Undefined` where `expression` has no value."""
        return self._apart(lambda: self(expression, values))[1]

    def _apart(self, evaluate: Callable[[], Any]) -> tuple[Any, Trace]:
        """A result with its own trace, which is left out of the current one."""
        outer, self._trace = self._trace, _EMPTY
        try:
            return evaluate(), self._trace
        finally:
            self._trace = outer

    def _note(self, trace: Trace) -> None:
        if trace is not _EMPTY:
            self._trace = self._trace.then(trace)

    def _fold(self, program: Any) -> list[Any]:
        """This runs only once, so it must leave no trace."""
        folded: list[Any] = self._apart(lambda: Evaluator._fold(self, program))[0]
        return folded

    def _recall(self, part: sp.Basic, values: Values) -> Any:
        key = self._key(part, values)
        if key not in self._memo:
            self._memo[key] = self._apart(lambda: self._construct(part, values))
        value, trace = self._memo[key]
        self._note(trace)
        return value

    def _takes_form(self, rewrite: Rewrite) -> bool:
        return rewrite.applies(len(self._components))

    def _construct(self, part: sp.Basic, values: Values) -> Any:
        if isinstance(part, Singular):
            self._note(Trace(singular=True))
        return super()._construct(part, values)

    def _arm(self, choice: sp.Piecewise, values: Values) -> int:
        number: int = self._apart(lambda: Evaluator._arm(self, choice, values))[0]
        self._note(Trace(arms=number + 1))
        return number

    def _solve(self, system: System, values: Values) -> dict[sp.Symbol, Any]:
        """Only the residuals at the root count, and those cancel by design."""
        solved: dict[sp.Symbol, Any] = self._apart(lambda: Evaluator._solve(self, system, values))[
            0
        ]
        for equation, at in self._rows(system):
            known = {**values, **solved, **at}
            trace = self._apart(lambda: self._run(equation.residual, known))[1]  # noqa: B023
            self._note(Trace(trace.arms, trace.kinks, trace.singular))
        return solved

    def _function(self, part: sp.Basic) -> Callable[..., Any]:
        function = super()._function(part)

        def summed(*terms: Number) -> Number:
            total = function(*terms)
            if total:
                ratio = float(max(map(abs, terms)) / abs(total))
                self._note(Trace(cancellation=ratio, cancelling=part))
            return total

        def sided(*arguments: Number) -> Number:
            result = function(*arguments)
            side = (
                arguments.index(result) if isinstance(part, sp.Min | sp.Max) else arguments[0] < 0
            )
            self._note(Trace(kinks=side + 1))
            return result

        if isinstance(part, sp.Abs | sp.sign | sp.Heaviside | sp.Min | sp.Max):
            return sided
        return summed if self._sums and part.is_Add else function
