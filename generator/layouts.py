"""Where the C keeps the unknowns of a root, and the entries of their matrix."""

from __future__ import annotations

from collections.abc import Sequence

from eosgen.generator import ctext
from eosgen.generator.graph import COMPONENTS
from eosgen.generator.matrices import Layout


def length(layout: Layout) -> str:
    return ctext.size((COMPONENTS,) * rank for rank in layout)


def in_vector(layout: Layout, a: int, indices: Sequence[str]) -> str:
    return ctext.position(length(layout[:a]), indices, (COMPONENTS,) * layout[a])


def in_matrix(layout: Layout, a: int, b: int, indices: Sequence[str]) -> str:
    """The place of an entry of block (a, b) in a flat, row-major matrix."""
    row = in_vector(layout, a, indices[: layout[a]])
    column = in_vector(layout, b, indices[layout[a] :])
    width = ctext.grouped(length(layout))
    return column if row == "0" else f"{ctext.grouped(row)} * {width} + {column}"
