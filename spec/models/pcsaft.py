"""PC-SAFT: Gross and Sadowski, Ind. Eng. Chem. Res. 40 (2001) 1244 and 41 (2002) 5510."""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import expm1

from eosgen.spec.language.constants import PER_CUBIC_ANGSTROM
from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import Named, Rewrite, Sum
from eosgen.spec.language.symbols import NOT_NEGATIVE, ComponentParameter, T, i, j, rho, x
from eosgen.spec.models.pcsaft_constants import CONSTANTS
from eosgen.spec.terms.association import Association, donor_acceptor
from eosgen.spec.terms.bonds import (
    energy_parameter,
    epsilon_k_ab,
    na,
    nb,
    need_sites,
    of_pair,
    pair_parameter,
)
from eosgen.spec.terms.hard_spheres import CARNAHAN_STARLING, HardSphereMixture, HardSpheres
from eosgen.spec.terms.polynomials import horner
from eosgen.spec.terms.segments import epsilon_k, k_ij, m, sigma

__all__ = ["declare"]

kappa_ab = ComponentParameter("kappa_ab", 0, bounds=NOT_NEGATIVE, description="association volume")
epsilon_k_ab_ij = energy_parameter("arithmetic")
kappa_ab_ij = pair_parameter(kappa_ab, "volume of that bond; 0 takes the geometric mean")


def declare(constants: str = "published", hard_spheres: HardSpheres = CARNAHAN_STARLING) -> Model:
    """PC-SAFT, with the universal constants as "published" or in their "long" form."""
    d = Named("d", sigma[i] * (1 - sp.Rational(12, 100) * sp.exp(-3 * epsilon_k[i] / T)))
    spheres = HardSphereMixture(m[i], d, PER_CUBIC_ANGSTROM, hard_spheres)
    bonds = _association(spheres)
    return Model(
        "pcsaft",
        description="Perturbed-chain SAFT with association. Gross and Sadowski, "
        "Ind. Eng. Chem. Res. 40 (2001) 1244 and 41 (2002) 5510.",
        terms={
            "hard_sphere": spheres.helmholtz,
            "chain": spheres.chain,
            "dispersion": _dispersion(spheres, constants),
            "association": bonds.helmholtz,
        },
        max_density=spheres.max_density,
        outputs={"eta": spheres.eta, "XA": bonds.unbonded["A"], "XB": bonds.unbonded["B"]},
        requires=[need_sites(kappa_ab)],
        mixtures=spheres.mixes,
    )


def _dispersion(spheres: HardSphereMixture, constants: str) -> sp.Expr:
    eta, M = spheres.eta, spheres.segments
    w1 = Named("w1", (M - 1) / M)
    w2 = Named("w2", w1 * (M - 2) / M)
    I1, I2 = (
        Named(name, horner([c0 + w1 * c1 + w2 * c2 for c0, c1, c2 in rows], eta))
        for name, rows in zip(("I1", "I2"), CONSTANTS[constants], strict=True)
    )
    sphere_part = eta * (8 - 2 * eta) / (1 - eta) ** 4
    chain_part = eta * horner([20, -27, 12, -2], eta) / ((1 - eta) * (2 - eta)) ** 2
    C1 = Named("C1", 1 / (1 + M * sphere_part + (1 - M) * chain_part))

    epsilon_ij = Named("epsilon", (1 - k_ij[i, j]) * sp.sqrt(epsilon_k[i] * epsilon_k[j]))
    weight = Named("weight", m[i] * m[j] * ((sigma[i] + sigma[j]) / 2) ** 3)
    S1, S2 = (Named(f"S{p}", Sum(x[i] * x[j] * weight * epsilon_ij**p, i, j)) for p in (1, 2))
    first = Named("first_order", -2 * sp.pi * PER_CUBIC_ANGSTROM * S1 / T)
    second = Named("second_order", -sp.pi * PER_CUBIC_ANGSTROM * M * S2 / T**2)
    return rho * (first * I1 + second * Named("C1_I2", C1 * I2))


def _association(spheres: HardSphereMixture) -> Association:
    """Wolbach and Sandler's combining rules, unless a pair has values of its own."""
    product = kappa_ab[i] * kappa_ab[j]
    kappa = sp.Piecewise(
        (kappa_ab_ij[i, j], kappa_ab_ij[i, j] > 0), (sp.sqrt(product), product > 0), (0, True)
    )
    cross_volume = (sigma[i] * sigma[j]) ** sp.Rational(3, 2) * Named("kappa", kappa)
    mean_energy = (epsilon_k_ab[i] + epsilon_k_ab[j]) / 2
    volume = Named("bond_volume", Rewrite(cross_volume, sigma[i] ** 3 * kappa_ab[i], pure=True))
    energy = of_pair("bond_energy", epsilon_k_ab_ij, mean_energy, epsilon_k_ab[i])
    affinity = Named("affinity", PER_CUBIC_ANGSTROM * volume * expm1(energy / T))
    strength = Named("rho_Delta", rho * spheres.contact * affinity)
    bonding = Sum(na[i] * nb[j] * volume, i, j) > 0
    return donor_acceptor(na[i], nb[i], strength).only_if(bonding)
