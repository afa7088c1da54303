"""The square-well chain of Jiang and Prausnitz, J. Chem. Phys. 111 (1999) 5964."""

from __future__ import annotations

import sympy as sp

from eosgen.spec.language.constants import PER_CUBIC_ANGSTROM
from eosgen.spec.language.model import Model, Requirement
from eosgen.spec.language.nodes import Named
from eosgen.spec.language.symbols import NOT_NEGATIVE, Parameter, T, rho
from eosgen.spec.terms.hard_spheres import CARNAHAN_STARLING
from eosgen.spec.terms.square_well import polynomial_packing, square_well
from eosgen.spec.transforms.white_rg import white_rg

m = Parameter("m", positive=True, description="segments per molecule")
epsilon_k = Parameter("epsilon_k", unit="K", positive=True, description="well depth over k")
sigma = Parameter("sigma", unit="angstrom", positive=True, description="segment diameter")
lam = Parameter("lam", bounds=(1.1, 1.8), description="well width over the diameter")
e_k = Parameter("e_k", 5, unit="K", bounds=NOT_NEGATIVE, description="deepens the well when cold")
C = Parameter("C", 0.12, bounds=(0, 0.9), description="shrinks the diameter when hot")

depth = Named("b", epsilon_k / T * (1 + e_k / T))
diameter = Named("d", sigma * (1 - C * sp.exp(-3 * epsilon_k / T)))

_CITATION = "Jiang and Prausnitz, J. Chem. Phys. 111 (1999) 5964."


def declare() -> Model:
    volume = Named("v", sp.pi / 6 * PER_CUBIC_ANGSTROM * m * diameter**3)
    eta = Named("eta", rho * volume)
    well = square_well(eta, depth, lam, polynomial_packing)
    return Model(
        "eoscf",
        description=f"An equation of state for square-well chain fluids. {_CITATION}",
        terms={
            "hard_sphere": m * CARNAHAN_STARLING.helmholtz(eta),
            "dispersion": m * well.dispersion,
            "chain": (1 - m) * well.log_cavity,
        },
        max_density=1 / volume,
        outputs={"eta": eta},
        requires=[
            Requirement(
                depth <= 4,
                "the model breaks down below kT = epsilon/4, where its g turns negative",
            )
        ],
    )


def declare_renormalised(intervals: int = 1000, steps: int = 5) -> Model:
    attraction, well_radius = 4 * m * lam**3 * depth, lam * diameter
    return white_rg(declare(), attraction, well_radius, intervals=intervals, steps=steps).replace(
        description=f"The square-well chain with White's renormalisation. {_CITATION}"
    )
