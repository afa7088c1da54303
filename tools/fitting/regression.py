"""`fit` and `fit_many`."""

from __future__ import annotations

import inspect
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from eosgen.eos import EquationOfState, internals
from eosgen.errors import InputError
from eosgen.fitting.comparison import NO_TENSION, data_for, with_tension
from eosgen.fitting.objective import Objective, counted
from eosgen.fitting.problem import Problem
from eosgen.fitting.progress import Watcher, watcher
from eosgen.fitting.result import FitResult
from eosgen.fitting.running import Run, run_all
from eosgen.fitting.starts import Bounds, bounded, starting_points
from eosgen.fitting.varied import resolve
from eosgen.measurements.data import FitWarning


class FitInterrupted(KeyboardInterrupt):
    """Ctrl-C during a fit. `results` holds the best set so far of each job, `result` the first."""

    def __init__(self, results: list[Any]) -> None:
        self.results, self.result = results, results[0]
        best = getattr(self.result, "coefficients", None) or self.result.parameters
        super().__init__(f"the best parameters so far were {dict(best)}")


def fit(
    eos: EquationOfState,
    data: Any,
    vary: Iterable[str],
    *,
    objective: str = "least-squares",
    weights: Mapping[str, float] | None = None,
    loss: str = "linear",
    loss_scale: float = 0.02,
    bounds: Bounds | None = None,
    starts: int | Sequence[Mapping[str, float]] = 1,
    seed: int = 0,
    max_evaluations: int = 2000,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    progress: bool | Watcher | None = None,
    kappa0: float | None = None,
) -> FitResult:
    """Fits some of a model's parameters to data. The others keep the values that `eos` has.

    Args:
        eos: The model, with the starting values.
        data: `Data`, or anything that `read_data` takes.
        vary: Names, such as ``["m", "sigma"]``; in a mixture also ``"m[0]"`` or ``"k_ij[0,1]"``.
        objective: "least-squares" of the relative deviations; "global", the sum over properties of
            the mean absolute one; "lee", the same with a third of the weight on each critical
            constant; or "prhot", which counts each PVT point in p, rho and T.
        weights: A factor for each property, on top of the points' own.
        loss: For least squares: "linear", or the robust "soft_l1", "huber", "cauchy" or "arctan".
        loss_scale: The deviation beyond which a robust loss treats a point as an outlier.
        bounds: ``(lower, upper)`` by parameter, with None for no bound.
        starts: How many starting points to try, spread by `seed`; or the further ones themselves.
        max_evaluations: The most parameter sets that one start may try.
        executor: Runs the starts, on threads, processes or a cluster.
        checkpoint: A file that holds the best set while the fit runs, and the result afterwards.
        progress: Whether to show it, by default on a terminal; or a function that receives it.
        kappa0: That of the surface tension, which may also be named in `vary`. Without either,
            surface tensions beside other properties are left out.
    """
    arguments = dict(locals())
    with watcher(progress) as watch:
        (result,) = _finish([_prepare(arguments)], executor, watch)
    for text in result.warnings:
        warnings.warn(text, FitWarning, stacklevel=2)
    return result


def fit_many(
    jobs: Iterable[Mapping[str, Any]],
    executor: Executor | None = None,
    *,
    progress: bool | Watcher | None = None,
) -> list[FitResult]:
    """One fit for each job, which is a mapping of the arguments of `fit`.

    Every job is checked before any is run. Files are read and written here, and the models travel
    with their declarations, so the workers need see no file.
    """
    runs = []
    with watcher(progress) as watch:
        for number, job in enumerate(jobs):
            try:
                runs.append(_prepare(_arguments(job)))
            except InputError as error:
                raise InputError(f"job {number}: {error}") from None
        results = _finish(runs, executor, watch)
    for number, result in enumerate(results):
        for text in result.warnings:
            warnings.warn(
                f"job {number}, {internals(result.eos).title}: {text}", FitWarning, stacklevel=2
            )
    return results


def _arguments(job: Mapping[str, Any]) -> Mapping[str, Any]:
    try:
        bound = inspect.signature(fit).bind(**job)
    except TypeError as error:
        raise InputError(f"it must be a mapping of the arguments of fit: {error}") from None
    for name in sorted({"executor", "progress"} & set(job)):
        raise InputError(f"{name} is an argument of fit_many itself")
    bound.apply_defaults()
    return bound.arguments


def _prepare(given: Mapping[str, Any]) -> Run:
    eos, limit = given["eos"], given["max_evaluations"]
    if not isinstance(eos, EquationOfState):
        raise InputError(f"eos must be a model from eosgen.load, not {eos!r:.80}")
    if not isinstance(limit, int) or limit < 1:
        raise InputError(f"max_evaluations must be a positive integer, not {limit!r}")
    for name in ("weights", "bounds"):
        if not isinstance(given[name] or {}, Mapping):
            raise InputError(f"{name} must be a mapping by name, not {given[name]!r}")
    data, kappa0 = data_for(eos, given["data"]), given["kappa0"]
    if not (varied := bounded(resolve(eos, given["vary"], kappa0 or 0.0), given["bounds"] or {})):
        raise InputError(f"name the parameters to vary, out of: {', '.join(eos.parameters)}")
    if not data:
        raise InputError("there are no data to fit")
    used = with_tension(
        data, 0.0 if kappa0 is None and any(v.is_outside for v in varied) else kappa0
    )
    name = str(given["objective"])
    objective = Objective(
        counted(used, name), name, given["weights"] or {}, given["loss"], given["loss_scale"]
    )
    points = starting_points(eos, varied, given["starts"], given["seed"])
    problem = Problem(eos, varied, objective, limit, kappa0 or 0.0)
    return Run(problem, points, given["checkpoint"], [NO_TENSION] * (len(used) < len(data)))


def _finish(runs: Sequence[Run], executor: Executor | None, watch: Watcher) -> list[FitResult]:
    try:
        run_all(runs, executor, watch)
    except KeyboardInterrupt:
        raise FitInterrupted([run.result() for run in runs]) from None
    return [run.result() for run in runs]
