"""Compiled libraries: those of a model, and the two of the solvers, which serve every model."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import Any

from eosgen.common.progress import announced
from eosgen.errors import BuildError
from eosgen.native import cache, sources
from eosgen.native.compiler import Compiler
from eosgen.native.header import DOUBLES, constant, ffi

Library = Any
"""What cffi makes of one. It has those functions of ``c/bindings/library.h`` that suit its kind."""

_NO_MEMORY = constant("NO_MEMORY")


@functools.cache
def load(path: Path) -> Library:
    try:
        return ffi.dlopen(str(path))
    except OSError as error:
        raise BuildError(f"the compiled library cannot be loaded: {error}") from None


@functools.cache
def solvers(kind: str, lanes: int, compiler: Compiler) -> Library:
    """The solvers in ``c/pure`` or ``c/mixture``, for vectors of this width."""
    names = [f"bindings/{kind}.c", *sources.units("shared"), *sources.units(kind)]
    units = [sources.with_lanes(lanes) + sources.amalgamate([name], {}) for name in names]
    with announced("compiling the solvers, once for all models"):
        return load(cache.compiled(*units, compiler=compiler))


def memory(size: int) -> Any:
    """At least this many bytes, which are zero."""
    return ffi.new(DOUBLES, -(-size // 8))


def checked(status: int) -> int:
    """What a function of a library returned, if that is a status."""
    if status == _NO_MEMORY:
        raise MemoryError("there is no memory for the workspace of this many components")
    return status
