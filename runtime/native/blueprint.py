"""A model's generated C: committed if it is bundled, and generated on first use otherwise."""

from __future__ import annotations

import functools
import json
import os
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from eosgen import generated
from eosgen.common.progress import announced
from eosgen.errors import InputError
from eosgen.native import cache, library, sources
from eosgen.native.declarations import read_declaration
from eosgen.spec import catalog

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

Request = tuple[str, int] | None
"""The kind and order of one kernel, or None for the kernels that the solvers use."""

_PURPOSES = {"kernel": "derivatives", "gradients": "parameter gradients"}
_STACK_BYTES = 5_000_000
COMMITTED = Path(generated.__file__).parent


class Code(NamedTuple):
    header: str
    source: str
    manifest: dict[str, Any]

    def files(self, components: int = 1, lanes: int | None = None) -> dict[str, str]:
        """By the names under which the hand-written C includes them. `lanes` forces a width."""
        count = f"#define EOS_COMPONENTS {components}\n" if components > 1 else ""
        width = f"#undef EOS_LANES\n#define EOS_LANES {lanes}\n" if lanes else ""
        return {"model.h": width + count + self.header, "model.c": self.source}


class Blueprint:
    """One model in one form. It is shared by every fluid that is loaded with it."""

    def __init__(
        self,
        model: Model | None = None,
        bundled: str | None = None,
        options: Mapping[str, Any] | None = None,
        codes: Mapping[tuple[bool, Request], Code] | None = None,
    ) -> None:
        self._model, self.bundled, self.options = model, bundled, dict(options or {})
        self._codes: dict[tuple[bool, Request], Code] = dict(codes or {})
        self._libraries: dict[object, library.Library] = {}
        self._lock = threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        if self.bundled:
            return bundled_blueprint, (self.bundled, self.options)
        # The declaration travels too, so the other process needs no file.
        return Blueprint, (self._model, None, None, self._codes)

    @property
    def model(self) -> Model:
        """The declaration. For a bundled model, this is what first imports SymPy."""
        if self._model is None:
            self._model = catalog.entry(str(self.bundled)).declare(**self.options)
        return self._model

    @property
    def manifest(self) -> dict[str, Any]:
        return self.code().manifest

    def code(self, mixture: bool = False, request: Request = None) -> Code:
        with self._lock:
            if (mixture, request) not in self._codes:
                self._codes[mixture, request] = self._obtain(mixture, request)
            return self._codes[mixture, request]

    def library(
        self, binding: str, components: int, request: Request = None, lanes: int | None = None
    ) -> library.Library:
        """The library made of the file `binding` in ``c/bindings`` and this model's C."""
        compiler = (os.environ.get("CC"), os.environ.get("CFLAGS"))
        key = (binding, components, request, lanes, compiler)
        with self._lock:
            if key not in self._libraries:
                code = self.code(components > 1, request)
                _check_stack(code.manifest, components, solvers=binding != "kernel")
                text = sources.amalgamate([f"bindings/{binding}.c"], code.files(components, lanes))
                what = f"the {_PURPOSES.get(binding, 'solvers')} of {self.manifest['name']}"
                with announced(f"compiling {what}; the result is cached"):
                    self._libraries[key] = library.load(text)
            return self._libraries[key]

    def generate(self, mixture: bool = False, request: Request = None) -> Code:
        """Runs the generator, whatever is committed or cached."""
        from eosgen.generator import generate

        with announced(f"generating the C of {self.model.name}"):
            return Code(*generate(self.model, mixture=mixture, request=request))

    def _obtain(self, mixture: bool, request: Request) -> Code:
        if not self.bundled:
            return self.generate(mixture, request)
        paths = [COMMITTED / name for name in committed_names(self.bundled, mixture)]
        default = self.options == catalog.entry(self.bundled).defaults
        if default and request is None and paths[0].exists():
            header, source, manifest = (path.read_text("utf-8") for path in paths)
            return Code(header, source, json.loads(manifest))

        def write(path: Path) -> None:
            path.write_text(json.dumps(self.generate(mixture, request)), "utf-8")

        key = repr((self.bundled, self.options, mixture, request, _generator_fingerprint()))
        return Code(*json.loads(cache.cached(key, ".json", write).read_bytes()))


def _check_stack(manifest: Mapping[str, Any], components: int, solvers: bool) -> None:
    """Refuses a mixture whose arrays would overflow a thread's stack, even in one lane."""
    kernels = manifest["kernels"]

    def fits(count: int) -> bool:
        used = kernels.values() if solvers else [kernels["derivatives"]]
        return all(
            8 * sum(n * count**rank for rank, n in k["arrays"]) <= _STACK_BYTES for k in used
        )

    if not fits(components):
        most = max((count for count in range(components) if fits(count)), default=0)
        raise InputError(
            f"{manifest['name']} takes at most {most} components here, not {components}: "
            "more would overflow the stack"
        )


def committed_names(model: str, mixture: bool) -> list[str]:
    """The files in ``generated/`` that hold a header, a source and a manifest."""
    stem = model.replace("-", "_") + ("_mixture" if mixture else "")
    return [stem + suffix for suffix in (".h", ".c", ".json")]


@functools.cache
def _generator_fingerprint() -> str:
    """Covers everything that a bundled model's C depends on, without importing any of it."""
    import importlib.util

    packages = (importlib.util.find_spec(f"eosgen.{name}") for name in ("spec", "generator"))
    folders = [Path(str(package and package.origin)).parent for package in packages]
    paths = (p for f in folders for p in sorted(f.rglob("*")) if p.suffix in (".py", ".jinja"))
    return cache.fingerprint(b"".join(path.read_bytes() for path in paths))


def bundled_blueprint(name: str, options: Mapping[str, Any] | None = None) -> Blueprint:
    entry = catalog.entry(name)
    entry.check_options(options or {})
    return _bundled(entry.name, tuple({**entry.defaults, **(options or {})}.items()))


@functools.cache
def _bundled(name: str, options: tuple[tuple[str, Any], ...]) -> Blueprint:
    return Blueprint(None, name, dict(options))


@functools.lru_cache(maxsize=64)
def _declared(model: Model) -> Blueprint:
    return Blueprint(model)


def is_bundled(model: object) -> bool:
    """Whether `model` is meant as the name of a bundled model, rather than a file or a Model."""
    return isinstance(model, str) and not model.lower().endswith(".py")


def blueprint_of(model: str | os.PathLike[str] | Model) -> Blueprint:
    """For a bundled name, the path of a ``.py`` file, or a `Model`."""
    if isinstance(model, str) and is_bundled(model):
        return bundled_blueprint(model)
    if isinstance(model, str | os.PathLike):
        return Blueprint(read_declaration(Path(model)).model)
    from eosgen.spec.language.model import Model

    if not isinstance(model, Model):
        raise InputError(f"model must be a bundled name, a .py file or a Model, not {model!r}")
    return _declared(model)
