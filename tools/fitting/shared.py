"""`fit_series`: several fluids or pairs at once, through coefficients that they share."""

from __future__ import annotations

import dataclasses
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.common.printing import Printed, for_json
from eosgen.common.version import __version__
from eosgen.eos import EquationOfState, internals
from eosgen.errors import InputError
from eosgen.fitting import result, storage
from eosgen.fitting.comparison import (
    NO_TENSION,
    Deviation,
    compare,
    data_for,
    summarise,
    with_tension,
)
from eosgen.fitting.correlation import (
    Correlation,
    checked_numbers,
    descriptors_of,
    model_of,
    system_key,
)
from eosgen.fitting.formulas import Formulas, text_of
from eosgen.fitting.objective import Objective, Residuals, counted
from eosgen.fitting.problem import Problem
from eosgen.fitting.progress import Progress, Watcher, watcher
from eosgen.fitting.regression import FitInterrupted
from eosgen.fitting.search import Descent, descend
from eosgen.fitting.starts import Bounds, bounded, starting_points
from eosgen.fitting.statistics import statistics
from eosgen.fitting.varied import Varied, coefficient, resolve
from eosgen.measurements.data import Data, FitWarning
from eosgen.solvers.arguments import whole_number


@dataclass(frozen=True, eq=False, repr=False)
class SeriesResult(Printed):
    """The fields that `FitResult` has too mean the same."""

    correlation: Correlation
    coefficients: Mapping[str, float]
    uncertainties: Mapping[str, float]
    correlations: Floats
    """In the order of `coefficients`."""
    deviations: Mapping[str, Mapping[str, Deviation]]
    """By member, and then by property."""
    objective: float
    outcome: str
    warnings: Sequence[str]
    evaluations: int
    settings: Mapping[str, Any]

    @property
    def converged(self) -> bool:
        return self.outcome == "converged"

    def load(self, fluid: str | Sequence[str], **keywords: Any) -> EquationOfState:
        """The model for any member of the series, as by `Correlation.load`."""
        return self.correlation.load(fluid, **keywords)

    def as_dict(self) -> dict[str, Any]:
        table = self.correlation.table
        document = {
            "model": table.model,
            "fluids": [record.name for record in table.fluids],
            **vars(self),
            "correlation": self.correlation.as_dict(),
            "correlations": self.correlations.tolist(),
            "deviations": {
                member: {name: each._asdict() for name, each in own.items()}
                for member, own in self.deviations.items()
            },
            "eosgen": __version__,
        }
        return dict(for_json(document))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a parameter file of the members, from which `Correlation.read` gives any other."""
        storage.write(self.correlation.table, self.as_dict(), path)

    def _lines(self) -> list[str]:
        deviations = {f"{m}: {k}": d for m, own in self.deviations.items() for k, d in own.items()}
        lines = [
            *(f"{label} = {text}" for label, text in self.correlation.formulas.items()),
            "",
            *result.parameter_table(self.coefficients, self.uncertainties, self.correlations, {}),
            "",
            *result.deviation_table(deviations),
            "",
            f"{self.settings['objective']} objective {self.objective:.6g}: {self.outcome} after "
            f"{self.evaluations} evaluations",
        ]
        return [*lines, *(f"warning: {text}" for text in self.warnings)]


class _Member(NamedTuple):
    problem: Problem
    """In its own parameters."""
    descriptors: list[float]


class _SharedProblem(NamedTuple):
    correlation: Correlation
    """With the starting values."""
    formulas: Formulas
    members: Sequence[_Member]
    varied: Sequence[Varied]
    objective: Objective
    max_evaluations: int

    def residuals(self, values: Sequence[float]) -> Residuals:
        parts = []
        for problem, descriptors in self.members:
            parameters, slopes = self.formulas(descriptors, values)
            ratio, deviation, jacobian = problem.residuals(parameters.tolist())
            parts.append((ratio, deviation, (jacobian @ slopes).T))
        return self.objective.joined(parts)


def fit_series(
    members: Iterable[Sequence[Any]],
    parameters: Mapping[str, Any],
    coefficients: Mapping[Any, float],
    *,
    objective: str = "least-squares",
    weights: Mapping[str, float] | None = None,
    loss: str = "linear",
    loss_scale: float = 0.02,
    bounds: Bounds | None = None,
    starts: int | Sequence[Mapping[str, float]] = 1,
    seed: int = 0,
    max_evaluations: int = 2000,
    progress: bool | Watcher | None = None,
    kappa0: float | None = None,
) -> SeriesResult:
    """Fits coefficients that give the parameters of several fluids, or of several pairs.

    Args:
        members: ``(eos, data)`` for each, or ``(eos, data, descriptors)``. A descriptor is a
            number by name that tells the members apart. The molar mass M in g/mol and a normal
            alkane's carbon number n are known; for pairs, M1, M2, n1 and n2.
        parameters: For each that varies, a SymPy expression or text in the coefficients and the
            descriptors. The others keep each member's own values.
        coefficients: The starting value of each, by symbol or name.

    The other arguments are those of `fit`, with bounds and starts for the coefficients.
    """
    if not all(isinstance(each, Mapping) and each for each in (parameters, coefficients)):
        raise InputError("parameters and coefficients must be mappings, with at least one entry")
    start = checked_numbers({str(k): v for k, v in coefficients.items()}, "the coefficients")
    models, tables, descriptors = _unpacked(members)
    texts = {str(label): text_of(formula) for label, formula in parameters.items()}
    table = storage.table_of(models)
    correlation = Correlation(model_of(models[0]), texts, start, descriptors, table)
    formulas = Formulas(texts, list(start))
    used = [counted(with_tension(data, kappa0), objective) for data in tables]
    prepared = [
        _Member(
            Problem(eos, resolve(eos, list(texts)), Objective(data), 0, kappa0 or 0.0),
            formulas.arguments(known, eos.fluids),
        )
        for eos, data, known in zip(models, used, descriptors.values(), strict=True)
    ]
    problem = _SharedProblem(
        correlation,
        formulas,
        prepared,
        bounded([coefficient(name, value) for name, value in start.items()], bounds or {}),
        Objective(sum(used, Data()), objective, weights or {}, loss, loss_scale),
        whole_number("max_evaluations", max_evaluations, 1, 10**9),
    )
    points = starting_points(models[0], problem.varied, starts, seed)
    # What is wrong with the request must surface here; later errors count as failed trials.
    descents = [Descent(points[0], problem.objective.value(problem.residuals(points[0])))]
    descents += map(Descent, points[1:])
    is_short = any(set(a.properties) - set(b.properties) for a, b in zip(tables, used, strict=True))
    try:
        _search(problem, descents, progress)
    except KeyboardInterrupt:
        raise FitInterrupted([_conclude(problem, descents, [NO_TENSION] * is_short)]) from None
    found = _conclude(problem, descents, [NO_TENSION] * is_short)
    for text in found.warnings:
        warnings.warn(text, FitWarning, stacklevel=2)
    return found


def _unpacked(
    members: Iterable[Sequence[Any]],
) -> tuple[list[EquationOfState], list[Data], dict[str, dict[str, float]]]:
    models, tables, descriptors = [], [], {}
    for member in members:
        match member:
            case [EquationOfState() as eos, data, *own] if eos.fluids and all(
                isinstance(each, Mapping) for each in own
            ):
                known = descriptors_of(eos.fluids, [gas.molar_mass for gas in eos.ideal_gas])
            case _:
                raise InputError(
                    "a member is (eos, data) or (eos, data, descriptors), with a model that names "
                    f"its fluids; not {member!r:.80}"
                )
        title, key = internals(eos).title, system_key(eos.fluids)
        models.append(eos)
        if len({(m.name, m.n_components, str(dict(m.options))) for m in models}) > 1:
            raise InputError(f"{title} differs from the first member in its model or its size")
        if key in descriptors:
            raise InputError(f"{title} is given twice; join its data in a list")
        given = {str(name): value for each in own for name, value in each.items()}
        descriptors[key] = known | checked_numbers(given, title)
        tables.append(data_for(eos, data))
        if not tables[-1]:
            raise InputError(f"there are no data for {title}")
    if not models:
        raise InputError("a series needs at least one member")
    return models, tables, descriptors


def _search(
    problem: _SharedProblem, descents: list[Descent], progress: bool | Watcher | None
) -> None:
    """Keeps `descents` up to date, so that an interruption loses nothing."""
    with watcher(progress) as watch:
        for k, start in enumerate([each.values for each in descents]):

            def note(descent: Descent, k: int = k) -> None:
                descents[k] = descent
                ended = sum(each.has_ended for each in descents)
                count = sum(each.evaluations for each in descents)
                watch(Progress(ended, len(descents), count, min(d.objective for d in descents)))

            note(descend(problem, start, note))


def _conclude(
    problem: _SharedProblem, descents: Sequence[Descent], notes: Sequence[str]
) -> SeriesResult:
    best = min(descents, key=lambda descent: descent.objective)
    outcome = best.outcome if all(each.has_ended for each in descents) else "interrupted"
    names = [each.label for each in problem.varied]
    spread = statistics(problem.objective, problem.residuals(best.values), np.array(best.values))
    texts = [result.ENDINGS[outcome]] if outcome in result.ENDINGS else []
    models, deviations = [], {}
    for own, descriptors in problem.members:
        trial = own.trial(problem.formulas(descriptors, best.values)[0].tolist())
        comparisons = compare(trial.eos, own.objective.data, kappa0=trial.kappa0)
        member = " + ".join(trial.eos.fluids)
        models.append(trial.eos)
        deviations[member] = summarise(comparisons)
        faults = (*result.unsolved(trial.eos, comparisons), *result.far_off(deviations[member]))
        texts += [f"{member}: {text}" for text in faults]
    coefficients = dict(zip(names, best.values, strict=True))
    objective = problem.objective
    return SeriesResult(
        dataclasses.replace(
            problem.correlation, coefficients=coefficients, table=storage.table_of(models)
        ),
        coefficients,
        dict(zip(names, spread.errors.tolist(), strict=True)),
        spread.correlations,
        deviations,
        best.objective,
        outcome,
        [*texts, *result.parameter_warnings(problem.varied, best.values, spread), *notes],
        sum(descent.evaluations for descent in descents),
        {**objective.settings, "start": problem.correlation.coefficients},
    )
