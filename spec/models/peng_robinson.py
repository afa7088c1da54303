"""Peng and Robinson, Ind. Eng. Chem. Fundam. 15 (1976) 59."""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.constants import R
from eosgen.spec.language.model import CriticalPoint, Model
from eosgen.spec.language.nodes import Named, Sum
from eosgen.spec.language.symbols import T, i, rho, x
from eosgen.spec.terms.cubic import Tc, mixed_attraction, omega, pc
from eosgen.spec.terms.polynomials import horner

# The exact values put the model's critical point at (Tc, pc).
_OMEGAS = {
    "exact": (sp.Rational("0.45723552892138218938"), sp.Rational("0.077796073903888455972")),
    "rounded": (sp.Rational("0.45724"), sp.Rational("0.07780")),
}


def declare(constants: str = "exact", kappa: str = "1978") -> Model:
    """Peng-Robinson. The `kappa` of 1978 differs from that of 1976 for heavy fluids only."""
    Omega_a, Omega_b = _OMEGAS[constants]
    slope = horner([0.37464, 1.54226, -0.26992], omega[i])
    if kappa == "1978":
        heavy = horner([0.379642, 1.48503, -0.164423, 0.016666], omega[i])
        slope = sp.Piecewise((slope, omega[i] < 0.491), (heavy, True))
    a = mixed_attraction(R * Tc[i] * sp.sqrt(Omega_a / pc[i]), Named("kappa", slope))
    b = Named("b", Sum(x[i] * Omega_b * R * Tc[i] / pc[i], i))
    packing = Named("b_rho", b * rho)
    root2 = sp.sqrt(2)
    spread = log1p(2 * root2 * packing / (1 + (1 - root2) * packing))
    critical = CriticalPoint(Sum(x[i] * Tc[i], i), 3 * Omega_b / ((1 - Omega_b) * b))
    return Model(
        "peng-robinson",
        description="The cubic of Peng and Robinson, Ind. Eng. Chem. Fundam. 15 (1976) 59.",
        terms={"repulsion": -log1p(-packing), "attraction": -a / (2 * root2 * b * R * T) * spread},
        max_density=1 / b,
        critical_point=critical if constants == "exact" else None,
    )
