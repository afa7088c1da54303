"""Cubic plus association: Kontogeorgis et al., Ind. Eng. Chem. Res. 35 (1996) 4310, and Fluid Phase
Equilib. 158-160 (1999) 201."""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import expm1

from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import Named, Sum
from eosgen.spec.language.symbols import NOT_NEGATIVE, ComponentParameter, T, i, j, rho, x
from eosgen.spec.terms import bonds
from eosgen.spec.terms.association import donor_acceptor
from eosgen.spec.terms.bonds import epsilon_k_ab, na, nb
from eosgen.spec.terms.cubic import mixed_attraction, redlich_kwong
from eosgen.spec.terms.hard_spheres import CARNAHAN_STARLING

a0 = ComponentParameter("a0", unit="Pa m^6/mol^2", positive=True, description="attraction at Tc")
b = ComponentParameter("b", unit="m^3/mol", positive=True, description="covolume")
c1 = ComponentParameter("c1", description="slope of the attraction's root in sqrt(T/Tc)")
beta = ComponentParameter("beta", 0, bounds=NOT_NEGATIVE, description="association volume")
epsilon_k_ab_ij = bonds.energy_parameter("arithmetic")
beta_ij = bonds.pair_parameter(beta, "volume of a bond from A on i to B on j; 0 takes the rule")

_RADIAL = {"KG": lambda eta: 1 / (1 - sp.Rational(19, 10) * eta), "CS": CARNAHAN_STARLING.contact}


def declare(radial: str = "KG") -> Model:
    """CPA with the combining rule CR-1. Parameters belong to one `radial` distribution function."""
    a = mixed_attraction(sp.sqrt(a0[i]), c1[i])
    covolume = Named("b_mix", Sum(x[i] * b[i], i))
    packing = Named("b_rho", covolume * rho)

    g = Named("g", _RADIAL[radial](packing / 4))
    mean_energy = (epsilon_k_ab[i] + epsilon_k_ab[j]) / 2
    energy = bonds.of_pair("bond_energy", epsilon_k_ab_ij, mean_energy, epsilon_k_ab[i])
    volume = bonds.of_pair("bond_volume", beta_ij, bonds.geometric_mean(beta), beta[i])
    affinity = Named("affinity", (b[i] + b[j]) / 2 * volume * expm1(energy / T))
    sites = donor_acceptor(na[i], nb[i], Named("rho_Delta", rho * g * affinity))
    sites = sites.only_if(Sum(na[i] * nb[j] * volume, i, j) > 0)
    return Model(
        "cpa",
        description=f"The SRK cubic plus association, with the {radial} radial distribution "
        "function. Kontogeorgis et al., Ind. Eng. Chem. Res. 35 (1996) 4310 and Fluid Phase "
        "Equilib. 158-160 (1999) 201.",
        terms={**redlich_kwong(a, covolume, packing), "association": sites.helmholtz},
        max_density=1 / covolume,
        outputs={"XA": sites.unbonded["A"], "XB": sites.unbonded["B"]},
        requires=[bonds.need_sites(beta)],
    )
