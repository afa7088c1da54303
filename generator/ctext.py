"""Pieces of C text: literals, sizes, and users' words made harmless."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence

COUNT = "EOS_COMPONENTS"


def literal(value: float) -> str:
    """A double that reads back to the same bits."""
    if math.isnan(value):
        return "EOS_NAN"
    if math.isinf(value):
        return "EOS_INFINITY" if value > 0 else "-EOS_INFINITY"
    return repr(float(value))


def size(ranks: Iterable[int]) -> str:
    """The total length of arrays with these numbers of component axes."""
    terms = []
    for rank, count in sorted(Counter(ranks).items()):
        factors = [str(count)] * (count > 1 or not rank) + [COUNT] * rank
        terms.append(" * ".join(factors))
    return " + ".join(terms) or "0"


def position(offset: str, indices: Sequence[str]) -> str:
    """The place of an entry in a flat array, for a row-major block that starts at `offset`."""
    flat = ""
    for index in indices:
        flat = f"{f'({flat})' if '+' in flat else flat} * {COUNT} + {index}" if flat else index
    return " + ".join(part for part in (offset, flat) if part not in ("", "0")) or "0"


def word(text: str) -> str:
    """Letters and digits from `text`, for use after a prefix of ours."""
    return re.sub(r"[^A-Za-z0-9]+", "_", text).strip("_")[:24].rstrip("_")


def comment(text: str) -> str:
    """`text` as one line that cannot end the comment it stands in."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    # A trigraph or a backslash could splice the next line on.
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", printable).replace("\\", "|")


def string(text: str) -> str:
    """A string literal."""
    escaped = (
        chr(byte) if 32 <= byte < 127 and chr(byte) not in '"\\?' else f"\\{byte:03o}"
        for byte in text.encode("utf-8", "replace")
    )
    return f'"{"".join(escaped)}"'
