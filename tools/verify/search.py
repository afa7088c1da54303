"""Looks for the largest errors."""

from __future__ import annotations

import contextlib
import math
import random
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import hypothesis
import numpy as np
from hypothesis import strategies as st

from eosgen.verify.cases import Case, Changes, Point
from eosgen.verify.comparator import CONDITIONING, TOO_WIDE, Comparator, Measurement
from eosgen.verify.regions import Region, regions
from eosgen.verify.strategies import drawn, parameter_changes
from eosgen.verify.subjects import Query, Subject

_NUDGE = 1e-9


class Search:
    """Keeps the tally of every state that it has looked at."""

    def __init__(self, comparator: Comparator, subjects: Sequence[Subject], seed: int) -> None:
        self.comparator, self.subjects, self._seed = comparator, subjects, seed
        self.worst: dict[str, Measurement] = {}
        """For each derivative by name. It is unchecked only if all of them were."""
        self.failures: dict[tuple[str, bool], tuple[Measurement, tuple[str, ...]]] = {}
        """By derivative, and by whether it had no value at all: the worst, and where it failed."""
        self.checked: Counter[str] = Counter()
        """The states at which everything was compared, by region."""
        self.unchecked: Counter[str] = Counter()
        """The other states, by the reason."""
        self.widened: list[Measurement] = []
        """For each state that needed more than the tolerance, its widest allowance."""
        self.rounded_off: list[Measurement] = []
        """The results that missed the tolerance, and had too wide an allowance to be judged."""
        self.screened = 0
        self._errors: dict[Case, float] = {}

    def look(self, region: str, case: Case) -> float:
        """Compares everything at one state, and gives the largest error over its allowance."""
        if case not in self._errors:
            found = [m for subject in self.subjects for m in self.comparator.measure(subject, case)]
            for measurement in found:
                self._record(measurement)
            reason = next((each.unchecked for each in found if each.unchecked), "")
            (self.unchecked if reason else self.checked)[reason or region] += 1
            judged = [each for each in found if not each.unchecked]
            excused = [m for m in judged if self.comparator.tolerance < m.error <= m.allowance]
            if excused:
                self.widened.append(max(excused, key=lambda each: each.allowance))
            largest = max((m.error / m.allowance for m in judged), default=0.0)
            # Steering must not be drawn to states that cannot be checked.
            self._errors[case] = 0.0 if reason and largest <= 1 else largest
        return self._errors[case]

    def _record(self, found: Measurement) -> None:
        name = found.quantity.name
        known = self.worst.setdefault(name, found)
        if found.unchecked == TOO_WIDE:
            self.rounded_off.append(found)
        if not found.unchecked and (known.unchecked or _gravity(found) > _gravity(known)):
            self.worst[name] = found
        if self.comparator.fails(found):
            key = (name, math.isinf(found.error))
            worst, code = self.failures.get(key, (found, ()))
            code += (found.subject.name,) * (found.subject.name not in code)
            self.failures[key] = (found if found.error > worst.error else worst, code)

    def explore(self, offered: Mapping[str, Region], count: int, changes: Changes = ()) -> None:
        """Hypothesis draws the first ten states, or half, and steers the rest to larger errors."""

        def test(drew: tuple[str, Point]) -> None:
            error = self.look("other parameters" if changes else drew[0], Case(drew[1], changes))
            hypothesis.target(math.log10(min(max(error, 1e-20), 1e20)))

        points = st.one_of(
            [st.tuples(st.just(name), drawn(each)) for name, each in offered.items()]
        )
        accepted = points.filter(lambda drew: math.isfinite(drew[1].rho))
        self._run(f"{list(offered)} {changes}", accepted, count, test)

    def explore_parameters(self, sets: int, count: int) -> None:
        """`count` states of each of several other sets of parameters."""
        found: list[Changes] = []
        self._run("parameters", parameter_changes(self.comparator.eos), sets + 1, found.append)
        for changes in filter(None, found):
            self.explore(regions(self.comparator.space(changes)), count, changes)

    def _run(
        self, label: str, strategy: st.SearchStrategy[Any], count: int, test: Callable[[Any], None]
    ) -> None:
        @hypothesis.seed(f"{self._seed} {label}")
        @settings(count, hypothesis.Phase.target)
        @hypothesis.given(strategy)
        def run(value: Any) -> None:
            test(value)

        # A region may lie wholly outside the model's requirements.
        with contextlib.suppress(hypothesis.errors.Unsatisfiable):
            run()

    def screen(self, name: str, region: Region, count: int) -> None:
        """Runs the code alone on many states, and looks at those where it is most suspect.

        This finds faults in too small a part of the plane for the reference to stumble on.
        """
        draw = random.Random(f"{self._seed} {name}").random
        points = sorted(p for p in (region(draw) for _ in range(count)) if math.isfinite(p.rho))
        self.screened += len(points)
        for row in dict.fromkeys(self._suspects(points) if points else ()):
            self.look(name, Case(points[row]))

    def _suspects(self, points: Sequence[Point]) -> Iterator[int]:
        """For each subject, where it differs most from the usual call, and some of its NaN."""
        eos = self.comparator.space(()).eos
        T, rho, x = (None if None in each else np.array(each) for each in zip(*points, strict=True))
        assert T is not None
        assert rho is not None
        usual, warmer, thinner = (
            eos.derivatives(T * (1 + a), rho * (1 - b), x, errors="nan").as_dict()
            for a, b in ((0, 0), (_NUDGE, 0), (0, _NUDGE))
        )
        for subject in self.subjects:
            direction = self.comparator.direction(()) if subject.by_parameters else ()
            results = subject.evaluate(Query(eos, T, rho, x, direction))
            gaps = np.zeros(len(points))
            for name in usual.keys() & results.keys():
                slope = (
                    abs(warmer[name] - usual[name]) + abs(thinner[name] - usual[name])
                ) / _NUDGE
                scale = np.fmax(np.fmax(1, abs(usual[name])), CONDITIONING * slope)
                gaps = np.fmax(gaps, abs(results[name] - usual[name]) / scale)
            if gaps.max() > self.comparator.tolerance / 10:
                yield int(gaps.argmax())
            columns = np.column_stack([rows.reshape(len(T), -1) for rows in results.values()])
            lacking = ~np.isfinite(columns).all(axis=1)
            yield from _extremes(np.flatnonzero(lacking & np.isfinite(usual["Ar00"])), rho)
        yield from _extremes(np.flatnonzero(np.isnan(usual["Ar00"])), rho)


def _gravity(found: Measurement) -> tuple[bool, float]:
    """A failure outranks a larger error that is within its allowance."""
    return found.error > found.allowance, found.error


def _extremes(rows: Any, densities: Any) -> list[int]:
    """The rows of the least and the greatest density."""
    return [int(rows[pick(densities[rows])]) for pick in (np.argmin, np.argmax) if rows.size]


def settings(count: int, phase: hypothesis.Phase) -> hypothesis.settings:
    """Whatever profile the caller's own tests have loaded."""
    chosen: Mapping[str, Any] = {
        "max_examples": count,
        "phases": (hypothesis.Phase.generate, phase),
        "suppress_health_check": list(hypothesis.HealthCheck),
        "verbosity": hypothesis.Verbosity.quiet,
    }
    return hypothesis.settings(database=None, deadline=None, derandomize=False, **chosen)
