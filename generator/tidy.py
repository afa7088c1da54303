"""A last pass over finished values, once it is known how often each node is used."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from eosgen.generator import algebra
from eosgen.generator.graph import Node, Op, Ref, postorder
from eosgen.generator.matrices import by_inverses


def fold_factors(refs: Sequence[Ref]) -> list[Ref]:
    """Turns c (p v) into (c p) v, where p is of an earlier stage and nothing else needs p v."""
    refs = by_inverses(refs)
    nodes = postorder(refs)
    uses = Counter(use.node for use in [*refs, *(arg for node in nodes for arg in node.args)])
    new: dict[Node, Ref] = {}

    def folded(use: Ref) -> Ref:
        ref = new[use.node].seen_through(use) if use.node in new else use
        if abs(ref.factor) == 1.0 or ref.node.op is not Op.MUL or uses[use.node] > 1:
            return ref
        early, late = sorted(ref.node.args, key=lambda arg: arg.node.stage)
        if early.node.stage == ref.node.stage:
            return ref
        return algebra.mul(algebra.scale(early.times(ref.factor)), late).seen_through(ref.unit)

    for node in nodes:
        args = [folded(arg) for arg in node.args]
        if any(arg.key != old.key for arg, old in zip(args, node.args, strict=True)):
            graph = node.graph
            is_scale = node.op is Op.SCALE
            new[node] = (
                algebra.scale(*args)
                if is_scale
                else graph.make(node.op, args, node.data, binds=True)
            )
            if node in graph.names:
                graph.names.setdefault(new[node].node, graph.names[node])
    return [folded(ref) for ref in refs]
