"""The methods of a loaded model that concern mixtures. The solvers are in ``c/mixture``."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Errors, as_array, check_errors
from eosgen.common.status import Status
from eosgen.errors import InputError
from eosgen.fluids import ideal_gas
from eosgen.native import batch
from eosgen.native.batch import Point
from eosgen.results import diagrams
from eosgen.results.diagrams import Diagram
from eosgen.results.equilibria import Flash, Saturation
from eosgen.results.one_phase import Excess, Fugacity, PartialMolar, Stability
from eosgen.results.state import State, state_width
from eosgen.solvers.mixture import METASTABLE, RANKS, RETROGRADE, Solvers
from eosgen.solvers.pure_methods import Phase, PureMethods, phase_option

Arguments = Mapping[str, Any]
_R = TypeVar("_R")

_NO_REGION = (
    "there is no two-phase region at %s: "
    "neither component boils there, and no critical line passes through it"
)


class MixtureMethods(PureMethods):
    """None of these needs a guess, and any component may be absent."""

    def state(
        self,
        T: ArrayLike,
        *,
        rho: ArrayLike | None = None,
        p: ArrayLike | None = None,
        x: ArrayLike | None = None,
        phase: Phase = None,
        errors: Errors = "raise",
    ) -> State:
        """One homogeneous phase, from T and either rho or p. A mixture may be one that would split.

        `phase` is "liquid", "vapor", or by default the density of least Gibbs energy.
        """
        if self.n_components == 1:
            return super().state(T, rho=rho, p=p, x=x, phase=phase, errors=errors)
        given, option = _one_phase(T, rho, p, phase)
        return self._states("state", option, given, {"x": x}, errors)[0]

    def fugacity(
        self,
        T: ArrayLike,
        *,
        rho: ArrayLike | None = None,
        p: ArrayLike | None = None,
        x: ArrayLike | None = None,
        phase: Phase = None,
        errors: Errors = "raise",
    ) -> Fugacity:
        """ln phi, and its derivatives in T, p and mole numbers. Arguments are as for `state`."""
        given, option = _one_phase(T, rho, p, phase)
        return self._result(Fugacity, "partials", option, given, x, errors)

    def partial_molar(
        self,
        T: ArrayLike,
        *,
        rho: ArrayLike | None = None,
        p: ArrayLike | None = None,
        x: ArrayLike | None = None,
        phase: Phase = None,
        errors: Errors = "raise",
    ) -> PartialMolar:
        """Partial molar volumes and residual properties. The arguments are as for `state`."""
        given, option = _one_phase(T, rho, p, phase)
        return self._result(PartialMolar, "partials", option, given, x, errors)

    def excess(
        self,
        T: ArrayLike,
        p: ArrayLike,
        x: ArrayLike,
        phase: Phase = None,
        *,
        errors: Errors = "raise",
    ) -> Excess:
        """Excess properties of one phase. `phase` applies to it and to each pure component."""
        given, option = _one_phase(T, None, p, phase)
        return self._result(Excess, "excess", option, given, x, errors)

    def stability(
        self, T: ArrayLike, p: ArrayLike, x: ArrayLike, *, errors: Errors = "raise"
    ) -> Stability:
        """Whether a phase would split, by the tangent-plane test."""
        return self._result(Stability, "stability", 0, {"T": T, "p": p}, x, errors)

    def bubble_point(
        self,
        x: ArrayLike,
        T: ArrayLike | None = None,
        p: ArrayLike | None = None,
        *,
        retrograde: bool = False,
        metastable: bool = False,
        errors: Errors = "raise",
    ) -> Saturation:
        """The liquid `x` and its first bubble, at either T or p.

        Args:
            retrograde: Asks for the point at which heating or expanding makes the vapour vanish.
            metastable: Accepts phases that a third would make unstable.
        """
        return self._boundary("bubble", {"x": x}, T, p, _options(metastable, retrograde), errors)

    def dew_point(
        self,
        y: ArrayLike,
        T: ArrayLike | None = None,
        p: ArrayLike | None = None,
        *,
        retrograde: bool = False,
        metastable: bool = False,
        errors: Errors = "raise",
    ) -> Saturation:
        """The vapour `y` and its first drop, at either T or p.

        Args:
            retrograde: Asks for the point at which cooling or compressing makes the liquid vanish.
            metastable: Accepts phases that a third would make unstable.
        """
        return self._boundary("dew", {"y": y}, T, p, _options(metastable, retrograde), errors)

    def flash(
        self,
        z: ArrayLike | None = None,
        *,
        T: ArrayLike | None = None,
        p: ArrayLike | None = None,
        rho: ArrayLike | None = None,
        u: ArrayLike | None = None,
        h: ArrayLike | None = None,
        s: ArrayLike | None = None,
        metastable: bool = False,
        errors: Errors = "raise",
    ) -> Flash:
        """The equilibrium of the feed `z` at (T, p), (p, h) or (p, s).

        A pure fluid also takes (T, rho) and (rho, u). Where a mixture has three phases or more,
        the flash fails, unless `metastable` accepts the best two that were found.
        """
        if self.n_components == 1:
            return super().flash(z, T=T, p=p, rho=rho, u=u, h=h, s=s, errors=errors)
        given = _given(T=T, p=p, rho=rho, u=u, h=h, s=s)
        if tuple(given) not in (("T", "p"), ("p", "h"), ("p", "s")):
            raise InputError(
                f"a mixture's flash takes (T, p), (p, h) or (p, s), not ({', '.join(given)})"
            )
        if T is None:
            ideal_gas.require(self.ideal_gas, "cp", f"a flash from {list(given)[1]}")
        rows, status = self._run("flash", _options(metastable), given, {"z": z}, errors)
        fractions = rows[-2:] if type(rows) is list else np.moveaxis(rows[-2:], 0, -1)
        return Flash(self._as_states(rows, status, errors), fractions, errors)

    def critical_point(
        self, x: ArrayLike | None = None, *, metastable: bool = False, errors: Errors = "raise"
    ) -> State:
        """The critical point. Of a mixture's several, the least dense one that is stable."""
        if self.n_components == 1:
            return super().critical_point(x, errors=errors)
        return self._states("critical_point", _options(metastable), {}, {"x": x}, errors)[0]

    def isotherm(self, T: float, *, p_max: float | None = None) -> Diagram:
        """The liquids x and vapours y of a binary that coexist at T: its p-x-y and p-rho curves."""
        self._need_binary("an isotherm")
        none = _NO_REGION % ("{T:g} K" if p_max is None else "{T:g} K below {p_max:g} Pa")
        return self._diagram("isotherm", none, T=T, p_max=_limit("p_max", p_max))

    def isobar(self, p: float) -> Diagram:
        """The liquids x and vapours y of a binary that coexist at p: its T-x-y curve."""
        self._need_binary("an isobar")
        return self._diagram("isobar", _NO_REGION % "{p:g} Pa", p=p)

    def envelope(
        self, z: ArrayLike, *, p_min: float | None = None, p_max: float | None = None
    ) -> Diagram:
        """The dew and bubble points of the feed `z`, which is x, with the new phase as y."""
        limits = {"p_min": _limit("p_min", p_min), "p_max": _limit("p_max", p_max)}
        if p_min and p_max and p_min >= p_max:
            raise InputError(f"p_min must be below p_max, but they are {p_min} and {p_max} Pa")
        none = "the feed has no dew or bubble point at the lowest pressure"
        return self._diagram("envelope", none, **limits, z=z)

    def critical_line(self, *, p_max: float | None = None) -> Diagram:
        """The critical lines of a binary that start at its components' critical points."""
        self._need_binary("a critical line")
        none = "neither component has a critical point below the pressure limit"
        return self._diagram("critical_line", none, p_max=_limit("p_max", p_max))

    @functools.cached_property
    def _mixture(self) -> Solvers:
        if self.n_components == 1:
            raise InputError("this is for mixtures, and one fluid is loaded")
        return Solvers(self._compiled, self._ideal_vector)

    def _run(
        self, kind: str, option: int, given: Arguments, feed: Arguments, errors: Errors
    ) -> tuple[Any, Any]:
        """The rows of the results, which for one plain state are a list, and their status."""
        name = "_".join([kind, *given]).lower()
        check_errors(errors)
        if given and (rows := self._mixture.one(name, option, *feed.values(), *given.values())):
            return rows, Status.OK
        outcome = self._mixture[name](option, **given, **feed)
        outcome.check(errors, self._advise)
        return outcome.values, batch.status_of(outcome)

    def _as_states(self, rows: Any, status: Any, errors: Errors) -> list[State]:
        width, gases = state_width(self.n_components), self.ideal_gas
        starts = range(0, len(rows) - width + 1, width)
        return [State(rows[start : start + width], gases, status, errors) for start in starts]

    def _states(
        self, kind: str, option: int, given: Arguments, feed: Arguments, errors: Errors
    ) -> list[State]:
        return self._as_states(*self._run(kind, option, given, feed, errors), errors)

    def _result(
        self, result: type[_R], kind: str, option: int, given: Arguments, x: Any, errors: Errors
    ) -> _R:
        rows, status = self._run(kind, option, given, {"x": x}, errors)
        named = {**batch.split(np.asarray(rows), RANKS[kind], self.n_components), "status": status}
        return result(**{name: named[name] for name in result.__annotations__})

    def _boundary(
        self, name: str, feed: Arguments, T: Any, p: Any, options: int, errors: Errors
    ) -> Saturation:
        if len(given := _given(T=T, p=p)) != 1:
            raise InputError(f"a {name} point takes either T or p")
        if self.n_components == 1:
            ((key, fractions),) = feed.items()
            spread = {k: self._with_composition(v, fractions, key) for k, v in given.items()}
            return self.saturation(**spread, errors=errors)
        return Saturation(*self._states(name, options, given, feed, errors))

    def _advise(self, status: Status, point: Point) -> str:
        if status is Status.UNSTABLE:
            return "a further phase would form; metastable=True gives them all the same"
        if status is Status.SINGLE_PHASE:
            kind, feed = ("bubble", "x") if "x" in point else ("dew", "y")
            critical = self.critical_point(point[feed], errors="nan")
            where = f"; its critical point is at {critical.T:.6g} K and {critical.p:.6g} Pa"
            return f"this composition has no such {kind} point" + ("" if critical.status else where)
        return self._explain(status, point) if "rho" in point else ""

    def _need_binary(self, what: str) -> None:
        if self.n_components != 2:
            raise InputError(f"{what} needs two components, not {self.n_components}")

    def _diagram(self, name: str, why_empty: str, **given: Any) -> Diagram:
        for key, value in given.items():
            if as_array(key, value).ndim > (key == "z"):
                raise InputError(f"a diagram is for one {key}; call this once for each")
        outcome = self._mixture[f"diagram_{name}"](diagrams.CAPACITY, **given)
        shown = {k: v for k, v in outcome.arguments.items() if k not in ("p_min", "p_max")}
        outcome._replace(arguments=shown).check("raise")
        reason = why_empty.format(**outcome.point(()))
        return diagrams.read_diagram(outcome.values, self.n_components, reason)


def _given(**arguments: Any) -> Arguments:
    return {name: value for name, value in arguments.items() if value is not None}


def _one_phase(T: Any, rho: Any, p: Any, phase: Phase) -> tuple[Arguments, int]:
    return _given(T=T, rho=rho, p=p), phase_option(T, rho, p, phase)


def _options(metastable: bool, retrograde: bool = False) -> int:
    return METASTABLE * bool(metastable) | RETROGRADE * bool(retrograde)


def _limit(name: str, p: float | None) -> float:
    """Zero leaves a limit to the solver."""
    if p is not None and not (as_array(name, p).ndim == 0 and 0 < p < np.inf):
        raise InputError(f"{name} must be one positive and finite pressure, not {p!r}")
    return p or 0.0
