"""Joins generated C and the hand-written C in ``c/`` into one translation unit."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from eosgen import generated as committed

_FOLDER = Path(__file__).parent.parent / "c"
_INCLUDE = re.compile(r'^#include "([^"]+)"\n', re.MULTILINE)


@functools.cache
def read(name: str) -> str:
    """A file in ``c/``, or the committed file that ``generated/NAME`` names."""
    folder = Path(committed.__file__).parent if name.startswith("generated/") else _FOLDER
    return (folder / name.removeprefix("generated/")).read_text("utf-8")


def exists(name: str) -> bool:
    return (_FOLDER / name).is_file()


def amalgamate(
    names: Iterable[str],
    generated: Mapping[str, str],
    seen: set[str] | None = None,
    edit: Callable[[str, str], str] = lambda name, text: text,
) -> str:
    """The named files, with each file that they include in quotes put in its place, once.

    Includes are followed whatever ``#if`` they stand in. Files in `seen` are left out, and those
    that are put in are added to it. `edit` may change each file's text first.
    """
    included = set() if seen is None else seen

    def expand(name: str) -> str:
        if name in included:
            return ""
        included.add(name)
        text = edit(name, generated[name] if name in generated else read(name))
        return _INCLUDE.sub(lambda match: expand(match[1]), text)

    return "\n".join(map(expand, names))
