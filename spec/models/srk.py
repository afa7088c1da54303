"""Soave, Chem. Eng. Sci. 27 (1972) 1197."""

from __future__ import annotations

import sympy as sp

from eosgen.spec.language.constants import R
from eosgen.spec.language.model import CriticalPoint, Model
from eosgen.spec.language.nodes import Named, Sum
from eosgen.spec.language.symbols import i, rho, x
from eosgen.spec.terms.cubic import Tc, mixed_attraction, omega, pc, redlich_kwong
from eosgen.spec.terms.polynomials import horner


def declare() -> Model:
    """SRK, with the exact constants that put its critical point at (Tc, pc)."""
    critical_packing = sp.cbrt(2) - 1
    Omega_a, Omega_b = 1 / (9 * critical_packing), critical_packing / 3
    c1 = Named("c1", horner([0.48, 1.574, -0.176], omega[i]))
    a = mixed_attraction(R * Tc[i] * sp.sqrt(Omega_a / pc[i]), c1)
    b = Named("b", Sum(x[i] * Omega_b * R * Tc[i] / pc[i], i))
    return Model(
        "srk",
        description="The Soave-Redlich-Kwong cubic. Soave, Chem. Eng. Sci. 27 (1972) 1197.",
        terms=redlich_kwong(a, b, Named("b_rho", b * rho)),
        max_density=1 / b,
        critical_point=CriticalPoint(Sum(x[i] * Tc[i], i), critical_packing / b),
    )
