"""Reads the hand-written C in ``c/``, and joins files of it and generated C into one text."""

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


def units(folder: str) -> list[str]:
    """The translation units in one of the solvers' folders."""
    return sorted(f"{folder}/{path.name}" for path in (_FOLDER / folder).glob("*.c"))


def with_lanes(lanes: int | None) -> str:
    """The lines that force a vector width, if one is given."""
    return f"#undef EOS_LANES\n#define EOS_LANES {lanes}\n" if lanes else ""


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
