"""Phase diagrams, as the curves that were traced."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from eosgen.common.arrays import Floats

CAPACITY = 8000
"""The most points in one diagram."""

# By their codes in ``enum eos_curve_end``.
_ENDS = (
    "",
    "pure component",
    "critical point",
    "low pressure",
    "pressure limit",
    "low temperature",
    "stalled",
    "too many points",
)
_STALLED = "the model is singular or undefined just beyond it"


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """Pairs of coexisting phases, x and y, in order along one branch of a diagram."""

    T: Floats
    p: Floats
    x: Floats
    y: Floats
    rho_x: Floats
    rho_y: Floats
    critical: NDArray[np.bool_]
    """Where the two phases are one."""
    stable: NDArray[np.bool_]
    """Where no third phase would lower the Gibbs energy."""
    ends: tuple[str, str]
    """What the curve starts and stops at."""

    def __len__(self) -> int:
        return len(self.T)

    def __repr__(self) -> str:
        return f"<Curve of {len(self)} points, from {self.ends[0]} to {self.ends[1]}>"


@dataclass(frozen=True, eq=False, repr=False)
class Diagram(Sequence[Curve]):
    """A sequence of branches, which is empty if there is nothing to draw."""

    branches: tuple[Curve, ...]
    description: str
    """Why it is empty, or else how its branches end."""

    def __repr__(self) -> str:
        return "\n  ".join(["Diagram", *self.description.split("; ")])

    def __len__(self) -> int:
        return len(self.branches)

    def __iter__(self) -> Iterator[Curve]:
        return iter(self.branches)

    @overload
    def __getitem__(self, index: int) -> Curve: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Curve]: ...
    def __getitem__(self, index: int | slice) -> Curve | Sequence[Curve]:
        return self.branches[index]


def _point_type(components: int) -> np.dtype[Any]:
    """``struct eos_curve_point``."""
    numbers = [(name, float) for name in ("T", "p", "rho_x", "rho_y")]
    fractions = [(name, float, (components,)) for name in "xy"]
    marks = [(name, np.intc) for name in ("branch", "end", "critical", "stable")]
    return np.dtype([*numbers, *fractions, *marks], align=True)


def diagram_width(components: int) -> int:
    """The doubles that a binding may write: the number of points, and then the points."""
    return 1 + CAPACITY * _point_type(components).itemsize // 8


def read_diagram(values: Floats, components: int, why_empty: str) -> Diagram:
    points = values[1:].view(_point_type(components))[: int(values[0])]
    branches = tuple(_curve(points[points["branch"] == k]) for k in np.unique(points["branch"]))
    return Diagram(branches, "; ".join(map(_story, branches)) or why_empty)


def _curve(points: NDArray[Any]) -> Curve:
    numbers = {name: points[name].copy() for name in ("T", "p", "x", "y", "rho_x", "rho_y")}
    marks = {name: points[name].astype(bool) for name in ("critical", "stable")}
    return Curve(**numbers, **marks, ends=(_ENDS[points["end"][0]], _ENDS[points["end"][-1]]))


def _story(curve: Curve) -> str:
    start, stop = (
        f"{curve.T[k]:.6g} K and {curve.p[k]:.6g} Pa ({_STALLED if end == 'stalled' else end})"
        for k, end in zip((0, -1), curve.ends, strict=True)
    )
    return f"a branch runs from {start} to {stop}"
