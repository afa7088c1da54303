"""Root finding in arbitrary precision, with slopes from finite differences."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

Number = Any
"""An mpmath number."""
Residuals = Callable[[Sequence[Number]], list[Number]]

_STEPS = 200
_SCAN_POINTS = 200


class Undefined(ArithmeticError):
    """An expression has no real value here. The message says why."""


class Hint(NamedTuple):
    lower: Number
    upper: Number
    guess: Number
    max_step: Number


def solve(context: Any, residuals: Residuals, hints: Sequence[Hint]) -> list[Number]:
    """A simple root within the bounds, to the working precision."""
    try:
        return newton(context, residuals, hints, [hint.guess for hint in hints])
    except Undefined:
        if len(hints) > 1 or context.isnan(hints[0].guess):
            raise
        return newton(context, residuals, hints, [_bisect(context, residuals, hints[0])])


def newton(
    context: Any,
    residuals: Residuals,
    hints: Sequence[Hint],
    start: Sequence[Number],
    steps: int = _STEPS,
) -> list[Number]:
    half = context.ldexp(1, -context.prec // 2)
    u = [min(max(value, h.lower), h.upper) for value, h in zip(start, hints, strict=True)]
    accepted, last_size = u, context.inf
    for _ in range(steps):
        try:
            change = _newton_step(context, residuals, u, half)
        except Undefined:
            if u is accepted:
                raise
            u = [(a + b) / 2 for a, b in zip(u, accepted, strict=True)]
            continue
        scale = max(map(abs, u))
        size = max(map(abs, change))
        small = all(
            abs(d) <= half * (abs(v) + half * scale) for d, v in zip(change, u, strict=True)
        )
        if small and size <= last_size / 4:  # a multiple root only halves its steps
            return [value - step for value, step in zip(u, change, strict=True)]
        fraction = min([1, *(h.max_step / abs(d) for h, d in zip(hints, change, strict=True) if d)])
        accepted, last_size = u, size
        u = [_within(v, v - fraction * d, h) for v, d, h in zip(u, change, hints, strict=True)]
    raise Undefined("Newton's method does not converge")


def _within(old: Number, new: Number, hint: Hint) -> Number:
    bounded = min(max(new, hint.lower), hint.upper)
    return new if bounded == new else (old + 7 * bounded) / 8


def _newton_step(context: Any, residuals: Residuals, u: list[Number], half: Number) -> list[Number]:
    here = residuals(u)
    columns = []
    for k, value in enumerate(u):
        step = half * (abs(value) or 1)
        moved = residuals([*u[:k], value + step, *u[k + 1 :]])
        columns.append([(after - before) / step for after, before in zip(moved, here, strict=True)])
    rows = [[*row, value] for *row, value in zip(*columns, here, strict=True)]
    # Gauss-Jordan by hand: mpmath's own solver refuses rows of very different scales.
    for k in range(len(u)):
        rows[k:] = sorted(rows[k:], key=lambda row: -abs(row[k]))
        pivot = rows[k]
        if not pivot[k] or not all(map(context.isfinite, pivot)):
            raise Undefined("its Jacobian is singular")
        pivot = [entry / pivot[k] for entry in pivot]
        rows = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return [row[-1] for row in rows]


def _bisect(context: Any, residuals: Residuals, hint: Hint) -> Number:
    """A point close to the change of sign that is nearest to the guess."""
    changes = sign_changes(context, residuals, hint, _SCAN_POINTS)
    if not changes:
        raise Undefined("its residual does not change sign within its bounds")
    return narrowed(residuals, *min(changes, key=lambda pair: abs(pair[0] - hint.guess)))


def sign_changes(
    context: Any, residuals: Residuals, hint: Hint, resolution: int
) -> list[tuple[Number, Number]]:
    """The intervals of a scan within the bounds over which a single residual changes sign."""
    reach = [context.mpf(2) ** power for power in context.linspace(-50, 50, resolution)]
    anchors = [a for a in (hint.lower, hint.guess, hint.upper) if context.isfinite(a)]
    points = {anchor + sign * step for anchor in anchors for step in reach for sign in (-1, 1)}
    if context.isfinite(hint.upper - hint.lower):
        points.update(context.linspace(hint.lower, hint.upper, resolution))
    inside = (u for u in sorted(points) if hint.lower <= u <= hint.upper)
    signs = [(u, _is_negative(residuals, u)) for u in inside]
    return [(a[0], b[0]) for a, b in itertools.pairwise(signs) if {a[1], b[1]} == {True, False}]


def narrowed(residuals: Residuals, low: Number, high: Number) -> Number:
    """A point next to the change of sign between `low` and `high`."""
    low_sign = _is_negative(residuals, low)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _is_negative(residuals, middle) == low_sign else (low, middle)
    return low


def _is_negative(residuals: Residuals, u: Number) -> bool | None:
    try:
        return bool(residuals([u])[0] < 0)
    except Undefined:
        return None
