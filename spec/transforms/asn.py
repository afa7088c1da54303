"""The analytical sine-model crossover of Kiselev and Ely, J. Phys. Chem. C 111 (2007) 15969."""

from __future__ import annotations

from typing import Any, NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.model import CriticalPoint, Model, Requirement
from eosgen.spec.language.nodes import At, Named
from eosgen.spec.language.symbols import NOT_NEGATIVE, ComponentParameter, Parameter, T, i, rho
from eosgen.spec.transforms.classical_critical import pseudo_critical_point
from eosgen.spec.transforms.hosts import beside, mean
from eosgen.spec.transforms.landau import Landau

ALPHA, BETA, GAMMA = sp.Rational("0.11"), sp.Rational("0.325"), sp.Rational("1.24")


class _Parameters(NamedTuple):
    Gi: Any = ComponentParameter("Gi", positive=True, description="Ginzburg number")
    m0: Any = ComponentParameter("m0", 1, positive=True, description="scale of the order parameter")
    v1: Any = ComponentParameter("v1", 0, description="steepening of the crossover in the liquid")
    d1: Any = ComponentParameter("d1", 0, description="slope of the rectilinear diameter")
    Tc: Any = ComponentParameter(
        "Tc",
        0,
        unit="K",
        bounds=NOT_NEGATIVE,
        description="critical temperature; 0 keeps the host's",
    )
    rhoc: Any = ComponentParameter(
        "rhoc",
        0,
        unit="mol/m^3",
        bounds=NOT_NEGATIVE,
        description="critical density; 0 keeps the host's",
    )
    b: Any = Parameter(
        "b_asn", 1.359, positive=True, description="the sine model's b; the paper prints it as b^2"
    )
    decay: Any = Parameter("decay", 10, positive=True, description="of the v1 term")


def asn_crossover(host: Model) -> Model:
    own = _Parameters(*beside(host, "crossover", *_Parameters()))
    landau = _shifted(host, own)
    s = Named("s", Named("z", rho / landau.rhoc) ** (1 / (2 * BETA)))
    scaled_q = _scaled_distance(landau, own, s)
    inverse_q = Named("inverse_q", s / scaled_q)
    alphar = Named("a_crossover", landau.helmholtz(inverse_q, Named("ln_y", -2 * log1p(inverse_q))))
    return host.replace(
        name=f"{host.name}-asn",
        description=f"{host.name} with Kiselev and Ely's analytical sine-model crossover.",
        terms={**host.terms, "crossover": alphar - sp.Add(*host.terms.values())},
        outputs={"q": scaled_q / s, "T0": landau.T0, "rho0": landau.rho0},
        requires=[
            *host.requires,
            Requirement(
                landau.T0 > 0, f"the crossover needs a critical point, and {host.name} has none"
            ),
            Requirement(
                landau.rhoc < At(host.max_density, {T: landau.Tc}),
                f"{own.rhoc.name} must be below the maximum density",
            ),
        ],
        critical_point=CriticalPoint(landau.Tc, landau.rhoc, float(BETA)),
    )


def _shifted(host: Model, own: _Parameters) -> Landau:
    """The classical critical point at each composition, with the pure fluids' mean shifts."""
    T0, rho0, T0_i, rho0_i = pseudo_critical_point(host)
    Tc, rhoc = own.Tc[i], own.rhoc[i]
    dT = mean("dT", sp.Piecewise((Tc / T0_i - 1, Tc > 0), (0, True)))
    dV = mean("dV", sp.Piecewise((rho0_i / rhoc - 1, rhoc > 0), (0, True)))
    return Landau(host, T0, rho0, dT, dV, ALPHA, BETA, GAMMA)


def _scaled_distance(landau: Landau, own: _Parameters, s: sp.Expr) -> sp.Expr:
    """q s, with s = (rho/rhoc)^(1/(2 beta)). Unlike q itself, this stays finite at zero density."""
    tau, phi, rhoc = landau.tau, landau.phi, landau.rhoc
    g = mean("g", 1 / own.Gi[i])
    m0, v1, d1 = (mean(f"mean_{p.name}", p[i]) for p in (own.m0, own.v1, own.d1))
    # Past this the term is below 1e-290, and its derivatives would be 0 times infinity.
    steepening = sp.Piecewise((v1 * sp.exp(-own.decay * phi), own.decay * phi < 680), (0, True))
    h = Named("h_z", own.b / m0 * ((rhoc - rho) * (1 + steepening) + d1 * tau * rho) / rhoc)
    t = Named("tau_s2", tau * s**2)
    S = Named("S_s2", 4 * sp.Abs(h) ** (1 / BETA) + 2 * t)
    return Named("q_s", sp.sqrt(g * (S + sp.sqrt(S**2 + 12 * t**2)) / 6))
