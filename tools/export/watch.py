"""Waits for files to be saved."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from pathlib import Path

_INTERVAL = 0.2

Snapshot = Mapping[Path, tuple[int, int] | None]


def snapshot(paths: Iterable[Path]) -> Snapshot:
    return {path: _signature(path) for path in paths}


def wait_for_change(before: Snapshot) -> list[Path]:
    """The files that differ from `before`, once they have stopped changing.

    It polls, which also works on network drives and with editors that save by renaming.
    """
    previous = before
    while True:
        time.sleep(_INTERVAL)
        now = snapshot(before)
        if now == previous != before:
            return [path for path in before if now[path] != before[path]]
        previous = now


def _signature(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
