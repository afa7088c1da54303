"""What the methods of one phase return. Components are on the last axes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from eosgen.common.arrays import Floats, Values
from eosgen.common.quantities import UNITS
from eosgen.common.status import Statuses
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

    ln_phi: Floats
    d_dT: Floats
    """In 1/K, at constant p."""
    d_dp: Floats
    """In 1/Pa, at constant T."""
    d_dn: Floats
    """``[..., i, j]`` is n d(ln phi_i)/dn_j at constant T and p."""
    status: Statuses


@dataclass(frozen=True, eq=False, repr=False)
class PartialMolar(_Fields):
    """The residual ones are less the ideal gas's at the same T, p and composition."""

    v: Floats
    """In m3/mol."""
    h_residual: Floats
    s_residual: Floats
    g_residual: Floats
    status: Statuses


@dataclass(frozen=True, eq=False, repr=False)
class Excess(_Fields):
    """A phase less the ideal solution of its pure components at the same T and p."""

    h: Values
    s: Values
    g: Values
    v: Values
    """In m3/mol."""
    ln_gamma: Floats
    """The logarithms of the activity coefficients."""
    status: Statuses


@dataclass(frozen=True, eq=False, repr=False)
class Stability(_Fields):
    """The outcome of a tangent-plane test."""

    distance: Values
    """The least tangent-plane distance over RT: negative, or 0 where the feed is stable."""
    trial_rho: Values
    trial: Floats
    """The mole fractions of the phase with that distance."""
    status: Statuses

    @property
    def stable(self) -> bool | NDArray[np.bool_]:
        """False also where the test failed."""
        return self.distance >= 0

    def _shown(self) -> Mapping[str, Any]:
        return {"stable": self.stable, **super()._shown()}
