"""The square-well fluid of SAFT-VR: Gil-Villegas et al., J. Chem. Phys. 106 (1997) 4168."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.nodes import At, Named
from eosgen.spec.terms.hard_spheres import CARNAHAN_STARLING, HardSpheres
from eosgen.spec.terms.polynomials import horner

__all__ = ["SquareWell", "pade_packing", "polynomial_packing", "square_well"]

# c1, c2, c3 as polynomials in lambda, for 1.1 <= lambda <= 1.8.
_POLYNOMIAL = (
    (2.25855, -1.50349, 0.249434),
    (-0.669270, 1.40049, -0.827739),
    (10.1576, -15.0427, 5.30827),
)
# The same in 1/lambda, for 1.2 <= lambda <= 3. McCabe and Kiselev print 5.07286 for 5.70286.
_PADE = (
    (0, -3.16492, 13.35007, -14.80567, 5.70286),
    (0, 43.00422, -191.66232, 273.89683, -128.93337),
    (0, 65.04194, -266.46273, 361.04309, -162.69963),
)

EffectivePacking = Callable[[sp.Expr, sp.Expr], sp.Expr]


def polynomial_packing(eta: sp.Expr, lam: sp.Expr) -> sp.Expr:
    c = [Named(f"c{n}", horner(row, lam)) for n, row in enumerate(_POLYNOMIAL, start=1)]
    return eta * horner(c, eta)


def pade_packing(eta: sp.Expr, lam: sp.Expr) -> sp.Expr:
    c1, c2, c3 = (Named(f"c{n}", horner(row, 1 / lam)) for n, row in enumerate(_PADE, start=1))
    return eta * (c1 + c2 * eta) / (1 + c3 * eta) ** 3


class SquareWell(NamedTuple):
    dispersion: sp.Expr
    """Per segment."""
    contact: sp.Expr
    log_cavity: sp.Expr
    """ln(g / (1 + u)). The papers' ln(g exp(-u)) does not vanish at zero density."""


def square_well(
    eta: sp.Expr,
    u: sp.Expr,
    lam: sp.Symbol,
    effective_packing: EffectivePacking,
    spheres: HardSpheres = CARNAHAN_STARLING,
) -> SquareWell:
    """The terms at packing fraction `eta`, for depth `u` = epsilon/kT and range `lam`."""
    h = sp.Dummy("eta", real=True)
    z = Named("eta_eff", effective_packing(h, lam))
    width = Named("L", lam**3 - 1)
    excess = Named("G_excess", spheres.excess_contact(z))
    slope = At(sp.factor(sp.diff(spheres.contact(h), h)), {h: z})

    a1 = Named("a1", -4 * width * h * (1 + excess))
    a2 = Named("a2", (1 - h) ** 4 / (1 + 2 * h) ** 2 * h * sp.Derivative(a1, h) / 2)
    shift = lam * sp.Derivative(z, lam) / 3 - h * sp.Derivative(z, h)
    g1_excess = Named("g1_excess", excess + width * slope * shift)

    a1, a2, g1_excess = (At(part, {h: eta}) for part in (a1, a2, g1_excess))
    contact_excess = Named("g_excess", spheres.excess_contact(eta) + u * g1_excess)
    return SquareWell(
        dispersion=u * a1 + u**2 * a2,
        contact=1 + u + contact_excess,
        log_cavity=log1p(contact_excess / (1 + u)),
    )
