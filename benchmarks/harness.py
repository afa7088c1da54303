"""What the benchmarks share. Each ``bench_*.py`` has a function `run` that yields rows."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable
from typing import NamedTuple

import eosgen


class Comparison(NamedTuple):
    """Seconds per item for us and for a peer, measured in the same run."""

    case: str
    ours: float
    peer: str
    theirs: float
    floor: float | None = None
    """The least ratio that the project promises."""

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours


class Figure(NamedTuple):
    """A measurement that has no peer."""

    case: str
    value: float
    unit: str
    """"s" for a time, which is shown in a fitting multiple."""
    least: float | None = None
    most: float | None = None


Row = Comparison | Figure
ALL_CORES = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else set()


def use_one_core() -> None:
    """Call this before importing a peer, since thread pools size themselves on start."""
    if ALL_CORES:
        os.sched_setaffinity(0, {max(ALL_CORES)})
    os.environ.update(RAYON_NUM_THREADS="1", OMP_NUM_THREADS="1", FEOS_MAX_THREADS="1")
    # An installed package has its bytecode, so new processes should not be timed without it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    eosgen.set_threads(1)


def best_times(*calls: Callable[[], object], items: int = 1, seconds: float = 1.0) -> list[float]:
    """The least time per item of each call. They take turns, so that noise falls on all alike.

    A turn is timed twice, as the first may pay for what the call before left its threads to do.
    """
    repeats = []
    for call in calls:
        call()
        repeats.append(max(1, round(2e-3 / _time(call, 1))))
    best = [float("inf")] * len(calls)
    deadline, rounds = time.perf_counter() + seconds, 0
    while rounds < 2 or time.perf_counter() < deadline:
        for k, (call, count) in enumerate(zip(calls, repeats, strict=True)):
            best[k] = min(best[k], _time(call, count), _time(call, count))
        rounds += 1
    return [each / items for each in best]


def _time(call: Callable[[], object], count: int) -> float:
    start = time.perf_counter()
    for _ in range(count):
        call()
    return (time.perf_counter() - start) / count


def duration(seconds: float) -> str:
    unit, size = next(
        (u, s) for u, s in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if seconds >= s
    )
    return f"{seconds / (size or 1e-9):.3g} {unit}"


def amount(figure: Figure) -> str:
    return duration(figure.value) if figure.unit == "s" else f"{figure.value:.3g} {figure.unit}"


def target(figure: Figure) -> str:
    """What the figure should be, if anything, and whether it falls short."""
    if figure.least is not None:
        words, bound, met = "at least", figure.least, figure.value >= figure.least
    elif figure.most is not None:
        words, bound, met = "at most", figure.most, figure.value <= figure.most
    else:
        return ""
    return f"{words} {amount(figure._replace(value=bound))}{'' if met else ', missed'}"


def show(run: Callable[[], Iterable[Row]]) -> None:
    """Runs one benchmark on its own, and prints its rows."""
    use_one_core()
    for row in run():
        if isinstance(row, Figure):
            wanted = f" ({target(row)})" if target(row) else ""
            print(f"{row.case}: {amount(row)}{wanted}", flush=True)
        else:
            floor = f" (floor {row.floor:g})" if row.floor else ""
            times = f"{duration(row.ours)}; {row.peer} {duration(row.theirs)}"
            print(f"{row.case}: {times}; ratio {row.ratio:.1f}{floor}", flush=True)
