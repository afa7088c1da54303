"""Huang and Radosz's SAFT, Ind. Eng. Chem. Res. 29 (1990) 2284, with one site A and one site B.

The mixing rules are those of Kiselev and Ely, J. Phys. Chem. C 111 (2007) 15969.
"""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import expm1

from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import At, Named, Rewrite, Sum
from eosgen.spec.language.symbols import (
    NOT_NEGATIVE,
    ComponentParameter,
    PairParameter,
    T,
    i,
    j,
    rho,
    x,
)
from eosgen.spec.terms.association import Association, donor_acceptor
from eosgen.spec.terms.hard_spheres import CARNAHAN_STARLING, HardSphereMixture, HardSpheres
from eosgen.spec.terms.polynomials import horner

__all__ = ["declare"]

m = ComponentParameter("m", positive=True, description="segments per molecule")
v00 = ComponentParameter(
    "v00", unit="cm^3/mol", positive=True, description="close-packed volume of the segments"
)
u0_k = ComponentParameter("u0_k", unit="K", positive=True, description="dispersion energy over k")
e_k = ComponentParameter(
    "e_k", 10, unit="K", bounds=NOT_NEGATIVE, description="its rise on cooling: u = u0 (1 + e/T)"
)
epsilon_k_ab = ComponentParameter(
    "epsilon_k_ab", 0, unit="K", bounds=NOT_NEGATIVE, description="association energy over k"
)
kappa_ab = ComponentParameter("kappa_ab", 0, bounds=NOT_NEGATIVE, description="association volume")
k_ij = PairParameter("k_ij", description="correction to the cross dispersion energy")
epsilon_k_ab_ij = PairParameter(
    "epsilon_k_ab_ij",
    symmetric=False,
    unit="K",
    bounds=NOT_NEGATIVE,
    description="energy over k of a bond from site A on i to site B on j",
)
kappa_ab_ij = PairParameter(
    "kappa_ab_ij",
    symmetric=False,
    bounds=NOT_NEGATIVE,
    description="volume of that bond; there is no combining rule",
)

CLOSE_PACKING = sp.Rational("0.74048")
PER_CUBIC_CENTIMETRE = sp.Rational(1, 10**6)

# Chen and Kreglewski's constants: a row for each power of eta, a column for each power of u/kT.
D = (
    (-8.8043, 2.9396, -2.8225, 0.34),
    (4.164627, -6.0865383, 4.7600148, -3.1875014),
    (-48.203555, 40.137956, 11.257177, 12.231796),
    (140.4362, -76.230797, -66.382743, -12.110681),
    (-195.23339, -133.70055, 69.248785, 0),
    (113.515, 860.25349, 0, 0),
    (0, -1535.3224, 0, 0),
    (0, 1221.4261, 0, 0),
    (0, -409.10539, 0, 0),
)


def declare(hard_spheres: HardSpheres = CARNAHAN_STARLING) -> Model:
    """HR-SAFT. Lengths are in cm times the cube root of Avogadro's constant."""
    sigma = Named("sigma", (6 * CLOSE_PACKING / sp.pi * v00[i]) ** sp.Rational(1, 3))
    d = Named("d", sigma * (1 - sp.Rational(12, 100) * sp.exp(-3 * u0_k[i] / T)))
    spheres = HardSphereMixture(m[i], d, PER_CUBIC_CENTIMETRE, hard_spheres)
    bonds = _association(spheres, sigma)
    return Model(
        "hr-saft",
        description="SAFT of Huang and Radosz, Ind. Eng. Chem. Res. 29 (1990) 2284, with two "
        "sites. The bundled sets were fitted with hrx-saft's crossover, and are poor without it.",
        terms={
            "hard_sphere": spheres.helmholtz,
            "chain": spheres.chain,
            "dispersion": _dispersion(spheres, d),
            "association": bonds.helmholtz,
        },
        max_density=spheres.max_density,
        outputs={"eta": spheres.eta, "XA": bonds.unbonded["A"], "XB": bonds.unbonded["B"]},
        mixtures=spheres.mixes,
    )


def _dispersion(spheres: HardSphereMixture, d: Named) -> sp.Expr:
    u = Named("u", u0_k[i] * (1 + e_k[i] / T) / T)
    sqrt_u = Named("sqrt_u", sp.sqrt(u))
    weight = Named("W", m[i] * m[j] * (d[i] + d[j]) ** 3)
    weighted = Sum(x[i] * x[j] * weight * (1 - k_ij[i, j]) * sqrt_u[i] * sqrt_u[j], i, j)
    mean = weighted / Sum(x[i] * x[j] * weight, i, j)
    U = Named("U", Rewrite(mean, Sum(x[i] * u, i), pure=True))
    # Summed over the powers of U first, so that a density iteration pays for one polynomial.
    coefficients = [Named(f"D{n}", horner(row, U)) for n, row in enumerate(D, start=1)]
    packing = Named("eta_c", spheres.eta / CLOSE_PACKING)
    return Named("M_U", spheres.segments * U) * horner([0, *coefficients], packing)


def _association(spheres: HardSphereMixture, sigma: Named) -> Association:
    like = Named("affinity", sigma**3 * kappa_ab[i] * expm1(epsilon_k_ab[i] / T))
    volume = ((sigma[i] + sigma[j]) / 2) ** 3 * kappa_ab_ij[i, j]
    unlike = Named("cross_affinity", volume * expm1(epsilon_k_ab_ij[i, j] / T))
    contact = Named("rho_g", PER_CUBIC_CENTIMETRE * rho * spheres.contact)
    bonds = donor_acceptor(
        1,
        1,
        Named("rho_Delta", contact * unlike),
        like=Named("rho_Delta", At(contact, {j: i}) * like),
    )
    return bonds.only_if(Sum(kappa_ab[i] + kappa_ab_ij[i, j], i, j) > 0)
