"""Differentiating in the narrowest variable: which nodes others are expanded in, and the way back.

A function of the packing fraction alone has n + 1 coefficients in it, against (n + 1)(n + 2)/2 in
temperature and density, and the packing fraction's own series in it is just (eta, 1).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Sequence
from functools import cached_property
from typing import NamedTuple

from eosgen.generator import series
from eosgen.generator.graph import Node
from eosgen.generator.series import Series, Space

# Below this many dependants, composing costs more than the simpler series save.
_SMALLEST_BOTTLENECK = 10


class Base:
    """The variables that a series is in: an expansion's own, or one node under a `parent`.

    `in_parent` is that node's series in the parent, and `space` that of series in this base.
    """

    def __init__(self, in_parent: Series, space: Space, parent: Base | None = None) -> None:
        self._in_parent, self.space, self.parent = in_parent, space, parent
        self.depth: int = parent.depth + 1 if parent else 0

    @cached_property
    def powers(self) -> list[Series]:
        assert self.parent
        return series.powers_of_increment(self._in_parent, self.parent.space)


class Jet(NamedTuple):
    series: Series
    base: Base

    @property
    def moves(self) -> bool:
        return any(self.series)

    def expanded_in(self, ancestor: Base) -> Series:
        result, base = self
        while base is not ancestor and base.parent and any(result):
            result, base = series.compose(result, base.powers), base.parent
        return result


def common_base(bases: Sequence[Base]) -> Base:
    """The narrowest base in which all of these can be expanded."""
    remaining = set(bases)
    while len(remaining) > 1:
        deepest = max(base.depth for base in remaining)
        remaining = {(base.depth == deepest and base.parent) or base for base in remaining}
    return remaining.pop()


def bottlenecks(nodes: Sequence[Node], seeds: Container[Node]) -> set[Node]:
    """The nodes through which alone many others depend on the seeds. `nodes` is in postorder."""
    dominator: dict[Node, Node | None] = {}
    for node in nodes:
        if node in seeds:
            dominator[node] = None
        elif moving := {arg.node for arg in node.args if arg.node in dominator}:
            dominator[node] = _common_dominator(moving, dominator)
    dependants: Counter[Node | None] = Counter()
    found = set()
    for node in reversed(dominator):
        # What hangs on an inner bottleneck gains nothing from an outer one.
        if dependants[node] >= _SMALLEST_BOTTLENECK:
            found.add(node)
        dependants[dominator[node]] += 1 + (0 if node in found else dependants[node])
    return found


def _common_dominator(nodes: set[Node], dominator: dict[Node, Node | None]) -> Node | None:
    while len(nodes) > 1:
        latest = max(nodes, key=lambda node: node.id)
        above = dominator[latest]
        if above is None:
            return None
        nodes = (nodes - {latest}) | {above}
    return nodes.pop()
