"""One parameter set, prepared in each library that it has needed so far."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from eosgen.common.status import error_for
from eosgen.native.batch import Routine, width_of
from eosgen.native.blueprint import Blueprint, Request
from eosgen.native.library import Library

# A kernel takes some 10 to 500 ns a state.
_KERNEL_PIECE = 1 << 17


class Kernel(NamedTuple):
    routine: Routine
    ranks: Mapping[str, int]
    """Its results in order, each with its number of component axes."""


class Compiled:
    """Libraries are built and prepared on first use. Two threads may both do that, harmlessly."""

    def __init__(
        self, blueprint: Blueprint, vector: Sequence[float], components: int, lanes: int | None
    ) -> None:
        self.blueprint, self.vector, self.components = blueprint, list(vector), components
        self._lanes = lanes
        self._prepared: dict[tuple[str, Request], tuple[Library, Any]] = {}
        self._kernels: dict[Request, Kernel] = {}

    def prepare(
        self, binding: str, request: Request = None, extra: Sequence[float] = ()
    ) -> tuple[Library, Any]:
        """The library, and this set newly prepared in it. `extra` follows the parameter vector."""
        library = self.blueprint.library(binding, self.components, request, self._lanes)
        prepared, status = library.prepare([*self.vector, *extra])
        if status:
            name = self.blueprint.manifest["name"]
            message = f"{name} cannot take these parameters: {library.message(status)}"
            raise error_for(status)(message)
        return library, prepared

    def routine(
        self, binding: str, name: str, width: int, piece: int, request: Request = None
    ) -> Routine:
        """``EOS_BINDING(name)`` in the file `binding` of ``c/bindings``."""
        if (binding, request) not in self._prepared:
            self._prepared[binding, request] = self.prepare(binding, request)
        return Routine(*self._prepared[binding, request], name, self.components, width, piece)

    def kernel(self, request: Request = None) -> Kernel:
        if request not in self._kernels:
            count = self.components
            manifest = self.blueprint.code(count > 1, request).manifest
            ranks = manifest["kernels"]["derivatives"]["ranks"]
            width = width_of(ranks, count)
            routine = self.routine("kernel", "kernel", width, _KERNEL_PIECE // count**2, request)
            self._kernels[request] = Kernel(routine, ranks)
        return self._kernels[request]
