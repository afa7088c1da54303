"""Walks over SymPy expressions that visit shared parts once and never recurse."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator

import sympy as sp

from eosgen.spec.language.symbols import Parameter, Row

Children = Callable[[sp.Basic], Iterable[sp.Basic]]
BINDERS = (sp.Integral, sp.Sum, sp.Product)


def arguments(expression: sp.Basic) -> Iterable[sp.Basic]:
    """The children that SymPy itself sees, which stop at an opaque node."""
    children: tuple[sp.Basic, ...] = expression.args
    return children


def contents(expression: sp.Basic) -> Iterable[sp.Basic]:
    """All children, those inside an opaque node included."""
    children: tuple[sp.Basic, ...] = getattr(expression, "parts", expression.args)
    return children


def postorder(roots: Iterable[sp.Basic], children: Children = arguments) -> Iterator[sp.Basic]:
    """Each distinct object once, after its children."""
    # Keyed by identity, because comparing two deep expressions recurses.
    seen: dict[int, sp.Basic] = {}
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        expression, expanded = stack.pop()
        if expanded:
            yield expression
        elif id(expression) not in seen:
            seen[id(expression)] = expression
            stack.append((expression, True))
            stack.extend((child, False) for child in reversed(list(children(expression))))


def free_symbols(*expressions: sp.Basic) -> frozenset[sp.Symbol]:
    """The symbols, indices and parameters that the expressions depend on."""

    def children(expression: sp.Basic) -> Iterable[sp.Basic]:
        return () if isinstance(expression, (sp.Subs, *BINDERS)) else expression.args

    found: set[sp.Symbol] = set()
    for expression in postorder(expressions, children):
        if expression.is_Atom or isinstance(expression, sp.Subs):
            found |= expression.free_symbols
        elif isinstance(expression, BINDERS):
            inside = free_symbols(expression.function)
            for variable, *ends in expression.limits:
                inside = (inside - {variable}) | free_symbols(*ends)
            found |= inside
    return frozenset(found)


def digest(*expressions: sp.Basic) -> str:
    """A hash of the expressions' structure that is the same in every process."""
    digests: dict[int, str] = {}
    for expression in postorder(expressions):
        if hasattr(expression, "parts"):
            text = expression.digest
        elif isinstance(expression, Parameter | Row):
            text = repr(expression._hashable_content())
        elif expression.is_Symbol:
            text = expression.name
        elif expression.is_Atom:
            text = sp.srepr(expression)
        else:
            text = ",".join(digests[id(child)] for child in expression.args)
        digests[id(expression)] = hash_text(f"{type(expression).__name__}({text})")
    return hash_text(",".join(digests[id(expression)] for expression in expressions))


def symbol_pattern(*expressions: sp.Basic) -> str:
    """A hash of where the same symbol recurs. `digest` cannot tell two of one name apart."""
    numbers: dict[sp.Basic, int] = {}
    digests: dict[int, str] = {}
    for each in postorder(expressions, contents):
        own = numbers.setdefault(each, len(numbers)) if each.is_Symbol else ""
        digests[id(each)] = hash_text(repr((own, [digests[id(part)] for part in contents(each)])))
    return hash_text(",".join(digests[id(expression)] for expression in expressions))


def hash_text(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:32]
