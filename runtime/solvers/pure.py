"""The C solvers of one pure fluid, and what can be added about their failures."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from eosgen.common.status import Status
from eosgen.native.batch import Point, Routine
from eosgen.native.compiled import Compiled
from eosgen.results.equilibria import EQUILIBRIUM
from eosgen.results.state import state_width

WIDTH = state_width(1)
PHASES = {None: 0, "liquid": 1, "vapor": 2}
"""As eos_phase in ``c/properties.h``."""
PAIRS = (("T", "p"), ("T", "rho"), ("p", "h"), ("p", "s"), ("rho", "u"))
"""As eos_pair in ``c/pure/flash.h``."""

# By binding: the numbers that it gives for a state, and its cost in kernel calls, roughly.
_BINDINGS = {
    "state": (WIDTH, 4),
    "state_t_p": (WIDTH, 8),
    "density": (1, 8),
    "pure_critical": (WIDTH, 4),
    "dome": (4, 8),
    "saturation": (2 * WIDTH, 16),
    "spinodal": (2 * WIDTH, 32),
    "pure_flash": (len(EQUILIBRIUM), 64),
    "surface_tension": (1, 128),
}


class Solvers(dict[str, Routine]):
    """The bindings of ``c/bindings/pure.c`` by name, all on one prepared fluid."""

    def __init__(self, compiled: Compiled, ideal_gas: Sequence[float]) -> None:
        self._compiled, self._ideal_gas = compiled, ideal_gas
        self._prepared: tuple[Any, Any] | None = None

    def __missing__(self, name: str) -> Routine:
        if self._prepared is None:
            self._prepared = self._compiled.prepare("pure", extra=self._ideal_gas)
        (library, fluid), (width, cost) = self._prepared, _BINDINGS[name]
        # A search in temperature tabulates a dozen isotherms for each state of such a model.
        piece = 8 if library.tabulated else (1 << 17) // cost
        routine = self[name] = Routine(library, fluid, name, 1, width, piece)
        return routine

    def complete(self, T: Any, rho: Any, p: Any) -> Any:
        """All the rows of a state whose pressure is known. That goes in as the composition."""
        return self["state"](T=T, rho=rho, x=np.asarray(p)[..., None]).values

    def explain(self, status: Status, point: Point) -> str:
        """The limit that a failed state has passed."""
        Tc, _, pc = self["pure_critical"](T=0.0).values[:3]
        if status is Status.SUPERCRITICAL:
            return f"Tc = {Tc:.10g} K and pc = {pc:.10g} Pa"
        if status is Status.NO_SUCH_PHASE:
            return self._metastable_range(point["T"])
        if status is Status.NOT_CONVERGED and np.isnan(Tc):
            return "the model has unstable states, but no critical point was found"
        if status is Status.NOT_CONVERGED and abs(point.get("T", 0) / Tc - 1) < 1e-9:
            return f"this close to Tc = {Tc:.12g} K, rounding hides the isotherm's loop"
        if status is not Status.OUT_OF_RANGE:
            return ""
        T, p = self._coldest_saturation(Tc)
        if point.get("T", np.inf) < T or (list(point) == ["p"] and point["p"] < p):
            return f"the model's coexistence curve ends at {T:.6g} K and {p:.4g} Pa"
        if list(point) == ["T", "p"] and point["p"] > p:
            return "the isotherm ends, or turns unstable, before it reaches this pressure"
        return ""

    def _metastable_range(self, T: float) -> str:
        if limits := self["spinodal"].one(T):
            least, most = limits[2], limits[WIDTH + 2]
            return f"the liquid exists above {least:.8g} Pa, and the vapor below {most:.8g} Pa"
        dome = self["dome"].one(T)
        return f"this model has none, and the vapor pressure is {dome[1]:.8g} Pa" if dome else ""

    def _coldest_saturation(self, Tc: float) -> tuple[float, float]:
        cold, warm, p = 0.0, Tc, np.nan
        for _ in range(24):
            T = (cold + warm) / 2
            if dome := self["dome"].one(T):
                warm, p = T, dome[1]
            else:
                cold = T
        return warm, p
