"""Calls the kernels of a model's C directly. See ``probe.c`` for the other side."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cffi
import numpy as np

from eosgen.common.arrays import Floats
from eosgen.eos import EquationOfState, internals
from eosgen.errors import BuildError
from eosgen.native import batch
from eosgen.verify.subjects import Query, Results

SOLVER_KERNELS = ("isotherm", "fugacity", "hessian")

_ffi: Any = cffi.FFI()
_ffi.cdef(
    """
    typedef void states(const void *, size_t, double *, double *, double *, double *);
    states probe_batch, probe_single, probe_isotherm, probe_fugacity, probe_hessian;
    size_t probe_size(void);
    int probe_parameters(void);
    int probe_lanes(void);
    int probe_prepare(void *, const double *);
    """
)


def probe_source(parts: Iterable[str]) -> str:
    """The C that reaches some of the `SOLVER_KERNELS` and, with "export", the public functions."""
    chosen = "".join(f"#define PROBE_{part.upper()}\n" for part in parts)
    return f"\n{chosen}{Path(__file__).with_name('probe.c').read_text('utf-8')}"


def core_kernels(eos: EquationOfState) -> dict[str, Any]:
    """What the manifest says of each kernel that is committed or exported."""
    return dict(internals(eos).code.code(eos.n_components > 1).manifest.kernels)


class Probe:
    def __init__(self, library: Path) -> None:
        try:
            self._c = _ffi.dlopen(str(library))
        except OSError as error:
            raise BuildError(f"the compiled library cannot be loaded: {error}") from None
        self.lanes = int(self._c.probe_lanes())
        self.parameters = int(self._c.probe_parameters())
        """The length of its parameter vector."""

    def evaluate(self, function: str, query: Query) -> Results:
        """`function` is one of the `SOLVER_KERNELS`, or else "batch" or "single"."""
        eos, count = query.eos, len(query.rho)
        kernel = function if function in SOLVER_KERNELS else "derivatives"
        ranks = core_kernels(eos)[kernel].ranks
        out = np.full((batch.width_of(ranks, eos.n_components), count), np.nan)
        prepared = _ffi.new("double[]", self._c.probe_size() // 8 + 1)
        if not self._c.probe_prepare(prepared, internals(eos).compiled.vector):
            T, rho = _doubles(query.T, count), _doubles(query.rho, count)
            x = _ffi.NULL if query.x is None else _doubles(query.x, count, eos.n_components)
            results = _ffi.from_buffer("double[]", out)
            getattr(self._c, f"probe_{function}")(prepared, count, T, rho, x, results)
        return batch.split(out, ranks, eos.n_components)


def _doubles(values: Floats, *shape: int) -> Any:
    return _ffi.from_buffer("double[]", np.array(np.broadcast_to(values, shape), float, order="C"))
