"""Calls the kernels of a model's C directly. See ``probe*.c`` for the other side."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import cffi
import numpy as np

from eosgen.common.arrays import Floats
from eosgen.eos import EquationOfState, internals
from eosgen.errors import BuildError
from eosgen.native import batch, cache, sources
from eosgen.verify.subjects import Query, Results

SOLVER_KERNELS = ("isotherm", "fugacity", "hessian")

_ffi: Any = cffi.FFI()
_ffi.cdef(
    """
    typedef void states(const void *, size_t, double *, double *, double *, double *);
    states probe_batch, probe_single, probe_isotherm, probe_fugacity, probe_hessian;
    void probe_kernel(const void *, size_t, const void *, size_t, double *, double *, double *,
                      double *);
    size_t probe_size(void);
    int probe_parameters(void);
    int probe_lanes(void);
    int probe_prepare(void *, const double *);
    """
)


def _read(*names: str) -> str:
    return "".join(f"\n{Path(__file__).with_name(name).read_text('utf-8')}" for name in names)


def probe_source(kernels: Sequence[str]) -> str:
    """The C that reaches an export's public derivatives, and some of its `SOLVER_KERNELS`."""
    text = _read("probe.h", *["probe_kernel.c"] * bool(kernels), "probe.c")
    return text + "".join(f"PROBE_KERNEL({name}, eos_{name}_kernel)\n" for name in kernels)


def core_kernels(eos: EquationOfState) -> dict[str, Any]:
    """What the manifest says of each kernel that is committed or exported."""
    return dict(internals(eos).code.code(eos.n_components > 1).manifest.kernels)


def evaluate_own(kernel: str, query: Query) -> Results:
    """Runs one of the `SOLVER_KERNELS` in the very library that the solvers use."""
    loaded = internals(query.eos)
    library = loaded.compiled.libraries.kernel(kernel)
    run = _kernel_probe(query.eos.lanes).probe_kernel
    first = (library.eos_library_kernel(), loaded.components, loaded.compiled.head)
    return _run(functools.partial(run, *first), kernel, query)


@functools.cache
def _kernel_probe(lanes: int) -> Any:
    text = sources.with_lanes(lanes) + sources.amalgamate(["evaluator.h"], {})
    return _open(cache.compiled(text + _read("probe.h", "probe_kernel.c")))


class Probe:
    """A compiled export."""

    def __init__(self, library: Path) -> None:
        self._c = _open(library)
        self.lanes = int(self._c.probe_lanes())
        self.parameters = int(self._c.probe_parameters())
        """The length of its parameter vector."""

    def evaluate(self, function: str, query: Query) -> Results:
        """`function` is one of the `SOLVER_KERNELS`, or else "batch" or "single"."""
        prepared = _ffi.new("double[]", self._c.probe_size() // 8 + 1)

        def call(*states: Any) -> None:
            if not self._c.probe_prepare(prepared, internals(query.eos).compiled.vector):
                getattr(self._c, f"probe_{function}")(prepared, *states)

        return _run(call, function if function in SOLVER_KERNELS else "derivatives", query)


def _open(library: Path) -> Any:
    try:
        return _ffi.dlopen(str(library))
    except OSError as error:
        raise BuildError(f"the compiled library cannot be loaded: {error}") from None


def _run(call: Callable[..., None], kernel: str, query: Query) -> Results:
    """What `call` does not write is NaN."""
    n, count, ranks = query.eos.n_components, len(query.rho), core_kernels(query.eos)[kernel].ranks
    out = np.full((batch.width_of(ranks, n), count), np.nan)
    x = _ffi.NULL if query.x is None else _doubles(query.x, count, n)
    T, rho = _doubles(query.T, count), _doubles(query.rho, count)
    call(count, T, rho, x, _ffi.from_buffer("double[]", out))
    return batch.split(out, ranks, n)


def _doubles(values: Floats, *shape: int) -> Any:
    return _ffi.from_buffer("double[]", np.array(np.broadcast_to(values, shape), float, order="C"))
