"""What every picture shares: its colours, and how it is saved."""

from __future__ import annotations

import io
import os
from pathlib import Path
from typing import TYPE_CHECKING

from eosgen.common import files
from eosgen.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#777777")
"""Okabe and Ito's, which readers with colour blindness can tell apart."""
MARKERS = "osD^v<>P"
GRID = "0.92"


def check_path(path: str | os.PathLike[str]) -> None:
    """Refuses what `save` would, before the work rather than after it."""
    if Path(path).suffix.lower() not in FORMATS:
        raise InputError(f"{path}: the name of a picture must end in {', '.join(FORMATS)}")
    files.writable(path)


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    """In the format that the suffix names. A failure leaves any earlier file as it was."""
    check_path(path)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=Path(path).suffix[1:].lower(), dpi=130)
    files.write(path, buffer.getvalue())


def literal(text: str) -> str:
    """Users' text stays text: Matplotlib would read $...$ as mathematics."""
    return text.replace("$", r"\$")
