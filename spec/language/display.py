"""A declaration as a list of equations, for a terminal or a notebook."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import sympy as sp

from eosgen.spec.language import walk
from eosgen.spec.language.nodes import Named, Opaque, Rewrite, Stationary
from eosgen.spec.language.root import System

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

_DIGITS = 10


def equations(model: Model) -> list[tuple[sp.Expr, sp.Expr]]:
    """alphar, its terms, and then each named quantity and root that they use, as (left, right)."""
    names = [sp.Symbol(f"a_{name}") for name in model.terms]
    rows = [(sp.Symbol("alphar"), sp.Add(*names)), *zip(names, model.terms.values(), strict=True)]
    rows.append((sp.Symbol("rho_max"), model.max_density))
    parts = walk.postorder([right for _, right in reversed(rows)], _shown_contents)
    for part in reversed(list(parts)):
        if isinstance(part, Named) and part.symbols:
            rows.append((part.display(), part.parts[0]))
        elif isinstance(part, System):
            rows += [(sp.S.Zero, equation.residual) for equation in part.equations]
    return list(dict.fromkeys((left, plain(right)) for left, right in rows))


def plain(expression: sp.Basic) -> sp.Basic:
    """An ordinary SymPy expression that reads the same."""
    done: dict[int, sp.Basic] = {}
    for part in walk.postorder([expression]):
        if isinstance(part, Rewrite | Stationary):
            shown = plain(part.parts[0])
        elif isinstance(part, Opaque):
            shown = plain(part.display())
        elif isinstance(part, sp.Dummy):
            shown = sp.Symbol(part.name)
        elif part.is_Float or (part.is_Rational and part.q > 12):
            shown = sp.Float(f"{float(part):.{_DIGITS}g}", "")
        else:
            shown = part.func(*(done[id(arg)] for arg in part.args)) if part.args else part
        done[id(part)] = shown
    return done[id(expression)]


def latex(model: Model) -> str:
    rows = (rf"{sp.latex(left)} &= {sp.latex(right)}" for left, right in equations(model))
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _shown_contents(expression: sp.Basic) -> Iterable[sp.Basic]:
    if isinstance(expression, Rewrite | Stationary):
        return expression.parts[:1]
    if isinstance(expression, System):
        return [equation.residual for equation in expression.equations]
    return walk.contents(expression)
