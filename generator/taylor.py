"""Differentiation: pushes truncated Taylor series through the graph.

Where a sub-graph depends on the state through one node, such as the packing fraction, it is
expanded in that node alone and composed afterwards. A root is differentiated through its
residual, by the implicit function theorem, and never through its iteration.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from eosgen.generator import algebra, grids, matrices, series
from eosgen.generator.bases import Base, Jet, bottlenecks, common_base
from eosgen.generator.contraction import contract
from eosgen.generator.graph import Graph, Node, Op, Ref, Stage, postorder
from eosgen.generator.matrices import Linear, Matrix
from eosgen.generator.problems import Problem, stationary_roots
from eosgen.generator.series import Series, Space

_UNEVEN = (Op.COMPARE, Op.SINGULAR, Op.ROOT)
_FIRST_ORDER = Space([(0, 1)])


class Expansion:
    """The series of graph values, given those of the `seeds`.

    A seed's constant term replaces the node, so it need not be the node itself. `direction` is a
    label that the seeds' increments carry, for a first derivative in every component at once.
    """

    def __init__(
        self, space: Space, seeds: Mapping[Node, Series], direction: int | None = None
    ) -> None:
        self._space, self._direction = space, direction
        self._seeds = seeds
        self._local_space = Space([(0, space.order)])
        self._own = Base({}, space)
        self._jets = {node: self._narrowed(Jet(seed, self._own)) for node, seed in seeds.items()}
        self._blocks: dict[Node, list[Jet]] = {}

    def of(self, refs: Sequence[Ref]) -> list[Series]:
        nodes = postorder(refs, stop=self._jets)
        self._stationary = stationary_roots(refs, nodes)
        self._narrow = bottlenecks(nodes, self._jets) if self._space.order > 1 else set()
        for node in nodes:
            changed = any(a.node in self._jets or a.node in self._blocks for a in node.args)
            if changed and node not in self._jets and node not in self._blocks:
                self._expand(node)
        return [self._seen(ref, self._own) for ref in refs]

    def _seen(self, ref: Ref, base: Base) -> Series:
        jet = self._jets.get(ref.node)
        if jet is None:
            return {0: ref}
        return series.mapped(jet.expanded_in(base), lambda c: c.seen_through(ref))

    def _narrowed(self, jet: Jet, bottleneck: bool = False) -> Jet:
        """Makes a new base of a scalar whose series is richer than one in a single variable."""
        value, terms = jet.series.get(0), jet.series.values()
        if value is None or value.axes or not jet.moves:
            return jet
        rich = len(terms) > self._space.order + 1 or any(c.axes for c in terms)
        plain = all(c.is_constant for c in series.increment(jet.series).values())
        if not (rich or (bottleneck and not plain)):
            return jet
        return Jet({0: value, 1: value.graph.one}, Base(jet.series, self._local_space, jet.base))

    def _expand(self, node: Node) -> None:
        if node.op is Op.TABLE:
            grids.check_moves_with_temperature(node, self._seeds)
        elif node.op in (Op.ROOT, Op.SOLVE):
            base = self._common_base(node)
            args = [self._seen_or_value(node, k, base) for k in range(len(node.args))]
            direction = self._direction if base is self._own else None
            entries = self._expand_block(node, args, base.space, direction)
            self._blocks[node] = [Jet(entry, base) for entry in entries]
        else:
            # Work in T alone is left as it is: a nested derivative in T shares its nodes.
            narrow = node in self._narrow and node.stage == Stage.DENSITY
            self._jets[node] = self._narrowed(self._jet_of(node), narrow)

    def _common_base(self, node: Node) -> Base:
        # A base may be NaN in the arm not taken, so a choice is made between composed series.
        if node.op is Op.SELECT:
            return self._own
        jets = (self._jets.get(node.args[k].node) for k in node.differentiated)
        return common_base([jet.base for jet in jets if jet and jet.moves] or [self._own])

    def _seen_or_value(self, node: Node, position: int, base: Base) -> Series:
        arg = node.args[position]
        jet = self._jets.get(arg.node)
        if jet is None or position in node.differentiated:
            return self._seen(arg, base)
        return {0: jet.series.get(0, node.graph.zero).seen_through(arg)}

    def _jet_of(self, node: Node) -> Jet:
        graph = node.graph
        if node.op is Op.ELEMENT:
            use = Ref(1.0, node, matrices.element_axes(node))
            jet = self._blocks[node.args[0].node][node.data[0]]
            return Jet(series.mapped(jet.series, lambda c: c.seen_through(use)), jet.base)
        if scaled := self._scaled_power(node):
            return scaled
        if (known := graph.powers.get(node)) and known[0].node in self._jets:
            inner, base = self._jets[known[0].node]
            if 0 in inner:
                outer = series.whole_power_series(inner[0], known[1], base.space.order)
                return Jet(
                    series.compose(outer, series.powers_of_increment(inner, base.space)), base
                )
        base = self._common_base(node)
        args = [self._seen_or_value(node, k, base) for k in range(len(node.args))]
        value = algebra.rebuild(node, [arg.get(0, graph.zero) for arg in args])
        if node.op is Op.ADD:
            higher = self._sum(node, base)
        elif node.op is Op.SUM:
            higher = series.mapped(args[0], lambda c: contract(c, -1, node.data, self._direction))
        else:
            higher = _rule(node, args, value, base.space) if any(map(any, args)) else {}
        return Jet({**higher, 0: value}, base)

    def _scaled_power(self, node: Node) -> Jet | None:
        if not (power := _as_power(node)) or not (jet := self._jets.get(power[0].node)):
            return None
        inner, exponent = self._seen(power[0], jet.base), power[1]
        if 0 not in inner or inner[0].key != power[0].key or exponent.node in self._jets:
            return None
        found = series.scaled_power(inner, node.ref, exponent, jet.base.space)
        return None if found is None else Jet(found, jet.base)

    def _sum(self, node: Node, base: Base) -> Series:
        """Terms that share a base are added in it, and composed once."""
        groups: dict[Base, list[tuple[int, Ref]]] = {}
        for arg in node.args:
            if (jet := self._jets.get(arg.node)) and jet.moves:
                groups.setdefault(jet.base, []).extend(self._seen(arg, jet.base).items())
        totals = (Jet(series.collect(terms), own) for own, terms in groups.items())
        return series.collect(item for jet in totals for item in jet.expanded_in(base).items())

    def _expand_block(
        self, node: Node, args: list[Series], space: Space, direction: int | None
    ) -> list[Series]:
        """Each unknown's series, in the node's axes followed by the unknown's own."""
        outer, opened = matrices.opening(node)
        args = [_renamed(arg, opened) for arg in args]
        if node.op is Op.SOLVE:
            entries = _solve_series(node.graph, node.data, args, space, direction)
        else:
            # Wigner's rule: k orders of a root give 2k + 1 of what is stationary in it.
            order = self._space.order // 2 if node in self._stationary else space.order
            entries = _root_series(node.graph, node.data, args, space, order, direction)
        closed = {label: axis for axis, label in enumerate((*outer, 0))}
        return [_renamed(entry, closed) for entry in entries]


def _rule(node: Node, args: list[Series], value: Ref, space: Space) -> Series:
    """The series of a node that works entry by entry, from those of its arguments."""
    graph = node.graph
    first = args[0].get(0, graph.zero)
    match node.op:
        case Op.ADD:
            return series.collect(term for arg in args for term in series.increment(arg).items())
        case Op.MUL:
            return series.multiply(args[0], args[1], space)
        case Op.SCALE:
            return series.mapped(args[0], algebra.scale)
        case Op.POISON | Op.STATIONARY:
            return args[0]
        case Op.SPLINE:
            return grids.spline_series(node.data, args, space)
        case Op.SELECT:
            return series.collect(
                (term, algebra.select(first, *(arm.get(term, graph.zero) for arm in args[1:])))
                for term in space.ascending
            )
        case Op.CALL if node.data == "reciprocal":
            return series.invert(args[0], value, space)
        case Op.CALL:
            outer = series.function_series(node.data, first, space.order)
        case Op.SINGULAR:
            orders = range(1, space.order + 1)
            outer = {k: algebra.singular(first, node.data - k) for k in orders}
        case Op.POW if not any(args[1]):
            outer = series.power_series(first, args[1].get(0, graph.zero), space.order)
        case Op.POW:
            return _moving_power(args[0], args[1], value, space)
        case _:
            raise AssertionError(f"no derivative of {node}")
    result = series.compose(outer, series.powers_of_increment(args[0], space))
    if node.stage == Stage.PARAMETERS and space.order == 1 and 1 in result:
        # A parameter that is held still changes nothing, even where the slope is infinite.
        still = algebra.compare("==", args[0][1], graph.zero)
        result[1] = algebra.select(still, graph.zero, result[1])
    return result


def partial(node: Node, position: int) -> Ref:
    """The derivative of a node that works entry by entry, in one of its arguments."""
    args = [{0: arg} for arg in node.args]
    args[position][1] = node.graph.one
    return _rule(node, args, node.ref, _FIRST_ORDER).get(1, node.graph.zero)


def _renamed(entry: Series, labels: Mapping[int, int]) -> Series:
    return {term: coefficient.renamed(labels) for term, coefficient in entry.items()}


def _as_power(node: Node) -> tuple[Ref, Ref] | None:
    """The base and the exponent, if the node is a power."""
    if node.op is Op.POW:
        return node.args[0], node.args[1]
    if node.op is Op.CALL and node.data in ("reciprocal", "sqrt"):
        return node.args[0], node.graph.constant(0.5 if node.data == "sqrt" else -1.0)
    whole = node.graph.powers.get(node)
    return whole and (whole[0], node.graph.constant(whole[1]))


def _moving_power(base: Series, exponent: Series, value: Ref, space: Space) -> Series:
    """u^a = exp(a log u), where the exponent varies too."""
    graph = value.graph
    logarithm = series.function_series("log", base.get(0, graph.zero), space.order)
    logarithm = series.compose(logarithm, series.powers_of_increment(base, space))
    growth = {k: value.times(1 / math.factorial(k)) for k in range(1, space.order + 1)}
    product = series.multiply(exponent, logarithm, space)
    return series.compose(growth, series.powers_of_increment(product, space))


def _root_series(
    graph: Graph,
    problem: Problem,
    args: list[Series],
    space: Space,
    order: int,
    direction: int | None,
) -> list[Series]:
    """Degree by degree: J u_k = -(the residual's coefficient k, with u_k left out)."""
    values = [arg.get(0, graph.zero) for arg in args]
    bound = [value.renamed({k: -1 - k for k in range(len(value.axes) + 2)}) for value in values]
    roots = matrices.solutions(graph.make(Op.ROOT, bound, problem, binds=True))
    solutions = [{0: root} for root in roots]
    given = dict(zip(problem.inputs, args, strict=False))
    if not order or not any(any(arg) for arg in given.values()):
        return solutions
    rows = [problem.at(row, values, roots) for row in jacobian(problem)]
    for degree in range(1, order + 1):
        seeds = {**given, **dict(zip(problem.unknowns, map(dict, solutions), strict=True))}
        residuals = Expansion(space, seeds, direction).of(problem.residuals)
        for term in space.ascending:
            if series.degree(term) == degree:
                known = [-residual.get(term, graph.zero) for residual in residuals]
                if problem.layout == (0,):
                    steps = [algebra.mul(algebra.reciprocal(rows[0][0]), known[0])]
                else:
                    steps = Linear(problem.layout).solve(rows, known)
                for solution, step in zip(solutions, steps, strict=True):
                    solution.update({} if step.is_zero else {term: step})
    return solutions


def _solve_series(
    graph: Graph, system: Linear, args: list[Series], space: Space, direction: int | None
) -> list[Series]:
    """From A u = b: A_0 u_k = b_k - (the sum over m > 0 of A_m u_(k - m))."""
    given = {m: system.split([arg.get(m, graph.zero) for arg in args]) for m in space.ascending}
    solved: dict[int, list[Ref]] = {}
    for term in space.ascending:
        known = [
            system.apply(given[m][0], [-u for u in solved[term - m]], direction)
            for m in space.ascending[1:]
            if term - m in solved
        ]
        right = list(map(algebra.add, given[term][1], *known))
        solved[term] = system.solve(given[0][0], right)
    return [
        series.collect((term, values[k]) for term, values in solved.items())
        for k in range(len(system.layout))
    ]


def jacobian(problem: Problem) -> Matrix:
    """The derivative of each residual in each unknown."""
    if problem.jacobian is None:
        graph = problem.residuals[0].graph
        label = graph.fresh_label()
        columns = [
            gradient(problem.residuals, unknown, label)
            if unknown.rank
            else derivative(problem.residuals, unknown, 1)
            for unknown in problem.unknowns
        ]
        rows = zip(*columns, strict=True)
        problem.jacobian = [[entry.renamed({label: 1}) for entry in row] for row in rows]
    return problem.jacobian


def curvature(problem: Problem) -> Ref:
    """The second derivative of a single residual, or NaN if that may have a kink or a jump."""
    (residual,), (unknown,) = problem.residuals, problem.unknowns
    if any(node.op in _UNEVEN and node.stage == Stage.UNKNOWN for node in postorder([residual])):
        return residual.graph.nan
    return derivative([residual], unknown, 2)[0]


def derivative(refs: Sequence[Ref], variable: Node, order: int) -> list[Ref]:
    """The derivative of each value, of one order, in a scalar variable."""
    graph = variable.graph
    seeds = {variable: {0: variable.ref, 1: graph.one}}
    expansions = Expansion(Space([(0, order)]), seeds).of(refs)
    return [each.get(order, graph.zero).times(math.factorial(order)) for each in expansions]


def gradient(refs: Sequence[Ref], variable: Node, label: int) -> list[Ref]:
    """The first derivatives in each entry of a per-component variable, indexed by `label`."""
    return directional(refs, {variable: algebra.delta(variable.graph, 0, label)}, label)


def directional(
    refs: Sequence[Ref], rates: Mapping[Node, Ref], label: int | None = None
) -> list[Ref]:
    """The first derivatives when each node in `rates` changes at its rate."""
    seeds = {node: series.collect(enumerate([node.ref, rate])) for node, rate in rates.items()}
    expansions = Expansion(_FIRST_ORDER, seeds, label).of(refs)
    return [each.get(1, ref.graph.zero) for ref, each in zip(refs, expansions, strict=True)]
