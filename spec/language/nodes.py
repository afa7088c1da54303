"""Constructs that SymPy lacks, or would expand: names, calls, sums and rewritten forms.

SymPy walks a shared expression as a tree, which takes minutes for a crossover model. These nodes
are atoms to it, so its walks stop at them; `eosgen.spec.language.walk` looks inside.
"""

from __future__ import annotations

import uuid
from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from eosgen.errors import SpecError
from eosgen.spec.language.symbols import Element, Index, Parameter, Row, x
from eosgen.spec.language.walk import digest, free_symbols, hash_text, postorder

Expression = Any
"""A SymPy expression or a number."""

_SHOWN_DIGITS = 10


def as_expression(value: object, role: str) -> sp.Expr:
    try:
        expression = sp.sympify(value, strict=True)
    except sp.SympifyError:
        expression = None
    if not isinstance(expression, sp.Expr):
        raise SpecError(f"{role} must be a SymPy expression or a number, not {value!r}")
    return expression


class Opaque(sp.AtomicExpr):
    """An expression whose `parts` SymPy does not look into."""

    is_commutative = True
    is_real = True
    _iterable = False

    parts: tuple[sp.Basic, ...]
    symbols: frozenset[sp.Symbol]
    digest: str
    _identity: int

    @classmethod
    def _create(
        cls, parts: Iterable[sp.Basic], symbols: Iterable[sp.Symbol], **settings: Any
    ) -> Any:
        self = sp.AtomicExpr.__new__(cls)
        self.parts, self.symbols = tuple(parts), frozenset(symbols)
        self.digest = hash_text(f"{cls.__name__}{settings}{digest(*self.parts)}")
        self._identity = uuid.uuid4().int
        self.__dict__.update(settings)
        return self

    def _hashable_content(self) -> tuple[str, int]:
        # SymPy orders terms by this. The digest leads, so the order is the same in every run.
        return (self.digest, self._identity)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _restore, (type(self), self.__dict__)

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set(self.symbols)

    @property
    def indices(self) -> tuple[Index, ...]:
        """The indices that no sum has bound, in alphabetical order."""
        return tuple(sorted((s for s in self.symbols if isinstance(s, Index)), key=str))

    def __getitem__(self, indices: Index | tuple[Index, ...]) -> sp.Expr:
        """The same quantity for other components: ``d[j]`` where `d` is written with `i`."""
        given = indices if isinstance(indices, tuple) else (indices,)
        if len(given) != len(self.indices) or not all(isinstance(s, Index) for s in given):
            raise SpecError(f"{self} has the indices {self.indices}; got {given}")
        if given == self.indices:
            return self
        return At(self, dict(zip(self.indices, given, strict=True)))

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return sp.Derivative(self, symbol) if symbol in self.symbols else sp.S.Zero

    def _eval_derivative_n_times(self, symbol: sp.Symbol, n: int) -> sp.Expr:
        return sp.Derivative(self, (symbol, n)) if symbol in self.symbols else sp.S.Zero

    def _eval_subs(self, old: sp.Basic, new: sp.Basic) -> sp.Expr:
        return At(self, {old: new}) if old in self.symbols else self

    def _eval_conjugate(self) -> sp.Expr:
        return self

    def sort_key(self, order: Any = None) -> Any:
        return self.class_key(), (1, (self.digest,)), sp.S.One.sort_key(), sp.S.One

    def display(self) -> sp.Basic:
        """A plain SymPy expression that shows this node to a reader."""
        raise NotImplementedError

    def _sympystr(self, printer: Any) -> str:
        return str(printer._print(self.display()))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = str(printer._print(self.display()))
        return text if exp is None else f"{{{text}}}^{{{exp}}}"

    def _pretty(self, printer: Any) -> Any:
        return printer._print(self.display())


def _restore(cls: type[Opaque], state: dict[str, Any]) -> Opaque:
    self: Opaque = sp.AtomicExpr.__new__(cls)
    self.__dict__.update(state)
    return self


def subscripted(name: str, indices: Iterable[sp.Basic]) -> sp.Basic:
    """How a quantity shows itself: ``d`` or ``d[i]``."""
    symbol, given = sp.Symbol(name), tuple(indices)
    return Element(symbol, *given) if given else symbol


def run_together(indices: Iterable[sp.Symbol]) -> str:
    """As a subscript: ``ij``, but ``i,row``."""
    names = [index.name for index in indices]
    return ("," if any(name[1:] for name in names) else "").join(names)


def _call(name: str, *arguments: sp.Basic) -> sp.Basic:
    return sp.Function(name)(*arguments, evaluate=False)


class Named(Opaque):
    """A quantity with a name, which the printed equations and the C keep.

    SymPy cannot multiply it out, so the generator can differentiate functions of it in that one
    variable. Naming the packing fraction roughly halves the work of a SAFT model.
    """

    name: str

    def __new__(cls, name: str, expression: Expression) -> Any:
        expression = as_expression(expression, f"the quantity {name!r}")
        return cls._create([expression], free_symbols(expression), name=name)

    def display(self) -> sp.Basic:
        return subscripted(self.name, self.indices)


class At(Opaque):
    """An expression at other arguments, all replaced at once: ``At(alphar, {T: Tb, rho: rho0})``.

    Derivatives inside are taken first, so ``At(Derivative(f, T), {T: T0})`` is f'(T0).
    """

    def __new__(cls, expression: Expression, values: Mapping[sp.Symbol, Expression]) -> Any:
        expression = as_expression(expression, "the first argument of At")
        inside = free_symbols(expression)
        for symbol, value in values.items():
            if not isinstance(symbol, sp.Symbol) or getattr(symbol, "axes", None):
                raise SpecError(f"At replaces plain symbols, parameters and indices, not {symbol}")
            if isinstance(symbol, Index) != isinstance(value, Index):
                raise SpecError(f"At cannot replace {symbol} by {value}: only one is an index")
            if isinstance(symbol, Index) and symbol.table != getattr(value, "table", None):
                raise SpecError(f"{value} cannot stand for {symbol}: they run over other things")
        targets = [symbol for symbol in values if symbol in inside]
        if not targets:
            return expression
        given = [as_expression(values[symbol], f"the value of {symbol}") for symbol in targets]
        symbols = (inside - set(targets)) | free_symbols(*given)
        return cls._create([expression, *targets, *given], symbols)

    @property
    def replacements(self) -> list[tuple[sp.Symbol, sp.Expr]]:
        count = len(self.parts) // 2
        return list(zip(self.parts[1 : 1 + count], self.parts[1 + count :], strict=True))

    def display(self) -> sp.Basic:
        inner = self.parts[0]
        if all(isinstance(symbol, Index) for symbol, _ in self.replacements):
            return plain(inner).xreplace(dict(self.replacements))
        if not any(isinstance(part, Opaque | sp.Derivative) for part in postorder([inner])):
            return inner.xreplace(dict(self.replacements))
        if isinstance(inner, Named):
            return _call(inner.name, *(value for _, value in self.replacements))
        equations = (sp.Eq(*pair, evaluate=False) for pair in self.replacements)
        return _call("at", inner, *equations)


class Sum(Opaque):
    """The sum over all components or rows of each index: ``Sum(x[i]*x[j]*a[i, j], i, j)``."""

    def __new__(cls, expression: Expression, *indices: Index) -> Any:
        expression = as_expression(expression, "the summand")
        if not indices or not all(isinstance(index, Index) for index in indices):
            raise SpecError(f"Sum needs component indices such as i and j, or a Row; got {indices}")
        symbols = free_symbols(expression)
        tables = {symbol.table for symbol in symbols if isinstance(symbol, Parameter)}
        for index in indices:
            if index.table and index.table not in tables:
                raise SpecError(f"the Sum over {index} uses no column of the table {index.table!r}")
        return cls._create([expression, *indices], symbols - set(indices))

    def display(self) -> sp.Basic:
        return _call("Sigma_" + run_together(self.parts[1:]), self.parts[0])


class Pure(Opaque):
    """A mixture's expression for component `index` on its own."""

    def __new__(cls, expression: Expression, index: Index) -> Any:
        expression = as_expression(expression, "the first argument of Pure")
        symbols = free_symbols(expression)
        of_component = isinstance(index, Index) and not isinstance(index, Row)
        if not of_component or any(isinstance(s, Index) for s in symbols):
            raise SpecError("Pure takes an expression without free indices, and then an index")
        return cls._create([expression, index], (symbols - {x}) | {index})

    def display(self) -> sp.Basic:
        return _call(f"pure_{self.parts[1].name}", self.parts[0])


class Rewrite(Opaque):
    """A `definition`, and an equal `form` of it that is faster or keeps more digits.

    The C computes the form and the verifier the definition, so the one is checked against the
    other. With `pure`, the form holds for a single component only, and must be exact.
    """

    pure: bool

    def __new__(cls, definition: Expression, form: Expression, *, pure: bool = False) -> Any:
        parts = [as_expression(part, "each argument of Rewrite") for part in (definition, form)]
        symbols = free_symbols(parts[0])
        extra = {s for s in free_symbols(parts[1]) if isinstance(s, Parameter)}
        return cls._create(parts, symbols | extra, pure=pure)

    def applies(self, components: int) -> bool:
        """Whether the form holds for so many components."""
        return not self.pure or components == 1

    def display(self) -> sp.Basic:
        return sp.UnevaluatedExpr(self.parts[0])


class Stationary(Opaque):
    """An expression whose derivative in each of the given `Root` values is zero.

    Its first derivatives then need none of theirs, which spares a linear solve at each order in
    composition. The verifier ignores the claim, and so checks it.
    """

    def __new__(cls, expression: Expression, *roots: sp.Expr) -> Any:
        expression = as_expression(expression, "the first argument of Stationary")
        if not roots or not all(hasattr(root, "system") for root in roots):
            raise SpecError("Stationary takes an expression, and then values of a Root")
        return cls._create([expression, *roots], free_symbols(expression))

    def display(self) -> sp.Basic:
        return sp.UnevaluatedExpr(self.parts[0])


class Singular(Opaque):
    """Zero, with no derivative in `variable` of `order` or above.

    As the arm of a `Piecewise` at a singular point, it says which limits exist there.
    """

    order: int

    def __new__(cls, variable: Expression, order: int) -> Any:
        variable = as_expression(variable, "the variable of Singular")
        if not isinstance(order, int) or order < 1:
            raise SpecError(f"the order of Singular must be a positive integer, not {order!r}")
        return cls._create([variable], free_symbols(variable), order=order)

    def display(self) -> sp.Basic:
        return _call("singular", self.parts[0], sp.Integer(self.order))


def plain(expression: sp.Basic) -> sp.Basic:
    """An ordinary SymPy expression that reads the same."""
    done: dict[int, sp.Basic] = {}
    for part in postorder([expression]):
        if isinstance(part, Rewrite | Stationary):
            shown = plain(part.parts[0])
        elif isinstance(part, Opaque):
            shown = plain(part.display())
        elif isinstance(part, sp.Dummy):
            shown = sp.Symbol(part.name)
        elif part.is_Float or (part.is_Rational and part.q > 12):
            shown = sp.Float(f"{float(part):.{_SHOWN_DIGITS}g}", "")
        else:
            shown = part.func(*(done[id(arg)] for arg in part.args)) if part.args else part
        done[id(part)] = shown
    return done[id(expression)]
