"""The dipoles and quadrupoles of Gross and Vrabec, for chains of segments.

Each term is A2/(1 - A3/A2). Here A2 and A3 leave out one factor of the density, so that their ratio
is not 0/0 in the ideal gas.
"""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from eosgen.spec.language.constants import PER_CUBIC_ANGSTROM, k_B
from eosgen.spec.language.nodes import Named, Sum
from eosgen.spec.language.symbols import NOT_NEGATIVE, ComponentParameter, Index, T, i, j, rho, x
from eosgen.spec.terms.polar_constants import DD, DQ, QQ, Constants, Rows
from eosgen.spec.terms.polynomials import horner
from eosgen.spec.terms.segments import epsilon_k, m, sigma

__all__ = ["dipole_quadrupole", "dipoles", "quadrupoles"]

mu = ComponentParameter("mu", 0, unit="debye", bounds=NOT_NEGATIVE, description="dipole moment")
q = ComponentParameter(
    "q", 0, unit="debye angstrom", bounds=NOT_NEGATIVE, description="size of the quadrupole moment"
)

k = Index("k")
r = PER_CUBIC_ANGSTROM * rho
D = Named("D_mu", mu[i] ** 2 / (10**19 * k_B * m[i]))
Q = Named("Q_q", q[i] ** 2 / (10**19 * k_B * m[i]))
sigma_ij = Named("sigma_ij", (sigma[i] + sigma[j]) / 2)
G = Named("G", sigma_ij * sigma_ij[i, k] * sigma_ij[j, k])
n = Named("n", sp.Min(m[i], 2))
n_ij, n_ijk = Named("n2", sp.sqrt(n[i] * n[j])), Named("n3", sp.cbrt(n[i] * n[j] * n[k]))

# Below this total mole fraction, the polar components are at infinite dilution to every digit.
_TRACE = sp.Rational(1, 10**30)

Weighted = Callable[[sp.Expr], sp.Expr]
"""Sums its argument with a term's weights. Summing before eta enters keeps the loops out of the
density's stage."""


def dipoles(eta: sp.Expr) -> sp.Expr:
    A2 = -sp.pi * _J2(DD, eta, _pairs(D[i] * D[j] / sigma_ij**3))
    A3 = -4 * sp.pi**2 / 3 * r * _J3(DD, eta, _triples(D[i] * D[j] * D[k] / G))
    return _pade(Named("A2_dd", A2), Named("A3_dd", A3), mu)


def quadrupoles(eta: sp.Expr) -> sp.Expr:
    A2 = -9 * sp.pi / 16 * _J2(QQ, eta, _pairs(Q[i] * Q[j] / sigma_ij**7))
    A3 = 9 * sp.pi**2 / 16 * r * _J3(QQ, eta, _triples(Q[i] * Q[j] * Q[k] / G**3))
    return _pade(Named("A2_qq", A2), Named("A3_qq", A3), q)


def dipole_quadrupole(eta: sp.Expr) -> sp.Expr:
    """Its A2 and A3 are the sums of the following, weighted with x_i D_i x_j Q_j."""
    third = D[k] * sigma[k] + sp.Rational("1.193735") * Q[k] / sigma[k]
    weight = Named("weight_dq", sigma[i] / sigma[j] * third / G**2)
    A2 = Named("A2_dq", -9 * sp.pi / 4 * _J2(DQ, eta, lambda f: f / sigma_ij**5))
    A3 = Named("A3_dq", sp.pi**2 * r * _J3(DQ, eta, lambda f: Sum(x[k] * (weight * f), k)))

    # Where only one component has a moment, its x cancels from A3/A2. So it does at infinite
    # dilution, where each component is on its own: the limit is then exact, and not 0/0.
    lone_dipole, lone_quadrupole = ((_count(each) < 2) | _dilute(each) for each in (mu, q))
    xD, xQ = x[i] * D[i], x[j] * Q[j]
    ratio = sp.Piecewise(
        (A3 / A2, lone_dipole & lone_quadrupole),
        (Sum(xQ * A3, j) / Sum(xQ * A2, j), lone_dipole),
        (Sum(xD * A3, i) / Sum(xD * A2, i), lone_quadrupole),
        (Sum(xD * xQ * A3, i, j) / Sum(xD * xQ * A2, i, j), True),
    )
    term = r * Sum(xD * xQ * A2 / (1 - Named("ratio_dq", ratio)), i, j)
    return sp.Piecewise((term, _count(mu) * _count(q) > 0), (0, True))


def _pade(A2: sp.Expr, A3: sp.Expr, moment: ComponentParameter) -> sp.Expr:
    ratio = sp.Piecewise((0, _dilute(moment)), (A3 / A2, True))
    return sp.Piecewise((r * A2 / (1 - ratio), _count(moment) > 0), (0, True))


def _J2(constants: Constants, eta: sp.Expr, weighted: Weighted) -> sp.Expr:
    depth = sp.sqrt(epsilon_k[i] * epsilon_k[j])
    a = _coefficients(constants.a, n_ij, weighted)
    b = _coefficients(constants.b, n_ij, lambda f: weighted(depth * f))
    b += [0] * (len(a) - len(b))
    return horner([(a_p + b_p / T) / T**2 for a_p, b_p in zip(a, b, strict=True)], eta)


def _J3(constants: Constants, eta: sp.Expr, weighted: Weighted) -> sp.Expr:
    return horner(_coefficients(constants.c, n_ijk, weighted), eta) / T**3


def _coefficients(table: Rows, n: sp.Expr, weighted: Weighted) -> list[sp.Expr]:
    w0, w1, w2 = map(weighted, (1, (n - 1) / n, (n - 1) * (n - 2) / n**2))
    return [t0 * w0 + t1 * w1 + t2 * w2 for t0, t1, t2 in table]


def _pairs(weight: sp.Expr) -> Weighted:
    return lambda f: Sum(x[i] * x[j] * weight * f, i, j)


def _triples(weight: sp.Expr) -> Weighted:
    return lambda f: Sum(x[i] * x[j] * x[k] * weight * f, i, j, k)


def _count(moment: ComponentParameter, each: sp.Expr = sp.S.One) -> sp.Expr:
    """How many components have this moment."""
    return Sum(each * sp.Piecewise((1, moment[i] > 0), (0, True)), i)


def _dilute(moment: ComponentParameter) -> sp.Basic:
    return sp.Abs(_count(moment, x[i])) < _TRACE
