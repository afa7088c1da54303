"""Reference values of real fluids, from the equations of the model `multiparameter`.

Results have the names and units of a loaded model's, and are NaN wherever the reference equation
has no value, such as below the triple point.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import unwrapped
from eosgen.errors import InputError
from eosgen.fluids.validity import is_solid
from eosgen.reference.equations import find, load_unbounded
from eosgen.results.state import State, unchecked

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

    def as_dict(self) -> dict[str, Any]:
        return self._asdict()


class ReferenceSaturation(NamedTuple):
    T: Any
    p: Any
    h_vap: Any
    surface_tension: Any
    liquid: ReferenceState
    vapor: ReferenceState

    def as_dict(self) -> dict[str, Any]:
        return {**self._asdict(), "liquid": self.liquid.as_dict(), "vapor": self.vapor.as_dict()}


class CriticalConstants(NamedTuple):
    T: float
    p: float
    rho: float
    Z: float

    def as_dict(self) -> dict[str, Any]:
        return self._asdict()


def installed() -> bool:
    """Always true, as the equations are bundled."""
    return True


def has(fluid: str) -> bool:
    """Whether there is a reference equation for this fluid."""
    try:
        find(fluid)
    except InputError:
        return False
    return True


class ReferenceFluid:
    """One fluid's reference equation, by any name, synonym, formula or CAS number."""

    def __init__(self, fluid: str) -> None:
        record = find(fluid)
        self.name = record.aliases[0]
        """CoolProp's name for it."""
        self.reference = record.reference
        """The paper that the equation is from."""
        self._eos, self._curves = load_unbounded(record), record.curves
        self._saturated = load_unbounded(record, glide=True) if record.curves.dew else self._eos
        self.molar_mass: float = self._eos.ideal_gas[0].molar_mass or np.nan
        """In kg/mol."""
        self.T_triple: float = record.parameters["T_min"]
        """The triple point, or the equation's lowest temperature if that is higher."""
        self.T_max: float = record.parameters["T_max"]
        self.p_max: float = record.parameters["p_max"]
        gas = self._eos.state(298.15, rho=1e-12 / (self._eos.gas_constant * 298.15))
        self._origin = gas.h, gas.s + self._eos.gas_constant * np.log(gas.p / 1e5)

    def __repr__(self) -> str:
        return f"ReferenceFluid({self.name!r})"

    def critical_point(self) -> CriticalConstants:
        point = self._eos.critical_point()
        return CriticalConstants(*map(float, (point.T, point.p, point.rho, point.Z)))

    def saturation(
        self, T: ArrayLike | None = None, *, p: ArrayLike | None = None
    ) -> ReferenceSaturation:
        """Both saturated phases, from T in K or p in Pa."""
        found = self._saturated.saturation(T, p, errors="nan")
        curve = self._curves.surface_tension
        liquid, vapor = (
            self._kept(self._values(phase), surface_tension=curve(phase.T) if curve else np.nan)
            for phase in (found.liquid, found.vapor)
        )
        h_vap = vapor.h - liquid.h
        return ReferenceSaturation(liquid.T, liquid.p, h_vap, liquid.surface_tension, liquid, vapor)

    def state(
        self, T: ArrayLike, *, rho: ArrayLike | None = None, p: ArrayLike | None = None
    ) -> ReferenceState:
        """The equilibrium state at T and either rho in mol/m3 or p in Pa. Two phases have no cp,
        and their cv and w are those of equilibrium."""
        if (rho is None) == (p is None):
            raise InputError("give either rho or p")
        if rho is None:
            found = self._values(self._eos.state(T, p=p, errors="nan"))
            solid = is_solid(self._curves, found["T"], found["p"])
            return self._kept({k: np.where(solid, np.nan, v) for k, v in found.items()})
        both = self._eos.flash(T=T, rho=rho, errors="nan")
        found = self._values(both.phases[0])
        found |= {name: getattr(both, name) for name in ("rho", "h", "s", "cv", "w")}
        return self._kept({**found, "cp": np.where(both.n_phases == 1, found["cp"], np.nan)})

    def _values(self, state: State) -> dict[str, Any]:
        state = unchecked(state)
        found = {name: getattr(state, name) for name in ReferenceState._fields[:-2]}
        return {**found, "cv_ideal": state.cv - state.residual.cv}

    def _kept(self, values: dict[str, Any], surface_tension: Any = np.nan) -> ReferenceState:
        values |= {"h": values["h"] - self._origin[0], "s": values["s"] - self._origin[1]}
        valid = values["T"] >= self.T_triple * (1 - 1e-9)
        values["surface_tension"] = surface_tension
        return ReferenceState(
            **{k: unwrapped(np.where(valid, v, np.nan)) for k, v in values.items()}
        )
