"""Root problems: residuals closed over numbered inputs, so that each becomes one C function.

Whatever does not depend on the unknowns is an input, and is computed before the iteration. Two
roots with the same equations share a problem, wherever they are called.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from eosgen.errors import SpecError
from eosgen.generator import algebra
from eosgen.generator.graph import Node, Op, Ref, depth_first, postorder
from eosgen.generator.matrices import Layout, Matrix, solutions
from eosgen.generator.variables import variable

HINTS = ("lower", "upper", "guess", "max_step")
"""The arguments of a ROOT that follow its inputs, for each unknown in turn."""

# A node, with the enclosing index that each of its axes stands for, or None for an inner one.
_Place = tuple[Node, tuple[int | None, ...]]


@dataclass(eq=False)
class Problem:
    name: str
    unknowns: list[Node]
    inputs: list[Node]
    residuals: list[Ref]  # label 0 is the component, for an indexed unknown
    jacobian: Matrix | None = None  # filled in by `taylor.jacobian`

    @property
    def layout(self) -> Layout:
        return tuple(unknown.rank for unknown in self.unknowns)

    @property
    def is_square(self) -> bool:
        """Whether it is a system to solve, rather than a function to tabulate."""
        return len(self.residuals) == len(self.unknowns)

    def at(self, refs: Sequence[Ref], inputs: Sequence[Ref], unknowns: Sequence[Ref]) -> list[Ref]:
        """Functions of the placeholders, at these values. Hints may follow the inputs."""
        values = dict(zip(self.inputs, inputs, strict=False))
        return algebra.substitute(refs, values | dict(zip(self.unknowns, unknowns, strict=True)))

    def __str__(self) -> str:
        return self.name


def root(
    name: str, unknowns: Sequence[Node], residuals: Sequence[Ref], hints: Sequence[Ref]
) -> list[Ref]:
    """The solution for each unknown. Here and in the arguments, label 0 is its component."""
    problem, given = close(name, unknowns, residuals)
    args = [*given, *(hint.renamed({0: -1}) for hint in hints)]
    return solutions(args[0].graph.make(Op.ROOT, args, problem, binds=True))


def close(
    name: str, unknowns: Sequence[Node], residuals: Sequence[Ref]
) -> tuple[Problem, list[Ref]]:
    """The residuals as a function of the unknowns and of inputs, and the values of those."""
    graph = residuals[0].graph
    dependent = set(unknowns)
    for node in postorder(residuals):
        if any(arg.node in dependent for arg in node.args):
            dependent.add(node)

    def stays_inside(node: Node) -> bool:
        return node in dependent or node.is_condition or node.op in (Op.ONE, Op.NAN, Op.INDEX)

    def children(place: _Place) -> list[_Place]:
        node, outer = place
        return [_place_of(arg, outer) for arg in node.args] if stays_inside(node) else []

    closed: dict[_Place, Ref] = {}
    placeholders = [variable(graph, "unknown", k, u.shape) for k, u in enumerate(unknowns)]
    inputs: list[Node] = []
    given: list[Ref] = []
    tops = [(ref.node, tuple(label or None for label in ref.axes)) for ref in residuals]
    for place in depth_first(tops, children):
        node, outer = place
        if node in unknowns or node.op is Op.INDEX:
            if any(outer):
                raise SpecError(f"the root {name} mixes its own index with an enclosing one")
            closed[place] = placeholders[unknowns.index(node)] if node in unknowns else node.ref
        elif stays_inside(node):
            args = [closed[_place_of(arg, outer)].seen_through(arg) for arg in node.args]
            closed[place] = algebra.rebuild(node, args) if args else node.ref
        else:
            inner = tuple(axis for axis, label in enumerate(outer) if label is None)
            shape = tuple(node.shape[axis] for axis in inner)
            inputs.append(variable(graph, "input", len(inputs), shape).node)
            closed[place] = Ref(1.0, inputs[-1], inner)
            labels = (label or -1 - inner.index(axis) for axis, label in enumerate(outer))
            given.append(Ref(1.0, node, tuple(labels)))

    equations = [closed[top].seen_through(ref) for top, ref in zip(tops, residuals, strict=True)]
    own = [placeholder.node for placeholder in placeholders]
    key = (tuple(own), tuple(inputs), tuple(equation.key for equation in equations))
    return graph.problems.setdefault(key, Problem(name, own, inputs, equations)), given


def stationary_roots(refs: Sequence[Ref], nodes: Sequence[Node]) -> set[Node]:
    """The ROOTs among `nodes` that reach `refs` only through values that have no slope in them."""
    claims: dict[Node, set[Node]] = defaultdict(set)
    for node in nodes:
        if node.op is Op.STATIONARY:
            named = [arg.node for arg in node.args[1:] if arg.node.op is Op.ELEMENT]
            unknowns = Counter(block for block, _ in {(u.args[0].node, u.data) for u in named})
            for block, count in unknowns.items():
                if count == len(block.data.layout):
                    claims[block].add(node)
    return {block for block, stop in claims.items() if block not in postorder(refs, stop)}


def _place_of(arg: Ref, outer: tuple[int | None, ...]) -> _Place:
    return (arg.node, tuple(outer[label] if label >= 0 else None for label in arg.axes))
