"""A picture of how many digits are right, over temperature and density."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.common.progress import Watcher, progress_bar
from eosgen.eos import EquationOfState
from eosgen.verify.cases import Case
from eosgen.verify.comparator import Comparator
from eosgen.verify.state_space import NEAR_CRITICAL
from eosgen.verify.subjects import Subject
from eosgen.verify.verification import Code, prepare, title

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ALL_DIGITS = 16

_REDUCED_TEMPERATURES = (0.3, 0.4, 0.55, 0.7, 0.9, 1.001, 1.2, 1.6, 2.5, 4.0)
_ON_A_GRID = (0.9, NEAR_CRITICAL)
_PACKINGS = (
    *(1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03),
    *(0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 0.9, 0.99),
)


def plot_digits(
    eos: EquationOfState, against: Code = None, *, order: int = 4, progress: Watcher | None = None
) -> Figure:
    """For each order, the correct digits of its worst derivative. A mixture is equimolar.

    `against` and `progress` are as for `verify`, and errors are measured as they are there.
    """
    comparator, subjects, _ = prepare(eos, against, order)
    space = comparator.space(())
    reduced = _ON_A_GRID if space.tabulated else _REDUCED_TEMPERATURES
    temperatures = [space.temperature() * each for each in reduced]
    plain = [subject for subject in subjects if not subject.by_parameters]
    with progress_bar(progress) as tell:
        digits = _digits(comparator, plain, temperatures, tell)
    return _draw(title(eos, subjects, against), digits, temperatures, comparator.tolerance)


def _digits(
    comparator: Comparator,
    subjects: Sequence[Subject],
    temperatures: Sequence[float],
    tell: Watcher,
) -> dict[int, Floats]:
    """By order, a row for each temperature; NaN where nothing could be checked."""
    digits: dict[int, Floats] = {}
    shape = (len(temperatures), len(_PACKINGS))
    for done, (row, column) in enumerate(np.ndindex(shape)):
        tell("drawing", done / math.prod(shape))
        case = Case(comparator.space(()).point(temperatures[row], _PACKINGS[column]))
        measured = (comparator.measure(subject, case) for subject in subjects)
        for found in itertools.chain(*measured) if math.isfinite(case.point.rho) else ():
            grid = digits.setdefault(found.quantity.order, np.full(shape, math.nan))
            right = -np.log10(np.clip(found.error, 10.0**-ALL_DIGITS, 1.0))
            grid[row, column] = np.fmin(grid[row, column], right)
    return dict(sorted(digits.items()))


def _draw(
    heading: str, digits: dict[int, Floats], temperatures: Sequence[float], tolerance: float
) -> Figure:
    from matplotlib import colormaps
    from matplotlib.colors import TwoSlopeNorm

    from eosgen.common.figures import Figure

    figure = Figure(
        figsize=(9, 1.4 + 0.19 * (len(temperatures) + 2) * len(digits)), layout="constrained"
    )
    panels = figure.subplots(len(digits), sharex=True, squeeze=False)[:, 0]
    colours = colormaps["RdYlBu"].with_extremes(bad="0.6")
    scale = TwoSlopeNorm(-math.log10(tolerance), 0, ALL_DIGITS)
    for axes, (order, grid) in zip(panels, digits.items(), strict=True):
        image = axes.imshow(grid, cmap=colours, norm=scale, origin="lower", aspect="auto")
        for (row, column), value in np.ndenumerate(grid):
            if not math.isnan(value):
                ink = "white" if abs(scale(value) - 0.5) > 0.3 else "black"
                axes.text(column, row, f"{int(value)}", ha="center", va="center", size=7, c=ink)
        axes.set_yticks(range(len(temperatures)), [f"{T:.4g}" for T in temperatures], size=8)
        axes.set_ylabel("T / K")
        axes.set_title(f"order {order}", loc="left", size=10)
    panels[-1].set_xticks(range(len(_PACKINGS)), [f"{p:g}" for p in _PACKINGS], size=8, rotation=45)
    panels[-1].set_xlabel("density over the maximum density")
    label = f"correct digits (under {scale.vcenter:.0f} fails; grey could not be checked)"
    figure.colorbar(image, ax=panels, label=label, aspect=15 * len(digits))
    figure.suptitle(heading, parse_math=False)
    return figure
