"""The members of a C struct that holds a kernel's values."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Iterable

_Kind = tuple[str, str]
"""A C type, and the dimensions that follow a name."""


class Storage:
    """Values without a name share a pool with others of their kind, and take turns in its slots.

    So the memory that a stage needs is what it holds at once, not all that it computes.
    """

    def __init__(self, owner: str) -> None:
        self._owner = owner
        self._named: dict[str, list[str]] = defaultdict(list)
        self._slots: dict[_Kind, list[str]] = {}
        self._free: dict[_Kind, list[str]] = defaultdict(list)
        self._kinds: dict[str, _Kind] = {}

    def member(self, kind: str, name: str, dimensions: str = "") -> str:
        """Adds a member of its own, and returns the C that refers to it."""
        self._named[kind].append(name + dimensions)
        return self._owner + name

    def take(self, kind: str, dimensions: str) -> str:
        """The C that refers to a slot which is not in use."""
        key = (kind, dimensions)
        if self._free[key]:
            return self._free[key].pop()
        slots = self._slots.setdefault(key, [])
        slots.append(f"{self._owner}a{list(self._slots).index(key)}[{len(slots)}]")
        self._kinds[slots[-1]] = key
        return slots[-1]

    def release(self, slot: str) -> None:
        self._free[self._kinds[slot]].append(slot)

    @property
    def declarations(self) -> list[str]:
        pools = (
            f"{kind} a{number}[{len(slots)}]{dimensions};"
            for number, ((kind, dimensions), slots) in enumerate(self._slots.items())
        )
        return [*(line for item in self._named.items() for line in declared(*item)), *pools]


def declared(kind: str, names: Iterable[str]) -> list[str]:
    """Declarations of variables of one type, several to a line."""
    # A name may hold spaces, in its dimensions or its first value, and must stay in one piece.
    pieces = " ".join(name.replace(" ", "\0") + "," for name in names)
    lines = textwrap.wrap(pieces, 92 - len(kind), break_long_words=False, break_on_hyphens=False)
    return [f"{kind} " + line[:-1].replace("\0", " ") + ";" for line in lines]
