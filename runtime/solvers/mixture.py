"""The Python side of the solvers in ``c/mixture``."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from eosgen.common.arrays import ONE_STATE, Errors, as_array, check_errors
from eosgen.common.status import Status
from eosgen.errors import InputError
from eosgen.native import batch, header
from eosgen.native.batch import Point, Routine
from eosgen.native.header import constant
from eosgen.results import diagrams
from eosgen.results.diagrams import Diagram
from eosgen.results.equilibria import Flash, Saturation, ThreePhases
from eosgen.results.one_phase import Excess, Stability
from eosgen.results.state import State
from eosgen.solvers.arguments import MAX_PHASES, Arguments
from eosgen.solvers.loaded import LoadedModel
from eosgen.solvers.pure_failures import bad_argument

_METASTABLE, _RETROGRADE, _DEW = map(constant, ("METASTABLE", "RETROGRADE", "DEW"))
_AT_DENSITY, _AT_PRESSURE = map(constant, ("AT_DENSITY", "AT_PRESSURE"))
_PER_PAIR, _PER_PHASE = map(constant, ("PER_PAIR", "PER_PHASE"))
_MULTIPHASE = header.rows("multiphase")
_OVERALL = {name: _MULTIPHASE[name] for name in ("cv", "w", "dp_dt", "dp_drho")}
_FRACTIONS, _PHASES = _MULTIPHASE["fractions"], _MULTIPHASE["phases"]

# The operations of the Hessian, over all pairs of components, that one call of the C may spend
# on each iteration. That keeps it short enough for Ctrl-C.
_PIECE_OPERATIONS = 4_000_000
_LONGEST_PIECE = 1024


class MixtureSolvers:
    def __init__(self, loaded: LoadedModel) -> None:
        self._loaded, self._gases, self._count = loaded, loaded.gases, loaded.components
        self._substance = loaded.compiled.substance(loaded.ideal_vector)
        self._width = header.width("state", self._count)
        self._routines: dict[tuple[str, int], Routine] = {}

    def state(self, T: Any, rho: Any, p: Any, x: Any, phase: int, errors: Errors) -> State:
        option, given = _one_phase(T, rho, p, phase)
        return self._states("state", 1, option, given, {"x": x}, errors)[0]

    def partials(self, T: Any, rho: Any, p: Any, x: Any, phase: int, errors: Errors) -> Arguments:
        """The members of ``eos_partials``, and the status."""
        return self._members("partials", *_one_phase(T, rho, p, phase), x, errors)

    def excess(self, T: Any, p: Any, x: Any, phase: int, errors: Errors) -> Excess:
        return Excess(**self._members("excess", phase, {"T": T, "p": p}, x, errors))

    def stability(self, T: Any, p: Any, x: Any, errors: Errors) -> Stability:
        found = self._members("stability", 0, {"T": T, "p": p}, x, errors)
        return Stability(found["distance"], found["rho"], found["x"], found["status"])

    def boundary(
        self, feed: Arguments, given: Arguments, retrograde: bool, metastable: bool, errors: Errors
    ) -> Saturation:
        """The feed is named x if it is the liquid, and y if it is the vapour."""
        option = _options(given, metastable) + _RETROGRADE * bool(retrograde) + _DEW * ("y" in feed)
        return Saturation(*self._states("boundary", 2, option, given, feed, errors))

    def flash(
        self, z: Any, given: Arguments, pair: int, max_phases: int, metastable: bool, errors: Errors
    ) -> Flash:
        option = _METASTABLE * bool(metastable) + _PER_PAIR * pair + _PER_PHASE * max_phases
        width = _PHASES + max_phases * self._width
        rows, status = self._run("flash", width, option, given, {"z": z}, errors)
        fractions = rows[_FRACTIONS : _FRACTIONS + max_phases]
        fractions = fractions if type(rows) in ONE_STATE else np.moveaxis(fractions, 0, -1)
        return Flash(self._as_states(rows[_PHASES:], status, errors), fractions, rows, _OVERALL)

    def critical_point(self, x: Any, metastable: bool, errors: Errors) -> State:
        return self._states("critical", 1, _options({}, metastable), {}, {"x": x}, errors)[0]

    def three_phase_point(self, given: Arguments, errors: Errors) -> ThreePhases:
        return ThreePhases(self._states("three_phases", 3, _options(given), given, {}, errors))

    def azeotrope(self, given: Arguments, metastable: bool, errors: Errors) -> Saturation:
        option = _options(given, metastable)
        return Saturation(*self._states("azeotrope", 2, option, given, {}, errors))

    def diagram(self, name: str, why_empty: str, **given: Any) -> Diagram:
        for key, value in given.items():
            if as_array(key, value).ndim > (key == "z"):
                raise InputError(f"a diagram is for one {key}; call this once for each")
        width = 1 + diagrams.CAPACITY * header.width("curve_point", self._count)
        outcome = self._routine(name, width)(diagrams.CAPACITY, **given)
        shown = {k: v for k, v in outcome.arguments.items() if k not in ("p_min", "p_max")}
        outcome._replace(arguments=shown).check("raise")
        points = outcome.values[1:].view(header.record_type("curve_point", self._count))
        reason = why_empty.format(**outcome.point(()))
        return diagrams.read_diagram(points[: int(outcome.values[0])], reason)

    def _routine(self, task: str, width: int) -> Routine:
        if (task, width) not in self._routines:
            cost = self._loaded.compiled.manifest().kernels["hessian"].operations * self._count**2
            piece = min(_LONGEST_PIECE, 1 + _PIECE_OPERATIONS // max(cost, 1))
            # These follow a whole diagram for each state.
            piece = 1 if task in ("three_phases", "azeotrope") else piece
            number = self._substance.library.eos_find_task(task.encode())
            self._routines[task, width] = Routine(self._substance, number, width, piece)
        return self._routines[task, width]

    def _run(
        self, task: str, width: int, option: int, given: Arguments, feed: Arguments, errors: Errors
    ) -> tuple[Any, Any]:
        """The rows of the results, which for one plain state are a `Row`, and their status."""
        routine = self._routine(task, width)
        check_errors(errors)
        if (
            given
            and feed
            and (rows := routine.one_if_plain(option, *feed.values(), *given.values()))
        ):
            return rows, Status.OK
        outcome = routine(option, **given, **feed)
        outcome.check(errors, functools.partial(self._explain, task, option))
        return outcome.values, batch.status_of(outcome)

    def _as_states(self, rows: Any, status: Any, errors: Errors) -> list[State]:
        width, gases = self._width, self._gases
        return [
            State(rows[k : k + width], gases, status, errors) for k in range(0, len(rows), width)
        ]

    def _states(
        self, task: str, count: int, option: int, given: Arguments, feed: Arguments, errors: Errors
    ) -> list[State]:
        rows, status = self._run(task, count * self._width, option, given, feed, errors)
        return self._as_states(rows, status, errors)

    def _members(
        self, task: str, option: int, given: Arguments, x: Any, errors: Errors
    ) -> Arguments:
        """For a task that is named for its struct."""
        width = header.width(task, self._count)
        rows, status = self._run(task, width, option, given, {"x": x}, errors)
        return {**batch.split(np.asarray(rows), header.ranks(task), self._count), "status": status}

    def _explain(self, task: str, option: int, status: Status, point: Point) -> str:
        if status is Status.UNSTABLE:
            most = option // _PER_PHASE
            more = f"max_phases={most + 1} or more admits it, and " * (0 < most < MAX_PHASES)
            return f"a further phase would form; {more}metastable=True gives them all the same"
        if status is Status.OUT_OF_RANGE and task in ("three_phases", "azeotrope"):
            return f"there is no {'azeotrope' if task == 'azeotrope' else 'three-phase point'}"
        if status is Status.OUT_OF_RANGE and point.keys() >= {"T", "p"}:
            return "no density reaches this pressure"
        if status is Status.BAD_ARGUMENT and task == "flash":
            return bad_argument(point)
        if status is Status.SINGLE_PHASE:
            feed = list(point)[-1]
            kind = {"x": "such bubble", "y": "such dew", "z": "bubble or dew"}[feed]
            critical = self.critical_point(point[feed], False, "nan")
            where = f"; its critical point is at {critical.T:.6g} K and {critical.p:.6g} Pa"
            return f"this composition has no {kind} point" + ("" if critical.status else where)
        return self._loaded.explain(status, point) if point.keys() >= {"T", "rho"} else ""


def _one_phase(T: Any, rho: Any, p: Any, phase: int) -> tuple[int, Arguments]:
    return (_AT_DENSITY, {"T": T, "rho": rho}) if p is None else (phase, {"T": T, "p": p})


def _options(given: Arguments, metastable: bool = False) -> int:
    return _METASTABLE * bool(metastable) + _AT_PRESSURE * ("p" in given)
