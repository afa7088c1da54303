"""What a fit found."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from eosgen.common import pictures
from eosgen.common.arrays import Floats
from eosgen.common.printing import Printed, aligned
from eosgen.eos import internals
from eosgen.fitting import storage
from eosgen.fitting.comparison import Comparison, Deviation, compare, summarise
from eosgen.fitting.objective import PENALTY
from eosgen.fitting.problem import Problem
from eosgen.fitting.search import Descent
from eosgen.fitting.statistics import Statistics, statistics
from eosgen.fitting.varied import Varied

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from eosgen.eos import EquationOfState

_FAR_OFF = 0.3
ENDINGS = {
    "interrupted": "the fit did not finish; these are the best parameters that it had found",
    "exhausted": "the fit reached its limit of evaluations before it converged",
    "stalled": "the fit found no direction in which to go; try other starting values",
    "blocked": "the fit ended against parameters for which some points have no solution, so a "
    "better set may exist; try other starts, or fix some parameters",
}


@dataclass(frozen=True, eq=False, repr=False)
class FitResult(Printed):
    eos: EquationOfState
    """The model with the fitted parameters."""
    parameters: Mapping[str, float]
    """Those that varied."""
    uncertainties: Mapping[str, float]
    """Standard errors; infinite for a parameter that the data leave free."""
    correlations: Floats
    """In the order of `parameters`."""
    deviations: Mapping[str, Deviation]
    comparisons: Sequence[Comparison]
    """Point by point."""
    objective: float
    outcome: str
    """"converged", or why not: "unsolved", "blocked", "exhausted", "stalled" or "interrupted"."""
    warnings: Sequence[str]
    evaluations: int
    failed_trials: int
    """How many trial sets had no solution at some point."""
    starts: Sequence[float]
    """The objective that each start reached."""
    settings: Mapping[str, Any]

    @property
    def converged(self) -> bool:
        return self.outcome == "converged"

    def as_dict(self) -> dict[str, Any]:
        """Plain data for JSON, in which None stands for a figure that is not finite."""
        return storage.report(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a parameter file for `eosgen.load`, with this report; whole or not at all."""
        storage.save(self, path)

    def plot(self, path: str | os.PathLike[str] | None = None) -> Figure:
        """Every point's deviation, with a panel for each property."""
        from eosgen.fitting.plot import deviation_plot

        figure = deviation_plot(self)
        if path is not None:
            pictures.save(figure, path)
        return figure

    def _lines(self) -> list[str]:
        lines = [
            internals(self.eos).title,
            "",
            *parameter_table(
                self.parameters, self.uncertainties, self.correlations, self.settings["units"]
            ),
            "",
            *deviation_table(self.deviations),
            "",
        ]
        lines.append(
            f"{self.settings['objective']} objective {self.objective:.6g}: {self.outcome} after "
            f"{self.evaluations} evaluations"
        )
        if self.failed_trials:
            lines.append(f"trial sets with no solution at some point: {self.failed_trials}")
        if len(self.starts) > 1:
            best = np.isclose(self.starts, self.objective, rtol=1e-4, atol=1e-12).sum()
            lines.append(f"starts that reached this minimum: {best} of {len(self.starts)}")
        return [*lines, *(f"warning: {text}" for text in self.warnings)]


def parameter_table(
    values: Mapping[str, float],
    errors: Mapping[str, float],
    correlations: Floats,
    units: Mapping[str, str],
) -> list[str]:
    rows = [["parameter", "value", "std. error", "unit" * bool(units), "correlations"]]
    for k, (label, value) in enumerate(values.items()):
        shown = {"inf": "free", "nan": "unknown"}.get(str(errors[label]), f"{errors[label]:.2g}")
        others = " ".join(f"{c:+.3f}".replace("+nan", "     -") for c in correlations[k, :k])
        rows.append([label, f"{value:.8g}", shown, units.get(label, ""), others])
    return aligned(rows if len(rows) > 2 else [row[:-1] for row in rows], "<>><<")


def deviation_table(deviations: Mapping[str, Deviation]) -> list[str]:
    rows = [["property", "points", "unsolved", "AAD %", "bias %", "largest %"]]
    for name, (points, failed, *figures) in deviations.items():
        percents = (f"{100 * each:.3f}".replace("nan", "-") for each in figures)
        rows.append([name, str(points), str(failed), *percents])
    return aligned(rows, "<>>>>>")


def conclude(problem: Problem, descents: Sequence[Descent], notes: Sequence[str]) -> FitResult:
    """The result for the best of the descents. `notes` join its warnings."""
    start, varied, objective = problem.eos, problem.varied, problem.objective
    best = min(descents, key=lambda descent: descent.objective)
    outcome = best.outcome if all(each.has_ended for each in descents) else "interrupted"
    labels = [each.label for each in varied]
    trial = problem.trial(best.values)
    eos, residuals = storage.as_fitted(trial.eos), problem.residuals(best.values)
    spread = statistics(objective, residuals, np.array(best.values))
    comparisons = compare(eos, objective.data, kappa0=trial.kappa0)
    warnings = [ENDINGS[outcome]] if outcome in ENDINGS else []
    warnings += unsolved(eos, comparisons)
    warnings += far_off(summarise(comparisons))
    warnings += parameter_warnings(varied, best.values, spread)
    return FitResult(
        eos,
        parameters=dict(zip(labels, best.values, strict=True)),
        uncertainties=dict(zip(labels, spread.errors.tolist(), strict=True)),
        correlations=spread.correlations,
        deviations=summarise(comparisons),
        comparisons=comparisons,
        objective=objective.value(residuals),
        outcome=outcome,
        warnings=[*warnings, *notes],
        evaluations=sum(descent.evaluations for descent in descents),
        failed_trials=sum(descent.failed_trials for descent in descents),
        starts=[descent.objective for descent in descents],
        settings={
            **objective.settings,
            "bounds": {each.label: [each.lower, each.upper] for each in varied},
            "units": {each.label: each.unit for each in varied},
            "start": {each.label: each.value(start) for each in varied},
            **({"kappa0": trial.kappa0} if "surface_tension" in objective.data.properties else {}),
        },
    )


def unsolved(eos: EquationOfState, comparisons: Sequence[Comparison]) -> Iterator[str]:
    for series, _, _, status in comparisons:
        if count := np.count_nonzero(status):
            first = int(np.argmax(status != 0))
            yield (
                f"the fitted model has no solution at {count} of {len(series)} points, which count "
                f"in the objective as {100 * PENALTY:.0f} % or more; the first is "
                f"{series._describe(first)}: {eos.explain(status[first])}"
            )


def far_off(deviations: Mapping[str, Deviation]) -> Iterator[str]:
    for name, deviation in deviations.items():
        if deviation.mean_absolute > _FAR_OFF:
            yield (
                f"the fitted model misses {name} by {100 * deviation.mean_absolute:.0f} % on "
                "average; check the data's units and the starting values"
            )


def parameter_warnings(
    varied: Sequence[Varied], values: Sequence[float], spread: Statistics
) -> Iterator[str]:
    labels = np.array([each.label for each in varied])
    if spread.undetermined.any():
        yield (
            f"the data do not determine {', '.join(labels[spread.undetermined])} (the standard "
            "error exceeds the value); fix some parameters, or add other properties"
        )
    if np.isnan(spread.errors).any():
        yield "there are no more points than parameters, so the standard errors are unknown"
    for each, value in zip(varied, values, strict=True):
        for side, bound in (("lower", each.lower), ("upper", each.upper)):
            if np.isclose(
                value, bound, rtol=1e-6, atol=0 if each.never_negative and value else 1e-9
            ):
                yield f"{each.label} ended at its {side} bound, {bound:g}"
