"""Runs the starts of one fit or of many, here or on an executor, and keeps the best set safe."""

from __future__ import annotations

import functools
import os
import time
from collections.abc import Sequence
from concurrent.futures import Executor, as_completed

from eosgen.common import files
from eosgen.fitting.problem import Problem
from eosgen.fitting.progress import Progress, Watcher
from eosgen.fitting.result import FitResult, conclude
from eosgen.fitting.search import Descent, descend

_SECONDS_BETWEEN_SAVES = 2.0


class Run:
    """The descents of one fit. It can give a result at any moment."""

    def __init__(
        self,
        problem: Problem,
        points: Sequence[tuple[float, ...]],
        checkpoint: str | os.PathLike[str] | None,
        warnings: Sequence[str] = (),
    ) -> None:
        self.problem, self.points, self._warnings = problem, points, warnings
        self._checkpoint = None if checkpoint is None else files.writable(checkpoint)
        # What is wrong with the request must surface here; later errors count as failed trials.
        first = problem.objective.value(problem.residuals(points[0]))
        self.descents = [Descent(points[0], first), *map(Descent, points[1:])]
        self._result: FitResult | None = None
        self._due = time.monotonic() + _SECONDS_BETWEEN_SAVES

    def note(self, start: int, descent: Descent) -> None:
        self.descents[start], self._result = descent, None
        if self._checkpoint is None:
            return
        if time.monotonic() >= self._due or all(each.has_ended for each in self.descents):
            self.result()
            self._due = time.monotonic() + _SECONDS_BETWEEN_SAVES

    def result(self) -> FitResult:
        if self._result is None:
            result = conclude(self.problem, self.descents, self._warnings)
            if self._checkpoint is not None:
                result.save(self._checkpoint)
            self._result = result
        return self._result


def run_all(runs: Sequence[Run], executor: Executor | None, watch: Watcher) -> None:
    tasks = [(run, start) for run in runs for start in range(len(run.points))]
    finished = evaluations = 0

    def note(run: Run, start: int, descent: Descent) -> None:
        nonlocal finished, evaluations
        finished += descent.has_ended
        evaluations += descent.evaluations - run.descents[start].evaluations
        run.note(start, descent)
        best = min(each.objective for each in run.descents)
        watch(Progress(finished, len(tasks), evaluations, best))

    if executor is None:
        for run, start in tasks:
            tell = functools.partial(note, run, start)
            tell(descend(run.problem, run.points[start], tell))
        return
    futures = {executor.submit(descend, run.problem, run.points[k]): (run, k) for run, k in tasks}
    try:
        for future in as_completed(futures):
            note(*futures[future], future.result())
    finally:
        for future in futures:
            future.cancel()
