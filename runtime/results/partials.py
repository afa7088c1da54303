"""Every first derivative among T, p, rho, u, h and s follows from six numbers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, get_args

import numpy as np

from eosgen.common.arrays import Errors, Values, first_marked, unwrapped
from eosgen.errors import InputError, NoSolutionError

Variable = Literal["T", "p", "rho", "u", "h", "s"]


def partial(
    read: Callable[[str], Any], of: Variable, by: Variable, held: Variable, errors: Errors
) -> Values:
    """`read` gives T, rho, p, cv, dp_dt and dp_drho."""
    for name in (name for name in (of, by, held) if name not in get_args(Variable)):
        raise InputError(f"a partial derivative is among {get_args(Variable)}, not {name!r}")
    if by == held:
        raise InputError(f"{by} cannot both change and be held constant")
    T, rho, p, p_T, p_rho = (np.asarray(read(k)) for k in ("T", "rho", "p", "dp_dt", "dp_drho"))
    cv = read("cv") if {of, by, held} & {"u", "h", "s"} else np.nan
    with np.errstate(all="ignore"):
        slopes = {
            "T": (1.0, 0.0),
            "rho": (0.0, 1.0),
            "p": (p_T, p_rho),
            "u": (cv, (p - T * p_T) / rho**2),
            "h": (cv + p_T / rho, (p_rho - T * p_T / rho) / rho),
            "s": (cv / T, -p_T / rho**2),
        }
        (a, b), (c, d), (e, f) = slopes[of], slopes[by], slopes[held]
        slope = np.asarray((a * f - b * e + 0 * T) / (c * f - d * e))
    if errors == "raise" and (absent := np.isnan(slope) & ~np.isnan(T)).any():
        index, place = first_marked(absent)
        raise NoSolutionError(
            f"d{of}/d{by} at constant {held} has no value at T = {T[index]} K, "
            f"rho = {rho[index]} mol/m3{place}"
        )
    return unwrapped(slope)
