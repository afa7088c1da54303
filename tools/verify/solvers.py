"""Calls the solvers of an export. See ``solvers.c`` for the other side."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import cffi
import numpy as np

from eosgen.verify.cases import Point

_PARTS = ("state", "saturation", "flash")
_NAMES = (
    *("state_t_p", "saturation_t", "saturation_p", "flash_t_rho"),
    *("bubble_t", "bubble_p", "dew_t", "dew_p", "flash_t_p"),
)

_ffi: Any = cffi.FFI()
_ffi.cdef(
    f"""
    typedef int solver(double, double, const double *, double *);
    solver {", ".join(f"solve_{name}" for name in _NAMES)};
    int solve_prepare(const double *);
    """
)


class Phase(NamedTuple):
    point: Point
    p: float
    share: float
    """Of the feed's moles; 0 at a phase boundary."""


def solvers_source(parts: Sequence[str]) -> str:
    """The C that reaches the solvers among an export's `parts`; empty if it has none."""
    chosen = "".join(f"#define SOLVE_{part.upper()}\n" for part in _PARTS if part in parts)
    return chosen and chosen + Path(__file__).with_name("solvers.c").read_text("utf-8")


class Solvers:
    """Those of one compiled export, for one vector of parameters."""

    def __init__(self, library: Path, parameters: Sequence[float]) -> None:
        self._parameters = list(parameters)
        self._c = _ffi.dlopen(str(library))
        self._status: int | None = None

    def has(self, solver: str) -> bool:
        return hasattr(self._c, f"solve_{solver}")

    def solve(self, solver: str, given: Sequence[float], z: Sequence[float]) -> list[Phase]:
        """The phases, or none if the solver says that it failed."""
        if self._status is None:
            self._status = self._c.solve_prepare(self._parameters)
        rows = np.full((2, 4 + len(z)), math.nan)
        call = getattr(self._c, f"solve_{solver}")
        if self._status or call(given[0], given[-1], list(z), _ffi.from_buffer("double[]", rows)):
            return []
        return [
            Phase(Point(T, rho, tuple(x) if len(x) > 1 else None), p, share)
            for T, p, rho, share, *x in rows[: 1 if math.isnan(rows[1, 2]) else 2].tolist()
        ]
