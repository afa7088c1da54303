"""What can be added to the message when a pure fluid's solver fails."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from eosgen.common.status import Status
from eosgen.native import header
from eosgen.native.batch import Point, Routine
from eosgen.solvers.loaded import LoadedModel

Tasks = Mapping[str, Routine]

_ROOM_TEMPERATURE = 300.0
_ROWS = header.rows("state")


def explain(loaded: LoadedModel, tasks: Tasks, status: Status, point: Point) -> str:
    if "kappa0" in point and status in (Status.BAD_ARGUMENT, Status.UNSTABLE):
        false_phase = "the model has a false phase inside the dome, so there is no interface"
        return "kappa0 must be below 1" if status is Status.BAD_ARGUMENT else false_phase
    if status is Status.BAD_ARGUMENT:
        return bad_argument(point)
    if status is Status.UNSUPPORTED and loaded.manifest.false_loops:
        return "its isotherms mean nothing between the two phases"
    if status is Status.UNSUPPORTED:
        return "its isotherms have no van der Waals loop"
    at_density = loaded.explain(status, point) if point.keys() == {"T", "rho"} else ""
    if status in (Status.NO_CRITICAL_POINT, Status.OUT_OF_RANGE):
        at_density = at_density or _why_no_gas(loaded, point.get("T", _ROOM_TEMPERATURE))
    return at_density or _limit_passed(tasks, status, point)


def bad_argument(point: Point) -> str:
    """For a flash, whose second quantity is at fault."""
    name = list(point)[1]
    return f"{name} must be {'from 0 to 1' if name == 'vapor_fraction' else 'finite'}"


def _why_no_gas(loaded: LoadedModel, T: float) -> str:
    """A solver finds nothing in a model that has no values, and that is then the cause."""
    rho = 0.01 * float(loaded.compiled.max_density(T=T).values[0])
    if loaded.compiled.kernel().routine(T=T, rho=rho).status != Status.UNDEFINED:
        return ""
    why = loaded.explain(Status.UNDEFINED, {"T": T, "rho": rho})
    return f"it has no value even at T = {T:.6g} K, rho = {rho:.4g} mol/m3: {why}"


def _limit_passed(tasks: Tasks, status: Status, point: Point) -> str:
    Tc, pc = tasks["critical"](T=0.0).values[[_ROWS["T"], _ROWS["p"]]]
    if status is Status.SUPERCRITICAL:
        return f"Tc = {Tc:.10g} K and pc = {pc:.10g} Pa"
    if status is Status.NO_SUCH_PHASE:
        return _metastable_range(tasks, point["T"])
    if status is Status.NOT_CONVERGED and np.isnan(Tc):
        return "the model has unstable states, but no critical point was found"
    if status is Status.NOT_CONVERGED and abs(point.get("T", 0) / Tc - 1) < 1e-9:
        return f"this close to Tc = {Tc:.12g} K, rounding hides the isotherm's loop"
    if status is not Status.OUT_OF_RANGE:
        return ""
    T, p = _coldest_saturation(tasks["dome"], Tc)
    if point.get("T", np.inf) < T or (list(point) == ["p"] and point["p"] < p):
        return f"the model's coexistence curve ends at {T:.6g} K and {p:.4g} Pa"
    if list(point) == ["T", "p"] and not point["p"] <= p:
        return "the isotherm ends, or turns unstable, before it reaches this pressure"
    return ""


def _metastable_range(tasks: Tasks, T: float) -> str:
    if limits := tasks["spinodal"].one(T):
        least, most = limits[_ROWS["p"] :: header.width("state")]
        return f"the liquid exists above {least:.8g} Pa, and the vapor below {most:.8g} Pa"
    dome = tasks["dome"].one(T)
    return f"this model has none, and the vapor pressure is {dome[1]:.8g} Pa" if dome else ""


def _coldest_saturation(dome: Routine, Tc: float) -> tuple[float, float]:
    cold, warm, p = 0.0, Tc, np.nan
    for _ in range(24):
        T = (cold + warm) / 2
        if found := dome.one(T):
            warm, p = T, found[1]
        else:
            cold = T
    return warm, p
