"""Simplified SAFT: Fu and Sandler, Ind. Eng. Chem. Res. 34 (1995) 1897.

The choice of hard-sphere terms is that of Pakravesh and Zarei, Phys. Chem. Res. 10 (2022) 45.
"""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from eosgen.spec.language.model import Model, Requirement
from eosgen.spec.language.nodes import Named
from eosgen.spec.language.symbols import NOT_NEGATIVE, Parameter, T, rho
from eosgen.spec.terms.association import pure_association
from eosgen.spec.terms.hard_spheres import HARD_SPHERES

m = Parameter("m", positive=True, description="segments per molecule")
u0_k = Parameter("u0_k", unit="K", positive=True, description="dispersion energy over k")
v00 = Parameter(
    "v00", unit="cm^3/mol", positive=True, description="close-packed volume of the segments"
)
epsilon_k_ab = Parameter(
    "epsilon_k_ab", 0, unit="K", bounds=NOT_NEGATIVE, description="association energy over k"
)
kappa_ab = Parameter("kappa_ab", 0, bounds=NOT_NEGATIVE, description="association volume")

CLOSE_PACKING = sp.pi * sp.sqrt(2) / 6
NEIGHBOURS = 36
ZERO_DEPTH = 10
"""The temperature, in K, at which the well's depth changes sign."""


def declare(hard_sphere: str = "CS") -> Model:
    """Simplified SAFT with one donor and one acceptor site, on one of `HARD_SPHERES`."""
    spheres = HARD_SPHERES[hard_sphere]
    v = Named("v", v00 / 10**6 * (1 - sp.Rational("0.333") * sp.exp(-3 * u0_k / T)) ** 3)
    volume = Named("hard_volume", CLOSE_PACKING * m * v)
    eta = Named("eta", rho * volume)
    Y = Named("Y", expm1(u0_k * (1 - ZERO_DEPTH / T) / (2 * T)))
    affinity = Named("affinity", sp.sqrt(2) * v * kappa_ab * expm1(epsilon_k_ab / T))
    bonds = pure_association(1, 1, rho * affinity * spheres.contact(eta)).only_if(kappa_ab > 0)
    return Model(
        "ssaft",
        description=f"Simplified SAFT with the hard-sphere term {hard_sphere}. Fu and Sandler, "
        "Ind. Eng. Chem. Res. 34 (1995) 1897; Pakravesh and Zarei, Phys. Chem. Res. 10 (2022) 45.",
        terms={
            "hard_sphere": m * spheres.helmholtz(eta),
            "chain": (1 - m) * log1p(spheres.excess_contact(eta)),
            "dispersion": -NEIGHBOURS * m * log1p(rho * Named("well_volume", m * v * Y)),
            "association": bonds.helmholtz,
        },
        max_density=spheres.pole / volume,
        outputs={"eta": eta, "X": bonds.unbonded["A"]},
        requires=[
            Requirement(
                T > ZERO_DEPTH,
                f"at or below {ZERO_DEPTH} K simplified SAFT breaks down: its well turns repulsive",
            )
        ],
    )
