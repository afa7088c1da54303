"""A declaration's equations in LaTeX, as a paper would set them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy.printing.latex import LatexPrinter, greek_letters_set
from sympy.printing.precedence import PRECEDENCE

from eosgen.spec.language.display import equations
from eosgen.spec.language.nodes import run_together
from eosgen.spec.language.symbols import Element

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

_GREEK = {*greek_letters_set, "Gamma", "Delta", "Theta", "Lambda", "Pi", "Sigma", "Phi", "Omega"}
_SPELLINGS = {"lam": "lambda"}
# A letter with what is usually its subscript: T0, I1, Tc, rhoc.
_JOINED = re.compile(r"([A-Za-z]+?)(\d+)|(T|p|rho)([cb])")


def latex(model: Model) -> str:
    printer = _Printer(model)
    rows = (" &= ".join(map(printer.doprint, sides)) for sides in equations(model))
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


class _Printer(LatexPrinter):
    def __init__(self, model: Model) -> None:
        super().__init__({"ln_notation": True, "mul_symbol": r"\,"})
        self._special = {f"a_{name}": rf"\alpha_{{{_upright(name)}}}" for name in model.terms}
        self._special |= {"alphar": r"\alpha^{\mathrm{r}}", "alpha0": r"\alpha^{0}"}

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "") -> str:
        return self._special.get(symbol.name) or _name(symbol.name)

    def _print(self, part: Any, **settings: Any) -> str:
        if not isinstance(part, Element):
            return str(super()._print(part, **settings))
        base, *indices = part.args
        return _name(base.name.removesuffix("_ij"), [run_together(indices)])

    def _print_AppliedUndef(self, call: sp.Expr, exp: str | None = None) -> str:
        name = type(call).__name__
        if name.startswith("Sigma_"):
            summand = self.parenthesize(call.args[0], PRECEDENCE["Mul"], strict=True)
            return _raised(rf"\sum_{{{name[6:]}}} {summand}", exp)
        text = rf"{_name(name)}\left({', '.join(map(self._print, call.args))}\right)"
        return text if exp is None else f"{text}^{{{exp}}}"

    def _print_expm1(self, call: sp.Expr, exp: str | None = None) -> str:
        return _raised(f"e^{{{self._print(call.args[0])}}} - 1", exp)

    def _print_log1p(self, call: sp.Expr, exp: str | None = None) -> str:
        argument = self._print(call.args[0])
        text = rf"\ln\left(1 {'' if argument.startswith('-') else '+ '}{argument}\right)"
        return text if exp is None else _raised(text, exp)

    def _needs_mul_brackets(self, factor: Any, first: bool = False, last: bool = False) -> bool:
        kind = type(factor).__name__
        unbounded = kind == "expm1" or (kind.startswith("Sigma_") and not last)
        return unbounded or bool(super()._needs_mul_brackets(factor, first, last))


def _raised(text: str, exponent: str | None) -> str:
    return text if exponent is None else rf"\left({text}\right)^{{{exponent}}}"


def _name(name: str, indices: Sequence[str] = ()) -> str:
    """A letter takes the rest of its name as a subscript. Words stand upright."""
    head, *rest = name.split("_")
    if joined := _JOINED.fullmatch(head):
        head, subscript = filter(None, joined.groups())
        rest.insert(0, subscript)
    letter = _letter(head)
    subscripts = [*(_letter(part) or _upright(part) for part in rest if letter), *indices]
    text = letter or _upright(name)
    return f"{text}_{{{','.join(subscripts)}}}" if subscripts else text


def _letter(word: str) -> str:
    word = _SPELLINGS.get(word, word)
    return f"\\{word}" if word in _GREEK else word * (len(word) == 1 and word.isalnum())


def _upright(text: str) -> str:
    """Users' text stays text."""
    return r"\mathrm{" + r"\ ".join(re.findall(r"[^\W_]+", text)) + "}"
