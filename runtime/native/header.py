"""The structs, constants and functions of the C, as cffi reads them in ``c/bindings/library.h``."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Mapping
from typing import Any

import cffi
import numpy as np

from eosgen.native import sources

# No other length in a struct is a power of this one, so a member's length tells its rank.
_COMPONENTS = 7

ffi: Any = cffi.FFI()
ffi.cdef(
    f"#define EOS_COMPONENTS {_COMPONENTS}\n"
    + re.sub(r"(?m)^#(?!define \w+ \d).*", "", sources.amalgamate(["bindings/library.h"], {}))
)
DOUBLES = ffi.typeof("double[]")
# cffi gives constants through a library, and any will do.
_constants = ffi.dlopen("kernel32" if os.name == "nt" else None)


def constant(name: str) -> int:
    """The enumerator or macro ``EOS_`` + `name`."""
    return int(getattr(_constants, f"EOS_{name}"))


@functools.cache
def ranks(struct: str) -> Mapping[str, int]:
    """The members of ``eos_`` + `struct` in order, each with its number of component axes."""
    fields = ffi.typeof(f"eos_{struct}").fields
    return {name: _axes(getattr(field.type, "length", 1)) for name, field in fields}


@functools.cache
def record_type(struct: str, components: int) -> np.dtype[Any]:
    """``eos_`` + `struct`, as it is for this number of components."""
    return _dtype(ffi.typeof(f"eos_{struct}"), components)


@functools.cache
def rows(struct: str, components: int = 1) -> Mapping[str, int]:
    """Where each member begins among the doubles that a solver gives for the struct."""
    fields: Any = record_type(struct, components).fields
    return {name: field[1] // 8 for name, field in fields.items()}


def width(struct: str, components: int = 1) -> int:
    """How many doubles those are."""
    return record_type(struct, components).itemsize // 8


def _axes(length: int) -> int:
    return {_COMPONENTS: 1, _COMPONENTS**2: 2}.get(length, 0)


def _dtype(ctype: Any, components: int) -> np.dtype[Any]:
    if ctype.kind == "struct":
        members = [(name, _dtype(field.type, components)) for name, field in ctype.fields]
        return np.dtype(members, align=True)
    if ctype.kind == "array":
        shape = (components,) * _axes(ctype.length) or (ctype.length,)
        return np.dtype((_dtype(ctype.item, components), shape))
    return np.dtype({"double": float, "int": np.intc}[ctype.cname])
