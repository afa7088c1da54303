"""The C solvers of one mixture, and the layout of what they give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import NUMBERS
from eosgen.errors import InputError
from eosgen.native.batch import Routine, width_of
from eosgen.native.compiled import Compiled
from eosgen.native.library import DOUBLES, ffi
from eosgen.results.diagrams import diagram_width
from eosgen.results.state import state_width

METASTABLE, RETROGRADE = 1, 2
"""As eos_mixture_option in ``c/mixture/mixture.h``."""

_PARTIALS = ("ln_phi", "d_dT", "d_dp", "v", "h_residual", "s_residual", "g_residual")
RANKS: Mapping[str, Mapping[str, int]] = {
    "partials": {**dict.fromkeys(_PARTIALS, 1), "d_dn": 2},
    "excess": {"h": 0, "s": 0, "g": 0, "v": 0, "ln_gamma": 1},
    "stability": {"distance": 0, "trial_rho": 0, "trial": 1},
}
"""The members of the structs in that header, each with its number of component axes."""

MAX_SOLVED = 20
"""The most components. Beyond it, an associating model's Hessian outgrows a stack of 8 MB."""

# A binary's equilibrium takes some tens of microseconds.
_PIECE = 2048


class Solvers(dict[str, Routine]):
    """The bindings of ``c/bindings/mixture.c`` by name, all on one prepared mixture."""

    def __init__(self, compiled: Compiled, ideal_gas: Sequence[float]) -> None:
        self._count = count = compiled.components
        if count > MAX_SOLVED:
            raise InputError(
                f"states and equilibria take at most {MAX_SOLVED} components, not {count}"
            )
        self._library, self._prepared = compiled.prepare("mixture", extra=ideal_gas)
        state = state_width(count)
        # By the first word of a binding's name; the rest name its arguments.
        self._widths = {
            **{kind: width_of(ranks, count) for kind, ranks in RANKS.items()},
            "state": state,
            "critical": state,
            "bubble": 2 * state,
            "dew": 2 * state,
            "flash": 2 * state + 2,
            "diagram": diagram_width(count),
        }

    def __missing__(self, name: str) -> Routine:
        count, width = self._count, self._widths[name.partition("_")[0]]
        self[name] = Routine(self._library, self._prepared, name, count, width, _PIECE // count)
        return self[name]

    def one(self, name: str, option: int, x: Any, a: Any, b: Any = 0.0) -> list[float] | None:
        """The fast way for one state, given as plain numbers. None unless all is well."""
        fractions = x.tolist() if type(x) is np.ndarray else x
        if type(fractions) not in (list, tuple) or len(fractions) != self._count:
            return None
        numbers, width = [a, b, *fractions], self._widths[name.partition("_")[0]]
        if not all(type(number) in NUMBERS for number in numbers):
            return None
        try:
            given, out = ffi.new(DOUBLES, numbers), ffi.new(DOUBLES, width)
        except OverflowError:  # an integer beyond any double
            return None
        head = self._library.binding(name), self._prepared, 1
        inputs = given, 0, given + 1, 0, given + 2, 0
        failed = self._library.c.eos_call(*head, *inputs, option, out, 1, ffi.NULL)
        return None if failed else ffi.unpack(out, width)
