"""Sums of derivatives that are taken in every component's direction at once.

Such a derivative carries one more index. Summed as it stands, a pair term would cost n^3. It is
linear in a few values that carry that index, so each is taken out of the sum, or cancels it.
"""

from __future__ import annotations

from eosgen.generator import algebra
from eosgen.generator.graph import Op, Ref

# The values that carry the direction, each with its coefficient.
_Combination = dict[object, tuple[Ref, Ref]]


def contract(ref: Ref, label: int, direction: int) -> Ref:
    """The sum of `ref` over `label`, where `ref` is a derivative along `direction`."""
    if direction not in ref.axes:
        return algebra.summed(ref, label)
    known: dict[object, _Combination] = {}

    def split(value: Ref) -> _Combination:
        if value.key not in known:
            known[value.key] = decompose(value)
        return known[value.key]

    def decompose(value: Ref) -> _Combination:
        graph, node = value.graph, value.node
        if direction not in value.axes:
            return {None: (graph.one, value)}
        args = [arg.seen_through(value.unit) for arg in node.args]
        carriers = [arg for arg in args if direction in arg.axes]
        if label in value.axes and node.op in (Op.ADD, Op.SCALE):
            parts, weight = [split(arg) for arg in args], graph.one
        elif label in value.axes and node.op is Op.MUL and len(carriers) == 1:
            parts, weight = [split(carriers[0])], args[args[0] is carriers[0]]
        else:
            return {value.unit.key: (value.unit, graph.constant(value.factor))}
        combination: _Combination = {}
        for key in dict.fromkeys(key for part in parts for key in part):
            pairs = [part[key] for part in parts if key in part]
            total = algebra.add(*(coefficient for _, coefficient in pairs))
            combination[key] = (pairs[0][0], algebra.mul(weight, total).times(value.factor))
        return combination

    return algebra.add(*(algebra.summed(algebra.mul(*pair), label) for pair in split(ref).values()))
