"""Shows how a fit is going, on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from eosgen.common.progress import is_watched

_SECONDS_BETWEEN_LINES = 2.0


class Progress(NamedTuple):
    finished: int
    """Of `total` starts."""
    total: int
    evaluations: int
    objective: float
    """The best so far, of the fit that has just advanced."""

    def __str__(self) -> str:
        count = f"{self.finished} of {self.total} done, " if self.total > 1 else ""
        return f"fitting: {count}evaluation {self.evaluations}, objective {self.objective:.6g}"


Watcher = Callable[[Progress], None]


@contextmanager
def watcher(wanted: bool | Watcher | None) -> Iterator[Watcher]:
    """None shows progress in a terminal or a notebook only."""
    terminal = sys.stderr is not None and sys.stderr.isatty()
    if callable(wanted):
        yield wanted
    elif wanted is False or (wanted is None and not is_watched()):
        yield lambda progress: None
    elif terminal:
        from rich.console import Console

        with Console(stderr=True).status("fitting: compiling the gradients") as status:
            yield lambda progress: status.update(str(progress))
    else:
        due = 0.0

        def log(progress: Progress) -> None:
            nonlocal due
            if time.monotonic() >= due:
                print(progress, file=sys.stderr, flush=True)
                due = time.monotonic() + _SECONDS_BETWEEN_LINES

        yield log
