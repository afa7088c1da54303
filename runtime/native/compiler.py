"""Finds the C compiler, and runs it."""

from __future__ import annotations

import contextlib
import functools
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from eosgen.common.threads import side_by_side
from eosgen.errors import BuildError

_FLAGS = ("-fPIC", "-fno-math-errno", "-ffp-contract=fast")
# GCC needs the second flag to fuse multiplications with additions.
_QUICKER = ("-O1", "-fexpensive-optimizations", "-DEOS_NO_SCHEDULING")
_NATIVE_FLAGS = (("-march=native",), ("-mcpu=native",), ())
_SHOWN_LINES = 20
_FOR_ANY_TARGET = re.compile(r"-O[0-3]|-DEOS_\w+(=\w+)?")


class Compiler(NamedTuple):
    command: tuple[str, ...]
    flags: tuple[str, ...]
    macros: str
    """What it predefines under those flags, which names its version and the CPU's features."""
    optimisation: tuple[str, ...] = ("-O2",)

    def quicker(self) -> Compiler:
        """On a large source this halves the wait, and costs a few per cent of speed."""
        return self._replace(optimisation=_QUICKER)

    def build(self, sources: Sequence[Path], library: Path) -> None:
        """Several translation units are compiled side by side, and then linked."""
        flags = [*self.optimisation, *self.flags, "-fvisibility=default"]

        def make(target: Path, *arguments: str | Path) -> Path:
            result = _run(self.command, [*flags, "-o", str(target), *map(str, arguments)])
            if result.returncode or not target.is_file():
                raise BuildError(_failure(self.command, result))
            return target

        if len(sources) > 1:
            sources = side_by_side(lambda each: make(each.with_suffix(".o"), "-c", each), sources)
        make(library, "-shared", *sources, "-lm")


def find_compiler() -> Compiler:
    """The compiler that `CC` names, or the system's, or zig's; `CFLAGS` follow our own flags."""
    variable = os.environ.get
    return _probe(variable("CC", ""), variable("CFLAGS", ""), variable("PATH", ""))


@contextlib.contextmanager
def for_this_machine() -> Iterator[None]:
    """For a step of the user's build, where `CC` and `CFLAGS` may be meant for another machine.

    The compiler is `CC_FOR_BUILD`, or the system's, and `CC` only if there is no other.
    """
    before = {name: os.environ.get(name) for name in ("CC", "CFLAGS")}
    cc = os.environ.get("CC_FOR_BUILD", "")
    try:
        _default_command(os.environ.get("PATH", ""))
    except BuildError:
        cc = cc or before["CC"] or ""
    flags = " ".join(filter(_FOR_ANY_TARGET.fullmatch, (before["CFLAGS"] or "").split()))
    _set_variables({"CC": cc or None, "CFLAGS": flags or None})
    try:
        yield
    finally:
        _set_variables(before)


def _set_variables(values: dict[str, str | None]) -> None:
    for name, value in values.items():
        os.environ.pop(name, None)
        if value is not None:
            os.environ[name] = value


@functools.cache
def _probe(cc: str, cflags: str, path: str) -> Compiler:
    command = _split("CC", cc) or _default_command(path)
    own = _split("CFLAGS", cflags)
    targeted = any(flag.startswith(("-march=", "-mcpu=")) for flag in own)
    failures = []
    for native in ((),) if targeted else _NATIVE_FLAGS:
        flags = (*_FLAGS, *native, *own)
        result = _run(command, [*flags, "-dM", "-E", "-x", "c", os.devnull])
        if not result.returncode:
            return Compiler(command, flags, result.stdout)
        failures.append(result)
    raise BuildError(_failure(command, failures[-1]))


def _split(variable: str, text: str) -> tuple[str, ...]:
    try:
        return tuple(shlex.split(text, posix=os.name != "nt"))
    except ValueError as error:
        raise BuildError(f"{variable}={text!r} cannot be read: {error}") from None


def _default_command(path: str) -> tuple[str, ...]:
    for name in ("cc", "gcc", "clang"):
        if found := shutil.which(name, path=path):
            return (found,)
    if importlib.util.find_spec("ziglang"):
        return (sys.executable, "-m", "ziglang", "cc")
    raise BuildError(
        "no C compiler was found. Install gcc or clang, set CC, "
        "or install eosgen with its 'compiler' extra"
    )


def _run(command: Sequence[str], arguments: Sequence[str]) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            [*command, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
    except OSError as error:
        raise BuildError(
            f"the C compiler {command[0]!r} cannot be run ({error.strerror}); check CC"
        ) from None


def _failure(command: Sequence[str], result: subprocess.CompletedProcess[str]) -> str:
    said = "\n".join(result.stderr.strip().splitlines()[:_SHOWN_LINES])
    return f"the C compiler {shlex.join(command)!r} failed with status {result.returncode}\n{said}"
