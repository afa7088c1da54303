"""Reference values of real fluids, from CoolProp's multiparameter equations of state.

CoolProp is the ``reference`` extra. Results have the names and units of a loaded model's, and are
NaN wherever the reference equation has no value, such as below the triple point.
"""

from __future__ import annotations

import contextlib
import functools
import importlib.util
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import as_array, common_shape, unwrapped
from eosgen.common.progress import announced
from eosgen.errors import InputError, suggestion
from eosgen.spec import substances

__all__ = ["CriticalConstants", "ReferenceFluid", "ReferenceSaturation", "ReferenceState"]


class ReferenceState(NamedTuple):
    """Molar SI. h and s are zero for the ideal gas at 298.15 K and 1 bar."""

    T: Any
    p: Any
    rho: Any
    h: Any
    s: Any
    cv: Any
    cp: Any
    w: Any
    cv_ideal: Any
    surface_tension: Any
    """In N/m; only for a saturated phase."""


class ReferenceSaturation(NamedTuple):
    T: Any
    p: Any
    h_vap: Any
    surface_tension: Any
    liquid: ReferenceState
    vapor: ReferenceState


class CriticalConstants(NamedTuple):
    T: float
    p: float
    rho: float
    Z: float


def installed() -> bool:
    """Whether CoolProp is there. Asking does not import it."""
    return importlib.util.find_spec("CoolProp") is not None


def has(fluid: str) -> bool:
    """Whether there is a reference equation for this fluid."""
    return len(_candidates(fluid)) == 1


class ReferenceFluid:
    """One fluid's reference equation, by any name, synonym, formula or CAS number."""

    def __init__(self, fluid: str) -> None:
        found = _candidates(fluid)
        if not found:
            near = suggestion(fluid, _known().values())
            raise InputError(f"CoolProp has no reference equation for {fluid!r}.{near}")
        if len(found) > 1:
            raise InputError(f"{fluid!r} could mean any of {', '.join(found)}; give one name")
        self.name = found[0]
        """CoolProp's name for it."""
        backend = self._backend()
        self.molar_mass: float = backend.molar_mass()
        """In kg/mol."""
        self.T_triple: float = max(backend.Ttriple(), backend.Tmin())
        """The triple point, or the equation's lowest temperature if that is higher."""
        self._origin = self._ideal_gas_h_and_s(298.15, 1e5)

    def __repr__(self) -> str:
        return f"ReferenceFluid({self.name!r})"

    def critical_point(self) -> CriticalConstants:
        backend = self._backend()
        T, p, rho = backend.T_critical(), backend.p_critical(), backend.rhomolar_critical()
        return CriticalConstants(T, p, rho, p / (rho * backend.gas_constant() * T))

    def saturation(
        self, T: ArrayLike | None = None, *, p: ArrayLike | None = None
    ) -> ReferenceSaturation:
        """Both saturated phases, from T in K or p in Pa."""
        if (T is None) == (p is None):
            raise InputError("give either T or p")
        liquid, vapor = (
            self._states("QT", quality, as_array("T", T))
            if T is not None
            else self._states("PQ", as_array("p", p), quality)  # type: ignore[arg-type]
            for quality in (0.0, 1.0)
        )
        h_vap = vapor.h - liquid.h
        return ReferenceSaturation(liquid.T, liquid.p, h_vap, liquid.surface_tension, liquid, vapor)

    def state(
        self, T: ArrayLike, *, rho: ArrayLike | None = None, p: ArrayLike | None = None
    ) -> ReferenceState:
        """The equilibrium state at T and either rho in mol/m3 or p in Pa."""
        if rho is not None and p is None:
            return self._states("DmolarT", as_array("rho", rho), as_array("T", T))
        if p is not None and rho is None:
            return self._states("PT", as_array("p", p), as_array("T", T))
        raise InputError("give either rho or p")

    def _backend(self) -> Any:
        """A new one for each call: it is mutable, so threads could not share it."""
        return _coolprop().AbstractState("HEOS", self.name)

    def _ideal_gas_h_and_s(self, T: float, p: float) -> tuple[float, float]:
        backend = self._backend()
        R = backend.gas_constant()
        backend.specify_phase(_coolprop().iphase_gas)
        backend.update(_coolprop().DmolarT_INPUTS, p / (R * T), T)
        energy = backend.tau() * backend.dalpha0_dTau()
        return R * T * (1 + energy), R * (energy - backend.alpha0())

    def _states(self, inputs: str, first: ArrayLike, second: ArrayLike) -> ReferenceState:
        backend, pair = self._backend(), getattr(_coolprop(), f"{inputs}_INPUTS")
        readers = (
            backend.T,
            backend.p,
            backend.rhomolar,
            lambda: backend.hmolar() - self._origin[0],
            lambda: backend.smolar() - self._origin[1],
            backend.cvmolar,
            backend.cpmolar,
            backend.speed_sound,
            lambda: backend.cp0molar() - backend.gas_constant(),
            backend.surface_tension,
        )
        shape = common_shape({"one argument": np.shape(first), "the other": np.shape(second)})
        a, b = np.broadcast_to(first, shape), np.broadcast_to(second, shape)
        values = np.full((len(readers), *a.shape), np.nan)
        for index in np.ndindex(a.shape):
            try:
                backend.update(pair, float(a[index]), float(b[index]))
            except ValueError:
                continue
            if backend.T() >= self.T_triple * (1 - 1e-9):
                for row, read in enumerate(readers):
                    with contextlib.suppress(ValueError):
                        values[(row, *index)] = read()
        return ReferenceState(*(unwrapped(values[row, ...]) for row in range(len(readers))))


@functools.cache
def _coolprop() -> Any:
    try:
        with announced("loading CoolProp"):
            from CoolProp import CoolProp
    except ImportError:
        raise InputError(
            "reference values come from CoolProp, which is not installed; "
            "pip install 'eosgen[reference]' adds it"
        ) from None
    return CoolProp


@functools.cache
def _known() -> dict[str, str]:
    """CoolProp's fluids, by folded CAS number and folded name."""
    library = _coolprop()
    names = library.get_global_param_string("FluidsList").split(",")
    keys = ((name, library.get_fluid_param_string(name, "CAS")) for name in names)
    return {substances.folded(key): name for name, cas in keys for key in (name, cas)}


def _candidates(fluid: str) -> list[str]:
    known, found = _known(), substances.find(fluid)
    if len(found) > 1:
        return [substance.name for substance in found]
    key = substances.folded(found[0].cas if found else fluid)
    return [known[key]] if key in known else []
