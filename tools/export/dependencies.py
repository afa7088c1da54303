"""The files that an export is made from, and the depfile that tells a build system of them."""

from __future__ import annotations

import contextlib
import functools
import importlib.util
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from eosgen.common import files
from eosgen.errors import InputError
from eosgen.native.declarations import is_installed

_PACKAGES = ("", ".spec", ".generator", ".generated", ".export", ".verify")
_SUFFIXES = (".py", ".c", ".h", ".jinja", ".json", ".toml", ".csv")
_WORD = re.compile(r"(?:\\[ #:]|\S)+")
# Make takes a bare = for an assignment. Other tools read depfiles too, but not this form.
_EQUALS = "$(firstword =)"

_reads: ContextVar[set[Path] | None] = ContextVar("reads", default=None)


class Notice:
    """A depfile and a stamp, either optional. They are checked at once, and written when all is."""

    def __init__(
        self,
        outputs: Sequence[Path],
        sources: Sequence[Path],
        depfile: Path | None,
        stamp: Path | None,
        *,
        force: bool = False,
    ) -> None:
        self._depfile, self._stamp = depfile, stamp
        taken = {path.resolve() for path in (*outputs, *sources)}
        for path in filter(None, (depfile, stamp)):
            if path.resolve() in taken:
                raise InputError(f"--depfile and --stamp need files of their own, not {path}")
            taken.add(path.resolve())
        if depfile:
            _check_replaceable(depfile, force)
            self._text = _rules([stamp] if stamp else outputs, [*sources, *_own_sources()])
            if depfile.suffix == ".mk":
                self._text = self._text.replace("=", _EQUALS)

    def publish(self) -> None:
        if self._depfile:
            files.update(self._depfile.parent, {self._depfile.name: self._text})
        if self._stamp:
            self._stamp.parent.mkdir(parents=True, exist_ok=True)
            self._stamp.touch()


def _own_sources() -> list[Path]:
    """Eosgen itself, so that an upgrade or an edit to a bundled model regenerates too."""
    specs = (importlib.util.find_spec(f"eosgen{name}") for name in _PACKAGES)
    folders = [Path(spec.origin).resolve().parent for spec in specs if spec and spec.origin]
    return sorted({p for folder in folders for p in folder.rglob("*") if p.suffix in _SUFFIXES})


@contextlib.contextmanager
def data_files() -> Iterator[list[Path]]:
    """Gives a list that, after the block, holds the files it read: tables of coefficients, say."""
    _listen()
    opened: set[Path] = set()
    found: list[Path] = []
    token = _reads.set(opened)
    try:
        yield found
    finally:
        _reads.reset(token)
    data = (path for path in opened if ".pyc" not in path.suffixes and not is_installed(path))
    # The system's pseudo-files have no size, and a new timestamp each time.
    found += sorted(path for path in data if path.is_file() and path.stat().st_size)


@functools.cache
def _listen() -> None:
    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and (opened := _reads.get()) is not None:
            file, _, flags = arguments
            if not isinstance(file, int) and not flags & (os.O_WRONLY | os.O_RDWR):
                opened.add(Path(os.fsdecode(file)).absolute())

    sys.addaudithook(note)


def _rules(targets: Iterable[Path], sources: Iterable[Path]) -> str:
    """In Make's syntax. Each source also gets an empty rule, so that deleting it stops no build."""
    words = list(dict.fromkeys(_escape(path.absolute()) for path in sources))
    words.sort(key=lambda word: "=" in word)  # Make looks for an assignment in the first only
    rule = " \\\n  ".join([" ".join(map(_escape, targets)) + ":", *words])
    return "\n".join([rule, "", *(f"{word}:" for word in words)]) + "\n"


def listed_in(text: str) -> list[Path]:
    """The sources in a depfile of ours."""
    lines = text.replace(_EQUALS, "=").partition("\n\n")[0].split(" \\\n")[1:]
    words = (word for line in lines for word in _WORD.findall(line))
    return [Path(re.sub(r"\\([ #:])", r"\1", word).replace("$$", "$")) for word in words]


def _check_replaceable(path: Path, force: bool) -> None:
    """Not every tool allows a comment in a depfile, so ours are known by what they list."""
    if not os.path.lexists(path):
        return
    if not path.is_file():
        raise InputError(f"the depfile {path} is not an ordinary file")
    text = path.read_text("utf-8", "replace")
    ours = Path(__file__).parts[-2:] in (source.parts[-2:] for source in listed_in(text))
    if text and not ours and not force:
        raise InputError(
            f"{path} was not written by eosgen; choose another --depfile, or give --force"
        )


def _escape(path: Path) -> str:
    text = path.as_posix()
    if any(character in text for character in "\n\r\t;|"):
        raise InputError(f"a depfile cannot name {str(path)!r}, as Make cannot read that name")
    drive, rest = text[: len(path.drive)], text[len(path.drive) :]
    return drive + re.sub(r"[ #:]", r"\\\g<0>", rest).replace("$", "$$")
