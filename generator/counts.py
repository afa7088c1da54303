"""Counts the operations of a schedule, so that a review of generated C shows changes in cost."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from eosgen.generator.graph import Node, Op

KINDS = ("additions", "multiplications", "divisions", "functions", "choices", "roots")


def count_operations(nodes: Iterable[Node]) -> dict[str, int]:
    """A loop's body counts once, and so does each arm of a branch."""
    counts: Counter[str] = Counter()
    for node in nodes:
        scaled = (not arg.is_constant and abs(arg.factor) != 1.0 for arg in node.args)
        counts["multiplications"] += sum(scaled) + (node.op is Op.MUL)
        if node.op in (Op.ADD, Op.SUM):
            counts["additions"] += max(len(node.args) - 1, 1)
        elif node.op is Op.INVERSE or (node.op is Op.CALL and node.data == "reciprocal"):
            counts["divisions"] += 1
        elif node.op in (Op.CALL, Op.POW, Op.SPLINE):
            counts["functions"] += 1
        elif node.op in (Op.SELECT, Op.POISON):
            counts["choices"] += 1
        elif node.op is Op.ROOT:
            counts["roots"] += 1
    return {kind: counts[kind] for kind in KINDS}
