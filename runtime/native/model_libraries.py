"""The libraries that are compiled from a model's C, each on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from eosgen.common.manifest import Manifest
from eosgen.common.progress import announced
from eosgen.common.threads import side_by_side
from eosgen.native import cache, library, sources
from eosgen.native.compiler import Compiler
from eosgen.native.header import ffi
from eosgen.native.library import Library

if TYPE_CHECKING:
    from eosgen.native.model_code import ModelCode, Request

# In bytes of source, beyond which a shorter wait is worth a few per cent of speed. The solvers call
# their kernels far more often than anyone calls those of a request.
_LARGE, _LARGE_REQUEST = 1_000_000, 400_000


def bindings_of(manifest: Manifest) -> list[str]:
    """The files in ``c/bindings`` that make one whole library of a request's code."""
    return ["gradients"] if "rates" in manifest.kernels else ["model", "derivatives"]


class ModelLibraries:
    """For one number of components and one compiler. `lanes` forces a vector width."""

    def __init__(
        self, code: ModelCode, components: int, lanes: int | None, compiler: Compiler
    ) -> None:
        self.code, self.components = code, components
        self._lanes, self._compiler = lanes, compiler
        self._built: dict[str | Request, Library] = {}

    @property
    def general(self) -> ModelLibraries:
        """Those that have no structure compiled in."""
        code = self.code.with_rows(self.code.rows)
        return self if code is self.code else code.libraries(self.components, self._lanes)

    @property
    def model(self) -> Library:
        """The parameter stage, which is all that loading waits for, and any ideal gas."""
        if "model" not in self._built:
            self._built["model"] = self._build("parameter stage", ["model"], ["own_gas"])
        return self._built["model"]

    def kernel(self, name: str) -> Library:
        """One of the core kernels. That of "derivatives" also runs it over arrays."""
        if name not in self._built:
            binding = name if name == "derivatives" else "kernel"
            self._built[name] = self._build(name, [binding], [name])
        return self._built[name]

    def requested(self, request: tuple[str, int]) -> Library:
        """A further kernel, together with a parameter stage of its own."""
        if request not in self._built:
            manifest = self.code.code(self.components > 1, request).manifest
            bindings, kernels = bindings_of(manifest), [*manifest.kernels]
            self._built[request] = self._build(request[0], bindings, kernels, request)
        return self._built[request]

    @property
    def solvers(self) -> tuple[Library, Any]:
        """The library of the solvers that suit this model, and its ``eos_model_table`` for them."""
        if "solvers" not in self._built:
            kind = "mixture" if self.components > 1 else "pure"
            width, table = self.model.eos_library_lanes(), self._table()
            self._built["solvers"] = library.solvers(kind, width, self._compiler), table
        solvers, table = self._built["solvers"]
        return solvers, table

    def _table(self) -> Any:
        manifest, table = self.code.code(self.components > 1).manifest, ffi.new("eos_model_table *")
        names = ("hessian", "fugacity") if self.components > 1 else ("derivatives", "isotherm")
        for name, kernel in zip(names, side_by_side(self.kernel, names), strict=True):
            setattr(table, name, kernel.eos_library_kernel())
        table.components, table.own_gas = self.components, self.model.eos_library_own_gas()
        table.has_loop, table.false_loops = manifest.has_loop, manifest.false_loops
        table.critical_beta = manifest.critical_beta
        return table

    def _build(
        self, title: str, bindings: list[str], kernels: list[str], request: Request = None
    ) -> Library:
        code = self.code.code(self.components > 1, request).with_kernels(kernels)
        roots = [f"bindings/{name}.c" for name in bindings]
        text = f"#define EOS_LIBRARY_KERNEL eos_{kernels[0]}_kernel\n"
        text += sources.amalgamate(roots, code.files(self.components, self._lanes))
        # The Hessian is all loops, and runs no slower for it.
        in_a_hurry = kernels == ["hessian"] or len(text) > (_LARGE_REQUEST if request else _LARGE)
        compiler = self._compiler.quicker() if in_a_hurry else self._compiler
        with announced(f"compiling the {title} of {code.manifest.name}; the result is cached"):
            return library.load(cache.compiled(text, compiler=compiler))
