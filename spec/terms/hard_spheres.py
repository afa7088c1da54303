"""Hard spheres: the Helmholtz energy per segment and the contact value of the pair distribution."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.nodes import Named, Rewrite, Sum
from eosgen.spec.language.symbols import i, j, rho, x


class HardSpheres(NamedTuple):
    """A one-component hard-sphere fluid, as functions of the packing fraction."""

    helmholtz: Callable[[sp.Expr], sp.Expr]
    excess_contact: Callable[[sp.Expr], sp.Expr]
    """g - 1, so that ln g keeps its digits in the dilute gas."""
    pole: sp.Expr = sp.S.One

    def contact(self, eta: sp.Expr) -> sp.Expr:
        return 1 + self.excess_contact(eta)


CARNAHAN_STARLING = HardSpheres(
    helmholtz=lambda eta: eta * (4 - 3 * eta) / (1 - eta) ** 2,
    excess_contact=lambda eta: eta * (sp.Rational(5, 2) - eta * (3 - eta)) / (1 - eta) ** 3,
)


class HardSphereMixture:
    """Boublik (1970) and Mansoori et al. (1971), for chains of `m` spheres of diameter `d`.

    Both are written with the index i. `unit` turns rho d^3 into a pure number: it is Avogadro's
    constant, in the cube of the diameter's unit.
    """

    def __init__(self, m: sp.Expr, d: Named, unit: sp.Expr) -> None:
        # The moments leave the density out, so that their ratios are not 0/0 in the ideal gas.
        s0, s1, s2, s3 = (Named(f"s{n}", Sum(x[i] * m * d**n, i)) for n in range(4))
        volume = Named("v", sp.pi / 6 * unit * s3)
        self.segments = s0
        self.max_density = 1 / volume
        self.eta = eta = Named("eta", rho * volume)
        pure = CARNAHAN_STARLING

        mixed = (
            3 * s1 * s2 / s3 * eta / (1 - eta)
            + s2**3 / s3**2 * eta / (1 - eta) ** 2
            + (s2**3 / s3**2 - s0) * log1p(-eta)
        )
        self.helmholtz = Rewrite(mixed, s0 * pure.helmholtz(eta), pure=True)
        """Per molecule."""

        def excess_contact(reduced_diameter: sp.Expr) -> sp.Expr:
            t = Named("t", reduced_diameter * Named("zeta2_u", s2 / s3 * eta / (1 - eta)))
            excess = (eta + t * (3 + 2 * t)) / (1 - eta)
            return Rewrite(excess, pure.excess_contact(eta), pure=True)

        self.contact = Named("g", 1 + excess_contact(Named("D", d[i] * d[j] / (d[i] + d[j]))))
        """g_ij."""
        self.chain = -Sum(x[i] * (m - 1) * log1p(excess_contact(d[i] / 2)), i)
        """Wertheim's chain term."""
