"""The cache on disk. Entries are made in private, and published whole by a rename.

An entry is a folder named for its key, with a file named for the hash of its own contents. A
damaged file is thereby noticed, and processes that race need no lock.
"""

from __future__ import annotations

import atexit
import contextlib
import functools
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from eosgen.errors import BuildError
from eosgen.native.compiler import Compiler, find_compiler


def fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def directory() -> Path:
    if chosen := os.environ.get("EOSGEN_CACHE_DIR"):
        return Path(chosen).expanduser().absolute()
    import platformdirs

    return platformdirs.user_cache_path("eosgen")


@functools.cache
def _temporary_directory() -> Path:
    """Stands in, for this process, for a cache that cannot be written."""
    folder, owner = tempfile.mkdtemp(prefix="eosgen-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # not in a forked child
            shutil.rmtree(folder, ignore_errors=True)

    return Path(folder)


def cached(key: str, suffix: str, make: Callable[[Path], None]) -> Path:
    """The file for `key`. If there is none, `make` writes it at a path in a private folder."""
    name = fingerprint(key.encode("utf-8", "surrogatepass"))
    with contextlib.suppress(OSError):
        return _entry(directory() / name, suffix, make)
    try:
        return _entry(_temporary_directory() / name, suffix, make)
    except OSError as error:
        raise BuildError(
            f"neither {directory()} nor a temporary folder can be written ({error}); "
            "set EOSGEN_CACHE_DIR"
        ) from None


def _entry(folder: Path, suffix: str, make: Callable[[Path], None]) -> Path:
    for path in sorted(folder.glob(f"*{suffix}")):
        with contextlib.suppress(OSError):
            if fingerprint(path.read_bytes()) == path.stem:
                return path
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as private:
        made = Path(private) / f"made{suffix}"
        make(made)
        return made.replace(folder / f"{fingerprint(made.read_bytes())}{suffix}")


def compiled(*units: str, compiler: Compiler | None = None) -> Path:
    """The shared library built from these translation units, by default by the current `CC`."""
    compiler = compiler or find_compiler()

    def build(library: Path) -> None:
        paths = [library.with_name(f"unit{number}.c") for number in range(len(units))]
        for path, text in zip(paths, units, strict=True):
            path.write_text(text, "utf-8")
        try:
            compiler.build(paths, library)
        except BuildError as error:
            culprit = next((path for path in paths if path.name in str(error)), paths[0])
            kept = culprit.replace(library.parent.parent / "failed.c")
            raise BuildError(f"{error}\nThe source is kept as {kept}") from None

    return cached("".join([repr(compiler), *units]), ".dll" if os.name == "nt" else ".so", build)
