"""Multiparameter reference equations, and their multi-fluid mixtures.

The terms are those of Span, Multiparameter Equations of State (2000), and the mixing rules those of
Kunz and Wagner, J. Chem. Eng. Data 57 (2012) 3032. Each kind of term has a table of coefficients,
whose defaults make a row that adds nothing.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy import exp, log, sqrt

from eosgen.common import quantities
from eosgen.spec.language.constants import R
from eosgen.spec.language.model import Model, Requirement, Validity
from eosgen.spec.language.nodes import Named, Rewrite, Singular, Sum
from eosgen.spec.language.symbols import (
    ComponentParameter,
    PairParameter,
    Parameter,
    Row,
    T,
    i,
    j,
    rho,
    x,
)

T_r = ComponentParameter("T_r", unit="K", positive=True, description="reducing temperature")
rho_r = ComponentParameter("rho_r", unit="mol/m^3", positive=True, description="reducing density")
R_own = ComponentParameter(
    "R", quantities.R, unit="J/(mol K)", positive=True, description="the equation's gas constant"
)
delta_max = ComponentParameter(
    "delta_max", 5.5, positive=True, description="a bound on the reduced density"
)
VALIDITY = Validity(
    Parameter("T_min", 0.0, unit="K", description="lowest temperature of validity"),
    Parameter("T_max", 1e4, unit="K", positive=True, description="highest temperature of validity"),
    Parameter("p_max", 1e11, unit="Pa", positive=True, description="highest pressure of validity"),
)
# Two components that are both scarcer than this add nothing that a double can hold.
_TRACE = 1e-100


def _reducing(name: str, own: sp.Expr, cross: sp.Expr) -> tuple[sp.Expr, Requirement]:
    """The reducing function of a mixture. Its sum over all i and j counts each pair twice."""
    beta = PairParameter(f"beta_{name}", 1.0, symmetric=False, positive=True)
    gamma = PairParameter(f"gamma_{name}", 1.0, positive=True)
    skew = beta[i, j] * (x[i] + x[j]) / (beta[i, j] ** 2 * x[i] + x[j])
    skew = sp.Piecewise((skew, x[i] + x[j] > _TRACE), (1, True))
    mixed = Sum(x[i] * x[j] * skew * gamma[i, j] * cross, i, j)
    reciprocal = Requirement(
        sp.Abs(beta[i, j] * beta[j, i] - 1) < 1e-12,
        f"beta_{name} must be a matrix with beta[j][i] = 1/beta[i][j]",
    )
    return Named(f"{name}_r", Rewrite(mixed, Sum(x[i] * own, i), pure=True)), reciprocal


_length = Named("length", rho_r[i] ** sp.Rational(-1, 3))
_T_mix, _T_reciprocal = _reducing("T", T_r[i], sqrt(T_r[i] * T_r[j]))
_v_mix, _v_reciprocal = _reducing("v", 1 / rho_r[i], (_length[i] + _length[j]) ** 3 / 8)
tau, delta = Named("tau", _T_mix / T), Named("delta", rho * _v_mix)


def _columns(table: str, prefix: str | None = None, **defaults: float) -> tuple[Any, ...]:
    """The table's row, and then each of its columns for component i. The first is the amplitude,
    and the others give a term its shape."""
    row, prefix = Row(table), f"{table}_" if prefix is None else prefix
    columns = (
        ComponentParameter(prefix + name, default, table=row, structural=position > 0)
        for position, (name, default) in enumerate(defaults.items())
    )
    return row, *(column[i, row] for column in columns)


def _mean(term: sp.Expr, row: Row) -> sp.Expr:
    return Sum(x[i] * Sum(term, row), i)


def _power() -> sp.Expr:
    row, n, d, t, g, l = _columns("power", "", n=0, d=1, t=0, g=0, l=0)  # noqa: E741
    return _mean(n * delta**d * tau**t * exp(-g * delta**l), row)


def _double_exponential() -> sp.Expr:
    row, n, d, t, gd, ld, gt, lt = _columns("double", n=0, d=1, t=0, gd=0, ld=0, gt=0, lt=0)
    return _mean(n * delta**d * tau**t * exp(-gd * delta**ld) * exp(-gt * tau**lt), row)


def _gaussian() -> sp.Expr:
    row, n, d, t, eta, epsilon, beta, gamma = _columns(
        "gaussian", n=0, d=1, t=0, eta=0, epsilon=0, beta=0, gamma=0
    )
    bell = exp(-eta * (delta - epsilon) ** 2) * exp(-beta * (tau - gamma) ** 2)
    return _mean(n * delta**d * tau**t * bell, row)


def _gao() -> sp.Expr:
    """Gao, Wu, Bell, Harvey and Lemmon, J. Phys. Chem. Ref. Data 52 (2023) 013102."""
    row, n, d, t, eta, epsilon, beta, gamma, b = _columns(
        "gao", n=0, d=1, t=0, eta=0, epsilon=0, beta=0, gamma=0, b=1
    )
    bell = exp(eta * (delta - epsilon) ** 2) * exp(1 / (beta * (tau - gamma) ** 2 + b))
    return _mean(n * delta**d * tau**t * bell, row)


def _nonanalytic() -> sp.Expr:
    row, n, a, b, beta, A, B, C, D = _columns(
        "nonanalytic", n=0, a=3.5, b=1, beta=0.3, A=0, B=1, C=0, D=0
    )
    u = Named("u", sp.Abs(delta - 1))
    theta = 1 - tau + A * u ** (1 / beta)
    Delta = theta**2 + B * u ** (2 * a)
    # At tau = delta = 1 the second derivative in tau diverges, and the others of that order vanish.
    distance = sp.Piecewise((Delta**b, sp.Ne(Delta, 0)), (Singular(tau - 1, 2), True))
    return _mean(n * delta * distance * exp(-C * (delta - 1) ** 2) * exp(-D * (tau - 1) ** 2), row)


def _association() -> sp.Expr:
    """Piazza and Span, Fluid Phase Equilib. 349 (2013) 12."""
    row, m, a, epsilonbar, kappabar, vbarn = _columns(
        "association", m=0, a=0, epsilonbar=0, kappabar=0, vbarn=0
    )
    y = vbarn * delta
    K = kappabar * (exp(epsilonbar * tau) - 1) * (2 - y) / (2 * (1 - y) ** 3)
    X = 2 / (1 + sqrt(1 + 4 * K * delta))
    return _mean(m * a * (log(X) - X / 2 + sp.Rational(1, 2)), row)


def _departure() -> sp.Expr:
    """The rows of all pairs make one table, so that a pair without any costs nothing. Two of its
    columns are 1 for the first and for the second component of the row's pair."""
    row, first, second = _columns("departure", first=0, second=0)
    names = ("n", "d", "t", "g", "l", "eta", "epsilon", "beta", "gamma", "beta_delta")
    n, d, t, g, l, eta, epsilon, beta, gamma, beta_delta = (  # noqa: E741
        Parameter(f"departure_{name}", 0.0, table=row)[row] for name in names
    )
    in_delta = exp(-g * delta**l - eta * (delta - epsilon) ** 2 - beta_delta * (delta - gamma))
    pair = Sum(x[i] * first, i) * Sum(x[i] * second, i)
    return Sum(pair * n * delta**d * tau**t * in_delta * exp(-beta * (tau - gamma) ** 2), row)


def _ideal(gas_constant: sp.Expr) -> sp.Expr:
    """A component keeps its own heat capacity where a mixture has another gas constant."""
    a1, a2, a_log, a_tau_log = (
        ComponentParameter(f"ideal_{name}", 0.0)[i] for name in ("a1", "a2", "log", "tau_log")
    )
    tau = Named("tau_own", T_r[i] / T)
    power, n, t = _columns("ideal_power", n=0, t=0)
    planck, m, c, theta = _columns("planck", n=0, c=-1, theta=1)
    thermal = a1 + a2 * tau + (a_log + a_tau_log * tau) * log(tau) + Sum(n * tau**t, power)
    thermal += Sum(m * log(1 + c * exp(-theta * tau)), planck)
    return log(rho / rho_r[i]) + R_own[i] / gas_constant * thermal


def _model(name: str, summary: str, terms: Mapping[str, sp.Expr], gas_constant: sp.Expr) -> Model:
    return Model(
        name,
        description=summary,
        terms={**terms, "departure": _departure()},
        max_density=Sum(x[i] * delta_max[i], i) / _v_mix,
        requires=[_T_reciprocal, _v_reciprocal],
        false_loops=True,
        ideal=_ideal(gas_constant),
        gas_constant=gas_constant,
        validity=VALIDITY,
    )


def declare() -> Model:
    """A pure fluid has its own gas constant, and a mixture that of the SI."""
    terms = {
        "power": _power(),
        "double exponential": _double_exponential(),
        "gaussian": _gaussian(),
        "gao": _gao(),
        "nonanalytic": _nonanalytic(),
        "association": _association(),
    }
    gas_constant = Named("R", sp.Piecewise((Sum(R_own[i], i), Sum(1, i) < 2), (R, True)))
    summary = "Multiparameter reference equations, and their multi-fluid mixtures."
    return _model("multiparameter", summary, terms, gas_constant)


def declare_gerg() -> Model:
    summary = "GERG-2008, of Kunz and Wagner, J. Chem. Eng. Data 57 (2012) 3032."
    return _model("gerg-2008", summary, {"power": _power()}, sp.Rational("8.314472"))
