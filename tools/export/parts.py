"""The parts that an export is made of, of which ``--only`` picks some."""

from __future__ import annotations

from collections.abc import Sequence

from eosgen.errors import InputError, suggestion

_PURE = ("state", "saturation", "flash", "surface")
_MIXTURE = ("state", "saturation", "flash", "diagrams")


def choose(only: Sequence[str], components: int) -> dict[str, str]:
    """The file in ``c/`` of each part that was asked for, or of all. Derivatives are implied."""
    folder, names = ("pure", _PURE) if components == 1 else ("mixture", _MIXTURE)
    offered = {"derivatives": "export/derivatives.c"}
    offered.update((name, f"export/{folder}/{name}.c") for name in names)
    wanted = [name.strip() for each in only for name in each.split(",")] or list(offered)
    for name in wanted:
        if name not in offered:
            kind = "a pure fluid" if components == 1 else "a mixture"
            raise InputError(
                f"{kind} has no part {name!r}.{suggestion(name, offered)} "
                f"Its parts are: {', '.join(offered)}"
            )
    return {name: file for name, file in offered.items() if name in ("derivatives", *wanted)}
