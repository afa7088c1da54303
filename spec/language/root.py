"""Quantities that are defined by an equation, or by a system of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp

from eosgen.errors import SpecError
from eosgen.spec.language.nodes import Expression, Opaque, as_expression, subscripted
from eosgen.spec.language.symbols import ComponentSymbol, Element, Index, Parameter, T, rho
from eosgen.spec.language.walk import free_symbols


class Equation(NamedTuple):
    """One unknown, or one per component, with its residual and its hints to the solver."""

    unknown: sp.Expr
    residual: sp.Expr
    lower: sp.Expr
    upper: sp.Expr
    guess: sp.Expr
    max_step: sp.Expr

    @property
    def symbol(self) -> sp.Symbol:
        return self.unknown if self.component is None else self.unknown.args[0]

    @property
    def component(self) -> Index | None:
        return self.unknown.args[1] if isinstance(self.unknown, Element) else None


class System(Opaque):
    """The equations behind one or more `Root` values."""

    def __new__(cls, equations: Sequence[Equation]) -> Any:
        unknowns = {equation.symbol for equation in equations}
        if len(unknowns) < len(equations):
            raise SpecError("the unknowns of a Root must all differ")
        symbols: set[sp.Symbol] = set()
        for equation in equations:
            hints = free_symbols(*equation[2:])
            if hints & unknowns:
                raise SpecError(f"the bounds and guess of {equation.symbol} use an unknown")
            symbols |= (free_symbols(equation.residual) | hints) - {equation.component}
        for unknown in sorted(unknowns - symbols, key=str):
            raise SpecError(f"the unknown {unknown.name} is in no residual of its Root")
        return cls._create([part for each in equations for part in each], symbols - unknowns)

    @property
    def equations(self) -> list[Equation]:
        width = len(Equation._fields)
        return [Equation(*self.parts[k : k + width]) for k in range(0, len(self.parts), width)]

    def display(self) -> sp.Basic:
        return sp.Tuple(*(sp.Eq(each.residual, 0, evaluate=False) for each in self.equations))


class Root(Opaque):
    """The value of `unknown` at which `residual` is zero.

    Given lists of unknowns and residuals it returns a tuple, and `bounds`, `guess` and `max_step`
    may then be lists too. An unknown ``X[i]``, with ``X = ComponentSymbol("X")``, stands for one
    unknown per component. Newton's method starts at `guess`, by default midway between the
    bounds, and moves at most `max_step` at a time.
    """

    position: int

    def __new__(
        cls,
        unknown: Any,
        residual: Any,
        *,
        bounds: Any = (-sp.oo, sp.oo),
        guess: Any = None,
        max_step: Any = sp.oo,
    ) -> Any:
        if not isinstance(unknown, list | tuple):
            return cls._value(System([_equation(unknown, residual, bounds, guess, max_step)]), 0)
        count = len(unknown)
        if not count or not isinstance(residual, list | tuple) or len(residual) != count:
            raise SpecError(f"a Root with {count} unknowns needs a list of as many residuals")
        one_pair = isinstance(bounds, list | tuple) and not isinstance(bounds[0], list | tuple)
        columns = (
            [bounds] * count if one_pair else _per_unknown(bounds, count, "bounds"),
            _per_unknown(guess, count, "guess"),
            _per_unknown(max_step, count, "max_step"),
        )
        system = System([_equation(*row) for row in zip(unknown, residual, *columns, strict=True)])
        return tuple(cls._value(system, position) for position in range(count))

    @classmethod
    def _value(cls, system: System, position: int) -> Any:
        index = system.equations[position].component
        symbols = system.symbols if index is None else system.symbols | {index}
        return cls._create([system], symbols, position=position)

    @property
    def system(self) -> System:
        system: System = self.parts[0]
        return system

    @property
    def equation(self) -> Equation:
        return self.system.equations[self.position]

    def display(self) -> sp.Basic:
        index = self.equation.component
        return subscripted(self.equation.symbol.name, [] if index is None else [index])


def _per_unknown(value: Any, count: int, role: str) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        return [value] * count
    if len(value) != count:
        raise SpecError(f"{role} has {len(value)} entries for the {count} unknowns of a Root")
    return value


def _equation(
    unknown: Any, residual: Expression, bounds: Any, guess: Expression, max_step: Expression
) -> Equation:
    indexed = isinstance(unknown, Element) and isinstance(unknown.args[0], ComponentSymbol)
    plain = isinstance(unknown, sp.Symbol) and not hasattr(unknown, "rank")
    if not (indexed or plain) or isinstance(unknown, Parameter | Index) or unknown in (T, rho):
        raise SpecError(
            f"the unknown of a Root must be a symbol of its own, such as sympy.Dummy('u'), "
            f"not {unknown!r}"
        )
    if not isinstance(bounds, list | tuple) or len(bounds) != 2:
        raise SpecError(f"the bounds of {unknown} must be a pair (lower, upper), not {bounds!r}")
    lower = -sp.oo if bounds[0] is None else as_expression(bounds[0], "a bound")
    upper = sp.oo if bounds[1] is None else as_expression(bounds[1], "a bound")
    if lower.is_Number and upper.is_Number and not float(lower) < float(upper):
        raise SpecError(f"the bounds of {unknown} must ascend; got ({lower}, {upper})")
    if isinstance(residual, sp.Eq):
        residual = residual.lhs - residual.rhs
    return Equation(
        unknown,
        as_expression(residual, f"the residual of {unknown}"),
        lower,
        upper,
        _default_guess(lower, upper) if guess is None else as_expression(guess, "a guess"),
        as_expression(max_step, "max_step"),
    )


def _default_guess(lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    if lower is -sp.oo:
        return sp.S.One if upper is sp.oo else upper - 1
    return lower + 1 if upper is sp.oo else (lower + upper) / 2
