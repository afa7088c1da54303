"""One parameter set, prepared in each library that it has needed so far."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from eosgen.common.manifest import Manifest
from eosgen.common.status import error_for
from eosgen.native import library
from eosgen.native.batch import Routine, Target, width_of
from eosgen.native.header import DOUBLES, constant, ffi
from eosgen.native.model_code import Request
from eosgen.native.model_libraries import ModelLibraries

_TASK_KERNEL = constant("TASK_KERNEL")
# A kernel takes some 10 to 500 ns a state.
_KERNEL_PIECE = 1 << 17
# In operations. Beyond this, sorting the states by temperature pays.
_COSTLY_TEMPERATURE = 100_000


class Kernel(NamedTuple):
    routine: Routine
    ranks: Mapping[str, int]
    """Its results in order, each with its number of component axes."""


class Compiled:
    """Libraries are built and prepared on first use. Two threads may both do that, harmlessly."""

    def __init__(self, libraries: ModelLibraries, vector: Sequence[float]) -> None:
        self.libraries, self.vector = libraries, list(vector)
        self.code, self.components = libraries.code, libraries.components
        self._kernels: dict[Request, Kernel] = {}
        self._core = self._prepare(libraries.model, None)

    @property
    def lanes(self) -> int:
        return int(self._core.library.eos_library_lanes())

    @property
    def head(self) -> Any:
        """The ``eos_model_head`` of this set."""
        return ffi.cast("eos_model_head *", self._core.prepared)

    def manifest(self, request: Request = None) -> Manifest:
        return self.code.code(self.components > 1, request).manifest

    def message(self, status: int) -> str:
        return self._core.message(status)

    def with_vector(self, vector: Sequence[float]) -> Compiled:
        """Any of its numbers may differ, so no structure is compiled in."""
        return Compiled(self.libraries.general, vector)

    def kernel(self, request: Request = None) -> Kernel:
        if request not in self._kernels:
            count, ranks = self.components, self.manifest(request).kernels["derivatives"].ranks
            piece = max(1, _KERNEL_PIECE // count**2)
            target, width = self._target(request), width_of(ranks, count)
            routine = Routine(target, _TASK_KERNEL, width, piece)
            self._kernels[request] = Kernel(routine, ranks)
        return self._kernels[request]

    @functools.cached_property
    def max_density(self) -> Routine:
        return Routine(self._target(None), constant("TASK_MAX_DENSITY"), 1, 1 << 14)

    def along(self, request: tuple[str, int], directions: Sequence[Sequence[float]]) -> Kernel:
        """A kernel of parameter derivatives. It gives its values, and then their derivatives along
        each direction in turn."""
        ranks = self.manifest(request).kernels["derivatives"].ranks
        numbers = ffi.new(DOUBLES, [*itertools.chain(self.vector, *directions)])
        target = self._core._replace(library=self.libraries.requested(request), prepared=numbers)
        width = width_of(ranks, self.components) * (1 + len(directions))
        return Kernel(Routine(target, _TASK_KERNEL, width, 1 << 13), ranks)

    def substance(self, ideal_gases: Sequence[float]) -> Target:
        """This set as the solvers see it, newly prepared."""
        solvers, table = self.libraries.solvers
        substance = library.memory(solvers.eos_substance_bytes(self.components))
        model = self._core.prepared
        self._check(solvers.eos_prepare_substance(substance, table, model, list(ideal_gases)))
        return self._core._replace(library=solvers, prepared=substance, owned=(table, model))

    def _target(self, request: Request) -> Target:
        if request:
            return self._prepare(self.libraries.requested(request), request)
        return self._core._replace(library=self.libraries.kernel("derivatives"))

    def _prepare(self, own: library.Library, request: Request) -> Target:
        costly = self.manifest(request).kernels["derivatives"].temperature_cost
        model, message = library.memory(own.eos_model_bytes()), functools.partial(_message, own)
        if status := library.checked(own.eos_prepare_model(model, self.vector)):
            raise self._refusal(status, message(status))
        return Target(own, model, self.components, message, costly > _COSTLY_TEMPERATURE)

    def _check(self, status: int) -> None:
        if library.checked(status):
            raise self._refusal(status, self.message(status))

    def _refusal(self, status: int, why: str) -> Exception:
        return error_for(status)(f"{self.code.manifest.name} cannot take these parameters: {why}")


def _message(own: library.Library, status: int) -> str:
    return str(ffi.string(own.eos_status_message(status)).decode("utf-8"))
