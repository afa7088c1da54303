"""A declared model: its terms, what it says about itself, and the checks that it is well formed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import sympy as sp

from eosgen.errors import SpecError
from eosgen.spec.language import symbols
from eosgen.spec.language.binders import check_limits
from eosgen.spec.language.constants import R
from eosgen.spec.language.functions import is_supported
from eosgen.spec.language.nodes import At, Expression, Named, Opaque, as_expression
from eosgen.spec.language.root import System
from eosgen.spec.language.symbols import Element, Index, Parameter, Row, T, rho, x
from eosgen.spec.language.typesetting import latex
from eosgen.spec.language.walk import (
    BINDERS,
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

    A condition with a free index must hold for every component or row.
    """

    condition: sp.Basic
    message: str


class CriticalPoint(NamedTuple):
    """A pure fluid's critical point in closed form, and the exponent of its coexistence curve."""

    T: Expression
    rho: Expression
    beta: float = 0.5


class Validity(NamedTuple):
    """The range, in K and Pa, outside which a model warns. A limit may depend on parameters."""

    T_min: Expression = 0
    T_max: Expression = sp.oo
    p_max: Expression = sp.oo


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
        false_loops: True for a fitted equation that means nothing inside the two-phase region, and
            may be stable again there. Solvers then check that each root is real.
        ideal: The model's own ideal gas, A/(nRT) = log(rho) + f(T), which also sets the zero of
            h and s. With a free index it is that of each component alone; mixing is added to it.
        gas_constant: The R of A/(nRT), in J/(mol K). It may depend on parameters.
        validity: The range outside which results come with a warning.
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
    false_loops: bool
    ideal: sp.Expr | None
    gas_constant: sp.Expr
    validity: Validity | None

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
        ideal: Expression | None = None,
        gas_constant: Expression = R,
        validity: Validity | None = None,
        false_loops: bool = False,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise SpecError(f"a model's name must be a non-empty string, not {name!r}")
        if not isinstance(terms, Mapping) or not terms:
            raise SpecError(f"the terms of {name!r} must be a dict of at least one expression")
        self.name = name
        self.description = description
        self.has_loop, self.false_loops = has_loop, false_loops
        self._terms = _expressions(terms, "term")
        self._outputs = _expressions(outputs or {}, "output")
        self.max_density = as_expression(max_density, "max_density")
        self.requires = tuple(Requirement(sp.sympify(c, strict=True), m) for c, m in requires)
        self.critical_point = critical_point and critical_point._replace(
            T=as_expression(critical_point.T, "the critical temperature"),
            rho=as_expression(critical_point.rho, "the critical density"),
        )
        self.ideal = None if ideal is None else _ideal_gas(ideal)
        self.gas_constant = as_expression(gas_constant, "gas_constant")
        self.validity = None if validity is None else _validity(validity)
        for place, expression, variables, indices in self._parts():
            _check(place, expression, variables, indices)
        if len(requirements(self)) > _MOST_REQUIREMENTS:
            raise SpecError(f"a model takes at most {_MOST_REQUIREMENTS} requirements")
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
            *("false_loops", "ideal", "gas_constant", "validity"),
        )
        return Model(**{**{name: getattr(self, name) for name in names}, **changes})

    @property
    def digest(self) -> str:
        """A hash of the whole declaration."""
        parts = [(place, digest(expression)) for place, expression, *_ in self._parts()]
        beta = self.critical_point and self.critical_point.beta
        facts = (self.name, self.description, self.mixtures, self.has_loop, beta)
        parts += [("false_loops", "")] * self.false_loops
        return hash_text(repr((facts, parts)))

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {' + '.join(self._terms)}>"

    def _repr_latex_(self) -> str:
        return f"$${latex(self)}$$"

    def _parts(self) -> Iterator[tuple[str, sp.Basic, set[sp.Symbol], set[type]]]:
        """Each expression with its place, and the variables and kinds of free index it may use."""
        for name, term in self._terms.items():
            yield f"term {name!r}", term, {T, rho, x}, set()
        for name, output in self._outputs.items():
            yield f"output {name!r}", output, {T, rho, x}, {Index}
        yield "max_density", self.max_density, {T, x}, set()
        for condition, message in self.requires:
            yield f"requirement {message!r}", condition, {T, x}, {Index, Row}
        for value in (self.critical_point or ())[:2]:
            yield "critical_point", value, {x}, set()
        if self.ideal is not None:
            yield "ideal", self.ideal, {T, rho}, {Index}
        if self.gas_constant != R:
            yield "gas_constant", self.gas_constant, set(), set()
        for limit in self.validity or ():
            yield "validity", limit, set(), set()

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


def requirements(model: Model) -> list[Requirement]:
    """Those that were declared, and those that the model's other arguments imply."""
    found = list(model.requires)
    if model.gas_constant != R:
        found.append(Requirement(model.gas_constant > 0, "the gas constant must be positive"))
    if model.ideal is not None:
        slope = rho * sp.Derivative(model.ideal, rho)
        probes = (sp.Abs(At(slope, {T: 300, rho: density}) - 1) < 1e-12 for density in (0.7, 3e4))
        found.append(Requirement(sp.And(*probes), "ideal must have the form log(rho) + f(T)"))
    return found


def fingerprint(model: Model) -> str:
    """Two declarations that have the same one have the same C, wherever their parts came from."""
    return model.digest + symbol_pattern(*(expression for _, expression, *_ in model._parts()))


def _expressions(given: Mapping[str, Expression], kind: str) -> dict[str, sp.Expr]:
    for name in given:
        if not isinstance(name, str):
            raise SpecError(f"the name of each {kind} must be a string, not {name!r}")
    return {name: as_expression(value, f"{kind} {name!r}") for name, value in given.items()}


def _ideal_gas(given: Expression) -> sp.Expr:
    ideal = as_expression(given, "ideal")
    inside = free_symbols(ideal)
    if rho not in inside:
        raise SpecError("ideal must have the form log(rho) + f(T), and it lacks rho")
    if sum(type(symbol) is Index for symbol in inside) > 1:
        raise SpecError("ideal is that of one component, so it takes one free index at most")
    return ideal


def _validity(given: Validity) -> Validity:
    if not isinstance(given, Validity):
        raise SpecError(f"validity must be a Validity(T_min, T_max, p_max), not {given!r}")
    return Validity(*(as_expression(limit, "each limit of validity") for limit in given))


def _check(place: str, expression: sp.Basic, variables: set[sp.Symbol], indices: set[type]) -> None:
    for part in postorder([expression], contents):
        if isinstance(part, BINDERS):
            check_limits(part, place)
    for symbol in sorted(free_symbols(expression) - variables, key=str):
        if isinstance(symbol, Index):
            if type(symbol) not in indices:
                raise SpecError(f"the index {symbol} in {place} is outside any Sum over it")
        elif symbol in (T, rho, x):
            raise SpecError(f"{place} must not depend on {symbol}")
        elif not isinstance(symbol, Parameter):
            own = symbol.name in ("T", "rho", "x", "R")
            advice = "import it from eosgen.spec" if own else "declare it as a Parameter"
            raise SpecError(f"undeclared symbol {symbol.name!r} in {place}: {advice}")
    for part in postorder([expression], _checked_contents):
        if part.is_Symbol and getattr(part, "axes", None):
            raise SpecError(f"{part} in {place} needs an index, as in {part.example}")
        if not isinstance(part, Element) and any(isinstance(arg, Index) for arg in part.args):
            raise SpecError(f"{part} in {place} uses an index as a number")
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
