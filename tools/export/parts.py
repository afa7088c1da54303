"""The parts that an export is made of, of which ``--only`` picks some."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from eosgen.errors import InputError, suggestion

# The files in ``c/export`` that each part has. They bring in whatever else they need.
_PURE = {
    "state": ["pure/state", "state_partial"],
    "saturation": ["pure/saturation"],
    "flash": ["pure/flash", "pure/mass"],
    "surface": ["pure/surface"],
}
_MIXTURE = {
    "state": ["mixture/state", "state_partial"],
    "saturation": ["mixture/stability", "mixture/saturation"],
    "flash": ["mixture/stability", "mixture/flash", "mixture/mass"],
}
_MIXTURE["diagrams"] = [*dict.fromkeys(chain(*_MIXTURE.values())), "mixture/diagrams"]


def choose(only: Sequence[str], components: int) -> dict[str, list[str]]:
    """The files of the parts that were asked for, or of all. The derivatives are always there."""
    offered = {"derivatives": ["derivatives"], **(_PURE if components == 1 else _MIXTURE)}
    wanted = [name.strip() for each in only for name in each.split(",")] or list(offered)
    for name in wanted:
        if name not in offered:
            kind = "a pure fluid" if components == 1 else "a mixture"
            raise InputError(
                f"{kind} has no part {name!r}.{suggestion(name, offered)} "
                f"Its parts are: {', '.join(offered)}"
            )
    chosen = (name for name in offered if name in ("derivatives", *wanted))
    return {name: [f"export/{file}.c" for file in offered[name]] for name in chosen}
