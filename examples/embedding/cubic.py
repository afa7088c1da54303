"""The Soave-Redlich-Kwong equation, as a model of your own with a term in another file."""

import sympy as sp
from attraction import attraction

from eosgen.spec import Model, Parameter, R, rho

Tc = Parameter("Tc", unit="K")
pc = Parameter("pc", unit="Pa")
omega = Parameter("omega")
b = 0.08664 * R * Tc / pc

model = Model(
    "srk",
    terms={"repulsion": -sp.log(1 - b * rho), "attraction": attraction(Tc, pc, omega, b)},
    max_density=1 / b,
)
