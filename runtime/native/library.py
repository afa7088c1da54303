"""Loads compiled libraries through cffi. See ``c/bindings/binding.h`` for their side."""

from __future__ import annotations

import functools
import re
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cffi

from eosgen.errors import BuildError
from eosgen.native import cache

ffi: Any = cffi.FFI()
ffi.cdef(
    """
    size_t eos_prepared_size(void);
    int eos_prepare(void *, const double *);
    int eos_lanes(void);
    int eos_tabulated(void);
    const char *eos_status_message(int);
    int eos_call(void *, void *, size_t, double *, size_t, double *, size_t, double *, size_t,
                 int, double *, size_t, unsigned char *);
    int eos_call_one(void *, void *, double, double, int, double *);
    """
)
_declared: set[str] = set()
_declaring = threading.Lock()
DOUBLES = ffi.typeof("double[]")


class Library:
    def __init__(self, path: Path) -> None:
        try:
            self.c: Any = ffi.dlopen(str(path))
        except OSError as error:
            raise BuildError(f"the compiled library cannot be loaded: {error}") from None
        self.tabulated = bool(self.c.eos_tabulated())

    def binding(self, name: str) -> Any:
        """The function that ``EOS_BINDING(name)`` defines."""
        return getattr(self.c, f"eos_bind_{name}")

    def prepare(self, parameters: Sequence[float]) -> tuple[Any, int]:
        """New memory that holds the prepared parameters, and the status of preparing them."""
        prepared = ffi.new(DOUBLES, -(-self.c.eos_prepared_size() // 8))
        return prepared, self.c.eos_prepare(prepared, list(parameters))

    def message(self, status: int) -> str:
        return str(ffi.string(self.c.eos_status_message(status)).decode("utf-8"))


def load(text: str) -> Library:
    """Compiles a translation unit, unless it is in the cache, and loads it."""
    with _declaring:
        if new := set(re.findall(r"^EOS_BINDING\((\w+)\)", text, re.MULTILINE)) - _declared:
            ffi.cdef("".join(f"int eos_bind_{name}(void *, void *);" for name in sorted(new)))
            _declared.update(new)
    return _open(cache.compiled(text))


_open = functools.cache(Library)
