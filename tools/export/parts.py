"""The parts that an export is made of, of which ``--only`` picks some."""

from __future__ import annotations

from collections.abc import Sequence

from eosgen.errors import InputError, suggestion

# The files in ``c/`` that each starts from. They bring in whatever else they need.
_PURE = {
    "derivatives": ["derivatives.c"],
    "state": ["pure/state.c"],
    "saturation": ["pure/saturation.c"],
    "flash": ["pure/flash.c"],
    "surface": ["pure/surface.c"],
}
_MIXTURE = {
    "derivatives": ["derivatives.c"],
    "state": ["mixture/scales.c", "mixture/homogeneous.c"],
    "saturation": ["mixture/boundary.c"],
    "flash": ["mixture/caloric_flash.c"],
    "diagrams": ["mixture/diagrams.c"],
}


def choose(only: Sequence[str], components: int) -> dict[str, list[str]]:
    """The files of the parts that were asked for, or of all. The derivatives are always there."""
    offered = _PURE if components == 1 else _MIXTURE
    wanted = [name.strip() for each in only for name in each.split(",")] or list(offered)
    for name in wanted:
        if name not in offered:
            kind = "a pure fluid" if components == 1 else "a mixture"
            raise InputError(
                f"{kind} has no part {name!r}.{suggestion(name, offered)} "
                f"Its parts are: {', '.join(offered)}"
            )
    return {name: files for name, files in offered.items() if name in ("derivatives", *wanted)}
