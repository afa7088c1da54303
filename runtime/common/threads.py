"""Spreads a long array over the cores, in pieces between which Ctrl-C is noticed."""

from __future__ import annotations

import itertools
import math
import os
import threading
from collections.abc import Callable, Sequence

from eosgen.errors import InputError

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


def in_pieces(work: Callable[[int, int], None], starts: Sequence[int], count: int) -> None:
    """Calls ``work(start, stop)`` for each piece of ``range(count)``."""
    if len(starts) == 1:
        work(0, count)
        return
    threads, in_order = min(get_threads(), len(starts)), list(itertools.pairwise([*starts, count]))
    # Neighbouring pieces share pages of fresh memory, which two threads at once would both clear.
    share = math.ceil(len(starts) / threads)
    pieces = iter([piece for k in range(share) for piece in in_order[k::share]])
    failures: list[BaseException] = []

    def drain() -> None:
        try:
            for start, stop in pieces:
                if failures:
                    return
                work(start, stop)
        except BaseException as error:
            failures.append(error)

    others = [threading.Thread(target=drain) for _ in range(threads - 1)]
    for thread in others:
        thread.start()
    drain()
    for thread in others:
        thread.join()
    if failures:
        raise failures[0]
