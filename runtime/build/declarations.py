"""Reads the model that a user's Python file declares."""

from __future__ import annotations

import sys
import threading
import traceback
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from eosgen.errors import InputError, SpecError

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

_importing = threading.RLock()


class Declaration(NamedTuple):
    model: Model
    files: tuple[Path, ...]
    """The file itself, and the modules beside it that it imports."""


def read_declaration(path: Path) -> Declaration:
    """Runs the file. It may import its neighbours, which are read afresh on every call."""
    from eosgen.spec.language.model import Model

    try:
        code = path.read_bytes()
    except OSError as error:
        raise InputError(f"the model file {path} cannot be read: {error.strerror}") from None
    location = path.resolve()
    namespace: dict[str, Any] = {"__name__": "__eosgen_model__", "__file__": str(location)}
    with _importing:
        before, writing = set(sys.modules), sys.dont_write_bytecode
        sys.path.insert(0, str(location.parent))
        # Bytecode is matched to its source by the second, which would miss a quick edit.
        sys.dont_write_bytecode = True
        try:
            exec(compile(code, str(location), "exec"), namespace)
        except Exception as error:
            raise SpecError(_explain(error, location)) from error
        finally:
            sys.dont_write_bytecode = writing
            sys.path.remove(str(location.parent))
            neighbours = _forget_neighbours(set(sys.modules) - before, location.parent)
    if not isinstance(namespace.get("model"), Model):
        raise SpecError(f"{path} must assign an eosgen.spec.Model to the variable 'model'")
    return Declaration(namespace["model"], (location, *neighbours))


def _forget_neighbours(imported: set[str], folder: Path) -> list[Path]:
    files = []
    for name in sorted(imported):
        top = folder / name.partition(".")[0]
        file = Path(getattr(sys.modules[name], "__file__", None) or "")
        if file == top.with_suffix(".py") or file.is_relative_to(top):
            del sys.modules[name]
            files.append(file)
    return files


def _explain(error: Exception, location: Path) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.msg}"
    frames = traceback.extract_tb(error.__traceback__)
    line = [frame.lineno for frame in frames if frame.filename == str(location)][-1:]
    kind = "" if isinstance(error, SpecError) else f"{type(error).__name__}: "
    return f"{location}{f', line {line[0]}' if line else ''}: {kind}{error}"
