"""The quasi-chemical lattice fluid: Shin and Kim, Fluid Phase Equilib. 246 (2006) 79.

The papers give a pressure. The Helmholtz energy here is its exact integral.
"""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.model import Model, Requirement
from eosgen.spec.language.nodes import Named, Rewrite
from eosgen.spec.language.symbols import Parameter, T, rho
from eosgen.spec.terms.polynomials import horner
from eosgen.spec.transforms.clustering import clustering

v_h = Parameter("v_h", unit="cm^3/mol", positive=True, description="volume of a lattice cell")
r = Parameter("r", bounds=(1, sp.oo), description="cells per molecule")
epsilon_k = Parameter("epsilon_k", unit="K", positive=True, description="contact energy over k")

z = 10
"""The lattice's coordination number."""

_SERIES_BELOW = sp.Rational(1, 4)
_SERIES_TERMS = 13


def declare() -> Model:
    volume = Named("v", r * v_h / 10**6)
    x = Named("x", rho * volume)
    q = Named("q", ((z - 2) * r + 2) / z)
    b = Named("b", 2 * (r - 1) / (z * r))
    e = Named("e", epsilon_k / T)
    theta = Named("theta", q / r * x / (1 - b * x))
    theta0 = Named("theta0", (1 - x) / (1 - b * x))
    return Model(
        "qlf",
        description="The quasi-chemical nonrandom lattice fluid. "
        "Shin and Kim, Fluid Phase Equilib. 246 (2006) 79.",
        terms={
            "athermal": _athermal(x, b),
            "attraction": -z * q / 2 * e * theta * (1 + e * theta0**2 / 2),
        },
        max_density=1 / volume,
        outputs={"occupied": x, "theta": theta},
        requires=[
            Requirement(
                sp.Rational(27, 100) * epsilon_k < T,
                "below T = 0.27 epsilon_k the lattice fluid's expansion in 1/T breaks down",
            )
        ],
    )


def declare_with_clustering() -> Model:
    return clustering(declare(), "powers", segments=r).replace(
        description="The quasi-chemical lattice fluid with a near-critical clustering term. "
        "Lee, Han, Breitholz, Yoo, Shin and Kim, Korean J. Chem. Eng. (2010)."
    )


def _athermal(x: sp.Expr, b: sp.Expr) -> sp.Expr:
    """r f(x) - (r - 1) f(b x), with f(y) = 1 + (1 - y) ln(1 - y)/y, which is 0/0 in the gas."""
    definition = 1 + r / x * ((1 - x) * log1p(-x) - z * (1 - b * x) * log1p(-b * x) / 2)
    f_x = sp.Piecewise((_series(x), x < _SERIES_BELOW), (1 + (1 - x) * log1p(-x) / x, True))
    # As b is below 0.2, b x is always within the series' range.
    return Rewrite(definition, r * f_x - (r - 1) * _series(b * x))


def _series(y: sp.Expr) -> sp.Expr:
    """f(y) = 1 - (1 - u) atanh(u)/u with u = y/(2 - y), in which it needs a third of the terms."""
    u = Named("u", y / (2 - y))
    u2 = Named("u2", u**2)
    odd = [sp.Rational(1, 2 * k + 3) for k in range(_SERIES_TERMS)]
    return u - (1 - u) * horner([0, *odd], u2)
