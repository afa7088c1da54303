"""The three kernels of association between Mie segments."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from fractions import Fraction
from math import comb
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from sympy.codegen.cfunctions import expm1

from eosgen.spec.language.constants import PER_CUBIC_ANGSTROM
from eosgen.spec.language.model import Requirement
from eosgen.spec.language.nodes import Named, Rewrite, Sum
from eosgen.spec.language.symbols import (
    NOT_NEGATIVE,
    ComponentParameter,
    PairParameter,
    T,
    i,
    j,
    rho,
)
from eosgen.spec.terms import bonds
from eosgen.spec.terms.association import Association, donor_acceptor
from eosgen.spec.terms.bonds import epsilon_k_ab, na, nb
from eosgen.spec.terms.hard_spheres import HardSphereMixture
from eosgen.spec.terms.polynomials import horner
from eosgen.spec.terms.segments import sigma

rc_ab = ComponentParameter(
    "rc_ab", 0, bounds=NOT_NEGATIVE, description="range of a bond over sigma"
)
kappa_ab = ComponentParameter(
    "kappa_ab", 0, unit="angstrom^3", bounds=NOT_NEGATIVE, description="bonding volume"
)
rc_ab_ij = PairParameter(
    "rc_ab_ij",
    symmetric=False,
    unit="angstrom",
    bounds=NOT_NEGATIVE,
    description="range of a bond from A on i to B on j, as a length; 0 takes the mean",
)
kappa_ab_ij = bonds.pair_parameter(
    kappa_ab, "volume of a bond from A on i to B on j; 0 takes the rule"
)

energy = bonds.of_pair(
    "bond_energy",
    bonds.energy_parameter("geometric"),
    bonds.geometric_mean(epsilon_k_ab),
    epsilon_k_ab[i],
)
F = Named("F", expm1(energy / T))

# Outside these limits the fitted polynomials turn negative, or grow without bound.
_DENSEST = sp.Rational("1.14")
_COLDEST, _HOTTEST = sp.Rational("0.3"), 10
_SOFTEST, _HARDEST = 8, 50
_CENTRES = (Fraction(5, 8), Fraction(2), Fraction(25))


class Bonding(NamedTuple):
    sites: Association
    max_density: sp.Expr
    requires: list[Requirement]


def hard_sphere(spheres: HardSphereMixture, d_ij: sp.Expr, sigma_ij: sp.Expr) -> Bonding:
    """Lafitte et al. (2013): sites at 0.4 sigma from the centres of hard spheres."""
    mean = (rc_ab[i] * sigma[i] + rc_ab[j] * sigma[j]) / 2
    c, a = bonds.of_pair("bond_range", rc_ab_ij, mean, rc_ab[i] * sigma[i]), 2 * sigma_ij / 5
    W = sp.Piecewise((bonds.bonding_volume(d_ij, a, c), d_ij < c + 2 * a), (0, True))
    affinity = Named("affinity", PER_CUBIC_ANGSTROM * Named("W", W) * F)
    sites = donor_acceptor(na[i], nb[i], Named("rho_Delta", rho * spheres.contact * affinity))
    bonding = Sum(na[i] * nb[j] * c * energy, i, j) > 0
    return Bonding(sites.only_if(bonding), spheres.max_density, [bonds.need_sites(rc_ab)])


def fitted(
    kernel: str, spheres: HardSphereMixture, volume: sp.Expr, epsilon_ij: sp.Expr, lr_ij: sp.Expr
) -> Bonding:
    """Dufal et al. (2015): a polynomial fitted to the "mie" or the "lennard-jones" fluid.

    `volume` is the packing fraction of spheres of diameter sigma, over the density.
    """
    mean = ((sp.cbrt(kappa_ab[i]) + sp.cbrt(kappa_ab[j])) / 2) ** 3
    Kb = bonds.of_pair("bond_volume", kappa_ab_ij, mean, kappa_ab[i])
    Ts = Named("T_star", T / epsilon_ij)
    integral = _integral(kernel, Named("rho_star", 6 / sp.pi * volume * rho), Ts, lr_ij)

    strength = na[i] * nb[j] * Kb * energy
    affinity = Named("affinity", PER_CUBIC_ANGSTROM * Kb * F)
    sites = donor_acceptor(na[i], nb[i], Named("rho_Delta", rho * affinity * integral))
    bonding, inert = Sum(strength, i, j) > 0, sp.Eq(strength, 0)
    densest = sp.Min(spheres.max_density, sp.pi / 6 * _DENSEST / volume)
    requires = [
        bonds.need_sites(kappa_ab),
        Requirement(
            inert | (Ts >= _COLDEST) & (Ts <= _HOTTEST),
            f"the {kernel} kernel holds for T/epsilon_k from {float(_COLDEST)} to {_HOTTEST}",
        ),
    ]
    if kernel == "mie":
        known = inert | (lr_ij >= _SOFTEST) & (lr_ij <= _HARDEST)
        message = f"the mie kernel holds for lr from {_SOFTEST} to {_HARDEST}"
        requires.append(Requirement(known, message))
    max_density = sp.Piecewise((densest, bonding), (spheres.max_density, True))
    return Bonding(sites.only_if(bonding), max_density, requires)


def _integral(kernel: str, *variables: sp.Expr) -> sp.Expr:
    """The polynomial in rho*, T* and lr. About the middle of its range, it cancels far less."""
    path = Path(__file__).parents[1] / "data" / "saft-vr-mie" / f"kernel-{kernel}.csv"
    rows = list(csv.reader(path.read_text("utf-8").splitlines()))[1:]
    table = np.zeros((11, 11, len(rows[0]) - 2), object)
    for n, p, *row in rows:
        table[int(n), int(p)] = [*map(Fraction, row)]
    moved = table
    for axis, centre in enumerate(_CENTRES):
        powers = range(table.shape[axis])
        binomial = np.array([[comb(n, k) * centre ** (n - k) for n in powers] for k in powers])
        moved = np.moveaxis(np.tensordot(binomial, moved, (1, axis)), 0, axis)
    offsets = [Named("offset", v - centre) for v, centre in zip(variables, _CENTRES, strict=True)]
    return Named("I_ab", Rewrite(_nested(table, variables), _nested(moved, offsets)))


def _nested(table: Any, variables: Sequence[sp.Expr]) -> sp.Expr:
    if not variables:
        return sp.Rational(table)
    return horner([_nested(part, variables[1:]) for part in table], variables[0])
