"""The printed figures and the measurements that come with the package."""

from __future__ import annotations

import csv
import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

_DATA = Path(__file__).with_name("data")

Record = dict[str, Any]


def records(name: str) -> list[Record]:
    """The rows of a file in ``data``, whose opening comment gives its source. Gaps are NaN."""
    lines = (_DATA / f"{name}.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [{heading: _value(cell) for heading, cell in row.items()} for row in rows]


def read(name: str) -> dict[str, NDArray[Any]]:
    """The columns of a bundled data set, such as "hrx-saft.measured" or "alkanes.critical"."""
    rows = records(name)
    return {heading: np.array([row[heading] for row in rows]) for heading in rows[0]}


def _value(cell: str) -> float | str:
    try:
        return float(cell) if cell else math.nan
    except ValueError:
        return cell
