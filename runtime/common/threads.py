"""Spreads a long array over the cores, in pieces between which Ctrl-C is noticed."""

from __future__ import annotations

import collections
import itertools
import math
import os
from collections.abc import Callable, Sequence
from typing import TypeVar

from eosgen.common.progress import late_progress
from eosgen.errors import InputError

_T = TypeVar("_T")
_R = TypeVar("_R")

_limit: int | None = None


def set_threads(count: int | None) -> None:
    """Limits the threads of one call. None restores EOSGEN_NUM_THREADS, or else all cores."""
    global _limit
    if count is not None and (not isinstance(count, int) or count < 1):
        raise InputError(f"the number of threads must be a positive integer or None, not {count!r}")
    _limit = count


def get_threads() -> int:
    """The most threads that one call uses."""
    if _limit:
        return _limit
    if given := os.environ.get("EOSGEN_NUM_THREADS"):
        if not given.isdecimal() or int(given) < 1:
            raise InputError(f"EOSGEN_NUM_THREADS must be a positive integer, not {given!r}")
        return int(given)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def side_by_side(
    function: Callable[[_T], _R], items: Sequence[_T], threads: int | None = None
) -> list[_R]:
    """``map``, by default on as many threads as are allowed."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads or get_threads()) as executor:
        return list(executor.map(function, items))


def in_pieces(work: Callable[[int, int], None], starts: Sequence[int], count: int) -> None:
    """Calls ``work(start, stop)`` for each piece of ``range(count)``, and shows long progress."""
    if len(starts) == 1:
        work(0, count)
        return
    from concurrent.futures import ThreadPoolExecutor

    threads, in_order = min(get_threads(), len(starts)), list(itertools.pairwise([*starts, count]))
    # Neighbouring pieces share pages of fresh memory, which two threads at once would both clear.
    share = math.ceil(len(starts) / threads)
    pieces = collections.deque(piece for k in range(share) for piece in in_order[k::share])

    def drain(report: Callable[[float], None] | None = None) -> None:
        try:
            while piece := _next(pieces):
                work(*piece)
                if report:
                    report(1 - len(pieces) / len(starts))
        finally:
            pieces.clear()  # After a failure or Ctrl-C, the others stop too.

    with ThreadPoolExecutor(threads) as executor, late_progress(f"{count:,} states") as report:
        others = [executor.submit(drain) for _ in range(threads - 1)]
        drain(report)
        for other in others:
            other.result()


def _next(pieces: collections.deque[_T]) -> _T | None:
    try:
        return pieces.popleft()
    except IndexError:
        return None
