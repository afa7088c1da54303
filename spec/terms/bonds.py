"""The parameters of association between sites A and B, and how a pair gets its own."""

from __future__ import annotations

import sympy as sp

from eosgen.spec.language.model import Requirement
from eosgen.spec.language.nodes import Expression, Named, Rewrite
from eosgen.spec.language.symbols import NOT_NEGATIVE, ComponentParameter, PairParameter, i, j

na = ComponentParameter("na", 0, bounds=NOT_NEGATIVE, description="number of sites A")
nb = ComponentParameter("nb", 0, bounds=NOT_NEGATIVE, description="number of sites B")
epsilon_k_ab = ComponentParameter(
    "epsilon_k_ab", 0, unit="K", bounds=NOT_NEGATIVE, description="association energy over k"
)


def pair_parameter(own: ComponentParameter, description: str) -> PairParameter:
    """What replaces the combining rule of `own`, for site A on i with site B on j."""
    pair: PairParameter = PairParameter(
        f"{own.name}_ij",
        symmetric=False,
        unit=own.unit,
        bounds=NOT_NEGATIVE,
        description=description,
    )
    return pair


def energy_parameter(mean: str) -> PairParameter:
    description = f"energy over k of a bond from A on i to B on j; 0 takes the {mean} mean"
    return pair_parameter(epsilon_k_ab, description)


def of_pair(name: str, given: PairParameter, rule: sp.Expr, own: sp.Expr) -> sp.Expr:
    """The pair's `given` value if it has one, and else the `rule`, which is `own` for one fluid."""
    cross = sp.Piecewise((given[i, j], given[i, j] > 0), (rule, True))
    return Named(name, Rewrite(cross, own, pure=True))


def geometric_mean(own: ComponentParameter) -> sp.Expr:
    """With a finite slope in one component's value where the other's is zero."""
    product = own[i] * own[j]
    return sp.Piecewise((sp.sqrt(product), product > 0), (0, True))


def need_sites(size: ComponentParameter) -> Requirement:
    """Refuses a bond, of this volume or range, that would be ignored for want of sites."""
    return Requirement(
        (na[i] + nb[i] > 0) | sp.Eq(size[i] * epsilon_k_ab[i], 0),
        f"{size.name} and epsilon_k_ab need sites: give na and nb (1 and 1 for scheme 2B)",
    )


def bonding_volume(sigma: Expression, rd: Expression, rc: Expression) -> sp.Expr:
    """kappa_ab for sites at `rd` from a segment's centre with range `rc`, all in angstrom."""
    logarithmic = sp.log((rc + 2 * rd) / sigma) * (6 * rc**3 + 18 * rc**2 * rd - 24 * rd**3)
    polynomial = (rc + 2 * rd - sigma) * (
        22 * rd**2 - 5 * rc * rd - 7 * rd * sigma - 8 * rc**2 + rc * sigma + sigma**2
    )
    return 4 * sp.pi * sigma**2 / (72 * rd**2) * (logarithmic + polynomial)
