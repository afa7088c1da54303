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
from eosgen.generator.matrices import Matrix
from eosgen.generator.problems import Problem
from eosgen.generator.series import Series, Space

_UNEVEN = (Op.COMPARE, Op.SINGULAR, Op.ROOT)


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
        self._blocks: dict[Node, dict[tuple[int, ...], Jet]] = {}

    def of(self, refs: Sequence[Ref]) -> list[Series]:
        nodes = postorder(refs, stop=self._jets)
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
        elif node.op in (Op.ROOT, Op.INVERSE):
            base = self._common_base(node)
            args = [self._seen_or_value(node, k, base) for k in range(len(node.args))]
            direction = self._direction if base is self._own else None
            entries = self._expand_block(node, args, base.space, direction)
            self._blocks[node] = {place: Jet(entry, base) for place, entry in entries.items()}
        else:
            # Work in T alone is left as it is: a nested derivative in T shares its nodes.
            narrow = node in self._narrow and node.stage == Stage.DENSITY
            self._jets[node] = self._narrowed(self._jet_of(node), narrow)

    def _common_base(self, node: Node) -> Base:
        # A base may be NaN in the arm not taken, so a choice is made between composed series.
        if node.op is Op.SELECT:
            return self._own
        jets = (self._jets.get(arg.node) for arg in node.args[_differentiated(node)])
        return common_base([jet.base for jet in jets if jet and jet.moves] or [self._own])

    def _seen_or_value(self, node: Node, position: int, base: Base) -> Series:
        arg = node.args[position]
        jet = self._jets.get(arg.node)
        if jet is None or position in range(len(node.args))[_differentiated(node)]:
            return self._seen(arg, base)
        return {0: jet.series.get(0, node.graph.zero).seen_through(arg)}

    def _jet_of(self, node: Node) -> Jet:
        graph = node.graph
        if node.op is Op.ELEMENT:
            block, *indices = node.args
            use = Ref(1.0, node, block.axes + tuple(index.axes[0] for index in indices))
            jet = self._blocks[block.node][node.data]
            return Jet(series.mapped(jet.series, lambda c: c.seen_through(use)), jet.base)
        if node.op is Op.STATIONARY and self._space.order == 1:
            return Jet(self._with_roots_held(node), self._own)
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
        else:
            higher = self._rule(node, args, value, base.space) if any(map(any, args)) else {}
        return Jet({**higher, 0: value}, base)

    def _scaled_power(self, node: Node) -> Jet | None:
        if not (power := _as_power(node)) or not (jet := self._jets.get(power[0].node)):
            return None
        inner, exponent = self._seen(power[0], jet.base), power[1]
        if 0 not in inner or inner[0].key != power[0].key:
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

    def _with_roots_held(self, node: Node) -> Series:
        zero = node.graph.zero
        held = {r.node: {0: self._seen(r.node.ref, self._own)[0]} for r in node.args[1:]}
        (slope,) = Expansion(self._space, {**self._seeds, **held}, self._direction).of(
            node.args[:1]
        )
        values = [self._seen(arg, self._own).get(0, zero) for arg in node.args]
        return {**slope, 0: algebra.rebuild(node, values)}

    def _rule(self, node: Node, args: list[Series], value: Ref, space: Space) -> Series:
        graph = node.graph
        first = args[0].get(0, graph.zero)
        match node.op:
            case Op.MUL:
                return series.multiply(args[0], args[1], space)
            case Op.SCALE:
                return series.mapped(args[0], algebra.scale)
            case Op.POISON | Op.STATIONARY:
                return args[0]
            case Op.SPLINE:
                return grids.spline_series(node.data, args, space)
            case Op.SUM:
                return series.mapped(args[0], self._summed)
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

    def _summed(self, ref: Ref) -> Ref:
        if self._direction is None:
            return algebra.summed(ref, -1)
        return contract(ref, -1, self._direction)

    def _expand_block(
        self, node: Node, args: list[Series], space: Space, direction: int | None
    ) -> dict[tuple[int, ...], Series]:
        """Each entry's series, in the node's axes followed by the entry's own."""
        graph = node.graph
        outer = {axis: graph.fresh_label() for axis in range(node.rank)}
        opened = {**outer, -1: 0, -2: 1, -3: 2}
        args = [series.mapped(arg, lambda c: c.renamed(opened)) for arg in args]
        if node.op is Op.ROOT:
            layout = node.data.layout
            solutions = _root_series(graph, node.data, args, space, direction)
            entries: dict[tuple[int, ...], Series] = {(k,): s for k, s in enumerate(solutions)}
        else:
            layout = node.data
            entries = _inverse_series(graph, layout, args, space)
        closed = {label: axis for axis, label in outer.items()}
        return {
            place: _renamed(entry, {**closed, 0: node.rank, 1: node.rank + layout[place[0]]})
            for place, entry in entries.items()
        }


def _renamed(entry: Series, labels: Mapping[int, int]) -> Series:
    return {term: coefficient.renamed(labels) for term, coefficient in entry.items()}


def _as_power(node: Node) -> tuple[Ref, float] | None:
    """The base and the exponent, if the node is a power with a constant one."""
    if node.op is Op.POW and node.args[1].is_constant:
        return node.args[0], node.args[1].factor
    if node.op is Op.CALL and node.data in ("reciprocal", "sqrt"):
        return node.args[0], 0.5 if node.data == "sqrt" else -1.0
    return node.graph.powers.get(node)


def _differentiated(node: Node) -> slice:
    """The arguments that a node's derivatives come from."""
    if node.is_condition:
        return slice(0)
    if node.op is Op.ROOT:
        return slice(len(node.data.inputs))
    return slice(1) if node.op in (Op.POISON, Op.STATIONARY) else slice(None)


def _moving_power(base: Series, exponent: Series, value: Ref, space: Space) -> Series:
    """u^a = exp(a log u), where the exponent varies too."""
    graph = value.graph
    logarithm = series.function_series("log", base.get(0, graph.zero), space.order)
    logarithm = series.compose(logarithm, series.powers_of_increment(base, space))
    growth = {k: value.times(1 / math.factorial(k)) for k in range(1, space.order + 1)}
    product = series.multiply(exponent, logarithm, space)
    return series.compose(growth, series.powers_of_increment(product, space))


def _root_series(
    graph: Graph, problem: Problem, args: list[Series], space: Space, direction: int | None
) -> list[Series]:
    """Degree by degree: J u_k = -(the residual's coefficient k, with u_k left out)."""
    values = [arg.get(0, graph.zero) for arg in args]
    bound = [value.renamed({0: -1, 1: -2, 2: -3}) for value in values]
    roots = problem.solutions(graph.make(Op.ROOT, bound, problem, binds=True))
    solutions = [{0: root} for root in roots]
    given = dict(zip(problem.inputs, args, strict=False))
    if not any(any(arg) for arg in given.values()):
        return solutions
    at_root = dict(zip(problem.inputs, values, strict=False))
    at_root.update(zip(problem.unknowns, roots, strict=True))
    rows = [algebra.substitute(row, at_root) for row in jacobian(problem)]
    inverse = matrices.inverse(rows, problem.layout)
    for degree in range(1, space.order + 1):
        seeds = {**given, **dict(zip(problem.unknowns, map(dict, solutions), strict=True))}
        residuals = Expansion(space, seeds, direction).of(problem.residuals)
        for term in space.ascending:
            if series.degree(term) == degree:
                known = [-residual.get(term, graph.zero) for residual in residuals]
                steps = matrices.apply(inverse, known, problem.layout)
                for solution, step in zip(solutions, steps, strict=True):
                    solution.update({} if step.is_zero else {term: step})
    return solutions


def _inverse_series(
    graph: Graph, layout: matrices.Layout, args: list[Series], space: Space
) -> dict[tuple[int, ...], Series]:
    """From A B = 1: B_k = -B_0 (sum over m > 0 of A_m B_(k - m))."""
    span = range(len(layout))

    def coefficient(term: int) -> Matrix:
        return [[args[a * len(span) + b].get(term, graph.zero) for b in span] for a in span]

    inverse = {0: matrices.inverse(coefficient(0), layout)}
    for term in space.ascending[1:]:
        parts = [
            matrices.multiply(coefficient(m), inverse[term - m], layout)
            for m in space.ascending[1:]
            if term - m in inverse
        ]
        total = [[-algebra.add(*(part[a][b] for part in parts)) for b in span] for a in span]
        inverse[term] = matrices.multiply(inverse[0], total, layout)
    return {
        (a, b): series.collect((term, matrix[a][b]) for term, matrix in inverse.items())
        for a in span
        for b in span
    }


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
    """The first derivatives when each variable in `rates` changes at its rate."""
    seeds = {variable: {0: variable.ref, 1: rate} for variable, rate in rates.items()}
    expansions = Expansion(Space([(0, 1)]), seeds, label).of(refs)
    return [each.get(1, ref.graph.zero) for ref, each in zip(refs, expansions, strict=True)]
