"""What a kernel is, before it is scheduled: a list of named graph values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from eosgen.generator.graph import COMPONENTS, Axis, Ref, Shape


class Quantity(NamedTuple):
    """An output of a kernel. It is a row-major array, with an axis for each of its labels."""

    name: str
    value: Ref
    axes: Mapping[int, Axis] = MappingProxyType({})

    @property
    def shape(self) -> Shape:
        return tuple(self.axes.values())


class Kernel(NamedTuple):
    name: str
    purpose: str
    quantities: Sequence[Quantity]
    unlisted: Sequence[Quantity] = ()
    """Further outputs that only hand-written C reads, so the manifest leaves them out."""
    checks: bool = True
    """Whether it also finds the maximum density, and tests the requirements on the state."""

    @property
    def outputs(self) -> list[Quantity]:
        return [*self.quantities, *self.unlisted]


def per_component(name: str, value: Ref, *labels: int) -> Quantity:
    return Quantity(name, value, dict.fromkeys(labels, COMPONENTS))
