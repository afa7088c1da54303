"""Lowering: a SymPy declaration becomes graph values."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Sequence

import sympy as sp

from eosgen.common.manifest import GENERAL, Structure
from eosgen.errors import SpecError
from eosgen.generator import algebra, grids, problems, quadrature, taylor
from eosgen.generator.graph import Graph, Node, Op, Ref, axis_of, postorder
from eosgen.generator.series import Space
from eosgen.generator.structure import written_out
from eosgen.generator.variables import variable
from eosgen.spec.language import walk
from eosgen.spec.language.binders import DEFAULT_NODES, Quadrature, counters
from eosgen.spec.language.functions import ELEMENTARY, OF_RECIPROCAL, RECIPROCAL_OF
from eosgen.spec.language.nodes import At, Named, Opaque, Pure, Rewrite, Singular, Stationary, Sum
from eosgen.spec.language.recursion import Interpolated, Recursion
from eosgen.spec.language.root import Root, System
from eosgen.spec.language.symbols import Element, Index, Parameter, T, rho, x


class Lowering:
    """Lowers expressions into one graph, sharing what they have in common.

    For a pure fluid the sums over components collapse. With `exact`, a `Rewrite` that may be
    a truncated series gives way to its definition.
    """

    def __init__(
        self, graph: Graph, *, mixture: bool, exact: bool = False, structure: Structure = GENERAL
    ) -> None:
        self.graph, self.mixture, self._exact, self._structure = graph, mixture, exact, structure
        self._done: dict[int, tuple[sp.Basic, Ref]] = {}
        self._solutions: dict[int, list[Ref]] = {}
        self._labels: dict[Index, int] = {}
        self._symbols: dict[sp.Symbol, int] = {}

    def __call__(self, expression: sp.Basic) -> Ref:
        for part in walk.postorder([expression], self._operands):
            if id(part) not in self._done:
                self._done[id(part)] = (part, self._lower(part))
        return self._value(expression)

    def label(self, index: Index) -> int:
        if index not in self._labels:
            self._labels[index] = self.graph.fresh_label()
        return self._labels[index]

    def variable(self, symbol: sp.Symbol) -> Ref:
        """The leaf for a symbol, under its own labels."""
        tables = getattr(symbol, "axes", ())
        shape = tuple(axis_of(table) for table in tables if table or self.mixture)
        if isinstance(symbol, Parameter):
            return variable(self.graph, "parameter", symbol, shape)
        if symbol == x:
            return variable(self.graph, "x", shape=shape) if self.mixture else self.graph.one
        if symbol in (T, rho):
            return variable(self.graph, symbol.name)
        number = self._symbols.setdefault(symbol, len(self._symbols))
        return variable(self.graph, "symbol", (self.mixture, number), shape)

    def kept(self, indices: Iterable[Index]) -> list[Index]:
        """The indices that are axes: a pure fluid has none for its component."""
        return [index for index in indices if index.table or self.mixture]

    def _value(self, expression: sp.Basic) -> Ref:
        return self._done[id(expression)][1]

    def _operands(self, expression: sp.Basic) -> Iterable[sp.Basic]:
        """What must be lowered before `expression`."""
        if id(expression) in self._done or isinstance(expression, Element | Pure):
            return ()
        if isinstance(expression, Rewrite):
            return [self._chosen(expression)]
        if isinstance(expression, Quadrature):
            return walk.arguments(expression.parts[0])
        return walk.contents(expression)

    def _chosen(self, rewrite: Rewrite) -> sp.Expr:
        definition, form = rewrite.parts
        return definition if (self.mixture if rewrite.pure else self._exact) else form

    def _lower(self, expression: sp.Basic) -> Ref:
        graph = self.graph
        if isinstance(expression, Opaque):
            return self._lower_construct(expression)
        if isinstance(expression, Element):
            base, *indices = expression.args
            return Ref(1.0, self.variable(base).node, tuple(map(self.label, self.kept(indices))))
        if isinstance(expression, Index | sp.Tuple):
            return graph.nan  # only their parents give them a meaning
        if expression.is_Symbol:
            return self.variable(expression)
        if expression is sp.true or expression is sp.false:
            return graph.constant(expression is sp.true)
        if expression.is_Atom:
            return graph.constant(_as_double(expression))
        return self._lower_operation(expression, [self._value(arg) for arg in expression.args])

    def _lower_operation(self, expression: sp.Basic, args: list[Ref]) -> Ref:
        graph, kind = self.graph, type(expression)
        if kind is sp.log and expression.args[0].is_Add and sp.S.One in expression.args[0].args:
            rest = [self._value(term) for term in expression.args[0].args if term is not sp.S.One]
            return algebra.call("log1p", algebra.add(*rest))
        if kind in ELEMENTARY:
            return algebra.call(ELEMENTARY[kind], args[0])
        if kind in RECIPROCAL_OF:
            return algebra.reciprocal(algebra.call(RECIPROCAL_OF[kind], args[0]))
        if kind in OF_RECIPROCAL:
            return algebra.call(OF_RECIPROCAL[kind], algebra.reciprocal(args[0]))
        match expression:
            case sp.Add():
                return _sum_of(args)
            case sp.Mul():
                return self._product(expression, args)
            case sp.Pow():
                return algebra.power(*args)
            case sp.Abs():
                return algebra.select(algebra.compare("<", args[0], graph.zero), -args[0], args[0])
            case sp.sign():
                sides = [(algebra.compare("<", graph.zero, args[0].times(s)), s) for s in (1, -1)]
                return _choice([(graph.constant(s), side) for side, s in sides], graph.zero)
            case sp.Heaviside():
                above, at_zero = (algebra.compare(s, graph.zero, args[0]) for s in ("<", "=="))
                return _choice([(graph.one, above), (args[1], at_zero)], graph.zero)
            case sp.Integral():
                return self._integral(expression, DEFAULT_NODES)
            case sp.Sum():
                return algebra.add(graph.zero, *self._terms(expression))
            case sp.Product():
                return algebra.product(self._terms(expression), graph)
            case sp.Min():
                return functools.reduce(_smaller, args)
            case sp.Max():
                return -functools.reduce(_smaller, [-arg for arg in args])
            case sp.Piecewise():
                arms = [(self._value(a), self._value(c)) for a, c in expression.args]
                return _choice(arms, graph.nan)
            case sp.Derivative():
                result = args[0]
                for symbol, order in expression.variable_count:
                    (result,) = taylor.derivative([result], self.variable(symbol).node, int(order))
                return result
            case sp.Subs():
                return self._at(args[0], list(zip(*expression.args[1:], strict=True)))
            case sp.re() | sp.UnevaluatedExpr():
                return args[0]
            case sp.im():
                return algebra.poison(graph.zero, args[0])
        return _condition(expression, args)

    def _product(self, expression: sp.Mul, args: list[Ref]) -> Ref:
        """Gives u^p log(u) its limit at u = 0, as for an absent component."""
        graph = self.graph
        result = algebra.product(args, graph)
        logarithms = [factor.args[0] for factor in expression.args if isinstance(factor, sp.log)]
        for base, exponent in (factor.as_base_exp() for factor in expression.args if logarithms):
            if exponent.is_Number and exponent > 0 and base in logarithms and not base.is_number:
                u = self(base)
                limit = algebra.singular(u, math.ceil(exponent))
                result = algebra.select(algebra.compare("==", u, graph.zero), limit, result)
        return result

    def _integral(self, integral: sp.Integral, nodes: int) -> Ref:
        result = self._value(integral.function)
        for symbol, *ends in integral.limits:
            lower, upper = map(self._value, ends)
            result = quadrature.integral(result, self.variable(symbol).node, lower, upper, nodes)
        return result

    def _terms(self, binder: sp.Sum | sp.Product) -> list[Ref]:
        """Written out one by one, so that a counter in an exponent gives whole powers."""
        term, constant = self._value(binder.function), self.graph.constant
        return [
            algebra.at(term, {self.variable(c).node: constant(int(n)) for c, n in values.items()})
            for values in counters(binder)
        ]

    def _lower_construct(self, construct: Opaque) -> Ref:
        parts = construct.parts
        match construct:
            case Named():
                result = algebra.scale(self._value(parts[0]))
                if result.node.args:
                    self.graph.names.setdefault(result.node, construct.name)
                return result
            case At():
                return self._at(self._value(parts[0]), construct.replacements)
            case Sum():
                result = self._value(parts[0])
                for index in reversed(self.kept(parts[1:])):
                    over = (result, self.label(index), axis_of(index.table))
                    result = (self._structure and written_out(*over, self._structure)) or (
                        algebra.summed(*over)
                    )
                return result
            case Quadrature():
                return self._integral(parts[0], construct.nodes)
            case Pure():
                return self._pure(*parts)
            case Rewrite():
                return self._value(self._chosen(construct))
            case Singular():
                return algebra.singular(self._value(parts[0]), construct.order)
            case Stationary():
                value, *roots = map(self._value, parts)
                bound = [
                    root.renamed({self.label(each.equation.component): -1})
                    for root, each in zip(roots, parts[1:], strict=True)
                ]
                return self.graph.make(Op.STATIONARY, [value, *bound], binds=True)
            case Recursion():
                return self._tabulate(construct)
            case Interpolated():
                inverse_T = algebra.reciprocal(self.variable(T))
                return grids.spline(self._value(parts[0]), inverse_T, self._value(parts[1]), (0, 0))
            case System():
                self._solutions[id(construct)] = self._solve(construct)
                return self.graph.nan
            case Root():
                result = self._solutions[id(construct.system)][construct.position]
                self.graph.names.setdefault(result.node, construct.equation.symbol.name)
                own = construct.equation.component
                return result if own is None else result.renamed({0: self.label(own)})
        raise SpecError(f"the generator does not know {type(construct).__name__}")

    def _at(self, inner: Ref, replacements: Sequence[tuple[sp.Symbol, sp.Expr]]) -> Ref:
        labels = {self.label(a): self.label(b) for a, b in replacements if isinstance(a, Index)}
        values = {
            self.variable(symbol).node: self._value(value)
            for symbol, value in replacements
            if not isinstance(symbol, Index)
        }
        return algebra.at(inner.renamed(labels), values)

    @functools.cached_property
    def _collapsed(self) -> Lowering:
        return Lowering(self.graph, mixture=False, exact=self._exact)

    def _pure(self, expression: sp.Expr, index: Index) -> Ref:
        if not self.mixture:
            return self(expression)
        values: dict[Node, Ref] = {}
        for symbol in sorted(walk.free_symbols(expression) - {x}, key=str):
            own, alone = self.variable(symbol), self._collapsed.variable(symbol)
            labels = (self.label(index),) * (len(own.axes) - len(alone.axes)) + alone.axes
            values[alone.node] = Ref(1.0, own.node, labels)
        return algebra.substitute([self._collapsed(expression)], values)[0]

    def _tabulate(self, recursion: Recursion) -> Ref:
        packing, *values = map(self._value, recursion.parts)
        temperature = self.variable(T).node
        inverse_T = algebra.reciprocal(temperature.ref)
        # In 1/T: the value and two Taylor coefficients of alphar, and of each step's numbers.
        T2, T3 = (algebra.power(temperature.ref, self.graph.constant(n)) for n in (2, 3))
        seeds = {
            inverse_T.node: {0: inverse_T, 1: self.graph.one},
            temperature: {0: temperature.ref, 1: -T2, 2: T3},
        }
        expanded = taylor.Expansion(Space([(0, grids.T_ORDER)]), seeds).of(values)
        flat = [each.get(k, self.graph.zero) for each in expanded for k in range(grids.T_ORDER + 1)]
        problem, inputs = problems.close("isotherm", [packing.node], flat[: grids.T_ORDER + 1])
        grid = grids.Grid(problem, recursion.intervals, len(recursion.steps))
        return self.graph.make(Op.TABLE, [*inputs, *flat[grids.T_ORDER + 1 :], inverse_T], grid)

    def _solve(self, system: System) -> list[Ref]:
        residuals, hints = [], []
        for equation in system.equations:
            own = {} if equation.component is None else {self.label(equation.component): 0}
            residual, *given = (self._value(part).renamed(own) for part in equation[1:])
            residuals.append(residual)
            hints.extend(given)
        unknowns = [self.variable(equation.symbol).node for equation in system.equations]
        name = "_".join(equation.symbol.name for equation in system.equations)
        return problems.root(name, unknowns, residuals, hints)


def _as_double(number: sp.Expr) -> float:
    try:
        value = number.p / number.q if number.is_Rational else float(number)
    except OverflowError:
        value = math.inf
    if math.isinf(value) and number.is_finite:
        raise SpecError(f"the constant {sp.Float(number, 4)} is too large for a double")
    return float(value)


def _sum_of(terms: list[Ref]) -> Ref:
    """Turns c (exp(u) - 1) into expm1, which keeps its digits."""
    if len(terms) == 2 and terms[0].is_constant and terms[0].factor == -terms[1].factor:
        node = terms[1].node
        if node.op is Op.CALL and node.data == "exp":
            return algebra.call("expm1", node.args[0]).seen_through(terms[1])
    return algebra.add(*terms)


def _smaller(a: Ref, b: Ref) -> Ref:
    return algebra.poison(algebra.select(algebra.compare("<", b, a), b, a), b)


def _choice(arms: Sequence[tuple[Ref, Ref]], otherwise: Ref) -> Ref:
    """The first value whose condition holds, or NaN where a condition on the way is undefined."""
    result = otherwise
    for value, condition in reversed(arms):
        result = algebra.select(condition, value, result)
        for witness in _compared(condition):
            result = algebra.poison(result, witness)
    return result


def _compared(condition: Ref) -> list[Ref]:
    operands = [arg.seen_through(condition) for arg in condition.node.args]
    if condition.node.op is Op.LOGIC:
        return [witness for operand in operands for witness in _compared(operand)]
    return [operand for operand in operands if _can_fail(operand)]


def _can_fail(ref: Ref) -> bool:
    return any(node.op in (Op.CALL, Op.POW, Op.ROOT, Op.NAN) for node in postorder([ref]))


def _condition(expression: sp.Basic, args: list[Ref]) -> Ref:
    match expression:
        case sp.Gt() | sp.Ge():
            return algebra.compare(expression.rel_op.replace(">", "<"), args[1], args[0])
        case sp.Rel():
            return algebra.compare(expression.rel_op, *args)
        case sp.And():
            return algebra.logic("&", *args)
        case sp.Or():
            return algebra.logic("|", *args)
        case sp.Not():
            return algebra.logic("!", *args)
        case sp.ITE():
            otherwise = algebra.logic("&", algebra.logic("!", args[0]), args[2])
            return algebra.logic("|", algebra.logic("&", args[0], args[1]), otherwise)
    raise SpecError(f"unsupported function {type(expression).__name__}")
