"""What the methods of one phase of a mixture return. Components are on the last axes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from eosgen.common.quantities import UNITS
from eosgen.results.display import Displayed


class _Fields(Displayed):
    _units: ClassVar[Mapping[str, str]] = {
        **UNITS,
        **{f"{name}_residual": UNITS[name] for name in "hsg"},
        "v": "m3/mol",
        "d_dT": "1/K",
        "d_dp": "1/Pa",
        "trial_rho": UNITS["rho"],
    }

    def _shown(self) -> Mapping[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "status"}


@dataclass(frozen=True, eq=False, repr=False)
class Fugacity(_Fields):
    """The logarithms of the fugacity coefficients, and their derivatives."""

    ln_phi: Any
    d_dT: Any
    """In 1/K, at constant p."""
    d_dp: Any
    """In 1/Pa, at constant T."""
    d_dn: Any
    """``[..., i, j]`` is n d(ln phi_i)/dn_j at constant T and p."""
    status: Any


@dataclass(frozen=True, eq=False, repr=False)
class PartialMolar(_Fields):
    """The residual ones are less the ideal gas's at the same T, p and composition."""

    v: Any
    """In m3/mol."""
    h_residual: Any
    s_residual: Any
    g_residual: Any
    status: Any


@dataclass(frozen=True, eq=False, repr=False)
class Excess(_Fields):
    """A phase less the ideal solution of its pure components at the same T and p."""

    h: Any
    s: Any
    g: Any
    v: Any
    """In m3/mol."""
    ln_gamma: Any
    """The logarithms of the activity coefficients."""
    status: Any


@dataclass(frozen=True, eq=False, repr=False)
class Stability(_Fields):
    """The outcome of a tangent-plane test."""

    distance: Any
    """The least tangent-plane distance over RT: negative, or 0 where the feed is stable."""
    trial_rho: Any
    trial: Any
    """The mole fractions of the phase with that distance."""
    status: Any

    @property
    def stable(self) -> Any:
        """False also where the test failed."""
        return self.distance >= 0

    def _shown(self) -> Mapping[str, Any]:
        return {"stable": self.stable, **super()._shown()}
