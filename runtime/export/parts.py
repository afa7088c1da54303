"""The parts that an export is made of, of which ``--only`` picks some."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from eosgen.errors import InputError, suggestion


class Part(NamedTuple):
    source: str
    """A file in ``c/``."""
    needs: tuple[str, ...] = ()


_PURE = {
    "derivatives": Part("derivatives.c"),
}
_MIXTURE = {
    "derivatives": Part("derivatives.c"),
}


def choose(only: Sequence[str], components: int) -> dict[str, Part]:
    """The parts that were asked for and those that they need; all if none were."""
    offered = _PURE if components == 1 else _MIXTURE
    wanted = [name.strip() for each in only for name in each.split(",")] or list(offered)
    for name in wanted:
        if name not in offered:
            kind = "a pure fluid" if components == 1 else "a mixture"
            raise InputError(
                f"{kind} has no part {name!r}.{suggestion(name, offered)} "
                f"Its parts are: {', '.join(offered)}"
            )
    chosen = {"derivatives", *wanted, *(need for name in wanted for need in offered[name].needs)}
    return {name: part for name, part in offered.items() if name in chosen}
