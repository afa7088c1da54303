"""A Matplotlib figure that needs no display and no closing, and that a notebook shows."""

from __future__ import annotations

import io

from matplotlib import figure


class Figure(figure.Figure):
    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()
