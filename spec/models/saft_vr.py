"""SAFT-VR for square-well chains, as in McCabe and Kiselev, Ind. Eng. Chem. Res. 43 (2004) 2839."""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import expm1

from eosgen.spec.language.constants import PER_CUBIC_ANGSTROM
from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import Named
from eosgen.spec.language.symbols import NOT_NEGATIVE, Parameter, T, rho
from eosgen.spec.terms.association import pure_association
from eosgen.spec.terms.bonds import bonding_volume
from eosgen.spec.terms.hard_spheres import CARNAHAN_STARLING, HardSpheres
from eosgen.spec.terms.square_well import pade_packing, polynomial_packing, square_well

__all__ = ["bonding_volume", "declare"]

m = Parameter("m", positive=True, description="segments per molecule")
sigma = Parameter("sigma", unit="angstrom", positive=True, description="segment diameter")
epsilon_k = Parameter("epsilon_k", unit="K", positive=True, description="well depth over k")
epsilon_k_ab = Parameter(
    "epsilon_k_ab", 0, unit="K", bounds=NOT_NEGATIVE, description="association energy over k"
)
kappa_ab = Parameter(
    "kappa_ab", 0, unit="angstrom^3", bounds=NOT_NEGATIVE, description="bonding volume"
)

# Each form of the effective packing fraction, with the well widths that it was fitted to.
_FORMS = {"polynomial": (polynomial_packing, (1.1, 1.8)), "pade": (pade_packing, (1.2, 3.0))}


def declare(eta_eff: str = "polynomial", hard_spheres: HardSpheres = CARNAHAN_STARLING) -> Model:
    """SAFT-VR with two donor and two acceptor sites. The forms of `eta_eff` need their own sets."""
    effective_packing, widths = _FORMS[eta_eff]
    lam = Parameter("lam", bounds=widths, description="well width over the diameter")
    volume = Named("v", sp.pi / 6 * PER_CUBIC_ANGSTROM * m * sigma**3)
    eta = Named("eta", rho * volume)
    well = square_well(eta, Named("u", epsilon_k / T), lam, effective_packing, hard_spheres)
    affinity = Named("affinity", PER_CUBIC_ANGSTROM * kappa_ab * expm1(epsilon_k_ab / T))
    bonds = pure_association(2, 2, rho * affinity * well.contact).only_if(kappa_ab > 0)
    return Model(
        "saft-vr",
        description=f"SAFT for square-well chains of variable range, with the {eta_eff} form of "
        "the effective packing fraction. Gil-Villegas et al., J. Chem. Phys. 106 (1997) 4168.",
        terms={
            "hard_sphere": m * hard_spheres.helmholtz(eta),
            "dispersion": m * well.dispersion,
            "chain": (1 - m) * well.log_cavity,
            "association": bonds.helmholtz,
        },
        max_density=hard_spheres.pole / volume,
        outputs={"eta": eta, "X": bonds.unbonded["A"]},
    )
