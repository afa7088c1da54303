"""Reverse mode: one sweep back through the graph gives a value's gradient in all its variables.

A root passes its adjoint to its residual, weighted by Lagrange multipliers. A Hessian is forward
mode over the sweep, in which those multipliers stand still.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from eosgen.generator import adjoints, algebra, matrices, taylor
from eosgen.generator.adjoints import Adjoint
from eosgen.generator.graph import Axis, Node, Op, Ref, axes_of, postorder
from eosgen.generator.matrices import Linear
from eosgen.generator.problems import stationary_roots

# A node, and for a ROOT or a SOLVE which of its unknowns, with a part of that one's adjoint.
_Message = tuple[Node, int, Adjoint]


class Link(NamedTuple):
    """A value at which a sweep ended, or a root that it crossed, with the Lagrangian's slope in it.

    A root's slope is zero, but its derivatives are not once the multipliers stand still.
    """

    value: Ref
    slope: Adjoint


def chain_rule(links: Sequence[Link], rates: Sequence[Ref], zero: Ref) -> Ref:
    """The sum of each slope times the rate at which its value changes."""
    parts = [
        slope.times(rate).summed(axes_of(value))
        for (value, slope), rate in zip(links, rates, strict=True)
        if not rate.is_zero
    ]
    return adjoints.total([Adjoint(zero), *parts]).value


class _Descendants:
    """The nodes that depend on some sources, in a graph that goes on growing."""

    def __init__(self, sources: Collection[Node]) -> None:
        self._known = dict.fromkeys(sources, True)

    def __contains__(self, wanted: Node) -> bool:
        known = self._known
        for node in () if wanted in known else postorder([wanted.ref], stop=known):
            if node not in known:
                known[node] = any(known[node.args[k].node] for k in node.differentiated)
        return known[wanted]


class Sweep:
    """The adjoints of a scalar `value` in `variables`.

    It ends sooner at the nodes that are `early`, so that work which an earlier stage can do stays
    there. The caller then supplies their derivatives, by forward mode.
    """

    def __init__(
        self,
        value: Ref,
        variables: Collection[Node],
        early: Callable[[Node], bool] = lambda _: False,
    ) -> None:
        self._active, self._zero = _Descendants(variables), value.graph.zero
        self._ends_at: Callable[[Node], bool] = lambda node: node in variables or early(node)
        self._roots: list[Link] = []
        self._multipliers: list[Node] = []
        parts: dict[Node, list[Adjoint]] = defaultdict(list)
        for node, _, part in self._run([(value, Adjoint(value.graph.one), {})], lambda _: True):
            parts[node].append(part)
        self.ends = [Link(node.ref, adjoints.total(each)) for node, each in parts.items()]

    def differentiated(self, x: Node, label: int) -> tuple[list[Link], list[Ref]]:
        """Links for the gradient in `x`, which `label` indexes; and their values' own gradients.

        No end but `x` itself may depend on `x`.
        """
        links = self.ends + self._roots
        rates = {
            x: algebra.delta(x.graph, 0, label),
            **dict.fromkeys(self._multipliers, self._zero),
        }
        wanted = [ref for value, slope in links for ref in (value, slope.value)]
        tangents = taylor.directional(wanted, rates, label)
        moved = [
            Link(value, slope._replace(value=tangent))
            for (value, slope), tangent in zip(links, tangents[1::2], strict=True)
        ]
        return moved, tangents[::2]

    def _run(
        self,
        seeds: Sequence[tuple[Ref, Adjoint, Mapping[int, Axis]]],
        inside: Callable[[Node], bool],
    ) -> Iterator[_Message]:
        """Sweeps the nodes that are `inside`, latest first, and yields what leaves them."""
        values = [value for value, *_ in seeds]
        stationary = stationary_roots(values, postorder(values))
        pending: dict[Node, dict[int, list[Adjoint]]] = {}
        latest: list[tuple[int, Node]] = []
        messages = [each for seed in seeds for each in self._to(*seed)]
        while True:
            for node, unknown, part in messages:
                if self._ends_at(node) or not inside(node):
                    yield node, unknown, part
                    continue
                if node not in pending:
                    pending[node] = defaultdict(list)
                    heapq.heappush(latest, (-node.id, node))
                pending[node][unknown].append(part)
            if not latest:
                return
            _, node = heapq.heappop(latest)
            totals = {k: adjoints.total(parts) for k, parts in pending.pop(node).items()}
            if node.op in (Op.ROOT, Op.SOLVE):
                messages = [] if node in stationary else self._through_residuals(node, totals)
            else:
                messages = list(self._through(node, totals[0]))

    def _to(self, use: Ref, adjoint: Adjoint, loops: Mapping[int, Axis]) -> Iterator[_Message]:
        """What a node gets from one use of it, inside these loops."""
        if use.node in self._active and not adjoint.value.is_zero:
            part = adjoint.times(use.graph.constant(use.factor))
            yield use.node, 0, part.gathered(use.axes, loops)

    def _through(self, node: Node, adjoint: Adjoint) -> Iterator[_Message]:
        graph, loops = node.graph, dict(enumerate(node.shape))
        if node.op is Op.ELEMENT:
            part = adjoint.gathered(matrices.element_axes(node), loops)
            yield node.args[0].node, node.data[0], part
        elif node.op is Op.SUM:
            summand = node.args[0].renamed({-1: node.rank})
            yield from self._to(summand, adjoint, {**loops, node.rank: node.data})
        elif node.op is Op.SELECT:
            condition, if_true, if_false = node.args
            yield from self._to(if_true, adjoint.where(condition, holds=True), loops)
            yield from self._to(if_false, adjoint.where(condition, holds=False), loops)
        elif power := graph.powers.get(node):
            base, n = power
            slope = algebra.power(base, graph.constant(n - 1)).times(n)
            yield from self._to(base, adjoint.times(slope), loops)
        else:
            for k in node.differentiated:
                if node.args[k].node in self._active:
                    yield from self._to(node.args[k], adjoint.times(taylor.partial(node, k)), loops)

    def _through_residuals(self, block: Node, given: Mapping[int, Adjoint]) -> list[_Message]:
        """With J^T multipliers = -adjoints, the residuals' own slopes in the unknowns cancel."""
        outer, opened = matrices.opening(block)
        labels = dict(enumerate((*outer, 0)))
        args = [arg.renamed(opened) for arg in block.args]
        unknowns = matrices.solutions(Ref(1.0, block, outer))
        if block.op is Op.ROOT:
            problem, system = block.data, Linear(block.data.layout)
            matrix = [problem.at(row, args, unknowns) for row in taylor.jacobian(problem)]
            residuals = problem.at(problem.residuals, args, unknowns)
        else:
            system = block.data
            matrix, right = system.split(args)
            residuals = list(map(algebra.subtract, system.apply(matrix, unknowns), right))

        # The multipliers mix all unknowns, so a condition on one's own index is applied first.
        slopes = {k: each.renamed(labels).without(0) for k, each in given.items()}
        guard = adjoints.total(list(slopes.values())).guard
        right = [
            -slopes[k].masked(guard) if k in slopes else self._zero for k in range(len(unknowns))
        ]
        multipliers = system._replace(transposed=not system.transposed).solve(matrix, right)

        below = _Descendants([block])
        own: dict[int, list[Adjoint]] = defaultdict(list)
        messages = []
        seeds = [
            (residual, Adjoint(multiplier, guard), axes_of(unknown))
            for residual, multiplier, unknown in zip(residuals, multipliers, unknowns, strict=True)
        ]
        for node, k, part in self._run(seeds, lambda n: n is not block and n in below):
            if node is block:
                own[k].append(part.renamed(labels))
            else:
                messages.append((node, k, part))
        for k, value in enumerate(unknowns):
            self._roots.append(Link(value, adjoints.total([Adjoint(-right[k], guard), *own[k]])))
        self._multipliers += [each.node for each in multipliers if not each.is_zero]
        return messages
