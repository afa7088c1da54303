"""What the methods of one phase of a mixture return. Components are on the last axes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Fugacity:
    """The logarithms of the fugacity coefficients, and their derivatives."""

    ln_phi: Any
    d_dT: Any
    """In 1/K, at constant p."""
    d_dp: Any
    """In 1/Pa, at constant T."""
    d_dn: Any
    """``[..., i, j]`` is n d(ln phi_i)/dn_j at constant T and p."""
    status: Any


@dataclass(frozen=True)
class PartialMolar:
    """The residual ones are less the ideal gas's at the same T, p and composition."""

    v: Any
    """In m3/mol."""
    h_residual: Any
    s_residual: Any
    g_residual: Any
    status: Any


@dataclass(frozen=True)
class Excess:
    """A phase less the ideal solution of its pure components at the same T and p."""

    h: Any
    s: Any
    g: Any
    v: Any
    """In m3/mol."""
    ln_gamma: Any
    """The logarithms of the activity coefficients."""
    status: Any


@dataclass(frozen=True)
class Stability:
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
