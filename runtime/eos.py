"""The loaded model, as users see it. It checks their arguments, and leaves the work to others."""

from __future__ import annotations

import functools
import textwrap
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Errors, Row, Values, as_array, unwrapped
from eosgen.errors import InputError
from eosgen.fluids import ideal_gas
from eosgen.fluids.ideal_gas import Given, IdealGas, overlay
from eosgen.fluids.validity import Limits
from eosgen.results.derivatives import Derivatives, by_part, collect
from eosgen.results.diagrams import Diagram
from eosgen.results.equilibria import Flash, Saturation, Spinodal, ThreePhases
from eosgen.results.one_phase import Excess, Fugacity, PartialMolar, Stability
from eosgen.results.state import State
from eosgen.solvers import analysis, blends
from eosgen.solvers.arguments import (
    MAX_PHASES,
    PURE_PAIRS,
    Arguments,
    Phase,
    either,
    given,
    pair_option,
    phase_option,
    whole_number,
)
from eosgen.solvers.loaded import LoadedModel
from eosgen.solvers.mixture import MixtureSolvers
from eosgen.solvers.pure import PureSolvers

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

MAX_ORDER = 12

_NO_REGION = (
    "there is no two-phase region at %s: "
    "neither component boils there, and no critical line passes through it"
)


def internals(eos: EquationOfState) -> LoadedModel:
    """What eosgen's own tools need beyond the public methods."""
    return eos._loaded


def equation_alone(eos: EquationOfState) -> EquationOfState:
    """As its C is: without the curves that were published beside it."""
    loaded = eos._loaded
    if not any(loaded.curves):
        return eos
    return EquationOfState(loaded.changed(origin=loaded.origin.without_curves()))


class EquationOfState:
    """A model with one set of parameters, from `eosgen.load`.

    Every argument broadcasts as in NumPy, and a composition is the last axis. Scalars give floats.
    No method needs a guess, and no result depends on earlier calls or on its neighbours. The object
    is immutable, thread-safe and picklable.
    """

    def __init__(self, loaded: LoadedModel) -> None:
        self._loaded = loaded
        if loaded.reference_state:
            self._pure = PureSolvers(loaded)  # at once, as that state may not exist

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._loaded,)

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a loaded model is immutable; use replace({name}=...) instead")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return repr(self._loaded)

    def _repr_markdown_(self) -> str:
        """In a notebook: the parameters as they print, and then the equations."""
        return f"{textwrap.indent(repr(self), ' ' * 4)}\n\n{self.model._repr_latex_()}"

    # ---- What was loaded

    @property
    def name(self) -> str:
        return self._loaded.manifest.name

    @property
    def model(self) -> Model:
        """The declaration."""
        return self._loaded.code.model

    @property
    def parameters(self) -> Mapping[str, Any]:
        """Floats in their declared units; for a mixture, tuples by component or by pair."""
        return MappingProxyType(self._loaded.values)

    @property
    def options(self) -> Mapping[str, Any]:
        return MappingProxyType(self._loaded.code.options)

    @property
    def n_components(self) -> int:
        return self._loaded.components

    @property
    def fluids(self) -> tuple[str, ...]:
        """The fluids' names; empty if it was loaded from numbers alone."""
        return tuple(record.name for record in self._loaded.origin.fluids)

    @property
    def ideal_gas(self) -> tuple[IdealGas, ...]:
        """Each component's heat capacity and molar mass, as far as they are known."""
        return self._loaded.gases

    @property
    def gas_constant(self) -> float:
        """The model's R, in J/(mol K)."""
        return self._loaded.gas_constant

    @property
    def validity(self) -> Limits:
        """The range outside which results come with a `ValidityWarning`."""
        return self._loaded.limits

    @property
    def lanes(self) -> int:
        """How many states one instruction works on: 1 on the scalar path."""
        return self._loaded.compiled.lanes

    def replace(self, /, ideal_gas: Given | Sequence[Given] = None, **changes: Any) -> Self:
        """The same model with some parameters, or the ideal gas, changed. Only a table of a new
        length needs compiling."""
        old = self._loaded
        origin = old.origin._replace(overridden=old.origin.overridden.union(changes))
        values, gases = {**old.values, **changes}, overlay(ideal_gas, old.gases)
        return type(self)(old.changed(values=values, origin=origin, gases=gases))

    def portable(self) -> Self:
        """The same model on the scalar path, which other compilers and CPUs take."""
        return type(self)(self._loaded.changed(lanes=1))

    def explain(self, status: int) -> str:
        """A sentence on one entry of a result's ``.status``."""
        return self._loaded.compiled.message(int(status))

    # ---- The Helmholtz energy itself

    def derivatives(
        self,
        T: ArrayLike,
        rho: ArrayLike,
        x: ArrayLike | None = None,
        order: int = 2,
        *,
        errors: Errors = "raise",
    ) -> Derivatives:
        """Every ``Arxy`` with x + y <= `order`, at T in K and rho in mol/m3."""
        fast, names = self._second_order
        if fast and order == 2 and x is None and errors == "raise" and (values := fast(T, rho)):
            result = Derivatives()
            result.__dict__ = dict(zip(names, values))  # noqa: B905
            return result
        order = whole_number("order", order, 0, MAX_ORDER)
        request = None if order == 2 else ("derivatives", order)
        return collect(*self._loaded.evaluate(request, T, rho, x, errors), errors)

    def contributions(
        self,
        T: ArrayLike,
        rho: ArrayLike,
        x: ArrayLike | None = None,
        order: int = 2,
        *,
        errors: Errors = "raise",
    ) -> dict[str, Derivatives]:
        """The derivatives of each term, by its name."""
        request = ("contributions", whole_number("order", order, 0, MAX_ORDER))
        found = self._loaded.evaluate(request, T, rho, x, errors)
        return by_part(self._loaded.manifest.terms, *found, errors)

    def outputs(
        self,
        T: ArrayLike,
        rho: ArrayLike,
        x: ArrayLike | None = None,
        order: int | None = None,
        *,
        errors: Errors = "raise",
    ) -> dict[str, Any]:
        """The declaration's named outputs. Those that have an index gain a last axis.

        With an `order`, each is a `Derivatives`, scaled as alphar's are: ``.Ar00`` is its value.
        """
        if not (names := self._loaded.manifest.outputs):
            return {}
        request = ("outputs", 0 if order is None else whole_number("order", order, 0, MAX_ORDER))
        parts = by_part(names, *self._loaded.evaluate(request, T, rho, x, errors), errors)
        return {name: part.Ar00 if order is None else part for name, part in parts.items()}

    def virial(
        self, T: ArrayLike, n: int = 2, x: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> Values:
        """The n-th virial coefficient, in (m3/mol)^(n - 1)."""
        return analysis.virial(self._loaded, T, whole_number("n", n, 2, MAX_ORDER), x, errors)

    def max_density(
        self, T: ArrayLike, x: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> Values:
        """The density, in mol/m3, below which the model is defined."""
        outcome = self._loaded.compiled.max_density(T=T, x=x)
        outcome.check(errors)
        return unwrapped(outcome.values[0, ...])

    # ---- One phase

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
        the density of least Gibbs energy. A mixture may be one that would split.
        """
        found = self._solvers.state(T, rho, p, x, phase_option(T, rho, p, phase), errors)
        return self._loaded.in_range(found)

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
        found = self._solvers.partials(T, rho, p, x, phase_option(T, rho, p, phase), errors)
        self._loaded.check_range(T, p)
        return Fugacity(
            *(found[k] for k in ("ln_phi", "ln_phi_t", "ln_phi_p", "ln_phi_n", "status"))
        )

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
        found = self._solvers.partials(T, rho, p, x, phase_option(T, rho, p, phase), errors)
        self._loaded.check_range(T, p)
        return PartialMolar(*(found[k] for k in ("v", "h_res", "s_res", "g_res", "status")))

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
        return self._solvers.excess(T, p, x, phase_option(T, None, p, phase), errors)

    def stability(
        self, T: ArrayLike, p: ArrayLike, x: ArrayLike, *, errors: Errors = "raise"
    ) -> Stability:
        """Whether a phase would split, by the tangent-plane test."""
        return self._solvers.stability(T, p, x, errors)

    def shares(
        self, T: ArrayLike, rho: ArrayLike, x: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> dict[str, analysis.Share]:
        """The part of p, cv and w^2 that the ideal gas and each term have, by name."""
        state = self.state(T=T, rho=rho, x=x, errors=errors)
        terms = self.contributions(T, rho, x, errors=errors)
        return analysis.shares(state, terms, self._loaded.gas_constant)

    # ---- Equilibria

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
        vapor_fraction: ArrayLike | None = None,
        max_phases: int = 2,
        hint: Flash | None = None,
        vapour_fraction: ArrayLike | None = None,
    ) -> Flash:
        """The equilibrium of the feed `z` at (T, p), (T, rho), (p, h), (p, s) or (rho, u), or at T
        or p and a molar `vapor_fraction`. A pure fluid also takes (p, rho), (h, s), (rho, s),
        (rho, h) and (T, s).

        Args:
            max_phases: From 2 to 4. The flash fails where the equilibrium has more phases.
            metastable: Gives the best `max_phases` phases there instead.
            hint: A pure fluid's result nearby, which saves time and changes no answer.
        """
        if vapour_fraction is not None:
            if vapor_fraction is not None:
                raise InputError(
                    "vapor_fraction and vapour_fraction are one argument; give it once"
                )
            vapor_fraction = vapour_fraction
        named = given(T=T, p=p, rho=rho, u=u, h=h, s=s, vapor_fraction=vapor_fraction)
        pair, gases = pair_option(named), self._loaded.gases
        if caloric := not (u is None and h is None and s is None):
            ideal_gas.require(gases, "cp", f"a flash from {list(named)[1]}")
        most = whole_number("max_phases", max_phases, 2, MAX_PHASES)
        if not (hint is None or isinstance(hint, Flash)):
            raise InputError(f"hint must be the result of a flash, not {hint!r:.60}")
        if self.n_components == 1:
            result = self._pure.flash(z, named, pair, most, hint, errors)
        elif tuple(named) in PURE_PAIRS:
            raise InputError(f"a flash from ({', '.join(named)}) is for pure fluids")
        else:
            result = self._mixture.flash(z, named, pair, most, metastable, errors)
        if caloric:
            ideal_gas.check_range(gases, result.T)
        if self._loaded.is_blend and np.any(result.n_phases == 2):
            self._loaded.warn("the blend's two phases are given as one fluid's, with no glide")
            return result
        return self._loaded.in_range(result)

    def critical_point(
        self, x: ArrayLike | None = None, *, metastable: bool = False, errors: Errors = "raise"
    ) -> State:
        """The critical point. Of a mixture's several, the least dense one that is stable.

        A pure fluid's cp, compressibility and expansivity are infinite there.
        """
        return self._solvers.critical_point(x, metastable, errors)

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
        held = either(T, p, "a bubble point")
        return self._boundary({"x": x}, held, retrograde, metastable, errors)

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
        held = either(T, p, "a dew point")
        return self._boundary({"y": y}, held, retrograde, metastable, errors)

    def envelope(
        self,
        z: ArrayLike,
        *,
        p_min: float | None = None,
        p_max: float | None = None,
        whole: bool = False,
    ) -> Diagram:
        """The dew and bubble points of the feed `z`, which is x, with the new phase as y.

        `whole` adds the branches, such as cloud curves, that do not rise from low pressure.
        """
        limits = {"p_min": _limit("p_min", p_min), "p_max": _limit("p_max", p_max)}
        if p_min and p_max and p_min >= p_max:
            raise InputError(f"p_min must be below p_max, but they are {p_min} and {p_max} Pa")
        none = "the feed has no dew or bubble point at the lowest pressure"
        return self._mixture.diagram("whole_envelope" if whole else "envelope", none, **limits, z=z)

    # ---- A pure fluid

    def saturation(
        self, T: ArrayLike | None = None, p: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> Saturation:
        """The liquid and vapour that coexist at T in K or at p in Pa, below the critical point.

        For a blend that is fitted as one fluid, they are its bubble point and its dew point.
        """
        if (T is None) == (p is None):
            raise InputError("give either T or p")
        if (loaded := self._loaded).is_blend:
            return blends.saturation(loaded, self._pure, T, p, None, errors)
        return loaded.in_range(self._pure.saturation(T, p, errors))

    def spinodal(self, T: ArrayLike, *, errors: Errors = "raise") -> Spinodal:
        """Where the liquid and the vapour stop being metastable at T in K: dp/drho = 0."""
        return self._pure.spinodal(T, errors)

    def surface_tension(
        self, T: ArrayLike, kappa0: ArrayLike = 0.0, *, errors: Errors = "raise"
    ) -> Values:
        """In N/m at T in K, by square-gradient theory. It is proportional to 1 - `kappa0`."""
        return self._pure.surface_tension(T, kappa0, errors)

    def kappa0(self, T: ArrayLike, surface_tension: ArrayLike) -> Values:
        """The kappa0 that reproduces a measured surface tension in N/m, best one near 0.6 Tc."""
        measured = as_array("surface_tension", surface_tension)
        if not (np.isfinite(measured) & (measured > 0)).all():
            raise InputError(f"surface_tension must be positive, in N/m, not {measured}")
        return unwrapped(np.asarray(1 - measured / self.surface_tension(T)))

    def critical_exponents(
        self, distance: ArrayLike, *, errors: Errors = "raise"
    ) -> analysis.Exponents:
        """Effective exponents at a relative `distance` from Tc, or for delta from rhoc."""
        return analysis.exponents(self._loaded, self._pure, distance, errors)

    # ---- A binary

    def three_phase_point(
        self, T: ArrayLike | None = None, p: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> ThreePhases:
        """The vapour and the two liquids that coexist at either T or p."""
        what = "a three-phase point"
        return self._binary(what).three_phase_point(either(T, p, what), errors)

    def azeotrope(
        self,
        T: ArrayLike | None = None,
        p: ArrayLike | None = None,
        *,
        metastable: bool = False,
        errors: Errors = "raise",
    ) -> Saturation:
        """The liquid and vapour of one composition at either T or p.

        With `metastable`, the liquid may be one that would split.
        """
        what = "an azeotrope"
        return self._binary(what).azeotrope(either(T, p, what), metastable, errors)

    def isotherm(self, T: float, *, p_max: float | None = None) -> Diagram:
        """The phases x and y that coexist at T, x being the liquid: the p-x-y and p-rho curves."""
        none = _NO_REGION % ("{T:g} K" if p_max is None else "{T:g} K below {p_max:g} Pa")
        solvers = self._binary("an isotherm")
        return solvers.diagram("isotherm", none, T=T, p_max=_limit("p_max", p_max))

    def isobar(self, p: float) -> Diagram:
        """The phases x and y that coexist at p: the T-x-y curve."""
        return self._binary("an isobar").diagram("isobar", _NO_REGION % "{p:g} Pa", p=p)

    def critical_line(self, *, p_max: float | None = None) -> Diagram:
        """The critical lines that start at the components' critical points."""
        none = "neither component has a critical point below the pressure limit"
        solvers = self._binary("a critical line")
        return solvers.diagram("critical_line", none, p_max=_limit("p_max", p_max))

    # ---- The solvers, which are compiled and prepared on first use

    @functools.cached_property
    def _second_order(self) -> tuple[Callable[..., Row | None] | None, tuple[str, ...]]:
        """The fast way to a pure fluid's derivatives, and their names."""
        kernel = self._loaded.compiled.kernel()
        return kernel.routine.one if self.n_components == 1 else None, tuple(kernel.ranks)

    @functools.cached_property
    def _solvers(self) -> PureSolvers | MixtureSolvers:
        return self._pure if self.n_components == 1 else self._mixture

    @functools.cached_property
    def _pure(self) -> PureSolvers:
        if self.n_components > 1:
            raise InputError(
                f"this is for a pure fluid, and there are {self.n_components} components; "
                "a mixture has bubble_point, dew_point and flash"
            )
        return PureSolvers(self._loaded)

    @functools.cached_property
    def _mixture(self) -> MixtureSolvers:
        if self.n_components == 1:
            raise InputError("this is for mixtures, and one fluid is loaded")
        return MixtureSolvers(self._loaded)

    def _boundary(
        self, feed: Arguments, held: Arguments, retrograde: bool, metastable: bool, errors: Errors
    ) -> Saturation:
        if self._loaded.is_blend:
            T, p = map(self._pure.with_feed(feed, held).get, "Tp")
            side = "liquid" if "x" in feed else "vapor"
            return blends.saturation(self._loaded, self._pure, T, p, side, errors)
        found = self._solvers.boundary(feed, held, retrograde, metastable, errors)
        return self._loaded.in_range(found)

    def _binary(self, what: str) -> MixtureSolvers:
        if self.n_components != 2:
            raise InputError(f"{what} needs two components, not {self.n_components}")
        return self._mixture


def _limit(name: str, p: float | None) -> float:
    """Zero leaves a limit to the solver."""
    if p is not None and not (as_array(name, p).ndim == 0 and 0 < p < np.inf):
        raise InputError(f"{name} must be one positive and finite pressure, not {p!r}")
    return p or 0.0
