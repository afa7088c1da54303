"""Writes out the sum over a table whose structural columns are known.

Their values then fold into the formula: whole powers become products, and rows share what they have
in common, such as an exponential, which is computed once and multiplies their sum.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from eosgen.common.manifest import Structure
from eosgen.generator import algebra
from eosgen.generator.graph import Axis, Graph, Node, Op, Ref, Stage, postorder
from eosgen.generator.variables import variable
from eosgen.spec.language.symbols import Parameter


def written_out(term: Ref, label: int, axis: Axis, structure: Structure) -> Ref | None:
    """The sum over `label`; or None if it must stay a loop, as where sums over one table nest."""
    graph, nodes = term.graph, postorder([term])
    columns = [n for n in nodes if n.op is Op.VARIABLE and n.shape == (axis,)]
    known = [structure[n.data.key.name] for n in columns if n.data.key.name in structure]
    if not known or term.axes != (label,) or any(_binds(node, axis) for node in nodes):
        return None
    rows = (
        algebra.substitute([term], {n: _entry(graph, n.data.key, row, structure) for n in columns})
        for row in range(len(known[0]))
    )
    return _factored([sorted(_factors(row), key=_rank) for (row,) in rows], graph)


def holds(graph: Graph, column: Parameter, values: Sequence[float]) -> Ref:
    """Whether the column that the C is given has the values that were compiled in."""
    entries = (_entry(graph, column, row, {}) for row in range(len(values)))
    equal = map(algebra.compare, ["=="] * len(values), entries, map(graph.constant, values))
    return algebra.logic("&", graph.one, *equal)


def _binds(node: Node, axis: Axis) -> bool:
    return node.rank > 1 or (node.op is Op.SUM and node.data == axis) or node.op is Op.ROOT


def _entry(graph: Graph, column: Parameter, row: int, structure: Structure) -> Ref:
    if column.name in structure:
        return graph.constant(structure[column.name][row])
    return variable(graph, "entry", (column, row))


def _factors(ref: Ref) -> Iterator[Ref]:
    """Powers and named quantities stay whole."""
    node, graph = ref.node, ref.graph
    whole = node in graph.powers or node in graph.names or node.stage != Stage.DENSITY
    if node.op is Op.MUL and not whole:
        yield graph.constant(ref.factor)
        for arg in node.args:
            yield from _factors(arg)
    else:
        yield from (graph.constant(ref.factor), ref.unit)


def _rank(factor: Ref) -> tuple[bool, bool, int]:
    """What depends on the density comes first, and the costliest of that."""
    node = factor.node
    return node.stage != Stage.DENSITY, node.op is not Op.CALL, node.id


def _factored(terms: Sequence[Sequence[Ref]], graph: Graph) -> Ref:
    """Takes out each term's first factor, so long as that depends on the density."""
    groups: dict[Node, list[Sequence[Ref]]] = defaultdict(list)
    parts = []
    for factors in terms:
        if factors[0].node.stage == Stage.DENSITY:
            groups[factors[0].node].append(factors[1:])
        else:
            parts.append(algebra.product(factors, graph))
    parts += [algebra.mul(node.ref, _factored(rest, graph)) for node, rest in groups.items()]
    return algebra.add(graph.zero, *parts)
