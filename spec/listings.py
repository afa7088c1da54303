"""Long tables as lines of tab-separated text, in which a row is found without parsing the others.

A listing starts with lines of the form ``# key: value``, then names its columns. An empty cell
holds nothing, and a cell of several names has ``|`` between them.
"""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from eosgen.errors import InputError

FORMAT = "eosgen-listing 1"

Row = dict[str, str]

_IGNORED = "_-\u2010\u2011\u2012\u2013\u2014\u2015"


def folded(name: str) -> str:
    """A name without what people vary: case, spaces, hyphens, and subscript digits."""
    return re.sub(
        rf"[\s{re.escape(_IGNORED)}]+", "", unicodedata.normalize("NFKC", name).casefold()
    )


class Listing:
    def __init__(self, path: Path) -> None:
        lines = path.read_text("ascii").splitlines()
        start = next(k for k, line in enumerate(lines) if not line.startswith("#"))
        self.facts = dict(line[2:].split(": ", 1) for line in lines[:start])
        if self.facts.get("format") != FORMAT:
            raise InputError(f"{path} is not in the format {FORMAT!r}")
        self._columns, self._lines = lines[start].split("\t"), lines[start + 1 :]

    def __iter__(self) -> Iterator[Row]:
        return map(self._row, self._lines)

    def find(self, name: str) -> Iterator[Row]:
        """The rows that have this name in any cell, once both are folded."""
        key, text, line, passed = f"|{folded(name)}|", self._folded, 0, 0
        while key != "||" and (at := text.find(key, passed)) >= 0:
            line += text.count("\n", passed, at)
            yield self._row(self._lines[line])
            passed = text.index("\n", at)

    @functools.cached_property
    def _folded(self) -> str:
        text = "|" + "|\n|".join(self._lines) + "|\n"
        return text.lower().translate(str.maketrans("\t", "|", " _-"))

    def _row(self, line: str) -> Row:
        return {k: cell for k, cell in zip(self._columns, line.split("\t"), strict=False) if cell}


@functools.cache
def read(path: Path) -> Listing:
    return Listing(path)
