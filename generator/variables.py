"""The leaves of the graph that stand for a value given from outside."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Literal, NamedTuple

from eosgen.generator.graph import Graph, Op, Ref, Shape, Stage

Kind = Literal["T", "rho", "x", "parameter", "entry", "direction", "symbol", "unknown", "input"]

_STAGES: dict[Kind, Stage] = {
    "T": Stage.TEMPERATURE,
    "rho": Stage.DENSITY,
    "x": Stage.COMPOSITION,
    "parameter": Stage.PARAMETERS,
    "entry": Stage.PARAMETERS,  # one row of a parameter that is a column
    "direction": Stage.PARAMETERS,  # a parameter's share of a directional derivative
    "symbol": Stage.UNKNOWN,  # bound by a Root or an At that is still being lowered
    "unknown": Stage.UNKNOWN,  # of a Problem, by position
    "input": Stage.PARAMETERS,  # of a Problem, by position
}


class Variable(NamedTuple):
    kind: Kind
    key: Hashable = None


def variable(graph: Graph, kind: Kind, key: Hashable = None, shape: Shape = ()) -> Ref:
    return graph.leaf(Op.VARIABLE, Variable(kind, key), shape, _STAGES[kind])
