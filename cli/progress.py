"""The progress bar of the commands whose work has steps."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator

from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from eosgen.cli.app import err


@contextlib.contextmanager
def progress_bar(*, logged: bool = False) -> Iterator[Callable[[str, float], None]]:
    """Takes what is being done, and the fraction that is finished.

    The bar is for a terminal. Elsewhere, each new step gets a line if it is to be `logged`.
    """
    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=err, transient=True, disable=not err.is_terminal) as bar:
        task, last = bar.add_task("", total=1.0), ""

        def show(step: str, fraction: float) -> None:
            nonlocal last
            if logged and step != last and not err.is_terminal:
                err.print(f"eosgen: {step}", soft_wrap=True)
            last = step
            bar.update(task, description=step[:50], completed=fraction)

        yield show
