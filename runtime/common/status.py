"""Why a state has no result. The codes are those of ``c/status.h``."""

from __future__ import annotations

import enum

import numpy as np
from numpy.typing import NDArray

from eosgen.errors import ConvergenceError, Error, InputError, NoSolutionError


class Status(enum.IntEnum):
    OK = 0
    BAD_PARAMETER = 1
    BAD_TEMPERATURE = 2
    BAD_DENSITY = 3
    TOO_DENSE = 4
    BAD_COMPOSITION = 5
    BAD_PRESSURE = 6
    BAD_ARGUMENT = 7
    NO_IDEAL_GAS = 8
    UNSUPPORTED = 9
    UNDEFINED = 20
    SINGULAR = 21
    SUPERCRITICAL = 22
    NO_CRITICAL_POINT = 23
    NO_SUCH_PHASE = 24
    OUT_OF_RANGE = 25
    SINGLE_PHASE = 26
    UNSTABLE = 27
    NOT_CONVERGED = 40
    OUTSIDE_DOMAIN = 64
    """The model's own requirement k has the code 64 + k."""

    @classmethod
    def _missing_(cls, value: object) -> Status | None:
        return cls.OUTSIDE_DOMAIN if isinstance(value, int) and value > cls.OUTSIDE_DOMAIN else None


Statuses = Status | NDArray[np.uint8]
"""That of one state, or the codes of an array of them."""


def error_for(code: int) -> type[Error]:
    """The exception that stands for a status other than OK."""
    status = Status(int(code))
    if status is Status.NOT_CONVERGED:
        return ConvergenceError
    invalid = status < Status.UNDEFINED or status is Status.OUTSIDE_DOMAIN
    return InputError if invalid else NoSolutionError
