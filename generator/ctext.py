"""Pieces of C text: literals, sizes, and users' words made harmless."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from eosgen.generator.graph import ROWS, Shape


def literal(value: float) -> str:
    """A double that reads back to the same bits."""
    if math.isnan(value):
        return "EOS_NAN"
    if math.isinf(value):
        return "EOS_INFINITY" if value > 0 else "-EOS_INFINITY"
    return repr(float(value))


def size(shapes: Iterable[Shape]) -> str:
    """The total length of arrays of these shapes."""
    counts = Counter(tuple(sorted(shape)) for shape in shapes)
    terms = []
    for shape, count in sorted(counts.items(), key=lambda item: (len(item[0]), item[0])):
        terms.append(" * ".join([str(count)] * (count > 1 or not shape) + [*shape]))
    return " + ".join(terms) or "0"


def position(offset: str, indices: Sequence[str], shape: Shape) -> str:
    """The place of an entry in a flat array, for a row-major block that starts at `offset`."""
    flat = ""
    for index, axis in zip(indices, shape, strict=True):
        flat = f"{grouped(flat)} * {axis} + {index}" if flat else index
    return " + ".join(part for part in (offset, flat) if part not in ("", "0")) or "0"


def dimensions(lengths: Iterable[str]) -> str:
    """To declare an array. A table may have no rows, but C has no empty arrays."""
    return "".join(f"[{length}{' + 1' * (ROWS in length)}]" for length in lengths)


def grouped(text: str) -> str:
    return f"({text})" if "+" in text else text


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
