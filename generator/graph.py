"""The expression graph: shared nodes, and references to them that carry a factor and indices.

A node is an array with one axis per free index (none, for most). A `Ref` names the
axes with integer labels, so ``d[i]`` and ``d[j]`` are two references to one node. Inside a node,
labels 0, 1, ... are its own axes and negative labels are bound by it. Labels that must pass
through a node unchanged come from `Graph.fresh_label`.
"""

from __future__ import annotations

import enum
import itertools
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

K = TypeVar("K", bound=Hashable)

Axis = str
"""What an index runs over, named by its length in C: a number or a macro."""
Shape = tuple[Axis, ...]
COMPONENTS: Axis = "EOS_COMPONENTS"
ROWS = "EOS_ROWS_"


def axis_of(table: str | None) -> Axis:
    """The rows of a table, or else the components."""
    return ROWS + table if table else COMPONENTS


class Op(enum.Enum):
    ONE = enum.auto()  # every constant is a multiple of this node
    NAN = enum.auto()
    COUNT = enum.auto()  # data: the axis whose length it is
    INDEX = enum.auto()  # a place on its one axis, for the nodes that take one
    ARRAY = enum.auto()  # data: the numbers along its one axis
    VARIABLE = enum.auto()  # data: a Variable
    ADD = enum.auto()
    MUL = enum.auto()
    SCALE = enum.auto()  # its argument, with the factor multiplied out
    CALL = enum.auto()  # data: the name of a function of one argument
    POW = enum.auto()
    DELTA = enum.auto()  # 1 where two indices agree, else 0
    SUM = enum.auto()  # over the label -1; data: its axis
    COMPARE = enum.auto()  # data: the C operator
    LOGIC = enum.auto()  # data: "&", "|" or "!"
    SELECT = enum.auto()  # condition, value if true, value if false
    POISON = enum.auto()  # the first argument, or NaN if the second is
    SINGULAR = enum.auto()  # data: the first order of derivative that does not exist
    ROOT = enum.auto()  # data: a Problem; arguments: its inputs, then hints per unknown
    SOLVE = enum.auto()  # data: a Linear; arguments: the matrix, row by row, then the right side
    INVERSE = enum.auto()  # data: a Layout; arguments: the matrix. It is never differentiated
    ELEMENT = enum.auto()  # data: a position in one of those three; arguments: it, then indices
    STATIONARY = enum.auto()  # its first argument, which has no slope in the roots that follow
    TABLE = enum.auto()  # data: a Grid; arguments: its problem's inputs, the steps' series, 1/T
    SPLINE = enum.auto()  # data: orders in 1/T and eta; arguments: a TABLE, 1/T and eta
    OUTPUT = enum.auto()  # data: a Slot


class Stage(enum.IntEnum):
    """What a value depends on. The stage of a result is the bitwise or of its arguments'."""

    PARAMETERS = 0
    TEMPERATURE = 1
    COMPOSITION = 2
    COMBINED = 3
    DENSITY = 7
    UNKNOWN = 15  # of a root, or a symbol that is yet to be replaced


class Node:
    __slots__ = ("args", "data", "graph", "id", "op", "rank", "shape", "stage")

    def __init__(
        self, graph: Graph, op: Op, args: tuple[Ref, ...], data: Any, shape: Shape, stage: int
    ) -> None:
        self.graph, self.op, self.args, self.data = graph, op, args, data
        self.shape, self.rank, self.stage = shape, len(shape), stage
        self.id = len(graph.nodes)

    @property
    def ref(self) -> Ref:
        """The node under its own labels."""
        return Ref(1.0, self, tuple(range(self.rank)))

    @property
    def is_condition(self) -> bool:
        return self.op is Op.COMPARE or self.op is Op.LOGIC

    @property
    def differentiated(self) -> range:
        """The positions of the arguments that its derivatives come from."""
        if self.is_condition:
            return range(0)
        if self.op is Op.ROOT:
            return range(len(self.data.inputs))
        return range(1 if self.op in (Op.POISON, Op.STATIONARY) else len(self.args))

    def __repr__(self) -> str:
        data = "" if self.data is None else f"<{self.data}>"
        return f"n{self.id} = {self.op.name}{data}{list(self.args)}"


class Ref:
    """``factor * node[axes]``."""

    __slots__ = ("axes", "factor", "node")

    def __init__(self, factor: float, node: Node, axes: tuple[int, ...] = ()) -> None:
        self.factor, self.node, self.axes = factor, node, axes

    @property
    def graph(self) -> Graph:
        return self.node.graph

    @property
    def key(self) -> tuple[int, tuple[int, ...], float]:
        return (self.node.id, self.axes, self.factor)

    @property
    def is_constant(self) -> bool:
        return self.node.op is Op.ONE

    @property
    def is_zero(self) -> bool:
        return self.factor == 0.0

    @property
    def unit(self) -> Ref:
        """Without the factor."""
        return Ref(1.0, self.node, self.axes)

    def times(self, factor: float) -> Ref:
        product = self.factor * factor
        if self.is_zero or product == 0.0:
            return self.graph.zero
        return Ref(product, self.node, self.axes)

    def renamed(self, labels: Mapping[int, int]) -> Ref:
        return Ref(self.factor, self.node, tuple(labels.get(a, a) for a in self.axes))

    def seen_through(self, use: Ref) -> Ref:
        """This value, written in the axes of ``use.node``, as the user of that node sees it."""
        if not use.axes:
            return self if use.factor == 1.0 else self.times(use.factor)
        return self.renamed(dict(enumerate(use.axes))).times(use.factor)

    def __neg__(self) -> Ref:
        return self.times(-1.0)

    def __repr__(self) -> str:
        if self.is_constant:
            return repr(self.factor)
        factor = "" if self.factor == 1.0 else f"{self.factor!r}*"
        return f"{factor}n{self.node.id}{list(self.axes) if self.axes else ''}"


class Graph:
    """Holds each distinct node once. `eosgen.generator.algebra` builds on it, simplifying."""

    def __init__(self) -> None:
        self.nodes: dict[Hashable, Node] = {}
        self.names: dict[Node, str] = {}
        self.powers: dict[Node, tuple[Ref, int]] = {}  # products that are a whole power
        self.singular_zeros: set[Node] = set()  # a SINGULAR, or a multiple of one
        self.problems: dict[Hashable, Any] = {}
        self._labels = itertools.count(100)
        self.one = self.leaf(Op.ONE)
        self.zero = self.constant(0.0)
        self.nan = self.leaf(Op.NAN)

    def constant(self, value: float) -> Ref:
        return Ref(float(value) + 0.0, self.one.node) if value == value else self.nan

    def index(self, label: int, axis: Axis = COMPONENTS) -> Ref:
        return Ref(1.0, self.leaf(Op.INDEX, shape=(axis,)).node, (label,))

    def fresh_label(self) -> int:
        return next(self._labels)

    def leaf(self, op: Op, data: Hashable = None, shape: Shape = (), stage: int = 0) -> Ref:
        key = (op, data, shape)
        if key not in self.nodes:
            self.nodes[key] = Node(self, op, (), data, shape, stage)
        return self.nodes[key].ref

    def make(
        self, op: Op, args: Sequence[Ref], data: Hashable = None, *, binds: bool = False
    ) -> Ref:
        """A reference to the node for this operation, as given. `binds` keeps negative labels."""
        free: tuple[int, ...] = ()
        if any(arg.axes for arg in args):
            free = tuple(sorted({a for arg in args for a in arg.axes if a >= 0 or not binds}))
            own = {label: axis for axis, label in enumerate(free)}
            args = [arg.renamed(own) for arg in args]
        key = (op, data, *[arg.key for arg in args])
        node = self.nodes.get(key)
        if node is None:
            stage = 0
            for arg in args:
                stage |= arg.node.stage
            axes = axes_of(*args) if free else {}
            shape = tuple(axes[label] for label in range(len(free)))
            node = self.nodes[key] = Node(self, op, tuple(args), data, shape, stage)
            if op is Op.SINGULAR or (
                op is Op.MUL and any(a.node in self.singular_zeros for a in args)
            ):
                self.singular_zeros.add(node)
        return Ref(1.0, node, free)


def axes_of(*refs: Ref) -> dict[int, Axis]:
    """What each label of these values runs over."""
    return {a: axis for ref in refs for a, axis in zip(ref.axes, ref.node.shape, strict=True)}


def depth_first(roots: Iterable[K], children: Callable[[K], Sequence[K]]) -> Iterator[K]:
    """Each reachable item once, after its children, without recursion."""
    seen: set[K] = set()
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        item, expanded = stack.pop()
        if expanded:
            yield item
        elif item not in seen:
            seen.add(item)
            stack.append((item, True))
            stack.extend((child, False) for child in reversed(children(item)) if child not in seen)


def postorder(refs: Iterable[Ref], stop: Container[Node] = ()) -> list[Node]:
    """The nodes that `refs` need, each after its arguments; those in `stop` count as leaves."""

    def arguments(node: Node) -> list[Node]:
        return [] if node in stop else [arg.node for arg in node.args]

    return list(depth_first([ref.node for ref in refs], arguments))
