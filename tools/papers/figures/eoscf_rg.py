"""The figures of Jiang and Prausnitz (1999)."""

from __future__ import annotations

from eosgen import plot
from eosgen.papers.figures.panels import PaperFigure, alkane_series, pure


def figures() -> list[PaperFigure]:
    both = ("eoscf", "eoscf-rg")
    groups = (("methane", "ethane", "butane"), ("hexane", "octane", "decane"))
    carbons = [*range(1, 11), *range(12, 25, 2), 28, 30, 32, 36]
    return [
        PaperFigure("coexistence", [pure(plot.coexistence, both, *each) for each in groups]),
        PaperFigure("vapor-pressure", [pure(plot.vapor_pressure, both, *each) for each in groups]),
        PaperFigure("isotherms", [pure(plot.isotherms, both, f) for f in ("methane", "butane")]),
        PaperFigure("critical-constants", alkane_series(both, carbons)),
    ]
