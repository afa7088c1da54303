"""The one description of a generated model: the generator writes it, and all else reads it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple


class ParameterInfo(NamedTuple):
    name: str
    default: float | None
    unit: str
    description: str
    lower: float | None
    upper: float | None
    positive: bool
    rank: int
    """0 for one value, 1 for one per component, and 2 for one per pair."""
    symmetric: bool
    table: str | None
    """The table of which it is a column. Each of its values is then a list, by row."""
    structural: bool
    """Whether its values are compiled into a pure fluid's C."""
    beyond_alphar: bool
    """Whether it is in the ideal gas or the gas constant, which no kernel differentiates."""


Structure = Mapping[str, Sequence[float]]
"""The values of the structural columns, by name."""
GENERAL: Structure = MappingProxyType({})
"""No column is compiled in."""


class KernelInfo(NamedTuple):
    ranks: Mapping[str, int]
    """Its results in order, each with its number of component axes."""
    operations: int
    """With each loop body and each branch counted once."""
    temperature_cost: int
    """About how many operations it takes to move to another temperature."""


class Manifest(NamedTuple):
    name: str
    description: str
    digest: str
    mixtures: bool
    has_loop: bool
    false_loops: bool
    critical_beta: float
    """The exponent with which the coexisting densities meet: 0.5 unless it is declared."""
    has_own_gas: bool
    """Whether it declares its ideal gas."""
    has_validity: bool
    max_order: int | None
    """The highest order of derivative, if there is one."""
    terms: Sequence[str]
    outputs: Sequence[str]
    requirements: Sequence[str]
    tables: Sequence[str]
    parameters: Mapping[str, ParameterInfo]
    kernels: Mapping[str, KernelInfo]

    def as_json(self) -> dict[str, Any]:
        parameters = {name: info._asdict() for name, info in self.parameters.items()}
        kernels = {name: info._asdict() for name, info in self.kernels.items()}
        return {**self._asdict(), "parameters": parameters, "kernels": kernels}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Manifest:
        parameters = {name: ParameterInfo(**info) for name, info in data["parameters"].items()}
        kernels = {name: KernelInfo(**info) for name, info in data["kernels"].items()}
        return cls(**{**data, "parameters": parameters, "kernels": kernels})
