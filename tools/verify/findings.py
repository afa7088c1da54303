"""The outcome of one check of a model itself."""

from __future__ import annotations

from typing import Literal, NamedTuple

Level = Literal["passed", "warning", "failed", "skipped"]
Outcome = tuple[Level, str]


class Finding(NamedTuple):
    """A check fails if the model is unsound, and warns if it is merely odd."""

    check: str
    level: Level
    message: str


def gravest(outcomes: list[Outcome], otherwise: Outcome) -> Outcome:
    """The first failure, or else the first warning."""
    return min(outcomes, key=lambda outcome: outcome[0] != "failed", default=otherwise)
