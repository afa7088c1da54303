"""The SymPy functions that a declaration may use."""

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

ELEMENTARY: dict[type, str] = {
    function: function.__name__
    for function in (
        *(sp.exp, sp.log, expm1, log1p),
        *(sp.sin, sp.cos, sp.tan, sp.asin, sp.acos, sp.atan),
        *(sp.sinh, sp.cosh, sp.tanh, sp.asinh, sp.acosh, sp.atanh),
    )
}
"""Smooth functions of one argument, with the name that both C and mpmath give them."""

RECIPROCAL_OF: dict[type, str] = {
    sp.cot: "tan",
    sp.sec: "cos",
    sp.csc: "sin",
    sp.coth: "tanh",
    sp.sech: "cosh",
    sp.csch: "sinh",
}

OF_RECIPROCAL: dict[type, str] = {
    sp.acot: "atan",
    sp.asec: "acos",
    sp.acsc: "asin",
    sp.acoth: "atanh",
    sp.asech: "acosh",
    sp.acsch: "asinh",
}

STRUCTURAL: tuple[type, ...] = (
    *(sp.Add, sp.Mul, sp.Pow, sp.Abs, sp.sign, sp.Min, sp.Max, sp.re, sp.im),
    *(sp.Heaviside, sp.Integral, sp.Sum, sp.Product),
    *(sp.Piecewise, sp.Derivative, sp.Subs, sp.UnevaluatedExpr, sp.Tuple),
    *(sp.Rel, sp.And, sp.Or, sp.Not, sp.ITE, type(sp.true), type(sp.false)),
    *(sp.Number, sp.NumberSymbol, sp.Symbol),
)


def is_supported(expression: sp.Basic) -> bool:
    kind = type(expression)
    tables = (ELEMENTARY, RECIPROCAL_OF, OF_RECIPROCAL)
    return isinstance(expression, STRUCTURAL) or any(kind in table for table in tables)
