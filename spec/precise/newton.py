"""Root finding in arbitrary precision, with slopes from finite differences."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

from eosgen.spec.precise.arithmetic import Context, Invalid, Number

Residuals = Callable[[Sequence[Number]], list[Number]]
Matrix = list[list[Number]]

_STEPS = 200
# A step of `refine` gains at least the first number of bits, and usually the second.
_LEAST_GAIN, _USUAL_GAIN = 24, 48
_SCAN_POINTS = 200


class Undefined(ArithmeticError):
    """An expression has no real value here. The message says why."""


class Hint(NamedTuple):
    lower: Number
    upper: Number
    guess: Number
    max_step: Number


class Solution(NamedTuple):
    unknowns: list[Number]
    inverse: Matrix
    """Of the Jacobian, to about half the digits of the precision at which it was taken."""


def solve(context: Context, residuals: Residuals, hints: Sequence[Hint]) -> Solution:
    """A simple root within the bounds, to the working precision."""
    try:
        return newton(context, residuals, hints, [hint.guess for hint in hints])
    except Undefined:
        if len(hints) > 1 or context.isnan(hints[0].guess):
            raise
        return newton(context, residuals, hints, [_bisect(context, residuals, hints[0])])


def refine(context: Context, residuals: Residuals, near: Solution) -> Solution:
    """The root next to that of an almost equal problem, to the working precision.

    Broyden's method needs no new Jacobian. If it stalls, Newton's takes over.
    """
    u, inverse = near
    half, fine = (
        context.ldexp(1, -bits) for bits in (context.prec // 2, context.prec - _USUAL_GAIN)
    )
    change = _times(inverse, residuals(u))
    while True:
        u = [value - step for value, step in zip(u, change, strict=True)]
        if _is_small(change, u, fine, half):
            return Solution(u, near.inverse)
        following = _times(inverse, residuals(u))
        if max(map(abs, following)) > context.ldexp(max(map(abs, change)), -_LEAST_GAIN):
            unbounded = [Hint(-context.inf, context.inf, None, context.inf)] * len(u)
            return newton(context, residuals, unbounded, u)
        norm = _dot(change, change) - _dot(change, following)
        row = [_dot(change, column) / norm for column in zip(*inverse, strict=True)]
        inverse = [
            [entry + f * r for entry, r in zip(old, row, strict=True)]
            for old, f in zip(inverse, following, strict=True)
        ]
        stretch = 1 + _dot(change, following) / norm
        change = [f * stretch for f in following]


def newton(
    context: Context,
    residuals: Residuals,
    hints: Sequence[Hint],
    start: Sequence[Number],
    steps: int = _STEPS,
) -> Solution:
    half = context.ldexp(1, -context.prec // 2)
    if any(map(context.isnan, start)):
        raise Undefined("its guess is not a number")
    u = [min(max(value, h.lower), h.upper) for value, h in zip(start, hints, strict=True)]
    accepted, last_size = u, context.inf
    for _ in range(steps):
        try:
            here = residuals(u)
            inverse = inverse_jacobian(residuals, u, here, [half * (abs(v) or 1) for v in u])
            change = _times(inverse, here)
        except Undefined:
            if u is accepted:
                raise
            u = [(a + b) / 2 for a, b in zip(u, accepted, strict=True)]
            continue
        size = max(map(abs, change))
        # A multiple root only halves its steps.
        if _is_small(change, u, half, half) and size <= last_size / 4:
            return Solution([value - step for value, step in zip(u, change, strict=True)], inverse)
        fraction = min([1, *(h.max_step / abs(d) for h, d in zip(hints, change, strict=True) if d)])
        accepted, last_size = u, size
        u = [_within(v, v - fraction * d, h) for v, d, h in zip(u, change, hints, strict=True)]
    raise Undefined("Newton's method does not converge")


def _within(old: Number, new: Number, hint: Hint) -> Number:
    bounded = min(max(new, hint.lower), hint.upper)
    return new if bounded == new else (old + 7 * bounded) / 8


def _is_small(change: Sequence[Number], u: Sequence[Number], limit: Number, floor: Number) -> bool:
    """Relative to each unknown, or to a fraction `floor` of the largest."""
    least = floor * max(map(abs, u))
    return all(abs(d) <= limit * (abs(v) + least) for d, v in zip(change, u, strict=True))


def inverse_jacobian(
    residuals: Residuals, u: Sequence[Number], here: Sequence[Number], steps: Sequence[Number]
) -> Matrix:
    """By forward differences from the residuals `here`."""
    size, columns = len(u), []
    for k, step in enumerate(steps):
        moved = residuals([*u[:k], u[k] + step, *u[k + 1 :]])
        if not all(map(Context.isfinite, [*moved, *here])):
            raise Undefined("its residual is not finite")
        columns.append([(after - before) / step for after, before in zip(moved, here, strict=True)])
    rows = [
        [*row, *(int(j == k) for j in range(size))]
        for k, row in enumerate(zip(*columns, strict=True))
    ]
    try:
        for k in range(size):
            rows[k:] = sorted(rows[k:], key=lambda row: -abs(row[k]))
            pivot = [entry / rows[k][k] for entry in rows[k]]
            rows = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
            rows[k] = pivot
    except (ZeroDivisionError, Invalid):
        raise Undefined("its Jacobian is singular") from None
    return [row[size:] for row in rows]


def _dot(first: Sequence[Number], second: Sequence[Number]) -> Number:
    return sum(map(operator.mul, first, second))


def _times(matrix: Matrix, vector: Sequence[Number]) -> list[Number]:
    return [_dot(row, vector) for row in matrix]


def _bisect(context: Context, residuals: Residuals, hint: Hint) -> Number:
    """A point close to the change of sign that is nearest to the guess."""
    changes = sign_changes(context, residuals, hint, _SCAN_POINTS)
    if not changes:
        raise Undefined("its residual does not change sign within its bounds")
    return narrowed(residuals, *min(changes, key=lambda pair: abs(pair[0] - hint.guess)))


def sign_changes(
    context: Context, residuals: Residuals, hint: Hint, resolution: int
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
