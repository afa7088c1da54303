"""Integrals as Gauss-Legendre sums over an axis of nodes, which stay loops in the C."""

from __future__ import annotations

import functools

import mpmath

from eosgen.generator import algebra
from eosgen.generator.graph import Node, Op, Ref


def integral(integrand: Ref, variable: Node, lower: Ref, upper: Ref, nodes: int) -> Ref:
    """The nodes move with the limits, so a derivative of this is the rule for the derivative."""
    graph, axis = integrand.graph, str(nodes)
    label = graph.fresh_label()
    places, weights = (
        Ref(1.0, graph.leaf(Op.ARRAY, column, (axis,)).node, (label,))
        for column in gauss_legendre(nodes)
    )
    width = algebra.subtract(upper, lower)
    samples = algebra.at(integrand, {variable: algebra.add(lower, algebra.mul(width, places))})
    return algebra.mul(width, algebra.summed(algebra.mul(weights, samples), label, axis))


@functools.cache
def gauss_legendre(count: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The nodes and weights on (0, 1), correctly rounded, so the C is the same on every machine."""
    context = mpmath.mp.clone()
    context.dps = 40
    nodes, weights = [], []
    for k in range(count):
        z = -context.cospi(context.mpf(4 * k + 3) / (4 * count + 2))
        for _ in range(6):
            before, value = context.one, z
            for n in range(2, count + 1):
                before, value = value, ((2 * n - 1) * z * value - (n - 1) * before) / n
            slope = count * (before - z * value) / (1 - z**2)
            z -= value / slope
        nodes.append(float((1 + z) / 2))
        weights.append(float(1 / ((1 - z**2) * slope**2)))
    return tuple(nodes), tuple(weights)
