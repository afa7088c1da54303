import sympy as sp

from eosgen.spec import Model, Parameter, R, Root, T, rho

a = Parameter("a", 0.364, unit="Pa m^6/mol^2")
b = Parameter("b", 4.27e-5, unit="m^3/mol")
u = sp.Dummy("u")
X = Root(u, u - b * rho * (1 - u) ** 2, bounds=(0, 1))

model = Model(
    "bonded-vdw",
    terms={
        "repulsion": -sp.log(1 - b * rho),
        "attraction": -a * rho / (R * T),
        "bonds": X + 2 * sp.log(1 - X),
    },
    max_density=1 / b,
)
