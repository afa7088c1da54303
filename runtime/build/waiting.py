"""Tells a person who is watching why a first call takes long."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Iterator

PATIENCE = 1.0
"""In seconds."""


@contextlib.contextmanager
def announced(activity: str) -> Iterator[None]:
    """Names the activity on standard error if it lasts, in a terminal or a notebook."""
    if not (sys.stderr and sys.stderr.isatty()) and "ipykernel" not in sys.modules:
        yield
        return
    timer = threading.Timer(PATIENCE, lambda: print(f"eosgen: {activity}", file=sys.stderr))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
