"""Estimates when each value is ready, since chains of dependent operations bound a kernel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from eosgen.generator.graph import Node, Op

# Rough cycles on current x86 cores. Only the order of the results is used.
_ARITHMETIC = 3
_FUNCTIONS = {"reciprocal": 13, "sqrt": 20}
_OPERATIONS = {Op.CALL: 50, Op.POW: 100, Op.ROOT: 400}


def ready_times(nodes: Iterable[Node]) -> Counter[Node]:
    """For nodes that follow their arguments. Any other node is ready at the start."""
    ready: Counter[Node] = Counter()
    for node in nodes:
        time, *later = sorted(ready[arg.node] for arg in node.args)
        if node.op is Op.ADD:
            for term in later:
                time = max(time, term) + _ARITHMETIC
        else:
            time = max([time, *later]) + _cycles(node)
        ready[node] = time
    return ready


def _cycles(node: Node) -> int:
    if node.op is Op.CALL and node.data in _FUNCTIONS:
        return _FUNCTIONS[node.data]
    return _OPERATIONS.get(node.op, _ARITHMETIC)
