"""Turns a failure into one at a simple state."""

from __future__ import annotations

import contextlib
import math
import random
from collections.abc import Sequence

import hypothesis
from hypothesis import strategies as st

from eosgen.verify.cases import Case, Point
from eosgen.verify.comparator import Comparator, Measurement
from eosgen.verify.search import settings

# The most states at which one failure is tried again.
_BUDGET = 50


def shrunk(
    comparator: Comparator, failure: Measurement, tried: Sequence[Case], seed: int
) -> Measurement:
    """The same failure at one of the states `tried`, or else at the simplest that can be found."""
    # With a margin, so that it still fails where rounding falls differently.
    least = max(comparator.tolerance, min(10 * comparator.tolerance, failure.error / 2))
    seen: dict[Case, Measurement | None] = {}

    def is_alike(found: Measurement) -> bool:
        wrong = found.error > max(least, found.allowance)
        return wrong and math.isinf(found.error) == math.isinf(failure.error)

    def still_fails(case: Case) -> bool:
        if case not in seen and len(seen) < _BUDGET:
            valid = 0 <= comparator.space(case.changes).packing(case.point) < 1
            found = (
                comparator.compare(failure.subject, case, failure.quantity.name) if valid else []
            )
            seen[case] = next(filter(is_alike, found), None)
        return seen.get(case) is not None

    simplest = next(filter(still_fails, tried), None)
    with contextlib.suppress(hypothesis.errors.NoSuchExample):
        simplest = simplest or hypothesis.find(
            _simplifications(comparator, failure.case),
            still_fails,
            settings=settings(_BUDGET // 2, hypothesis.Phase.shrink),
            random=random.Random(seed),
        )
    found = seen[simplest] if simplest else None
    found = found and comparator.reviewed(found)
    return found if found and comparator.fails(found) else failure


def _simplifications(comparator: Comparator, case: Case) -> st.SearchStrategy[Case]:
    """States between `case` and an ordinary one, in few digits. They shrink towards the latter."""
    point, steps = case.point, 8
    packing = comparator.space(case.changes).packing(point)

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
        space = comparator.space(changes)
        ordinary = space.ordinary()
        x = point.x if keep_x else ordinary.x
        T = point.T if space.tabulated else rounded(between(ordinary.T, point.T))
        rho = rounded(space.point(T, between(space.packing(ordinary), packing), x).rho)
        return Case(Point(T, rho, x), changes)

    return strategy()
