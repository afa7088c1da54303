"""Sums of derivatives that are taken in every component's direction at once.

Such a derivative carries one more index. Summed as it stands, a pair term would cost n^3. It is
linear in a few values that carry that index, so each is taken out of the sum, or cancels it.
"""

from __future__ import annotations

from eosgen.generator import algebra
from eosgen.generator.graph import Axis, Op, Ref, depth_first

# The values that carry the direction, each with its coefficient.
_Combination = dict[object, tuple[Ref, Ref]]

# Each carrier becomes a sum of its own. Deep in a high derivative there are hundreds, and taking
# them all out would multiply the size of the code at every order. Many are worth it only where
# they spare a third loop, and only while the graph is of an ordinary size.
_FEW_CARRIERS, _MANY_CARRIERS = 2, 48
_LARGE_GRAPH = 15_000


def contract(ref: Ref, label: int, axis: Axis, direction: int | None) -> Ref:
    """The sum of `ref` over `label`, where `ref` is a derivative along `direction`."""
    if direction is None or direction not in ref.axes:
        return algebra.summed(ref, label, axis)
    worthwhile = len(set(ref.axes)) > 2 and len(ref.graph.nodes) < _LARGE_GRAPH
    most = _MANY_CARRIERS if worthwhile else _FEW_CARRIERS
    values: dict[object, Ref] = {ref.key: ref}
    linear: dict[object, tuple[list[Ref], Ref]] = {}
    known: dict[object, _Combination] = {}

    def children(key: object) -> list[object]:
        linear[key] = _linear_parts(values[key], label, direction)
        values.update((part.key, part) for part in linear[key][0])
        return [part.key for part in linear[key][0]]

    for key in depth_first(list(values), children):
        value, (parts, weight) = values[key], linear[key]
        graph = value.graph
        if direction not in value.axes:
            known[key] = {None: (graph.one, value)}
        elif not parts:
            known[key] = {value.unit.key: (value.unit, graph.constant(value.factor))}
        else:
            combinations = [known[part.key] for part in parts]
            carriers = dict.fromkeys(carrier for each in combinations for carrier in each)
            if len(carriers) > most:
                return algebra.summed(ref, label, axis)
            known[key] = {}
            for carrier in carriers:
                pairs = [each[carrier] for each in combinations if carrier in each]
                total = algebra.add(*(coefficient for _, coefficient in pairs))
                known[key][carrier] = (pairs[0][0], algebra.mul(weight, total).times(value.factor))
    sums = (algebra.summed(algebra.mul(*pair), label, axis) for pair in known[ref.key].values())
    return algebra.add(*sums)


def _linear_parts(value: Ref, label: int, direction: int) -> tuple[list[Ref], Ref]:
    """The parts and the weight of which `value` is the weighted sum; no parts for a carrier."""
    graph, node = value.graph, value.node
    if direction in value.axes and label in value.axes:
        args = [arg.seen_through(value.unit) for arg in node.args]
        carriers = [arg for arg in args if direction in arg.axes]
        if node.op in (Op.ADD, Op.SCALE):
            return args, graph.one
        if node.op is Op.MUL and len(carriers) == 1:
            return carriers, args[args[0] is carriers[0]]
    return [], graph.one
