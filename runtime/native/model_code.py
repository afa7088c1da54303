"""A model's generated C: committed if it is bundled, and generated on first use otherwise."""

from __future__ import annotations

import functools
import json
import os
import re
import threading
from collections.abc import Container, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from eosgen import generated
from eosgen.common.manifest import GENERAL, Manifest, Structure
from eosgen.common.progress import announced
from eosgen.errors import InputError
from eosgen.native import cache, sources
from eosgen.native.compiler import find_compiler
from eosgen.native.declarations import read_declaration
from eosgen.native.model_libraries import ModelLibraries
from eosgen.spec import catalog

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

Request = tuple[str, int] | None
"""The kind and order of one kernel, or None for the kernels that the solvers use."""

_KERNEL = re.compile(r'^(?=/\* Kernel "\w+": .*\n(?: \*.*\n)*#define EOS_)', re.MULTILINE)
_ROWS = re.compile(r"^(#define EOS_ROWS_(\w+)) 0$", re.MULTILINE)
COMMITTED = Path(generated.__file__).parent


class Code(NamedTuple):
    header: str
    source: str
    manifest: Manifest

    def files(self, components: int = 1, lanes: int | None = None) -> dict[str, str]:
        """By the names under which the hand-written C includes them. `lanes` forces a width."""
        count = f"#define EOS_COMPONENTS {components}\n" if components > 1 else ""
        return {"model.h": sources.with_lanes(lanes) + count + self.header, "model.c": self.source}

    def with_rows(self, rows: Mapping[str, int]) -> Code:
        """With this many rows in each table."""
        header = _ROWS.sub(lambda match: f"{match[1]} {rows[match[2]]}", self.header)
        return self._replace(header=header)

    def with_kernels(self, names: Container[str]) -> Code:
        """Without the text of the other kernels."""
        shared, *kernels = _KERNEL.split(self.source)
        kept = (text for text in kernels if text.split('"')[1] in names)
        return self._replace(source=shared + "".join(kept))


class ModelCode:
    """One model in one form, as C and as libraries. All fluids loaded with it share it."""

    def __init__(
        self,
        model: Model | None = None,
        bundled: str | None = None,
        options: Mapping[str, Any] | None = None,
        codes: Mapping[tuple[bool, Request, str], Code] | None = None,
    ) -> None:
        self._model, self.bundled, self.options = model, bundled, dict(options or {})
        self._codes: dict[tuple[bool, Request, str], Code] = dict(codes or {})
        self._libraries: dict[object, ModelLibraries] = {}
        self._lock = threading.RLock()
        self.rows: Mapping[str, int] = {}
        """The length of each table, once `with_rows` has set them."""
        self.structure: Structure = GENERAL
        """The columns that are compiled in, likewise."""
        self._sized: dict[object, ModelCode] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        if self.bundled:
            return bundled_code, (self.bundled, self.options)
        # The declaration travels too, so the other process needs no file.
        return ModelCode, (self._model, None, None, self._codes)

    @property
    def model(self) -> Model:
        """The declaration. For a bundled model, this is what first imports SymPy."""
        if self._model is None:
            self._model = catalog.entry(str(self.bundled)).declare(**self.options)
        return self._model

    @property
    def manifest(self) -> Manifest:
        """Any code's will do, but for its kernels; the pure fluid's is taken if there is none."""
        return (next(iter(self._codes.values()), None) or self.code()).manifest

    def with_rows(self, rows: Mapping[str, int], structure: Structure = GENERAL) -> ModelCode:
        """For tables of these lengths. It shares the generated text, but not the libraries."""
        if (rows, structure) == (self.rows, self.structure):
            return self
        sized = object.__new__(ModelCode)
        vars(sized).update(vars(self), rows=dict(rows), structure=dict(structure), _libraries={})
        return self._sized.setdefault((*rows.items(), *structure.items()), sized)

    def code(self, mixture: bool = False, request: Request = None) -> Code:
        structure = {} if mixture or (request and request[0] != "core") else self.structure
        key = (mixture, request, repr(structure) if structure else "")
        if key not in self._codes:  # what is at hand need not wait for the generator
            with self._lock:
                if key not in self._codes:
                    self._codes[key] = self._obtain(mixture, request, structure)
        return self._codes[key].with_rows(self.rows) if self.rows else self._codes[key]

    def libraries(self, components: int, lanes: int | None = None) -> ModelLibraries:
        """Those of the compiler that is chosen now."""
        key = (components, lanes, find_compiler())
        if key not in self._libraries:
            self._libraries[key] = ModelLibraries(self, *key)
        return self._libraries[key]

    def generate(
        self, mixture: bool = False, request: Request = None, structure: Structure = GENERAL
    ) -> Code:
        """Runs the generator, whatever is committed or cached."""
        from eosgen.generator import generate

        with announced(f"generating the C of {self.model.name}"):
            return Code(
                *generate(self.model, mixture=mixture, request=request, structure=structure)
            )

    def _obtain(self, mixture: bool, request: Request, structure: Structure) -> Code:
        default = self.bundled and self.options == catalog.entry(self.bundled).defaults
        paths = [COMMITTED / name for name in committed_names(str(self.bundled), mixture)]
        if default and request is None and not structure and paths[0].exists():
            header, source, manifest = (path.read_text("utf-8") for path in paths)
            return Code(header, source, Manifest.from_json(json.loads(manifest)))

        def write(path: Path) -> None:
            header, source, manifest = self.generate(mixture, request, structure)
            path.write_text(json.dumps([header, source, manifest.as_json()]), "utf-8")

        declaration: object = (self.bundled, self.options)
        if not self.bundled:
            from eosgen.spec.language.model import fingerprint

            declaration = fingerprint(self.model)
        key = repr((declaration, mixture, request, structure, _generator_fingerprint()))
        header, source, described = json.loads(cache.cached(key, ".json", write).read_bytes())
        return Code(header, source, Manifest.from_json(described))


def committed_names(model: str, mixture: bool) -> list[str]:
    """The files in ``generated/`` that hold a header, a source and a manifest."""
    stem = model.replace("-", "_") + ("_mixture" if mixture else "")
    return [stem + suffix for suffix in (".h", ".c", ".json")]


@functools.cache
def _generator_fingerprint() -> str:
    """Covers all of eosgen and SymPy that any model's C depends on, without importing them."""
    import importlib.util

    def place(package: str) -> Path:
        return Path(str(getattr(importlib.util.find_spec(package), "origin", ""))).parent

    folders = (place(f"eosgen.{name}") for name in ("spec", "generator", "common"))
    paths = [p for f in folders for p in sorted(f.rglob("*")) if p.suffix in (".py", ".jinja")]
    paths += [place("sympy") / "release.py"]
    return cache.fingerprint(b"".join(path.read_bytes() for path in paths))


def bundled_code(name: str, options: Mapping[str, Any] | None = None) -> ModelCode:
    entry = catalog.entry(name)
    entry.check_options(options or {})
    return _bundled(entry.name, tuple({**entry.defaults, **(options or {})}.items()))


@functools.cache
def _bundled(name: str, options: tuple[tuple[str, Any], ...]) -> ModelCode:
    return ModelCode(None, name, dict(options))


@functools.lru_cache(maxsize=64)
def _declared(model: Model) -> ModelCode:
    return ModelCode(model)


def is_bundled(model: object) -> bool:
    """Whether `model` is meant as the name of a bundled model, rather than a file or a Model."""
    return isinstance(model, str) and not model.lower().endswith(".py")


def code_of(model: str | os.PathLike[str] | Model) -> ModelCode:
    """For a bundled name, the path of a ``.py`` file, or a `Model`."""
    if isinstance(model, str) and is_bundled(model):
        return bundled_code(model)
    if isinstance(model, str | os.PathLike):
        return ModelCode(read_declaration(Path(model)).model)
    from eosgen.spec.language.model import Model

    if not isinstance(model, Model):
        raise InputError(f"model must be a bundled name, a .py file or a Model, not {model!r}")
    return _declared(model)
