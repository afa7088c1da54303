"""A declared model: its terms, what it says about itself, and the checks that it is well formed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import sympy as sp

from eosgen.errors import SpecError
from eosgen.spec.language import symbols
from eosgen.spec.language.functions import is_supported
from eosgen.spec.language.nodes import At, Expression, Named, Opaque, as_expression
from eosgen.spec.language.root import System
from eosgen.spec.language.symbols import Element, Index, Parameter, T, rho, x
from eosgen.spec.language.typesetting import latex
from eosgen.spec.language.walk import (
    contents,
    digest,
    free_symbols,
    hash_text,
    postorder,
    symbol_pattern,
)

# Each has a status of its own, in one byte.
_MOST_REQUIREMENTS = 192


class Requirement(NamedTuple):
    """A condition on parameters, temperature or composition, outside which the model is refused.

    A condition with a free index must hold for every component.
    """

    condition: sp.Basic
    message: str


class CriticalPoint(NamedTuple):
    """A pure fluid's critical point in closed form, and the exponent of its coexistence curve."""

    T: Expression
    rho: Expression
    beta: float = 0.5


class Model:
    """A residual Helmholtz energy alphar = A_res/(nRT), as a sum of named terms.

    Args:
        name: What the model is called in messages and in the C.
        terms: Expressions in `T`, `rho`, parameters and, for a mixture, `x`.
        max_density: The density, in mol/m3, below which the model is defined. Solvers take their
            scale from it. It may depend on `T` and `x`.
        description: Shown by ``eosgen list`` and at the head of the C.
        outputs: Further quantities that `EquationOfState.outputs` evaluates.
        requires: Conditions outside which the model is refused.
        critical_point: For a model that knows its own.
        mixtures: Whether it has mixing rules. By default, whether a term uses `x`.
        has_loop: False for a model whose isotherms have no van der Waals loop, so that spinodals
            and metastable states mean nothing.
    """

    name: str
    description: str
    alphar: sp.Expr
    """The sum of the terms."""
    max_density: sp.Expr
    parameters: tuple[Parameter, ...]
    requires: tuple[Requirement, ...]
    critical_point: CriticalPoint | None
    mixtures: bool
    has_loop: bool

    def __init__(
        self,
        name: str,
        terms: Mapping[str, Expression],
        max_density: Expression,
        *,
        description: str = "",
        outputs: Mapping[str, Expression] | None = None,
        requires: Sequence[Requirement] = (),
        critical_point: CriticalPoint | None = None,
        mixtures: bool | None = None,
        has_loop: bool = True,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise SpecError(f"a model's name must be a non-empty string, not {name!r}")
        if not isinstance(terms, Mapping) or not terms:
            raise SpecError(f"the terms of {name!r} must be a dict of at least one expression")
        self.name = name
        self.description = description
        self.has_loop = has_loop
        self._terms = _expressions(terms, "term")
        self._outputs = _expressions(outputs or {}, "output")
        self.max_density = as_expression(max_density, "max_density")
        self.requires = tuple(Requirement(sp.sympify(c, strict=True), m) for c, m in requires)
        if len(self.requires) > _MOST_REQUIREMENTS:
            raise SpecError(f"a model takes at most {_MOST_REQUIREMENTS} requirements")
        self.critical_point = critical_point and critical_point._replace(
            T=as_expression(critical_point.T, "the critical temperature"),
            rho=as_expression(critical_point.rho, "the critical density"),
        )
        for place, expression, variables, indexed in self._parts():
            _check(place, expression, variables, indexed)
        self.parameters = self._collect_parameters()
        self.alphar = Named(f"alphar_{name}", sp.Add(*self._terms.values()))
        self.mixtures = x in self.alphar.symbols if mixtures is None else mixtures

    @property
    def terms(self) -> Mapping[str, sp.Expr]:
        return MappingProxyType(self._terms)

    @property
    def outputs(self) -> Mapping[str, sp.Expr]:
        return MappingProxyType(self._outputs)

    def __call__(self, T: Expression = T, rho: Expression = rho) -> sp.Expr:
        """alphar at another temperature or density, for use inside another declaration."""
        return At(self.alphar, {symbols.T: T, symbols.rho: rho})

    def replace(self, **changes: Any) -> Model:
        """A copy with some arguments of the constructor changed."""
        names = (
            *("name", "terms", "max_density", "description"),
            *("outputs", "requires", "critical_point", "mixtures", "has_loop"),
        )
        return Model(**{**{name: getattr(self, name) for name in names}, **changes})

    @property
    def digest(self) -> str:
        """A hash of the whole declaration."""
        parts = [(place, digest(expression)) for place, expression, *_ in self._parts()]
        beta = self.critical_point and self.critical_point.beta
        facts = (self.name, self.description, self.mixtures, self.has_loop, beta)
        return hash_text(repr((facts, parts)))

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {' + '.join(self._terms)}>"

    def _repr_latex_(self) -> str:
        return f"$${latex(self)}$$"

    def _parts(self) -> Iterator[tuple[str, sp.Basic, set[sp.Symbol], bool]]:
        """Each expression with its place, the variables it may use, and whether it is indexed."""
        for name, term in self._terms.items():
            yield f"term {name!r}", term, {T, rho, x}, False
        for name, output in self._outputs.items():
            yield f"output {name!r}", output, {T, rho, x}, True
        yield "max_density", self.max_density, {T, x}, False
        for condition, message in self.requires:
            yield f"requirement {message!r}", condition, {T, x}, True
        for value in (self.critical_point or ())[:2]:
            yield "critical_point", value, {x}, False

    def _collect_parameters(self) -> tuple[Parameter, ...]:
        found: dict[str, tuple[Parameter, str]] = {}
        for place, expression, *_ in self._parts():
            for symbol in free_symbols(expression):
                if isinstance(symbol, Parameter):
                    first, first_place = found.setdefault(symbol.name, (symbol, place))
                    if first != symbol:
                        raise SpecError(
                            f"two different parameters are named {symbol.name!r}, "
                            f"in {first_place} and in {place}"
                        )
        parameters = (parameter for parameter, _ in found.values())
        return tuple(sorted(parameters, key=lambda p: (p.rank == 2, p.default is not None, p.name)))


def fingerprint(model: Model) -> str:
    """Two declarations that have the same one have the same C, wherever their parts came from."""
    return model.digest + symbol_pattern(*(expression for _, expression, *_ in model._parts()))


def _expressions(given: Mapping[str, Expression], kind: str) -> dict[str, sp.Expr]:
    for name in given:
        if not isinstance(name, str):
            raise SpecError(f"the name of each {kind} must be a string, not {name!r}")
    return {name: as_expression(value, f"{kind} {name!r}") for name, value in given.items()}


def _check(place: str, expression: sp.Basic, variables: set[sp.Symbol], indexed: bool) -> None:
    if any(isinstance(part, sp.Sum) for part in postorder([expression], contents)):
        raise SpecError(
            f"{place} has SymPy's Sum; use that of eosgen.spec, as in Sum(x[i] * b[i], i)"
        )
    for symbol in sorted(free_symbols(expression) - variables, key=str):
        if isinstance(symbol, Index):
            if not indexed:
                raise SpecError(f"the index {symbol} in {place} is outside any Sum over it")
        elif symbol in (T, rho, x):
            raise SpecError(f"{place} must not depend on {symbol}")
        elif not isinstance(symbol, Parameter):
            own = symbol.name in ("T", "rho", "x", "R")
            advice = "import it from eosgen.spec" if own else "declare it as a Parameter"
            raise SpecError(f"undeclared symbol {symbol.name!r} in {place}: {advice}")
    for part in postorder([expression], _checked_contents):
        if part.is_Symbol and getattr(part, "rank", 0):
            raise SpecError(f"{part} in {place} needs an index, as in {part}[i]")
        if part is sp.I or part is sp.zoo:
            raise SpecError(f"{place} contains {part}, which is not a real number")
        if not (isinstance(part, Opaque | Element | System) or is_supported(part)):
            raise SpecError(f"unsupported function {type(part).__name__} in {place}")
        if isinstance(part, sp.Derivative):
            for variable, order in part.variable_count:
                if not variable.is_Symbol or not order.is_Integer:
                    raise SpecError(
                        f"a Derivative in {place} is taken in {variable}; "
                        "it needs a plain symbol and a whole order"
                    )


def _checked_contents(expression: sp.Basic) -> Sequence[sp.Basic]:
    return () if isinstance(expression, Element) else list(contents(expression))
