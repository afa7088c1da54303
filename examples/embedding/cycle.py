"""The best gas-cooler pressure of a transcritical CO2 cycle, by IPOPT and by a plain search.

Saturated vapour is compressed, cooled above the critical pressure, and throttled. A higher pressure
costs work, but leaves the cooler with less enthalpy. This needs eosgen's 'casadi' extra.
"""

import casadi as ca
from scipy.optimize import minimize_scalar

import eosgen
from eosgen.optimizers import to_casadi

T_EVAPORATOR, T_COOLER = 273.15, 313.15
EFFICIENCY = 0.75  # of the compressor, against an isentropic one
LIMITS = (8e6, 14e6)

co2 = eosgen.load("multiparameter", "CO2")
suction = co2.saturation(T=T_EVAPORATOR).vapor


def performance(h_isentropic, h_cooled):
    """The heat taken up, over the work."""
    return (suction.h - h_cooled) * EFFICIENCY / (h_isentropic - suction.h)


def by_ipopt():
    """The states are unknowns, in units near their sizes, so that no flash is needed."""
    fluid, problem = to_casadi(co2), ca.Opti()
    p, T_hot, rho_hot, rho_cooled = (size * problem.variable() for size in (12e6, 360, 5e3, 16e3))
    hot, cooled = fluid(T=T_hot, rho=rho_hot), fluid(T=T_COOLER, rho=rho_cooled)
    problem.subject_to([hot["p"] / p == 1, cooled["p"] / p == 1, hot["s"] / suction.s == 1])
    problem.subject_to(problem.bounded(LIMITS[0] / 1e6, p / 1e6, LIMITS[1] / 1e6))
    cop = performance(hot["h"], cooled["h"])
    problem.minimize(-cop)
    problem.set_initial(problem.x, 1)
    problem.solver("ipopt", {"print_time": False}, {"print_level": 0, "sb": "yes"})
    solution = problem.solve()
    return solution.value(p), solution.value(cop)


def by_search():
    def loss(p):
        return -performance(co2.flash(p=p, s=suction.s).h, co2.state(T=T_COOLER, p=p).h)

    best = minimize_scalar(loss, bounds=LIMITS, options={"xatol": 1.0})
    return best.x, -best.fun


for name, (p, cop) in {"IPOPT:": by_ipopt(), "search:": by_search()}.items():
    print(f"{name:7} p = {p / 1e6:.5f} MPa, COP = {cop:.6f}")
