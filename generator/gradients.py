"""The kernels of derivatives in the parameters, which ``c/bindings/gradients.c`` joins.

A state meets the parameters only through the constants of the first stage. One sweep back gives
the slopes in all those constants. How fast each constant changes along a direction in parameter
space does not depend on the state, and is found once per direction, by forward mode.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from eosgen.generator import reverse, taylor
from eosgen.generator.adjoints import Adjoint
from eosgen.generator.graph import Node, Ref, Stage, axes_of
from eosgen.generator.quantities import Kernel, Quantity
from eosgen.generator.variables import variable


class Constant(NamedTuple):
    value: Ref
    needed: Ref
    """1 at the states that use it, and 0 at those in another arm, where it may well be NaN."""


def slopes_in_constants(value: Ref, parameters: Iterable[Node]) -> tuple[list[Constant], list[Ref]]:
    sweep = reverse.Sweep(value, set(parameters), lambda node: node.stage == Stage.PARAMETERS)
    one = value.graph.one
    constants = [Constant(end, Adjoint(one, slope.guard).masked()) for end, slope in sweep.ends]
    return constants, [slope.masked() for _, slope in sweep.ends]


def kernels(
    values: Sequence[Quantity],
    constants: Sequence[Constant],
    slopes: Sequence[Sequence[Quantity]],
    parameters: Iterable[Node],
) -> list[Kernel]:
    """`slopes` has a row for each constant, with the slope in it of each of the `values`."""
    direction = {p: variable(p.graph, "direction", p.data.key, p.shape) for p in parameters}
    shapes = [axes_of(constant.value) for constant in constants]
    rates = taylor.directional([constant.value for constant in constants], direction)
    needed = [constant.needed for constant in constants]

    def by_constant(name: str, refs: Sequence[Ref], like: Quantity | None = None) -> list[Quantity]:
        own = like.axes if like else {}
        return [
            Quantity(name, ref, {**axes, **own}) for ref, axes in zip(refs, shapes, strict=True)
        ]

    unlisted = by_constant("needed", needed)
    for k, quantity in enumerate(values):
        unlisted += by_constant(quantity.name, [row[k].value for row in slopes], quantity)
    moving = by_constant("rate", rates)
    return [
        Kernel("derivatives", "values, and their slopes in the constants", values, unlisted),
        Kernel("rates", "the constants' rates along the direction", (), moving, checks=False),
    ]
