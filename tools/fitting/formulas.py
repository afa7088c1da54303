"""Parameters as formulas, whose text is read without running it."""

from __future__ import annotations

import ast
import operator
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import InputError, suggestion

_OPERATORS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS = ("exp", "log", "sqrt", "tanh", "Abs", "Min", "Max")
_LONGEST = 10_000


class Formulas:
    """`texts` by parameter, as a function of the descriptors and of the named `coefficients`."""

    def __init__(self, texts: Mapping[str, str], coefficients: Sequence[str]) -> None:
        import sympy as sp

        self._labels, expressions = list(texts), [_parse(text) for text in texts.values()]
        names = {symbol.name for each in expressions for symbol in each.free_symbols}
        for name in (name for name in coefficients if name not in names):
            raise InputError(f"no formula has the coefficient {name!r}.{suggestion(name, names)}")
        self.descriptors = sorted(names - set(coefficients))
        """The names that are no coefficients."""
        symbols = [sp.Symbol(name, real=True) for name in (*self.descriptors, *coefficients)]
        rows = [[each, *map(each.diff, symbols[len(self.descriptors) :])] for each in expressions]
        self._function = sp.lambdify(symbols, rows, "numpy", dummify=True)

    def arguments(self, known: Mapping[str, float], fluids: Sequence[str]) -> list[float]:
        """The values of `descriptors`."""
        for name in (name for name in self.descriptors if name not in known):
            raise InputError(
                f"{name!r} is no coefficient, and {' + '.join(fluids)} has no such descriptor; "
                f"those known are: {', '.join(known) or 'none'}"
            )
        return [known[name] for name in self.descriptors]

    def __call__(
        self, descriptors: Sequence[float], coefficients: Sequence[float]
    ) -> tuple[Floats, Floats]:
        """The parameters, and their slopes with a column for each coefficient."""
        with np.errstate(all="ignore"):
            rows = np.array(self._function(*np.array([*descriptors, *coefficients])), complex)
        rows = np.where(rows.imag == 0, rows.real, np.nan)
        for label, row in zip(self._labels, rows, strict=True):
            if not np.isfinite(row[0]):
                at = dict(zip(self.descriptors, descriptors, strict=True))
                raise InputError(f"the formula of {label} has no value at {at}")
        return rows[:, 0], np.nan_to_num(rows[:, 1:], posinf=0.0, neginf=0.0)


def text_of(formula: Any) -> str:
    """Of a SymPy expression or a number, with every digit; text stays as it is."""
    import sympy as sp
    from sympy.printing.str import StrPrinter

    class Printer(StrPrinter):
        def _print_Float(self, number: Any) -> str:
            return repr(float(number))

        def _print_NumberSymbol(self, number: Any) -> str:
            return repr(float(number))

        _print_Pi = _print_Exp1 = _print_NumberSymbol

    if isinstance(formula, str):
        return formula
    try:
        return str(Printer().doprint(sp.sympify(formula, strict=True)))
    except sp.SympifyError:
        raise InputError(f"a formula is a SymPy expression or text, not {formula!r:.80}") from None


def _parse(text: str) -> Any:
    import sympy as sp

    def build(node: ast.AST) -> Any:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return sp.Float(number, 17)  # so that no power of integers is worked out exactly
            case ast.Name(id=name):
                return sp.Symbol(name, real=True)
            case ast.BinOp(left, kind, right) if type(kind) in _OPERATORS:
                return _OPERATORS[type(kind)](build(left), build(right))
            case ast.UnaryOp(kind, operand) if type(kind) in _OPERATORS:
                return _OPERATORS[type(kind)](build(operand))
            case ast.Call(ast.Name(id=name), arguments, []) if name in _FUNCTIONS:
                return getattr(sp, name)(*map(build, arguments))
        raise ValueError(f"{ast.unparse(node)!r:.60} is not allowed")

    try:
        if len(text) > _LONGEST:
            raise ValueError("it is too long")
        formula = build(ast.parse(text.strip(), mode="eval").body)
        if formula.has(sp.zoo, sp.nan):
            raise ValueError("it divides by zero")
        return formula
    except (SyntaxError, ValueError, TypeError, ArithmeticError, RecursionError) as error:
        raise InputError(
            f"{text!r:.80} is no formula: {error}. It may hold numbers, names, + - * / ** and "
            f"{', '.join(_FUNCTIONS)}"
        ) from None
