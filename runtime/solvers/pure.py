"""The Python side of the solvers in ``c/pure``."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import (
    ERRORS,
    NUMBERS,
    ONE_STATE,
    Errors,
    Values,
    as_array,
    common_shape,
    unwrapped,
)
from eosgen.common.status import Status
from eosgen.errors import InputError
from eosgen.fluids import ideal_gas
from eosgen.native import header
from eosgen.native.batch import Outcome, Routine, Target, status_of
from eosgen.native.library import checked
from eosgen.results.equilibria import Flash, Saturation, Spinodal, starting_point
from eosgen.results.one_phase import Excess, Stability
from eosgen.results.state import State, unchecked
from eosgen.solvers import pure_failures
from eosgen.solvers.arguments import Arguments
from eosgen.solvers.loaded import LoadedModel

REFERENCE_STATES = {"IIR": "273.15 K", "ASHRAE": "233.15 K", "NBP": "101325 Pa"}

_OK = Status.OK  # looking a member up takes as long as a kernel call
_WIDTH = header.width("state")
_HINTED = header.constant("HINTED")
_OVERALL = {**header.rows("equilibrium"), **header.rows("flash_rows")}
_FRACTION, _VAPOR, _LIQUID, _COUNT = (
    _OVERALL[name] for name in ("vapor_fraction", "rho_vapor", "rho_liquid", "n_phases")
)
# By task: the numbers that it gives for a state, and its cost in kernel calls, roughly.
_TASKS = {
    "state": (_WIDTH, 4),
    "state_t_p": (_WIDTH, 8),
    "density": (1, 8),
    "critical": (_WIDTH, 4),
    "dome": (4, 8),
    "saturation": (2 * _WIDTH, 16),
    "spinodal": (2 * _WIDTH, 32),
    "flash": (header.width("flash_rows"), 64),
    "surface": (1, 128),
}


def routine(substance: Target, task: str) -> Routine:
    width, cost = _TASKS[task]
    # A search in temperature moves to a dozen isotherms for each state.
    piece = 8 if substance.by_isotherm else (1 << 17) // cost
    return Routine(substance, substance.library.eos_find_task(task.encode()), width, piece)


class PureSolvers(dict[str, Routine]):
    """Holds the tasks by name, all on one prepared fluid."""

    def __init__(self, loaded: LoadedModel) -> None:
        self._loaded, self._gases = loaded, loaded.gases
        self._substance = self._prepare(for_flashes=False)

    def __missing__(self, task: str) -> Routine:
        self[task] = routine(self._for_flashes if task == "flash" else self._substance, task)
        return self[task]

    @functools.cached_property
    def _for_flashes(self) -> Target:
        """A copy with more tables, so that no other result depends on whether they were made."""
        return self._prepare(for_flashes=True)

    @functools.cached_property
    def _with_hints(self) -> Routine:
        """A hint's three numbers go in as the composition."""
        return routine(self._for_flashes._replace(components=3), "flash")

    def _prepare(self, for_flashes: bool) -> Target:
        loaded, name = self._loaded, self._loaded.reference_state
        target = loaded.compiled.substance(loaded.ideal_vector)
        if not (name or for_flashes):
            return target
        for needed in (("cp", "molar_mass") if name == "IIR" else ("cp",)) if name else ():
            ideal_gas.require(self._gases, needed, "reference_state")
        state = header.constant(name) if name else -1
        if status := checked(target.library.eos_finish_fluid(target.prepared, for_flashes, state)):
            raise InputError(
                f"{loaded.title} has no reference state {name}, the saturated liquid at "
                f"{REFERENCE_STATES[str(name)]}: {loaded.compiled.message(status)}"
            )
        return target

    def state(self, T: Any, rho: Any, p: Any, x: Any, phase: int, errors: Errors) -> State:
        gases = self._gases
        if x is not None:
            T = _with_composition(T, x, "x")
        if p is None:
            if errors in ERRORS and (rows := self["state"].one(T, rho)):
                return State(rows, gases, _OK, errors)
            outcome = self._solve("state", errors, T=T, rho=rho)
            return State(outcome.values, gases, status_of(outcome), errors)
        if errors in ERRORS and (rows := self["state_t_p"].one(T, p, phase)):
            return State(rows, gases, _OK, errors)
        outcome = self._solve("density", errors, phase, T=T, p=p)
        given = (outcome.arguments[name].astype(float) for name in ("T", "p"))
        T, p = (np.broadcast_to(each, outcome.status.shape) for each in given)
        if outcome.failed:
            T, p = (np.where(outcome.status, np.nan, each) for each in (T, p))
        return State((T, outcome.values[0], p), gases, status_of(outcome), errors, self._complete)

    def partials(self, T: Any, rho: Any, p: Any, x: Any, phase: int, errors: Errors) -> Arguments:
        """The members of ``eos_partials``, and the status. They are the fluid's own properties."""
        state = unchecked(self.state(T, rho, p, x, phase, errors))
        positive, R = np.asarray(state.p) > 0, self._loaded.gas_constant
        if errors == "raise" and not positive.all():
            raise InputError(f"the pressure must be positive, but is {np.min(state.p):.8g} Pa")
        status = np.where(positive | (state.status != 0), state.status, Status.BAD_PRESSURE)
        T, rho, p, h, p_res = (
            np.where(positive, each, np.nan)[..., None]
            for each in (state.T, state.rho, state.p, state.residual.h, state.residual.p)
        )
        ln_phi, RT = state.ln_phi, R * T
        return {
            "ln_phi": ln_phi,
            "ln_phi_t": -h / (RT * T),
            "ln_phi_p": p_res / (rho * RT * p),
            "ln_phi_n": 0 * T[..., None],
            "v": 1 / rho,
            "h_res": h,
            "s_res": (h - RT * ln_phi) / T,
            "g_res": RT * ln_phi,
            "status": status.astype(np.uint8) if status.ndim else Status(status.item()),
        }

    def excess(self, T: Any, p: Any, x: Any, phase: int, errors: Errors) -> Excess:
        state = self.state(T, None, p, x, phase, errors)
        zero = 0.0 * state.rho
        return Excess(zero, zero, zero, zero, np.asarray(zero)[..., None], state.status)

    def stability(self, T: Any, p: Any, x: Any, errors: Errors) -> Stability:
        state = self.state(T, None, p, x, 0, errors)
        return Stability(0.0 * state.rho, state.rho, state.x, state.status)

    def critical_point(self, x: Any, metastable: bool, errors: Errors) -> State:
        if x is None and errors in ERRORS and (rows := self["critical"].one(0.0)):
            return State(rows, self._gases, _OK, errors)
        placeholder = 0.0 if x is None else _with_composition(0.0, x, "x")
        outcome = self["critical"](T=placeholder)._replace(arguments={})
        outcome.check(errors, functools.partial(pure_failures.explain, self._loaded, self))
        return State(outcome.values, self._gases, status_of(outcome), errors)

    def saturation(self, T: Any, p: Any, errors: Errors) -> Saturation:
        name, value, from_pressure = ("T", T, 0) if p is None else ("p", p, 1)
        gases = self._gases
        if errors in ERRORS and (rows := self["saturation"].one(value, 0.0, from_pressure)):
            liquid = State(rows[:_WIDTH], gases, _OK, errors)
            return Saturation(liquid, State(rows[_WIDTH:], gases, _OK, errors))
        outcome = self._solve("dome", errors, from_pressure, **{name: value})
        T, p, *densities = outcome.values
        rest = (gases, status_of(outcome), errors, self._complete)
        return Saturation(*(State((T, rho, p), *rest) for rho in densities))

    def boundary(
        self, feed: Arguments, given: Arguments, retrograde: bool, metastable: bool, errors: Errors
    ) -> Saturation:
        spread = self.with_feed(feed, given)
        return self.saturation(spread.get("T"), spread.get("p"), errors)

    def with_feed(self, feed: Arguments, given: Arguments) -> Arguments:
        ((name, x),) = feed.items()
        return {key: _with_composition(value, x, name) for key, value in given.items()}

    def spinodal(self, T: ArrayLike, errors: Errors) -> Spinodal:
        outcome = self._solve("spinodal", errors, T=T)
        halves, status = np.split(outcome.values, 2), status_of(outcome)
        return Spinodal(*(State(rows, self._gases, status, errors) for rows in halves))

    def flash(
        self,
        z: Any,
        given: Arguments,
        pair: int,
        max_phases: int,
        hint: Flash | None,
        errors: Errors,
    ) -> Flash:
        a, b = given.values()
        if z is not None:
            a = _with_composition(a, z, "z")
        if hint is not None and (found := self._hinted(a, b, pair, hint, errors)):
            return self._flash_of(*found, max_phases, errors)
        if errors in ERRORS and (rows := self["flash"].one(a, b, pair)):
            return self._flash_of(rows, _OK, max_phases, errors)
        outcome = self._solve("flash", errors, pair, **dict(zip(given, (a, b), strict=True)))
        return self._flash_of(outcome.values, status_of(outcome), max_phases, errors)

    def _hinted(
        self, a: Any, b: Any, pair: int, hint: Flash, errors: Errors
    ) -> tuple[Any, Any] | None:
        """The rows and the status; or None, to leave a failure's message to the plain flash."""
        starts, option = starting_point(hint), pair + _HINTED
        if starts is None:
            raise InputError("the hint for a pure fluid must be the flash of a pure fluid")
        if type(starts) is list and type(a) in NUMBERS and type(b) in NUMBERS:
            rows = self["flash"].one(a, b, option, starts)
            return (rows, _OK) if rows else None
        starts, (a, b) = np.stack(starts, axis=-1), (as_array("an argument", v) for v in (a, b))
        shape = common_shape({"one argument": a.shape, "the other": b.shape})
        if common_shape({"the arguments": shape, "hint": starts.shape[:-1]}) != shape:
            raise InputError(f"hint has the shape {starts.shape[:-1]}, and the arguments {shape}")
        outcome = self._with_hints(option, a=a, b=b, x=starts)
        return None if outcome.failed and errors != "nan" else (outcome.values, status_of(outcome))

    def surface_tension(self, T: ArrayLike, kappa0: ArrayLike, errors: Errors) -> Values:
        return unwrapped(self._solve("surface", errors, T=T, kappa0=kappa0).values[0, ...])

    def _solve(self, task: str, errors: Errors, option: int = 0, **given: Any) -> Outcome:
        outcome = self[task](option, **given)
        outcome.check(errors, functools.partial(pure_failures.explain, self._loaded, self))
        return outcome

    def _complete(self, T: Any, rho: Any, p: Any) -> Any:
        """All the rows of a state whose pressure is known. That goes in as the composition."""
        if rows := self["state"].one(T, rho, 0, (p,)):
            return rows
        return self["state"](T=T, rho=rho, x=np.asarray(p)[..., None]).values

    def _flash_of(self, rows: Any, status: Any, max_phases: int, errors: Errors) -> Flash:
        T, p, split = rows[_OVERALL["T"]], rows[_OVERALL["p"]], rows[_COUNT] == 2
        vapor, liquid = [T, rows[_VAPOR], p], [T, rows[_LIQUID], p]
        phases: list[Any]
        if type(rows) in ONE_STATE:
            phases = [vapor, liquid] if split else [vapor]
            fractions: Any = (rows[_FRACTION], 1 - rows[_FRACTION]) if split else (1.0,)
        else:
            absent = [np.full((3, *np.shape(T)), np.nan)] * (max_phases - 2)
            phases = [tuple(vapor), np.where(split, liquid, np.nan), *absent]
            first = np.where(rows[_COUNT] == 1, 1.0, rows[_FRACTION])
            fractions = np.stack([first, 1 - first, *[0 * first] * len(absent)], axis=-1)
        rest = (self._gases, status, errors, self._complete)
        return Flash([State(each, *rest) for each in phases], fractions, rows, _OVERALL)


def _with_composition(value: Any, fractions: ArrayLike, name: str) -> Any:
    """`value`, broadcast with the compositions of a pure fluid, which can only be [1]."""
    given, array = as_array(name, fractions), as_array("an argument", value)
    if given.shape[-1:] != (1,) or not np.allclose(given, 1, rtol=0, atol=1e-6):
        raise InputError(f"{name} of a pure fluid must be [1] or left out, not {fractions!r}")
    shapes = {"the other arguments": array.shape, name: given.shape[:-1]}
    return array + np.zeros(common_shape(shapes))
