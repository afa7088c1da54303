"""Tabulated functions of temperature and packing fraction: the TABLE and SPLINE nodes.

A table is filled at run time, with its derivatives in 1/T. A spline reads any derivative from it,
so the chain rule needs only further splines.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from eosgen.errors import SpecError
from eosgen.generator import algebra, series
from eosgen.generator.graph import Node, Op, Ref, Stage, postorder
from eosgen.generator.problems import Problem
from eosgen.generator.series import Series, Space

T_ORDER = 2
PACKING_ORDER = 4


class Grid(NamedTuple):
    problem: Problem
    """Gives the classical alphar's series in 1/T at one packing fraction."""
    intervals: int
    steps: int

    @property
    def operations(self) -> int:
        """Roughly: in each step, every node meets every amplitude that stays on the grid."""
        return self.steps * self.intervals**2


def spline(table: Ref, inverse_T: Ref, eta: Ref, orders: tuple[int, int]) -> Ref:
    if orders[0] > T_ORDER or orders[1] > PACKING_ORDER:
        raise SpecError(
            f"a Recursion has {T_ORDER} derivatives in T and {PACKING_ORDER} in density; "
            "this declaration needs more"
        )
    return table.graph.make(Op.SPLINE, [table, inverse_T, eta], orders)


def spline_series(orders: tuple[int, int], args: Sequence[Series], space: Space) -> Series:
    table, inverse_T, eta = (arg[0] for arg in args)
    unit = {0: table.graph.one}
    colder, denser = ([unit, *series.powers_of_increment(arg, space)] for arg in args[1:])
    return series.collect(
        (
            term,
            algebra.mul(
                spline(table, inverse_T, eta, (orders[0] + a, orders[1] + b)),
                coefficient.times(1 / (math.factorial(a) * math.factorial(b))),
            ),
        )
        for a, first in enumerate(colder)
        for b, second in enumerate(denser)
        for term, coefficient in series.multiply(first, second, space).items()
    )


def check_moves_with_temperature(table: Node, seeds: Collection[Node]) -> None:
    """A table's own derivatives stand for those of its arguments, but only in temperature."""
    moved = (node for node in postorder([table.ref], stop=seeds) if node in seeds)
    if any(node.stage != Stage.TEMPERATURE for node in moved):
        raise SpecError("a Recursion can be differentiated in T and density only")
