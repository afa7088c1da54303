"""Block matrices over the graph, for systems of roots.

A `Layout` gives the rank of each unknown: 0 for a single one, 1 for one per component. Entries
are written with the label 0 for the row's component and 1 for the column's.
"""

from __future__ import annotations

from collections.abc import Sequence

from eosgen.generator import algebra
from eosgen.generator.graph import Op, Ref

Layout = tuple[int, ...]
Matrix = Sequence[Sequence[Ref]]

_INNER = 2


def element(block: Ref, position: tuple[int, ...], labels: Sequence[int]) -> Ref:
    """An entry of a ROOT or an INVERSE."""
    graph = block.graph
    return graph.make(Op.ELEMENT, [block, *map(graph.index, labels)], position)


def inverse(matrix: Matrix, layout: Layout) -> Matrix:
    if layout == (0,):
        return [[algebra.reciprocal(matrix[0][0])]]
    entries = [entry.renamed({0: -1, 1: -2}) for row in matrix for entry in row]
    block = entries[0].graph.make(Op.INVERSE, entries, layout, binds=True)
    return [
        [element(block, (a, b), [0] * rank_a + [1] * rank_b) for b, rank_b in enumerate(layout)]
        for a, rank_a in enumerate(layout)
    ]


def apply(matrix: Matrix, vector: Sequence[Ref], layout: Layout) -> list[Ref]:
    """The matrix times a vector. The vector may be a column of another matrix."""

    def term(entry: Ref, value: Ref, rank: int) -> Ref:
        product = algebra.mul(entry.renamed({1: _INNER}), value.renamed({0: _INNER}))
        return algebra.summed(product, _INNER) if rank else product

    return [algebra.add(*map(term, row, vector, layout)) for row in matrix]


def multiply(left: Matrix, right: Matrix, layout: Layout) -> Matrix:
    columns = [apply(left, column, layout) for column in zip(*right, strict=True)]
    return list(zip(*columns, strict=True))
