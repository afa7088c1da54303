"""A declaration as a list of equations, in SymPy's own expressions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import sympy as sp

from eosgen.spec.language import walk
from eosgen.spec.language.nodes import Named, Rewrite, Stationary, plain
from eosgen.spec.language.root import System

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model


def equations(model: Model) -> list[tuple[sp.Expr, sp.Expr]]:
    """alphar, its terms, and then each named quantity and root that they use, as (left, right)."""
    names = [sp.Symbol(f"a_{name}") for name in model.terms]
    rows = [(sp.Symbol("alphar"), sp.Add(*names)), *zip(names, model.terms.values(), strict=True)]
    rows.append((sp.Symbol("rho_max"), model.max_density))
    rows += [] if model.ideal is None else [(sp.Symbol("alpha0"), model.ideal)]
    parts = walk.postorder([right for _, right in reversed(rows)], _shown_contents)
    for part in reversed(list(parts)):
        if isinstance(part, Named) and part.symbols:
            rows.append((part.display(), part.parts[0]))
        elif isinstance(part, System):
            rows += [(sp.S.Zero, equation.residual) for equation in part.equations]
    return list(dict.fromkeys((left, plain(right)) for left, right in rows))


def _shown_contents(expression: sp.Basic) -> Iterable[sp.Basic]:
    if isinstance(expression, Rewrite | Stationary):
        return expression.parts[:1]
    if isinstance(expression, System):
        return [equation.residual for equation in expression.equations]
    return walk.contents(expression)
