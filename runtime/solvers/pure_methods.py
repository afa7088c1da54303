"""The methods of a loaded model that concern one phase, or a pure fluid's two."""

from __future__ import annotations

import functools
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import NUMBERS, Errors, as_array, common_shape, unwrapped
from eosgen.common.status import Status
from eosgen.errors import InputError
from eosgen.fluids import ideal_gas
from eosgen.native.batch import Outcome, Point, status_of
from eosgen.results.equilibria import EQUILIBRIUM, Flash, Saturation, Spinodal
from eosgen.results.state import State
from eosgen.solvers import analysis
from eosgen.solvers.helmholtz import Helmholtz
from eosgen.solvers.pure import PAIRS, PHASES, WIDTH, Solvers

Phase = Literal["liquid", "vapor"] | None


def phase_option(T: Any, rho: Any, p: Any, phase: Phase) -> int:
    """Checks the arguments that fix one phase, and gives the solvers' code for `phase`."""
    if T is None or (rho is None) == (p is None):
        raise InputError("give T, and either rho or p")
    if not isinstance(phase, str | None) or phase not in PHASES:
        raise InputError(f"phase must be 'liquid', 'vapor' or None, not {phase!r}")
    if phase and p is None:
        raise InputError("phase chooses among the densities at a pressure; rho is given here")
    return PHASES[phase]


_ROOM_TEMPERATURE = 300.0


class PureMethods(Helmholtz):
    """None of these needs a guess, and no result depends on earlier calls or on its neighbours."""

    @functools.cached_property
    def _pure(self) -> Solvers:
        if self.n_components > 1:
            raise InputError(
                f"this is for a pure fluid, and there are {self.n_components} components; "
                "a mixture has bubble_point, dew_point and flash"
            )
        return Solvers(self._compiled, self._ideal_vector)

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
        """One homogeneous phase at T in K, and either rho in mol/m3 or p in Pa.

        At a given pressure, `phase` is "liquid" or "vapor", which may be metastable, or by default
        the stable one. Above the critical temperature there is only one.
        """
        option = phase_option(T, rho, p, phase)
        pure, gases = self._pure, self._ideal_gas
        if x is not None:
            T = self._with_composition(T, x, "x")
        if p is None:
            if rows := self._one("state", T, rho, 0, errors):
                return State(rows, gases, Status.OK, errors)
            outcome = self._solve("state", errors, T=T, rho=rho)
            return State(outcome.values, gases, status_of(outcome), errors)
        if rows := self._one("state_t_p", T, p, option, errors):
            return State(rows, gases, Status.OK, errors)
        outcome = self._solve("density", errors, option, T=T, p=p)
        given = (outcome.arguments[name].astype(float) for name in ("T", "p"))
        T, p = (np.broadcast_to(each, outcome.status.shape) for each in given)
        if outcome.failed:
            T, p = (np.where(outcome.status, np.nan, each) for each in (T, p))
        return State((T, outcome.values[0], p), gases, status_of(outcome), errors, pure.complete)

    def critical_point(self, x: ArrayLike | None = None, *, errors: Errors = "raise") -> State:
        """The critical point. Its cp, compressibility and expansivity are infinite."""
        if x is None and (rows := self._one("pure_critical", 0.0, 0.0, 0, errors)):
            return State(rows, self._ideal_gas, Status.OK, errors)
        placeholder = 0.0 if x is None else self._with_composition(0.0, x, "x")
        outcome = self._pure["pure_critical"](T=placeholder)._replace(arguments={})
        outcome.check(errors, self._explain_solver)
        return State(outcome.values, self._ideal_gas, status_of(outcome), errors)

    def saturation(
        self, T: ArrayLike | None = None, p: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> Saturation:
        """The liquid and vapour that coexist at T in K or at p in Pa, below the critical point."""
        if (T is None) == (p is None):
            raise InputError("give either T or p")
        name, value, from_pressure = ("T", T, 0) if p is None else ("p", p, 1)
        gases = self._ideal_gas
        if rows := self._one("saturation", value, 0.0, from_pressure, errors):
            liquid = State(rows[:WIDTH], gases, Status.OK, errors)
            return Saturation(liquid, State(rows[WIDTH:], gases, Status.OK, errors))
        outcome = self._solve("dome", errors, from_pressure, **{name: value})
        T, p, *densities = outcome.values
        status, complete = status_of(outcome), self._pure.complete
        return Saturation(
            *(State((T, rho, p), gases, status, errors, complete) for rho in densities)
        )

    def spinodal(self, T: ArrayLike, *, errors: Errors = "raise") -> Spinodal:
        """Where the liquid and the vapour stop being metastable at T in K: dp/drho = 0."""
        outcome = self._solve("spinodal", errors, T=T)
        halves, status = np.split(outcome.values, 2), status_of(outcome)
        return Spinodal(*(State(rows, self._ideal_gas, status, errors) for rows in halves))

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
        errors: Errors = "raise",
    ) -> Flash:
        """Equilibrium, of one phase or two, from (T, p), (T, rho), (p, h), (p, s) or (rho, u)."""
        named = (("T", T), ("p", p), ("rho", rho), ("u", u), ("h", h), ("s", s))
        given = {name: value for name, value in named if value is not None}
        pair = tuple(given)
        if pair not in PAIRS:
            pairs = ", ".join(f"({a}, {b})" for a, b in PAIRS)
            raise InputError(f"give one of the pairs {pairs}; got ({', '.join(pair)})")
        if "T" not in given:
            ideal_gas.require(self._ideal_gas, "cp", f"a flash from {pair[1]}")
        if z is not None:
            given[pair[0]] = self._with_composition(given[pair[0]], z, "z")
        (a, b), option = given.values(), PAIRS.index(pair)
        if rows := self._one("pure_flash", a, b, option, errors):
            result = self._flash_of(rows, Status.OK, errors)
        else:
            outcome = self._solve("pure_flash", errors, option, **given)
            result = self._flash_of(outcome.values, status_of(outcome), errors)
        if "T" not in given:
            ideal_gas.check_range(self._ideal_gas, result.T)
        return result

    def surface_tension(
        self, T: ArrayLike, kappa0: ArrayLike = 0.0, *, errors: Errors = "raise"
    ) -> Any:
        """In N/m at T in K, by square-gradient theory. It is proportional to 1 - `kappa0`."""
        outcome = self._solve("surface_tension", errors, T=T, kappa0=kappa0)
        return unwrapped(outcome.values[0, ...])

    def kappa0(self, T: ArrayLike, surface_tension: ArrayLike) -> Any:
        """The kappa0 that reproduces a measured surface tension in N/m, best one near 0.6 Tc."""
        measured = as_array("surface_tension", surface_tension)
        if not (np.isfinite(measured) & (measured > 0)).all():
            raise InputError(f"surface_tension must be positive, in N/m, not {measured}")
        return unwrapped(np.asarray(1 - measured / self.surface_tension(T)))

    def critical_exponents(
        self, distance: ArrayLike, *, errors: Errors = "raise"
    ) -> analysis.Exponents:
        """Effective exponents at a relative `distance` from Tc, or for delta from rhoc."""
        self._pure  # noqa: B018 - refuses a mixture
        return analysis.exponents(self, distance, errors)

    def shares(
        self, T: ArrayLike, rho: ArrayLike, x: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> dict[str, analysis.Share]:
        """The part of p, cv and w^2 that the ideal gas and each term have, by name."""
        state = self.state(T=T, rho=rho, x=x, errors=errors)
        return analysis.shares(state, self.contributions(T, rho, x, errors=errors))

    def _one(self, binding: str, a: Any, b: Any, option: int, errors: str) -> list[float] | None:
        """The fast way, for plain numbers when all goes well."""
        if type(a) in NUMBERS and type(b) in NUMBERS and errors in ("raise", "nan"):
            return self._pure[binding].one(a, b, option)
        return None

    def _solve(self, binding: str, errors: Errors, option: int = 0, **given: Any) -> Outcome:
        outcome = self._pure[binding](option, **given)
        outcome.check(errors, self._explain_solver)
        return outcome

    def _explain_solver(self, status: Status, point: Point) -> str:
        if "kappa0" in point and status in (Status.BAD_ARGUMENT, Status.UNSTABLE):
            false_phase = "the model has a false phase inside the dome, so there is no interface"
            return "kappa0 must be below 1" if status is Status.BAD_ARGUMENT else false_phase
        if status is Status.BAD_ARGUMENT:
            return f"{list(point)[-1]} must be finite"
        if status is Status.UNSUPPORTED:
            return "its isotherms have no van der Waals loop"
        at_density = self._explain(status, point) if point.keys() == {"T", "rho"} else ""
        if status in (Status.NO_CRITICAL_POINT, Status.OUT_OF_RANGE):
            at_density = at_density or self._why_no_gas(point.get("T", _ROOM_TEMPERATURE))
        return at_density or self._pure.explain(status, point)

    def _why_no_gas(self, T: float) -> str:
        """A solver finds nothing in a model that has no values, and that is then the cause."""
        rho = 0.01 * self.max_density(T, errors="nan")
        if self.derivatives(T, rho, errors="nan").status != Status.UNDEFINED:
            return ""
        why = self._explain(Status.UNDEFINED, {"T": T, "rho": rho})
        return f"it has no value even at T = {T:.6g} K, rho = {rho:.4g} mol/m3: {why}"

    def _flash_of(self, rows: Any, status: Any, errors: Errors) -> Flash:
        T, _, p = rows[:3]
        vapor_fraction, vapor, liquid, count = rows[EQUILIBRIUM.index("vapor_fraction") :]
        if type(rows) is list:
            split, first = count == 2, [T, vapor, p]
            second = [T, liquid, p] if split else [np.nan] * 3
            fractions: Any = (vapor_fraction, 1 - vapor_fraction) if split else (1.0, 0.0)
        else:
            split, first = count == 2, (T, vapor, p)  # type: ignore[assignment]
            second = np.where(split, (T, liquid, p), np.nan)  # type: ignore[assignment]
            fraction = np.where(count == 1, 1.0, vapor_fraction)
            fractions = np.stack([fraction, 1 - fraction], axis=-1)
        rest = (self._ideal_gas, status, errors, self._pure.complete)
        return Flash((State(first, *rest), State(second, *rest)), fractions, errors, rows)

    @staticmethod
    def _with_composition(value: Any, fractions: ArrayLike, name: str) -> Any:
        """`value`, broadcast with the compositions of a pure fluid, which can only be [1]."""
        given, array = as_array(name, fractions), as_array("an argument", value)
        if given.shape[-1:] != (1,) or not np.allclose(given, 1, rtol=0, atol=1e-6):
            raise InputError(f"{name} of a pure fluid must be [1] or left out, not {fractions!r}")
        shapes = {"the other arguments": array.shape, name: given.shape[:-1]}
        return array + np.zeros(common_shape(shapes))
