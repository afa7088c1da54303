"""Writes the public functions around their bodies, as ``c/export/entry.h`` describes."""

from __future__ import annotations

import re
import textwrap
from typing import NamedTuple

from eosgen.export.prefix import code_only, rename
from eosgen.export.rendering import render

_PROTOTYPE = re.compile(r"^int (\w+)\(([^;]*)\);", re.MULTILINE)
_BODY = r"^EOS_BODY\((\w+)\)\s+int (\w+)_body\("
_PARAMETER_NAME = re.compile(r"(\w+)(?:\[\])?$")


class Entry(NamedTuple):
    name: str
    parameters: list[str]
    arguments: list[str]
    workspace: str | None
    """The macro for the bytes of scratch memory that it takes, if any."""


def write(declarations: str, definitions: str, prefix: str) -> tuple[str, str]:
    """What the header and the source must add to these."""
    bodies = re.findall(rename(_BODY, prefix), definitions, re.MULTILINE)
    sizes = {name: None if size == "0" else size for size, name in bodies}
    entries = []
    for name, listed in _PROTOTYPE.findall(code_only(declarations)):
        parameters = [" ".join(each.split()) for each in listed.split(",")]
        arguments = [_PARAMETER_NAME.findall(each)[0] for each in parameters]
        entries.append(Entry(name, parameters, arguments, sizes[name]))
    header, source = (
        render(f"entries.{suffix}", prefix, {"listing": _listing}, entries=entries).strip()
        for suffix in "hc"
    )
    return header, source


def _listing(start: str, items: list[str], end: str = "") -> str:
    """`start`, and the items in brackets, in lines of 100 columns that break between items."""
    words = ", ".join(item.replace(" ", "~") for item in items)
    first = f"{start}("
    lines = textwrap.fill(
        f"{words}){end}",
        100,
        initial_indent=first,
        subsequent_indent=" " * 8,
        break_long_words=False,
    )
    return lines.replace("~", " ")
