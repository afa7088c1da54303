"""What the cubic equations of state share. Units are SI."""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.constants import R
from eosgen.spec.language.nodes import Named, Sum
from eosgen.spec.language.symbols import ComponentParameter, PairParameter, T, i, j, x

__all__ = ["mixed_attraction", "redlich_kwong"]

Tc = ComponentParameter("Tc", unit="K", positive=True, description="critical temperature")
pc = ComponentParameter("pc", unit="Pa", positive=True, description="critical pressure")
omega = ComponentParameter("omega", description="acentric factor")
k_ij = PairParameter("k_ij", description="correction to the cross attraction")


def mixed_attraction(sqrt_a0: sp.Expr, slope: sp.Expr) -> sp.Expr:
    """The mixture's a, from Soave's a_i = a0_i (1 + slope_i (1 - sqrt(T/Tc_i)))^2."""
    softening = sp.Abs(Named("sqrt_alpha", 1 + slope * (1 - sp.sqrt(T / Tc[i]))))
    sqrt_a = Named("sqrt_a", sqrt_a0 * softening)
    return Named("a", Sum(x[i] * x[j] * (1 - k_ij[i, j]) * sqrt_a[i] * sqrt_a[j], i, j))


def redlich_kwong(a: sp.Expr, b: sp.Expr, packing: sp.Expr) -> dict[str, sp.Expr]:
    """The two terms, where `packing` is b rho."""
    return {"repulsion": -log1p(-packing), "attraction": -a / (b * R * T) * log1p(packing)}
