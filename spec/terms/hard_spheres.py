"""Hard spheres: the Helmholtz energy per segment and the contact value of the pair distribution."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.nodes import Named, Rewrite, Sum
from eosgen.spec.language.symbols import i, j, rho, x
from eosgen.spec.terms.polynomials import horner

__all__ = ["HARD_SPHERES", "HardSphereMixture", "HardSpheres"]


class HardSpheres(NamedTuple):
    """A one-component hard-sphere fluid, as functions of the packing fraction."""

    helmholtz: Callable[[sp.Expr], sp.Expr]
    excess_contact: Callable[[sp.Expr], sp.Expr]
    """g - 1, so that ln g keeps its digits in the dilute gas."""
    pole: sp.Expr = sp.S.One
    """The packing fraction at which the pressure diverges."""

    def contact(self, eta: sp.Expr) -> sp.Expr:
        return 1 + self.excess_contact(eta)


CARNAHAN_STARLING = HardSpheres(
    helmholtz=lambda eta: eta * (4 - 3 * eta) / (1 - eta) ** 2,
    excess_contact=lambda eta: eta * (sp.Rational(5, 2) - eta * (3 - eta)) / (1 - eta) ** 3,
)


def _rnsk() -> HardSpheres:
    """Z = (1 + 2.601 h + 4.4038 h^2 + 5.3635 h^3)/(1 - 1.399 h), integrated without rounding."""
    c2, c3, c = sp.Rational("4.4038"), sp.Rational("5.3635"), sp.Rational("1.399")
    k2 = c3 / c
    k1 = (c2 + k2) / c
    k0 = (4 + k1) / c
    return HardSpheres(
        helmholtz=lambda h: -horner([0, k1, k2 / 2], h) - k0 * log1p(-c * h),
        excess_contact=lambda h: horner([0, c2 + 4 * c, c3], h) / (4 * (1 - c * h)),
        pole=1 / c,
    )


def _scwj() -> HardSpheres:
    """Z = 1 + 4 h/(1 - 1.126 h) + 5.696 h^2/(1 - 1.126 h)^2, integrated without rounding."""
    c2, c = sp.Rational("5.696"), sp.Rational("1.126")
    return HardSpheres(
        helmholtz=lambda h: (c2 / c - 4) / c * log1p(-c * h) + c2 / c * h / (1 - c * h),
        excess_contact=lambda h: horner([0, c + c2 / 4, -(c**2)], h) / (1 - c * h) ** 2,
        pole=1 / c,
    )


HARD_SPHERES = {
    "CS": CARNAHAN_STARLING,
    "SPT": HardSpheres(
        helmholtz=lambda h: 3 * h * (2 - h) / (2 * (1 - h) ** 2) - log1p(-h),
        excess_contact=lambda h: horner([0, 10, -11, 4], h) / (1 - h) ** 3 / 4,
    ),
    "K": HardSpheres(
        helmholtz=lambda h: 5 * log1p(-h) / 3 + horner([0, 34, -33, 4], h) / (1 - h) ** 2 / 6,
        excess_contact=lambda h: horner([0, 30, -35, 10], h) / (1 - h) ** 3 / 12,
    ),
    "MCS": HardSpheres(
        helmholtz=lambda h: 14 * log1p(-h) - 27 * log1p(-4 * h / 3) / 2,
        excess_contact=lambda h: h * (15 - 8 * h) / ((1 - h) * (3 - 4 * h)) / 2,
        pole=sp.Rational(3, 4),
    ),
    "YK": HardSpheres(
        helmholtz=lambda h: -horner([0, 8, 3, sp.Rational(10, 9)], h) - 9 * log1p(-4 * h / 3),
        excess_contact=lambda h: horner([0, 45, 21, 20], h) / (3 - 4 * h) / 6,
        pole=sp.Rational(3, 4),
    ),
    "RNSK": _rnsk(),
    "SCWJ": _scwj(),
    "L": HardSpheres(
        helmholtz=lambda h: (
            (horner([0, 188, -126, 0, -13], h) / (1 - h) ** 2 - 20 * log1p(-h)) / 52
        ),
        excess_contact=lambda h: horner([0, 260, -302, 78, 13], h) / (1 - h) ** 3 / 104,
    ),
}
"""The terms that Pakravesh and Zarei compare, Phys. Chem. Res. 10 (2022) 45, by their labels."""


class HardSphereMixture:
    """Boublik (1970) and Mansoori et al. (1971), for chains of `m` spheres of diameter `d`.

    Both are written with the index i. `unit` turns rho d^3 into a pure number: it is Avogadro's
    constant, in the cube of the diameter's unit. The mixture is Carnahan and Starling's fluid for
    one component. Any other `pure` fluid takes its place, but has no mixing rules.
    """

    def __init__(
        self, m: sp.Expr, d: Named, unit: sp.Expr, pure: HardSpheres = CARNAHAN_STARLING
    ) -> None:
        # The moments leave the density out, so that their ratios are not 0/0 in the ideal gas.
        s0, s1, s2, s3 = (Named(f"s{n}", Sum(x[i] * m * d**n, i)) for n in range(4))
        volume = Named("v", sp.pi / 6 * unit * s3)
        self.segments = s0
        self.max_density = pure.pole / volume
        self.eta = eta = Named("eta", rho * volume)
        self.mixes = pure is CARNAHAN_STARLING

        def general(mixed: sp.Expr, single: sp.Expr) -> sp.Expr:
            return Rewrite(mixed, single, pure=True) if self.mixes else single

        mixed = (
            3 * s1 * s2 / s3 * eta / (1 - eta)
            + s2**3 / s3**2 * eta / (1 - eta) ** 2
            + (s2**3 / s3**2 - s0) * log1p(-eta)
        )
        self.helmholtz = general(mixed, s0 * pure.helmholtz(eta))
        """Per molecule."""

        def excess_contact(reduced_diameter: sp.Expr) -> sp.Expr:
            t = Named("t", reduced_diameter * Named("zeta2_u", s2 / s3 * eta / (1 - eta)))
            excess = (eta + t * (3 + 2 * t)) / (1 - eta)
            return general(excess, pure.excess_contact(eta))

        self.contact = Named("g", 1 + excess_contact(Named("D", d[i] * d[j] / (d[i] + d[j]))))
        """g_ij."""
        self.chain = -Sum(x[i] * (m - 1) * log1p(excess_contact(d[i] / 2)), i)
        """Wertheim's chain term."""
