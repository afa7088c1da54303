"""Staging: decides when each node runs, under which conditions, and in which loop."""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from eosgen.generator.graph import Axis, Node, Op, Ref, Shape, Stage, axes_of, postorder
from eosgen.generator.matrices import by_inverses

Guard = frozenset[tuple[Node, bool]]
"""Conditions, each with the truth value under which a node is needed."""

# A branch costs a test and risks a misprediction, so fewer operations than this run regardless.
_SMALLEST_BRANCH = 12
_LONGEST_FUNCTION = 2500
_COSTLY = {Op.ROOT: 100, Op.INVERSE: 20, Op.CALL: 6, Op.POW: 20, Op.SPLINE: 20}


class Slot(NamedTuple):
    """Where an output goes: a C lvalue, with {0}, {1} for the indices, and when it is written."""

    target: str
    stage: Stage


@dataclass
class Segment:
    """Nodes that run together: under one guard, in one nest of loops over these axes."""

    guard: Guard
    loops: Shape
    nodes: list[Node] = field(default_factory=list)


def output(ref: Ref, axes: Mapping[int, Axis], target: str, stage: Stage) -> Ref:
    """A node that stores `ref`, for every value of the labels in `axes`."""
    graph = ref.graph
    own = ref.renamed({label: position for position, label in enumerate(axes)})
    indices = (graph.index(position, axis) for position, axis in enumerate(axes.values()))
    return graph.make(Op.OUTPUT, [own, *indices], Slot(target, stage))


class Schedule:
    """The segments of each stage that compute some outputs."""

    def __init__(self, outputs: Sequence[Ref], *, staged: bool = True) -> None:
        self.nodes = [node for node in postorder(by_inverses(outputs)) if node.args]
        self.users: dict[Node, list[tuple[Node, Ref]]] = defaultdict(list)
        for node in self.nodes:
            for arg in node.args:
                self.users[arg.node].append((node, arg))
        self.guards = _guards(self.nodes)
        self.stages = {node: self._stage(node) if staged else Stage.DENSITY for node in self.nodes}
        for node in self.nodes:
            stage, guard = self.stages[node], self.guards[node]
            if stage is Stage.PARAMETERS:
                self.guards[node] = frozenset(each for each in guard if not each[0].stage)
        self.loops: dict[Node, tuple[int, ...]] = {}
        """The labels that each node's loops run over, outermost first."""
        for node in reversed(self.nodes):
            self.loops[node] = self._loop_order(node)

    def _loop_order(self, node: Node) -> tuple[int, ...]:
        """That of a user which reads each entry once, so that the two can share their loops."""
        if node.op is Op.SUM:
            return tuple(dict.fromkeys(node.args[0].axes))
        for user, use in self.users[node] if node.rank > 1 else ():
            if sorted(use.axes) == sorted(self.loops[user]):
                return tuple(map(use.axes.index, self.loops[user]))
        return tuple(range(node.rank))

    def in_step(self, user: Node, arg: Ref) -> bool:
        """Whether `user` needs only the entry of `arg` that the same turn of a loop computes."""
        if arg.node.op is Op.SUM or not arg.node.args:
            return False
        return tuple(arg.axes[axis] for axis in self.loops[arg.node]) == self.loops[user]

    def _kind(self, node: Node) -> tuple[Guard, Shape]:
        axes = axes_of(*node.args)
        return self.guards[node], tuple(axes[label] for label in self.loops[node])

    def _stage(self, node: Node) -> Stage:
        if node.op is Op.OUTPUT:
            return Stage(node.data.stage)
        # Work that one arm alone needs waits for its condition, unless it is done only once.
        stage = node.stage
        for condition, _ in self.guards[node] if stage else ():
            stage |= condition.stage
        if node.op is Op.ELEMENT:
            return self._stage(node.args[0].node)
        return Stage(stage)

    def segments(self, stage: Stage) -> list[Segment]:
        """Keeps each loop and each branch going for as long as it has work that is ready."""
        nodes = [node for node in self.nodes if self.stages[node] is stage]
        order = {node: position for position, node in enumerate(nodes)}
        kinds = {node: self._kind(node) for node in nodes}
        waiting: Counter[Node] = Counter()
        followers: dict[Node, list[tuple[Node, bool]]] = defaultdict(list)
        # Among loops, a value with one user waits for that user, and so needs no storage.
        looping = any(node.rank for node in nodes)
        leader: dict[Node, Node] = {}
        members: dict[Node, list[Node]] = defaultdict(list)
        for node in reversed(nodes):
            users = self.users[node]
            movable = node.rank or (looping and not node.is_condition)
            joins = movable and len({user for user, _ in users}) == 1
            joins = joins and all(
                self.in_step(*use) and kinds.get(use[0]) == kinds[node] for use in users
            )
            leader[node] = leader[users[0][0]] if joins else node
            members[leader[node]].append(node)
        for node in nodes:
            for needed, same_turn in self._needs(node):
                if needed in order and leader[needed] is not leader[node]:
                    waiting[leader[node]] += 1
                    at_once = same_turn and kinds[needed] == kinds[node]
                    followers[needed].append((leader[node], at_once))
        ready: dict[tuple[Guard, Shape], list[int]] = defaultdict(list)

        def release(node: Node) -> None:
            waiting[node] -= 1
            if waiting[node] <= 0:
                heapq.heappush(ready[kinds[node]], order[node])

        for node in [node for node in members if not waiting[node]]:
            release(node)
        segments = []
        while pending := [kind for kind, heap in ready.items() if heap]:
            kind = min(pending, key=lambda kind: (len(kind[0]), len(kind[1]), ready[kind][0]))
            segment, later = Segment(*kind), []
            while ready[kind]:
                segment.nodes += reversed(members[nodes[heapq.heappop(ready[kind])]])
                for follower, at_once in followers[segment.nodes[-1]]:
                    if at_once:
                        release(follower)
                    else:
                        later.append(follower)
            for follower in later:
                release(follower)
            segments.append(segment)
        assert sum(len(segment.nodes) for segment in segments) == len(nodes), "cyclic schedule"
        return segments

    def _needs(self, node: Node) -> Iterator[tuple[Node, bool]]:
        for arg in node.args:
            yield arg.node, self.in_step(node, arg)
        for condition, _ in self.guards[node]:
            yield condition, False


def in_parts(segments: Sequence[Segment]) -> list[list[Segment]]:
    """Cuts a long stage into several functions, since compilers take quadratic time on one."""
    total = sum(len(segment.nodes) for segment in segments)
    size = math.ceil(total / math.ceil(total / _LONGEST_FUNCTION)) if total else 1
    parts: list[list[Segment]] = [[]]
    room = size
    for segment in segments:
        nodes = segment.nodes
        while nodes:
            if not room:
                parts.append([])
                room = size
            parts[-1].append(Segment(segment.guard, segment.loops, nodes[:room]))
            room, nodes = max(room - len(nodes), 0), nodes[room:]
    return parts


def _guards(nodes: Sequence[Node]) -> dict[Node, Guard]:
    """For each node, the conditions that hold wherever its value is used."""
    guards: dict[Node, Guard] = {}
    for node in reversed(nodes):
        guard = guards.setdefault(node, frozenset())
        for position, arg in enumerate(node.args):
            needed = guard
            if node.op is Op.SELECT and position and not node.args[0].axes:
                needed = guard | {(node.args[0].node, position == 1)}
            guards[arg.node] = guards[arg.node] & needed if arg.node in guards else needed
    for exp, expm1 in _exponential_pairs(nodes):
        guards[exp] = guards[expm1] = guards[exp] & guards[expm1]
    work: Counter[tuple[Node, bool]] = Counter()
    for node in nodes:
        for literal in guards[node]:
            work[literal] += _COSTLY.get(node.op, 1) * (1 + node.rank)
    branches = frozenset(literal for literal, cost in work.items() if cost >= _SMALLEST_BRANCH)
    return {node: guards[node] & branches for node in nodes}


def _exponential_pairs(nodes: Sequence[Node]) -> Iterator[tuple[Node, Node]]:
    """exp(u) and expm1(u), which share most of their work if they are in one branch."""
    calls = {(node.data, node.args[0].key): node for node in nodes if node.op is Op.CALL}
    for (function, argument), node in calls.items():
        if function == "exp" and ("expm1", argument) in calls:
            yield node, calls["expm1", argument]
