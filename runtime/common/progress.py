"""Tells a person who is watching what a long call is doing, on standard error."""

from __future__ import annotations

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator

Watcher = Callable[[str, float], None]
"""Takes what is being done, and the fraction of the work that is finished."""

PATIENCE = 1.0
"""In seconds."""


def is_watched() -> bool:
    """Whether this runs in a terminal or a notebook."""
    return bool(sys.stderr and sys.stderr.isatty()) or "ipykernel" in sys.modules


@contextlib.contextmanager
def announced(activity: str) -> Iterator[None]:
    """Names the activity if it lasts."""
    if not is_watched():
        yield
        return
    timer = threading.Timer(PATIENCE, lambda: print(f"eosgen: {activity}", file=sys.stderr))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


@contextlib.contextmanager
def progress_bar(given: Watcher | None = None, *, logged: bool = False) -> Iterator[Watcher]:
    """`given`, or a bar in a terminal. A notebook gets a line a step, as does a `logged` run."""
    if given or not (sys.stderr and sys.stderr.isatty()):
        yield given or _logger(logged or is_watched())
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1.0)
        yield lambda step, done: bar.update(task, description=step[:50], completed=done)


@contextlib.contextmanager
def late_progress(activity: str) -> Iterator[Callable[[float], None]]:
    """Takes the fraction that is finished, and shows it once the work has lasted."""
    due = time.monotonic() + PATIENCE
    watchers: list[Watcher] = []

    def report(done: float) -> None:
        if time.monotonic() > due:
            watchers[:] = watchers or [stack.enter_context(progress_bar())]
            watchers[0](f"{activity}, {10 * int(10 * done)} % done", done)

    with contextlib.ExitStack() as stack:
        yield report


def _logger(enabled: bool) -> Watcher:
    seen = set()

    def log(step: str, done: float) -> None:
        if enabled and step not in seen:
            seen.add(step)
            print(f"eosgen: {step}", file=sys.stderr)

    return log
