"""`predict`: a property that can be fitted, with its gradient in the parameters."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Errors, Floats, as_array, check_errors, common_shape, unwrapped
from eosgen.common.status import Status, error_for
from eosgen.eos import internals
from eosgen.errors import InputError, NoSolutionError, suggestion
from eosgen.fitting import properties
from eosgen.fitting.phase import Trial
from eosgen.fitting.properties import Calculated
from eosgen.fitting.varied import moved, resolve
from eosgen.measurements.data import CRITICAL, PHASES, PROPERTIES, Series, series_of

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState

_STEP = 1e-5
# A parameter that may change its sign, such as k_ij, is not small because it passes through zero.
_LEAST_SIZE = 1e-2
_ARGUMENTS = {
    "rho": ["T and p"],
    "p": ["T and rho"],
    "T": ["T and p and rho"],
    "h_excess": ["T and p and x"],
    **{name: ["T and p", "T and rho"] for name in ("cv", "cp", "w")},
    **{name: ["T and x", "T and p and x"] for name in ("p_bubble", "y_bubble", "p_dew")},
    **{f"{name}_mixture": ["T and p and x"] for name in ("rho", "cv", "cp", "w")},
    **{f"{name}_mixture": ["x"] for name in CRITICAL},
    "x_lle": ["T and p and x"],
    **{name: [""] for name in CRITICAL},
}


class Prediction(NamedTuple):
    value: Any
    gradient: dict[str, Any]
    """The value's derivative in each parameter."""
    status: Any


def predict(
    eos: EquationOfState,
    name: str,
    *,
    T: ArrayLike | None = None,
    p: ArrayLike | None = None,
    rho: ArrayLike | None = None,
    x: ArrayLike | None = None,
    phase: str | None = None,
    wrt: Iterable[str] = (),
    errors: Errors = "raise",
) -> Prediction:
    """One of `PROPERTIES`, with its derivatives in the parameters that `wrt` names.

    The arguments broadcast. `x` is a binary's first mole fraction, without a component axis. For
    the property "T", the argument T is where the search starts. A bubble or dew point is that
    nearest to `p`, if it is given; "x_lle" is the liquid nearest to `x`.
    """
    check_errors(errors)
    check_property(eos, name)
    states = (("T", T), ("p", p), ("rho", rho), ("x", x))
    given = {key: as_array(key, value) for key, value in states if value is not None}
    if " and ".join(given) not in (choices := _ARGUMENTS.get(name, ["T"])):
        raise InputError(f"{name} takes {', or '.join(choices) or 'no state'}")
    if phase is not None and (phase not in PHASES or p is None):
        raise InputError(f"phase must be 'liquid' or 'vapor', and go with p; got {phase!r}")
    shape = common_shape({key: array.shape for key, array in given.items()})
    flat = {key: _flat(array, shape) for key, array in given.items()}
    near = flat.get("p", np.nan) if name in ("p_bubble", "y_bubble", "p_dew") else np.nan
    series = series_of(name, np.full(math.prod(shape), near), "", **flat, phase=phase or "")
    varied = resolve(eos, wrt)
    value, gradient, status = evaluate(Trial(eos, varied), series)
    if errors == "raise" and not np.isfinite(gradient.sum() + value.sum()):
        raise _error(eos, series, status, ~np.isfinite(gradient.sum(axis=0) + value))
    slopes = {each.label: unwrapped(gradient[k].reshape(shape)) for k, each in enumerate(varied)}
    codes = status.reshape(shape) if shape else Status(status.item())
    return Prediction(unwrapped(value.reshape(shape)), slopes, codes)


def _flat(array: Any, shape: tuple[int, ...]) -> Floats:
    whole = array if array.shape == shape else np.broadcast_to(array, shape)
    return np.asarray(whole, float).ravel()


def _error(eos: EquationOfState, series: Series, status: Any, where: Any) -> Exception:
    index = int(np.argmax(where))
    place = series._describe(index) + (f" (index {index})" if len(series) > 1 else "")
    if not status[index]:
        return NoSolutionError(f"{place} has no finite derivative in these parameters")
    return error_for(status[index])(f"{place}: {eos.explain(status[index])}")


def check_property(eos: EquationOfState, name: str) -> None:
    if name not in PROPERTIES:
        raise InputError(f"there is no property {name!r}.{suggestion(str(name), PROPERTIES)}")
    if PROPERTIES[name].components != eos.n_components:
        kind = "a pure fluid" if PROPERTIES[name].components == 1 else "a binary mixture"
        raise InputError(
            f"{name} is a property of {kind}, but the model has {eos.n_components} component(s)"
        )


def has_kernel(trial: Trial) -> bool:
    """Whether a generated kernel differentiates in all the trial's parameters."""
    manifest = internals(trial.eos).manifest
    infos = (manifest.parameters[each.name] for each in trial.varied)
    return not any(info.beyond_alphar or not manifest.has_loop for info in infos)


def evaluate(trial: Trial, series: Series) -> Calculated:
    """A point that has no value is NaN, and has a status that says why."""
    if trial.varied and (series.property in properties.BY_DIFFERENCES or not has_kernel(trial)):
        return by_differences(trial, series)
    with np.errstate(all="ignore"):
        value, gradient, status = properties.calculate(trial, series)
    solved = np.isfinite(value)
    if solved.all():
        return Calculated(value, gradient, np.zeros(len(value), np.uint8))
    status = np.where(solved, Status.OK, np.where(status, status, Status.UNDEFINED))
    value, gradient = (np.where(solved, each, np.nan) for each in (value, gradient))
    return Calculated(value, gradient, status.astype(np.uint8))


def by_differences(trial: Trial, series: Series) -> Calculated:
    statuses = []

    def values(at: Trial) -> Floats:
        value, _, status = evaluate(at, series)
        statuses.append(status)
        return value

    return Calculated(*differences(trial, values), statuses[0])


def differences(trial: Trial, function: Callable[[Trial], Floats]) -> tuple[Floats, Floats]:
    """The values, and their central differences; one-sided where the other side has no value."""
    still = trial._replace(varied=())
    value = function(still)
    gradient = np.empty((len(trial.varied), len(value)))
    for row, each in enumerate(trial.varied):
        start = each.value(trial.eos)
        size = abs(start) or 1.0
        step = _STEP * (size if each.never_negative else max(size, _LEAST_SIZE))
        sides = np.full((2, len(value)), np.nan)
        for side, signed in enumerate((step, -step)):
            with contextlib.suppress(InputError):  # beyond a bound
                near = still._replace(eos=moved(trial.eos, [each], [start + signed]))
                sides[side] = (function(near) - value) / signed
        gradient[row] = np.where(np.isnan(sides), sides[::-1], sides).mean(axis=0)
    return value, gradient
