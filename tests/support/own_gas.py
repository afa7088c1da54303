"""Van der Waals' fluid with an ideal gas, a gas constant and a range of its own."""

import sympy as sp

from eosgen.spec import ComponentParameter, Model, Parameter, Row, Sum, T, Validity, i, rho, x

mode = Row("mode")
theta = ComponentParameter("theta", table=mode, unit="K", positive=True)
a, b, c = (ComponentParameter(*pair) for pair in (("a", 0.364), ("b", 4.27e-5), ("c", 2.5)))
R = Parameter("R", 8.0)

model = Model(
    "own-gas",
    {
        "repulsion": -sp.log(1 - Sum(x[i] * b[i], i) * rho),
        "attraction": -(Sum(x[i] * sp.sqrt(a[i]), i) ** 2) * rho / (R * T),
    },
    max_density=1 / Sum(x[i] * b[i], i),
    ideal=sp.log(rho / 100) - c[i] * sp.log(T) + Sum(sp.log(1 - sp.exp(-theta[i, mode] / T)), mode),
    gas_constant=R,
    validity=Validity(T_min=150, T_max=Parameter("T_max", 900), p_max=5e7),
)
