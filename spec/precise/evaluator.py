"""The interpreter of declarations."""

from __future__ import annotations

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import gmpy2
import sympy as sp

from eosgen.spec.language import walk
from eosgen.spec.language.binders import Quadrature
from eosgen.spec.language.functions import ELEMENTARY, OF_RECIPROCAL, RECIPROCAL_OF
from eosgen.spec.language.nodes import At, Named, Opaque, Pure, Rewrite, Singular, Stationary, Sum
from eosgen.spec.language.recursion import Interpolated, Recursion
from eosgen.spec.language.root import Equation, Root, System
from eosgen.spec.language.symbols import Element, Index, Parameter, x
from eosgen.spec.precise import newton
from eosgen.spec.precise.arithmetic import Context, Invalid, Number
from eosgen.spec.precise.integration import integrate
from eosgen.spec.precise.newton import Hint, Residuals, Undefined
from eosgen.spec.precise.recursion import Grid
from eosgen.spec.precise.unrolling import unroll

Values = Mapping[sp.Symbol, Any]
"""A number for each symbol: a tuple of them per component axis, and an int for an index."""

_Step = tuple[int, sp.Basic, Callable[..., Any], Callable[[list[Any]], Sequence[Any]]]
"""The place of its result, the expression, its function, and what picks that function's arguments
from the results so far. A leaf picks the first of those, which is the values of the symbols."""
_SCOPED = (Opaque, Element, sp.Piecewise, sp.Derivative, sp.Subs, *walk.BINDERS)
_SEARCH_PRECISION = 120
_LARGEST_ARGUMENT = gmpy2.mpfr(2) ** 4096
_STEP_BITS = 64
_EQUAL = 1e-24
_LARGEST_MEMO = 100_000
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


class _Program(NamedTuple):
    """The steps that compute an expression. The `fixed` ones need only the `parameters`."""

    size: int
    fixed: list[_Step]
    varying: list[_Step]
    parameters: frozenset[sp.Symbol]
    starts: dict[int, list[Any]]
    """By precision, the results of the fixed steps for the evaluator's own parameters."""


class _Unrolled(NamedTuple):
    """The steps that compute the residuals of a system. The `fixed` ones need no unknown."""

    fixed: list[_Step]
    varying: list[_Step]
    rows: list[int]


class Evaluator:
    """Evaluates expressions for fixed parameters, at the precision of its own `context`.

    `parameters` maps each name to a number, or to nested sequences with one entry per component.
    """

    def __init__(self, parameters: Mapping[str, Any], components: int = 1) -> None:
        self.context = Context(_SEARCH_PRECISION)
        self._parameters = {name: self._numbers(value) for name, value in parameters.items()}
        self._components = range(components)
        self._programs: dict[int, _Program] = {}
        self._dependencies: dict[int, tuple[sp.Basic, tuple[sp.Symbol, ...]]] = {}
        self._systems: dict[int, _Unrolled] = {}
        self._memo: dict[object, Any] = {}
        self._solutions: dict[object, Any] = {}
        """Kept apart from the rest of the memo and for longer, as they are few and costly."""
        self._trusted: dict[int, Rewrite] = {}
        self._nearby: dict[object, newton.Solution] = {}

    def __call__(self, expression: sp.Basic, values: Values) -> Number:
        """The value of `expression`. Raises `Undefined` where it has none."""
        for memo in (self._memo, self._solutions):
            if len(memo) > _LARGEST_MEMO:
                memo.clear()
        with self.context.workprec(self.context.prec):
            result = self._run(expression, self._known(values))
        if not isinstance(result, bool) and not self.context.isfinite(result):
            raise Undefined("it is not finite")
        return result

    def problem(self, system: System, values: Values) -> tuple[Residuals, list[Hint]]:
        """The residuals of `system` as a function of its unknowns, and the hints for each.

        Like `solution`, this is for use inside `context.workprec`.
        """
        known = self._known(values)
        return self._residuals(system, known), self._hints(system, known)

    def solution(self, system: System, values: Values) -> list[Number]:
        """The unknowns of `system`, in the order that `problem` takes them."""
        solved = self._leaf(system, self._known(values)).values()
        return [u for each in solved for u in (each if isinstance(each, tuple) else (each,))]

    def trust_if_equal(self, rewrite: Rewrite, states: Iterable[Values]) -> None:
        """Uses the form of `rewrite` from now on, if it equals the definition at all `states`."""
        for state in states:
            known = {**dict.fromkeys(_indices(self._symbols(rewrite.parts[1])), 0), **state}
            try:
                definition, form = (
                    self(part, {**dict.fromkeys(rewrite.indices, 0), **known})
                    for part in rewrite.parts
                )
            except Undefined:
                return
            if not abs(form - definition) <= _EQUAL * abs(definition):
                return
        self._trusted[id(rewrite)] = rewrite

    def _takes_form(self, rewrite: Rewrite) -> bool:
        return id(rewrite) in self._trusted

    def _form(self, rewrite: Rewrite, values: Values) -> Number:
        # The form for one component may leave its indices free.
        indices = _indices(self._symbols(rewrite.parts[1]))
        return self._run(rewrite.parts[1], {**dict.fromkeys(indices, 0), **values})

    def _known(self, values: Values) -> Values:
        return {s: self._numbers(value) for s, value in {x: (1,), **values}.items()}

    def _numbers(self, value: Any) -> Any:
        if isinstance(value, Iterable):
            return tuple(map(self._numbers, value))
        return self.context.mpf(value)

    def _run(self, expression: sp.Basic, values: Values) -> Any:
        program = self._programs.get(id(expression)) or self._program(expression)
        if program.parameters.isdisjoint(values):
            if self.context.prec not in program.starts:
                program.starts[self.context.prec] = self._fold(program)
            results = program.starts[self.context.prec].copy()
        else:
            results = self._execute(program.fixed, [None] * program.size, values)
        return self._execute(program.varying, results, values)[-1]

    def _fold(self, program: _Program) -> list[Any]:
        return self._execute(program.fixed, [None] * program.size, {})

    def _execute(self, steps: Iterable[_Step], results: list[Any], values: Values) -> list[Any]:
        results[0] = values
        try:
            for place, part, function, pick in steps:  # noqa: B007
                results[place] = function(*pick(results))
        except (ZeroDivisionError, Invalid) as error:
            if isinstance(error, ZeroDivisionError):
                raise Undefined("it divides by zero") from None
            if not _operands(part):
                raise Undefined("it is not finite") from None
            name = "a power" if part.is_Pow else type(part).__name__
            raise Undefined(f"it takes {name} of {float(pick(results)[0]):.6g}") from None
        return results

    def _program(self, expression: sp.Basic) -> _Program:
        places: dict[int, int] = {}
        fixed: dict[int, _Step] = {}
        varying: list[_Step] = []
        parameters: set[sp.Symbol] = set()
        for part in walk.postorder([expression], _operands):
            place = places[id(part)] = len(places) + 1
            operands = [places[id(arg)] for arg in _operands(part)]
            function = self._function(part) if operands else self._reader(part)
            step = (place, part, function, _picker(operands or [0]))
            symbols = () if operands else self._symbols(part)
            if all(k in fixed for k in operands) and all(isinstance(s, Parameter) for s in symbols):
                fixed[place] = step
                parameters.update(symbols)
            else:
                varying.append(step)
        program = _Program(len(places) + 1, [*fixed.values()], varying, frozenset(parameters), {})
        self._programs[id(expression)] = program
        return program

    def _function(self, part: sp.Basic) -> Callable[..., Any]:
        context, kind = self.context, type(part)
        if kind is sp.log:
            return lambda u: context.log(u) if u else -context.inf
        if kind in OF_RECIPROCAL:
            return lambda u: getattr(gmpy2, OF_RECIPROCAL[kind])(1 / u if u else context.inf)
        if kind in ELEMENTARY or kind in RECIPROCAL_OF:
            function = getattr(gmpy2, kind.__name__)
            return lambda u: function(_moderate(u))
        if kind is sp.Pow and part.exp.is_Rational and part.exp.q <= 2:
            n, halved = part.exp.p, part.exp.q == 2
            return (lambda u, _: gmpy2.sqrt(u) ** n) if halved else (lambda u, _: u**n)
        if isinstance(part, sp.Rel):
            return _RELATIONS[part.rel_op]
        functions: dict[type, Callable[..., Any]] = {
            sp.Add: operator.add if len(part.args) == 2 else _total,
            sp.Mul: lambda *factors: math.prod(factors) if all(factors) else context.zero,
            sp.Pow: operator.pow,
            sp.Abs: abs,
            sp.sign: lambda u: context.mpf(gmpy2.sign(u)),
            sp.Heaviside: lambda u, at_zero: context.mpf(int(u > 0)) if u else at_zero,
            sp.Min: min,
            sp.Max: max,
            sp.re: operator.pos,
            sp.im: lambda _: context.zero,
            sp.UnevaluatedExpr: operator.pos,
            sp.And: lambda *conditions: all(conditions),
            sp.Or: lambda *conditions: any(conditions),
            sp.Not: operator.not_,
            sp.ITE: lambda condition, a, b: a if condition else b,
        }
        return functions[kind]

    def _reader(self, part: sp.Basic) -> Callable[[Values], Any]:
        """The function that gives a leaf's value."""
        if part is sp.true or part is sp.false:
            return lambda _: bool(part)
        if not part.is_Symbol and not isinstance(part, Element):
            return functools.partial(self._recall, part)
        symbol, *indices = part.args or (part,)
        if getattr(symbol, "table", None) and len(self._components) == 1:
            indices = indices[-1:]  # a pure fluid's column is one list
        own, convert = self._parameters.get(symbol.name), self.context.mpf

        def read(values: Values) -> Number:
            value = values.get(symbol, own) if isinstance(symbol, Parameter) else values[symbol]
            for index in indices:
                value = value[int(values[index])] if type(value) is tuple else value
            return convert(value)

        return read

    def _leaf(self, part: sp.Basic, values: Values) -> Any:
        return self._reader(part)(values)

    def _recall(self, part: sp.Basic, values: Values) -> Any:
        key = self._key(part, values)
        memo = self._solutions if type(part) is System else self._memo
        value = memo.get(key)
        if value is None:
            value = memo[key] = self._construct(part, values)
        return value

    def _key(self, part: sp.Basic, values: Values) -> tuple[Any, ...]:
        return (id(part), self.context.prec, *map(values.get, self._symbols(part)))

    def _symbols(self, part: sp.Basic) -> tuple[sp.Symbol, ...]:
        if id(part) not in self._dependencies:
            self._dependencies[id(part)] = (part, tuple(walk.free_symbols(part)))
        return self._dependencies[id(part)][1]

    def _construct(self, part: sp.Basic, values: Values) -> Any:
        context = self.context
        match part:
            case Rewrite() if self._takes_form(part):
                return self._form(part, values)
            case Named() | Rewrite() | Stationary() | Quadrature():
                return self._run(part.parts[0], values)
            case At():
                return self._at(part.parts[0], part.replacements, values)
            case sp.Subs():
                return self._at(part.args[0], list(zip(*part.args[1:], strict=True)), values)
            case Sum():
                summand, *indices = part.parts
                choices = itertools.product(*(self._range(index, summand) for index in indices))
                bound = (dict(zip(indices, choice, strict=True)) for choice in choices)
                return context.fsum(self._run(summand, {**values, **each}) for each in bound)
            case sp.Integral() | sp.Sum() | sp.Product():
                return self._over(part, part.limits, values)
            case Pure():
                alone = tuple(context.mpf(k == values[part.parts[1]]) for k in self._components)
                return self._run(part.parts[0], {**values, x: alone})
            case Singular():
                return context.zero
            case Root():
                solution = self._leaf(part.system, values)[part.equation.symbol]
                index = part.equation.component
                return solution if index is None else solution[int(values[index])]
            case System():
                return self._solve(part, values)
            case Recursion():
                return self._grid(part, values)
            case Interpolated():
                return self._leaf(part.parts[0], values).at(self._run(part.parts[1], values))
            case sp.Piecewise():
                return self._run(part.args[self._arm(part, values)].args[0], values)
            case sp.Derivative():
                return self._derivative(part.expr, part.variable_count, values)
        if part.is_Rational:
            return context.mpf(gmpy2.mpq(part.p, part.q))
        if part is sp.nan or part.is_infinite:
            return context.mpf(float(part))
        negative, mantissa, exponent, _ = part._to_mpmath(context.prec)._mpf_
        return context.mpf((-1) ** negative * mantissa * gmpy2.mpq(2) ** exponent)

    def _range(self, index: Index, summand: sp.Basic) -> range:
        if index.table is None:
            return self._components
        columns = (s for s in self._symbols(summand) if isinstance(s, Parameter))
        rows = self._parameters[next(c.name for c in columns if c.table == index.table)]
        while rows and type(rows[0]) is tuple:
            rows = rows[0]
        return range(len(rows))

    def _over(self, binder: sp.Expr, limits: Sequence[Any], values: Values) -> Number:
        """An integral, a sum or a product. Its last limits are the outermost."""
        if not limits:
            return self._run(binder.function, values)
        variable, *ends = limits[-1]
        lower, upper = (self._run(end, values) for end in ends)

        def inner(u: Number) -> Number:
            return self._over(binder, limits[:-1], {**values, variable: self.context.mpf(u)})

        if isinstance(binder, sp.Integral):
            return integrate(inner, lower, upper)
        terms = map(inner, range(int(lower), int(upper) + 1))
        one = self.context.mpf(1)
        return (
            self.context.fsum(terms) if isinstance(binder, sp.Sum) else math.prod(terms, start=one)
        )

    def _grid(self, recursion: Recursion, values: Values) -> Grid:
        """It computes lazily, but the memo hands it out only at the precision it was made at."""
        packing, classical = recursion.parts[:2]
        steps = [[self._run(value, values) for value in step] for step in recursion.steps]
        return Grid(
            self.context,
            lambda eta: self._run(classical, {**values, packing: eta}),
            steps,
            recursion.intervals,
        )

    def _arm(self, choice: sp.Piecewise, values: Values) -> int:
        for number, pair in enumerate(choice.args):
            if self._run(pair.args[1], values):
                return number
        raise Undefined("no condition of a Piecewise holds")

    def _at(self, inner: sp.Basic, pairs: Sequence[tuple[Any, Any]], values: Values) -> Number:
        return self._run(inner, {**values, **{s: self._run(value, values) for s, value in pairs}})

    def _derivative(self, inner: sp.Expr, orders: Sequence[Any], values: Values) -> Number:
        """A central difference, with enough extra digits that rounding spoils no working one.

        Its truncation error is smooth, so differences of this difference do not magnify it.
        """
        if not orders:
            return self._run(inner, values)
        context = self.context
        symbol, n = orders[0][0], int(orders[0][1])
        centre = self._leaf(symbol, values)
        # At zero the step cannot be a smooth function of the centre, so it must leave no error.
        bits = max(_STEP_BITS, context.prec // 6) if centre else context.prec // 2
        step = context.ldexp(abs(centre) or 1, -bits)
        with context.extraprec(n * bits + 20):
            samples = (
                (-1) ** k
                * math.comb(n, k)
                * self._derivative(
                    inner, orders[1:], {**values, symbol: centre + (n / 2 - k) * step}
                )
                for k in range(n + 1)
            )
            return context.fsum(samples) / step**n

    def _solve(self, system: System, values: Values) -> dict[sp.Symbol, Any]:
        context, residuals = self.context, self._residuals(system, values)
        # The points of a stencil round to the same doubles, and start from each other's root.
        inputs = (values.get(s, self._parameters.get(s.name)) for s in self._symbols(system))
        place = (id(system), _rounded(tuple(inputs)))
        try:
            if place not in self._nearby:
                with context.workprec(_SEARCH_PRECISION):
                    hints = self._hints(system, values)
                    self._nearby[place] = newton.solve(context, residuals, hints)
            self._nearby[place] = newton.refine(context, residuals, self._nearby[place])
        except Undefined as error:
            names = ", ".join(equation.symbol.name for equation in system.equations)
            raise Undefined(f"the root {names} has no simple solution: {error}") from None
        return self._named(system, self._taken(self._nearby[place]))

    def _taken(self, solution: newton.Solution) -> list[Number]:
        return solution.unknowns

    def _rows(self, system: System) -> list[tuple[Equation, Values]]:
        """Each equation, once for every component if it has an index."""
        return [
            (equation, {} if equation.component is None else {equation.component: k})
            for equation in system.equations
            for k in (range(1) if equation.component is None else self._components)
        ]

    def _named(self, system: System, unknowns: Sequence[Number]) -> dict[sp.Symbol, Any]:
        stream = iter(unknowns)
        return {
            equation.symbol: next(stream)
            if equation.component is None
            else tuple(itertools.islice(stream, len(self._components)))
            for equation in system.equations
        }

    def _residuals(self, system: System, values: Values) -> Residuals:
        fixed, varying, rows = self._systems.get(id(system)) or self._unroll(system)
        starts: dict[int, list[Any]] = {}

        def residuals(unknowns: Sequence[Number]) -> list[Number]:
            precision = self.context.prec
            if precision not in starts:
                blank = [None] * (1 + len(fixed) + len(varying))
                starts[precision] = self._execute(fixed, blank, values)
            known = {**values, **self._named(system, unknowns)}
            results = self._execute(varying, starts[precision], known)
            return [results[row] for row in rows]

        return residuals

    def _unroll(self, system: System) -> _Unrolled:
        rows = [(equation.residual, at) for equation, at in self._rows(system)]
        unknowns = [equation.symbol for equation in system.equations]
        nodes, places = unroll(rows, unknowns, self._components, _operands)
        steps = self._systems[id(system)] = _Unrolled([], [], [1 + place for place in places])
        for place, (part, indices, operands, varies) in enumerate(nodes, start=1):
            function: Callable[..., Any]
            if not operands:
                function = functools.partial(self._run_at, part, indices)
            else:
                function = _total if isinstance(part, Sum) else self._function(part)
            step = (place, part, function, _picker([1 + k for k in operands] or [0]))
            (steps.varying if varies else steps.fixed).append(step)
        return steps

    def _run_at(self, part: sp.Basic, indices: Values, values: Values) -> Any:
        return self._run(part, {**values, **indices})

    def _hints(self, system: System, values: Values) -> list[Hint]:
        return [
            Hint(*(self._run(hint, {**values, **at}) for hint in equation[2:]))
            for equation, at in self._rows(system)
        ]


def _operands(part: sp.Basic) -> Iterable[sp.Basic]:
    return () if isinstance(part, _SCOPED) else walk.arguments(part)


def _total(*terms: Number) -> Number:
    return gmpy2.fsum(terms)


def _picker(places: Sequence[int]) -> Callable[[list[Any]], Sequence[Any]]:
    first = places[0]
    return (
        operator.itemgetter(*places) if places[1:] else operator.itemgetter(slice(first, first + 1))
    )


def _indices(symbols: Iterable[sp.Symbol]) -> list[Index]:
    return [symbol for symbol in symbols if isinstance(symbol, Index)]


def _moderate(argument: Number) -> Number:
    """A Newton step that goes astray can ask for sin(exp(1e8)), which would never finish."""
    if _LARGEST_ARGUMENT < abs(argument) < math.inf:
        raise Undefined("a function's argument is far beyond the range of a double")
    return argument


def _rounded(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_rounded, value))
    return None if value is None else float(value)
