"""Turns a failure into one at a simple state."""

from __future__ import annotations

import contextlib
import math
import random
from collections.abc import Sequence

import hypothesis
from hypothesis import strategies as st

from eosgen.verify.cases import Case, Point
from eosgen.verify.judge import Judge, Measurement
from eosgen.verify.search import settings

# The most states at which one failure is tried again.
_BUDGET = 50


def shrunk(judge: Judge, failure: Measurement, tried: Sequence[Case], seed: int) -> Measurement:
    """The same failure at one of the states `tried`, or else at the simplest that can be found."""
    # With a margin, so that it still fails where rounding falls differently.
    least = max(judge.tolerance, min(10 * judge.tolerance, failure.error / 2))
    seen: dict[Case, Measurement | None] = {}

    def is_alike(found: Measurement) -> bool:
        return found.error > least and math.isinf(found.error) == math.isinf(failure.error)

    def still_fails(case: Case) -> bool:
        if case not in seen and len(seen) < _BUDGET:
            valid = 0 <= judge.terrain(case.changes).packing(case.point) < 1
            found = judge.compare(failure.subject, case, failure.quantity.name) if valid else []
            seen[case] = next(filter(is_alike, found), None)
        return seen.get(case) is not None

    simplest = next(filter(still_fails, tried), None)
    with contextlib.suppress(hypothesis.errors.NoSuchExample):
        simplest = simplest or hypothesis.find(
            _simplifications(judge, failure.case),
            still_fails,
            settings=settings(_BUDGET // 2, hypothesis.Phase.shrink),
            random=random.Random(seed),
        )
    found = seen[simplest] if simplest else None
    return found if found and judge.fails(judge.reviewed(found)) else failure


def _simplifications(judge: Judge, case: Case) -> st.SearchStrategy[Case]:
    """States between `case` and an ordinary one, in few digits. They shrink towards the latter."""
    point, steps = case.point, 8
    packing = judge.terrain(case.changes).packing(point)

    @st.composite
    def strategy(draw: st.DrawFn) -> Case:
        def rounded(value: float) -> float:
            return float(f"{value:.{draw(st.sampled_from((1, 2, 3, 4, 6, 9, 13, 17)))}g}")

        def between(plain: float, hard: float) -> float:
            # Half of the draws leave it where it is.
            along = min(draw(st.integers(0, 2 * steps)), steps) / steps
            return float(plain ** (1 - along) * hard**along)

        keep_changes, keep_x = draw(st.booleans()), draw(st.booleans())
        changes = case.changes if keep_changes else ()
        terrain = judge.terrain(changes)
        ordinary = terrain.ordinary()
        x = point.x if keep_x else ordinary.x
        T = point.T if terrain.tabulated else rounded(between(ordinary.T, point.T))
        rho = rounded(terrain.point(T, between(terrain.packing(ordinary), packing), x).rho)
        return Case(Point(T, rho, x), changes)

    return strategy()
