"""Reads the model that a user's Python file declares."""

from __future__ import annotations

import functools
import importlib
import site
import sys
import sysconfig
import threading
import traceback
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from eosgen.errors import InputError, SpecError

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

_importing = threading.RLock()
# What Python says when a formula uses the wrong library, and what to write instead.
_SLIPS = {
    "ufunc": "use SymPy's functions, such as sympy.exp, and not NumPy's",
    "convert expression to float": "use SymPy's functions, such as sympy.sqrt, and not math's",
    "for ^:": "a power is written **",
}


class Declaration(NamedTuple):
    model: Model
    files: tuple[Path, ...]
    """The file itself, and the modules that it imports, but for Python's and eosgen's own."""


def read_declaration(path: Path) -> Declaration:
    """Runs the file. It may import its neighbours; the user's modules are read afresh each time."""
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
        importlib.invalidate_caches()
        try:
            exec(compile(code, str(location), "exec"), namespace)
        except (Exception, SystemExit) as error:
            raise SpecError(_explain(error, location)) from error
        finally:
            sys.dont_write_bytecode = writing
            sys.path.remove(str(location.parent))
            imported = _forget_users_modules(set(sys.modules) - before, before)
    if not isinstance(namespace.get("model"), Model):
        raise SpecError(f"{path} must assign an eosgen.spec.Model to the variable 'model'")
    return Declaration(namespace["model"], (location, *imported))


def is_installed(path: Path) -> bool:
    """Whether a file belongs to Python or to an installed package, rather than to the user."""
    return any(path.is_relative_to(folder) for folder in _installation())


@functools.cache
def _installation() -> list[Path]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages()]
    folders += [entry for entry in sys.path if Path(entry).name.endswith("-packages")]
    return list(map(Path, folders))


def _forget_users_modules(new: set[str], before: set[str]) -> list[Path]:
    """Unloads the user's own packages among the `new` modules. Gives the files of all packages."""
    packages: dict[str, dict[str, Path | None]] = {}
    for name in sorted(new):
        top = name.partition(".")[0]
        if top not in before and top not in sys.stdlib_module_names:
            file = getattr(sys.modules[name], "__file__", None)
            packages.setdefault(top, {})[name] = Path(file) if file else None
    found = []
    for modules in packages.values():
        files = [file for file in modules.values() if file and file.is_file()]
        # A compiled extension cannot be loaded twice.
        if files and all(file.suffix == ".py" and not is_installed(file) for file in files):
            for name in modules:
                del sys.modules[name]
        found += files
    return found


def _explain(error: BaseException, location: Path) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.msg}"
    frames = traceback.extract_tb(error.__traceback__)
    line = [frame.lineno for frame in frames if frame.filename == str(location)][-1:]
    hint = next((f"; {text}" for sign, text in _SLIPS.items() if sign in str(error)), "")
    kind = "" if isinstance(error, SpecError) else f"{type(error).__name__}: "
    return f"{location}{f', line {line[0]}' if line else ''}: {kind}{error}{hint}"
