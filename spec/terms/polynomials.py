"""Polynomials in a form that costs one multiplication and one addition per coefficient."""

from collections.abc import Sequence

import sympy as sp

from eosgen.spec.language.nodes import Expression

__all__ = ["horner"]


def horner(coefficients: Sequence[Expression], variable: sp.Expr) -> sp.Expr:
    """c0 + c1 v + c2 v^2 + ..., nested."""
    total = sp.S.Zero
    for coefficient in reversed(coefficients):
        total = coefficient + variable * total
    return total
