"""Writes out the residuals of a system for each component, since a solver runs them many times."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from eosgen.spec.language import walk
from eosgen.spec.language.nodes import At, Named, Sum

Indices = Mapping[sp.Symbol, int]
Term = tuple[sp.Basic, Indices]


class Node(NamedTuple):
    part: sp.Basic
    indices: Indices
    operands: list[int]
    """Their places in the list of nodes. A node without any is evaluated as a whole."""
    varies: bool
    """Whether it depends on the unknowns."""


def unroll(
    rows: Sequence[Term],
    unknowns: Iterable[sp.Symbol],
    components: range,
    operands: Callable[[sp.Basic], Iterable[sp.Basic]],
) -> tuple[list[Node], list[int]]:
    """Each distinct part after its operands, and the place of each row among them."""
    nodes: list[Node] = []
    places: dict[object, int] = {}

    def children(part: sp.Basic, indices: Indices) -> list[Term]:
        if isinstance(part, Sum) and not any(index.table for index in part.parts[1:]):
            summand, *bound = part.parts
            choices = itertools.product(components, repeat=len(bound))
            return [(summand, {**indices, **dict(zip(bound, c, strict=True))}) for c in choices]
        return [(operand, indices) for operand in operands(part)]

    def place(part: sp.Basic, indices: Indices) -> int:
        symbols = walk.free_symbols(part)
        varies = not symbols.isdisjoint(unknowns)
        if varies and isinstance(part, Named):
            return place(part.parts[0], indices)
        if varies and isinstance(part, At) and all(new in indices for _, new in part.replacements):
            renamed = {old: indices[new] for old, new in part.replacements}
            return place(part.parts[0], {**indices, **renamed})
        own = {index: k for index, k in indices.items() if index in symbols}
        key = (id(part), frozenset(own.items()))
        if key not in places:
            below = [place(*child) for child in children(part, own)] if varies else []
            places[key] = len(nodes)
            nodes.append(Node(part, own, below, varies))
        return places[key]

    return nodes, [place(*row) for row in rows]
