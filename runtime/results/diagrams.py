"""Phase diagrams, as the curves that were traced."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from eosgen.common.arrays import Floats
from eosgen.common.printing import Printed, Row
from eosgen.native.header import constant

CAPACITY = 8000
"""The most points in one diagram."""

_ENDS = {
    constant(f"END_{name}"): text
    for name, text in {
        "NONE": "",
        "PURE": "pure component",
        "CRITICAL": "critical point",
        "LOW_PRESSURE": "low pressure",
        "HIGH_PRESSURE": "pressure limit",
        "LOW_TEMPERATURE": "low temperature",
        "STALLED": "stalled",
        "FULL": "too many points",
        "THREE_PHASES": "three phases",
    }.items()
}
# The solvers leave the ends of a three-phase line far closer than this.
_SAME = 1e-5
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

    def as_dict(self) -> dict[str, Any]:
        """The arrays by name."""
        return {name: value for name, value in vars(self).items() if name != "ends"}

    def __repr__(self) -> str:
        return f"<Curve of {len(self)} points, from {self.ends[0]} to {self.ends[1]}>"


class ThreePhaseLine(NamedTuple):
    """Three phases that coexist, least dense first. `x` has a row for each."""

    T: float
    p: float
    x: Floats
    rho: Floats

    def as_dict(self) -> dict[str, Any]:
        return self._asdict()


@dataclass(frozen=True, eq=False, repr=False)
class Diagram(Printed, Sequence[Curve]):
    """A sequence of branches, which is empty if there is nothing to draw."""

    branches: tuple[Curve, ...]
    description: str
    """Why it is empty, or else how its branches end."""
    three_phase_lines: tuple[ThreePhaseLine, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        return {
            "branches": [curve.as_dict() for curve in self.branches],
            "three_phase_lines": [line.as_dict() for line in self.three_phase_lines],
            "description": self.description,
        }

    def _lines(self) -> list[str]:
        return ["Diagram", *(Row(f"  {each}", [each]) for each in self.description.split("; "))]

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


def read_diagram(points: NDArray[Any], why_empty: str) -> Diagram:
    """From an array of ``eos_curve_point``."""
    branches = tuple(_curve(points[points["branch"] == k]) for k in np.unique(points["branch"]))
    lines = tuple(_three_phase_lines(branches))
    stories = [*map(_story, branches)]
    stories += [f"three phases coexist at {line.T:.6g} K and {line.p:.6g} Pa" for line in lines]
    return Diagram(branches, "; ".join(stories) or why_empty, lines)


def _three_phase_lines(branches: Sequence[Curve]) -> Iterator[ThreePhaseLine]:
    """The stable stretches of two or three branches end on each."""
    found: list[tuple[Floats, list[Floats]]] = []
    for curve in branches:
        beyond = [end != "three phases" for end in curve.ends]
        around = np.r_[beyond[0], curve.stable, beyond[1]]
        for k in np.flatnonzero(curve.stable & ~curve.critical & ~(around[:-2] & around[2:])):
            place = np.array([curve.T[k], curve.p[k]])
            phases = next((its for at, its in found if np.allclose(at, place, _SAME, 0)), None)
            if phases is None:
                found.append((place, phases := []))
            for phase in (np.r_[curve.rho_x[k], curve.x[k]], np.r_[curve.rho_y[k], curve.y[k]]):
                if not any(np.allclose(phase, known, 10 * _SAME, _SAME) for known in phases):
                    phases.append(phase)
    for (T, p), phases in found:
        if len(phases) == 3:
            table = np.array(sorted(phases, key=lambda phase: float(phase[0])))
            yield ThreePhaseLine(float(T), float(p), table[:, 1:], table[:, 0])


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
