"""Adjoints, each with the conditions under which it counts.

In the arm of a choice that is not taken, an adjoint is zero but a slope may be NaN. So the
conditions travel with the adjoint, and are applied only where it leaves the arm.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from eosgen.generator import algebra
from eosgen.generator.graph import Axis, Node, Ref


class Literal(NamedTuple):
    """A condition under some labels, and the truth value that is asked of it."""

    node: Node
    axes: tuple[int, ...]
    holds: bool = True

    @property
    def condition(self) -> Ref:
        return Ref(1.0, self.node, self.axes)

    def choose(self, value: Ref, otherwise: Ref) -> Ref:
        arms = (value, otherwise) if self.holds else (otherwise, value)
        return algebra.select(self.condition, *arms)


Guard = frozenset[Literal]


class Adjoint(NamedTuple):
    """`value` where all of `guard` holds, and zero elsewhere."""

    value: Ref
    guard: Guard = frozenset()

    def times(self, factor: Ref) -> Adjoint:
        return Adjoint(algebra.mul(self.value, factor), self.guard)

    def where(self, condition: Ref, *, holds: bool = True) -> Adjoint:
        return Adjoint(self.value, self.guard | {Literal(condition.node, condition.axes, holds)})

    def renamed(self, labels: Mapping[int, int]) -> Adjoint:
        guard = (each._replace(axes=each.condition.renamed(labels).axes) for each in self.guard)
        return Adjoint(self.value.renamed(labels), frozenset(guard))

    def masked(self, given: Guard = frozenset()) -> Ref:
        """As a plain value, for use where `given` holds."""
        value = self.value
        for literal in reversed(_in_order(self.guard - given)):
            value = literal.choose(value, value.graph.zero)
        return value

    def without(self, label: int) -> Adjoint:
        """The same, with a guard that does not depend on `label`."""
        others = frozenset(literal for literal in self.guard if label not in literal.axes)
        if others == self.guard:
            return self
        somewhere = algebra.anywhere(_all_of(self.guard - others), label)
        return Adjoint(self.masked(others), others).where(somewhere)

    def summed(self, loops: Mapping[int, Axis]) -> Adjoint:
        result = self
        for label, axis in reversed(list(loops.items())):
            value, guard = result.without(label)
            result = Adjoint(algebra.summed(value, label, axis), guard)
        return result

    def gathered(self, labels: Sequence[int], loops: Mapping[int, Axis]) -> Adjoint:
        """In the own axes of a node that is read under `labels`, inside `loops`."""
        own = {label: labels.index(label) for label in labels}
        result = self.summed({k: axis for k, axis in loops.items() if k not in own}).renamed(own)
        for axis, label in enumerate(labels):
            # A node that is read on its diagonal.
            result = result.times(algebra.delta(self.value.graph, own[label], axis))
        return result


def total(parts: Sequence[Adjoint]) -> Adjoint:
    """The sum, under a guard that holds just where that of some part does."""
    groups: dict[Guard, list[Ref]] = defaultdict(list)
    for value, guard in parts:
        groups[guard].append(value)
    while pair := _opposite_arms(groups):
        first, second = pair
        (literal,) = first - second
        both = literal.choose(*(algebra.add(*groups.pop(guard)) for guard in pair))
        groups[first & second].append(both)
    common = frozenset.intersection(*groups)
    terms = (Adjoint(algebra.add(*values), guard) for guard, values in groups.items())
    result = Adjoint(algebra.add(*(term.masked(common) for term in terms)), common)
    if common in groups:
        return result
    return result.where(algebra.logic("|", *(_all_of(guard - common) for guard in groups)))


def _opposite_arms(guards: Collection[Guard]) -> tuple[Guard, Guard] | None:
    for first, second in itertools.combinations(guards, 2):
        apart = first ^ second
        if len(apart) == 2 and len(first) == len(second) and len({each[:2] for each in apart}) == 1:
            return first, second
    return None


def _in_order(guard: Guard) -> list[Literal]:
    return sorted(guard, key=lambda literal: (literal.node.id, *literal[1:]))


def _all_of(guard: Guard) -> Ref:
    conditions = (
        literal.condition if literal.holds else algebra.logic("!", literal.condition)
        for literal in _in_order(guard)
    )
    return algebra.logic("&", *conditions)
