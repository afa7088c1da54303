"""Linear systems over the graph, for the derivatives of roots.

A `Layout` gives the rank of each unknown: 0 for a single one, 1 for one per component. Entries
are written with the label 0 for the row's component and 1 for the column's.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from eosgen.generator import algebra
from eosgen.generator.contraction import contract
from eosgen.generator.graph import COMPONENTS, Node, Op, Ref, postorder

Layout = tuple[int, ...]
Matrix = Sequence[Sequence[Ref]]

_INNER = 2


class Linear(NamedTuple):
    """The form of a SOLVE. A system and its transpose share one inverse."""

    layout: Layout
    transposed: bool = False

    def solve(self, matrix: Matrix, right: Sequence[Ref]) -> list[Ref]:
        if all(each.is_zero for each in right):
            return list(right)
        args = [each.renamed({0: -1, 1: -2}) for row in (*matrix, right) for each in row]
        return solutions(args[0].graph.make(Op.SOLVE, args, self, binds=True))

    def apply(self, matrix: Matrix, vector: Sequence[Ref], along: int | None = None) -> list[Ref]:
        """The matrix times a vector. Either may be a derivative along the label `along`."""
        rows = zip(*matrix, strict=True) if self.transposed else matrix
        labels = {0: _INNER, 1: 0} if self.transposed else {1: _INNER}

        def term(entry: Ref, value: Ref, rank: int) -> Ref:
            product = algebra.mul(entry.renamed(labels), value.renamed({0: _INNER}))
            return contract(product, _INNER, COMPONENTS, along) if rank else product

        return [algebra.add(*map(term, row, vector, self.layout)) for row in rows]

    def split(self, args: Sequence[Ref]) -> tuple[Matrix, Sequence[Ref]]:
        """The arguments of a SOLVE as its matrix and its right side."""
        count = len(self.layout)
        *matrix, right = (args[k : k + count] for k in range(0, len(args), count))
        return matrix, right


def element(block: Ref, position: tuple[int, ...], labels: Sequence[int]) -> Ref:
    """An entry of a ROOT, a SOLVE or an INVERSE."""
    graph = block.graph
    return graph.make(Op.ELEMENT, [block, *map(graph.index, labels)], position)


def solutions(block: Ref) -> list[Ref]:
    """Each unknown of a ROOT or a SOLVE."""
    return [element(block, (k,), [0] * rank) for k, rank in enumerate(block.node.data.layout)]


def opening(block: Node) -> tuple[tuple[int, ...], dict[int, int]]:
    """Fresh labels for a block's axes, and the renaming that also frees its bound ones, from 0."""
    outer = tuple(block.graph.fresh_label() for _ in block.shape)
    bound = {label: -1 - label for arg in block.args for label in arg.axes if label < 0}
    return outer, {**dict(enumerate(outer)), **bound}


def element_axes(use: Node) -> tuple[int, ...]:
    """The labels with which an ELEMENT reads its block's axes, and then the entry's own."""
    return tuple(label for arg in use.args for label in arg.axes)


def by_inverses(refs: Sequence[Ref]) -> list[Ref]:
    """Writes each SOLVE as a product with an inverse, once no more derivatives are to be taken."""
    if not any(node.op is Op.SOLVE for node in postorder(refs)):
        return list(refs)

    def written_out(node: Node, args: Sequence[Ref]) -> Ref | None:
        if node.op is not Op.ELEMENT or args[0].node.op is not Op.SOLVE:
            return None
        block, system = args[0].node, args[0].node.data
        outer, opened = opening(block)
        matrix, right = system.split([arg.renamed(opened) for arg in block.args])
        value: Ref = system.apply(_inverse(matrix, system.layout), right)[node.data[0]]
        labels = (label for arg in args for label in arg.axes)
        return value.renamed(dict(zip((*outer, 0), labels, strict=False)))

    return algebra.substitute(refs, {}, written_out)


def _inverse(matrix: Matrix, layout: Layout) -> Matrix:
    if layout == (0,):
        return [[algebra.reciprocal(matrix[0][0])]]
    entries = [entry.renamed({0: -1, 1: -2}) for row in matrix for entry in row]
    block = entries[0].graph.make(Op.INVERSE, entries, layout, binds=True)
    return [
        [element(block, (a, b), [0] * rank_a + [1] * rank_b) for b, rank_b in enumerate(layout)]
        for a, rank_a in enumerate(layout)
    ]
