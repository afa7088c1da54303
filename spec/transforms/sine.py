"""The sine-model crossover of McCabe and Kiselev, Ind. Eng. Chem. Res. 43 (2004) 2839."""

from __future__ import annotations

from typing import Any, NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from eosgen.spec.language.model import CriticalPoint, Model, Requirement
from eosgen.spec.language.nodes import Named
from eosgen.spec.language.root import Root
from eosgen.spec.language.symbols import ComponentParameter, i, rho
from eosgen.spec.transforms.classical_critical import pseudo_critical_point
from eosgen.spec.transforms.hosts import beside, mean
from eosgen.spec.transforms.landau import Landau

ALPHA, BETA = sp.Rational("0.112"), sp.Rational("0.325")
GAMMA = 2 - ALPHA - 2 * BETA
DELTA1 = sp.Rational("0.51")
B2 = sp.Rational("1.359")


class _Parameters(NamedTuple):
    g: Any = ComponentParameter("g", positive=True, description="inverse Ginzburg number")
    v1: Any = ComponentParameter("v1", 0, description="steepening of the crossover in the liquid")
    d1: Any = ComponentParameter("d1", 0, description="slope of the rectilinear diameter")
    delta_eta: Any = ComponentParameter(
        "delta_eta", 0, description="shift of the critical volume, times -(1 + g)"
    )
    delta_tau: Any = ComponentParameter("delta_tau", 0, description="shift of Tc, times -(1 + g)")
    a20: Any = ComponentParameter(
        "a20", 0, description="leading amplitude of the heat capacity's kernel"
    )
    a21: Any = ComponentParameter("a21", 0, description="its first correction")
    decay: Any = ComponentParameter(
        "decay", 8.5, positive=True, description="of the v1 term; the paper prints 10"
    )
    wane: Any = ComponentParameter(
        "wane", 0, description="power of Tc/T on the kernel; 0 is as published"
    )


def sine_crossover(host: Model) -> Model:
    each = _Parameters(*beside(host, "crossover", *_Parameters()))
    own = _Parameters(*(mean(f"mean_{parameter.name}", parameter[i]) for parameter in each))
    g, a20, a21 = own.g, own.a20, own.a21
    T0, rho0, *_ = pseudo_critical_point(host)
    dT_i, dV_i = (-delta[i] / (1 + each.g[i]) for delta in (each.delta_tau, each.delta_eta))
    landau = Landau(host, T0, rho0, mean("dT", dT_i), mean("dV", dV_i), ALPHA, BETA, GAMMA)
    tau = landau.tau

    z = Named("z", rho / landau.rhoc)
    scaled_q = _scaled_distance(landau, own, z)
    inverse_q = Named("inverse_q", z / scaled_q)
    log_y = Named("ln_y", -2 * log1p(inverse_q))
    kernel = tau**2 / 2 * (a20 * expm1(-ALPHA * log_y) + a21 * expm1((DELTA1 - ALPHA) * log_y))
    # The published kernel grows as T^1.5 in a hot fluid.
    kernel = Named("Kern", kernel * sp.exp(-own.wane * log1p(tau)))
    # The printed model tends to this function of T alone at zero density, so it is taken off.
    offset = Named("a_inf", landau.dilute_coefficient / (sp.sqrt(4 * B2 / 3) * g**BETA))
    alphar = Named("a_raw", landau.helmholtz(inverse_q, log_y, kernel)) - offset

    return host.replace(
        name=f"{host.name}-sine",
        description=f"{host.name} with Kiselev's sine-model crossover.",
        terms={**host.terms, "crossover": alphar - sp.Add(*host.terms.values())},
        outputs={"q": scaled_q / z, "T0": T0, "rho0": rho0, "a_inf": offset},
        requires=[
            *host.requires,
            Requirement(T0 > 0, f"the crossover needs a critical point, and {host.name} has none"),
            Requirement((dT_i > -1) & (dV_i > -1), "delta_tau and delta_eta must be below 1 + g"),
        ],
        critical_point=CriticalPoint(landau.Tc, landau.rhoc, float(BETA)),
    )


def _scaled_distance(landau: Landau, own: _Parameters, z: sp.Expr) -> sp.Expr:
    """q z, with z = rho/rhoc, where (3 q^2 - 2 s - s^2/q^2)/4 = D (q/(1 + q))^(2 - 4 beta).

    Unlike q itself, this stays finite at zero density.
    """
    tau, phi = landau.tau, landau.phi
    g, v1, d1, decay = own.g, own.v1, own.d1, own.decay
    # Past this the term is below 1e-290, and its derivatives would be 0 times infinity.
    steepening = sp.Piecewise((v1 * phi**2 * sp.exp(-decay * phi), decay * phi < 680), (0, True))
    h = Named("h_z", (landau.rhoc - rho) / landau.rhoc * (1 + steepening) + d1 * tau * z)
    s = Named("s_z2", g * tau * z**2)
    D = Named("D_z2", B2 * g ** (2 * BETA) * h**2)

    def solved_for_q(right_side: sp.Expr) -> sp.Expr:
        """The equation as a quadratic in q^2. This form has no false root at q = 0."""
        linear = Named("linear", s + 2 * right_side)
        return sp.sqrt((linear + sp.sqrt(linear**2 + 3 * s**2)) / 3)

    def iterated(q: sp.Expr) -> sp.Expr:
        return solved_for_q(D * sp.exp((4 * BETA - 2) * Named("ln_ratio", log1p(z / q))))

    q = sp.Dummy("q_z", real=True)
    # One cheap turn of the iteration, with a parabola for the power, spares a Newton step.
    q_upper = Named("q_upper", solved_for_q(D))
    ratio = Named("ratio", q_upper / (q_upper + z))
    guess = solved_for_q(D * ratio * (6 - ratio) / 5)
    return Root(q, q - iterated(q), bounds=(0, sp.oo), guess=guess)
