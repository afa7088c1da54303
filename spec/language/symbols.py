"""The symbols of a declaration: state variables, indices and parameters."""

from __future__ import annotations

import math
import re
from typing import Any, ClassVar

import sympy as sp

from eosgen.errors import SpecError

NOT_NEGATIVE = (0.0, math.inf)
"""As the bounds of a parameter."""


class Index(sp.Symbol):
    """Runs over the components of a mixture."""

    table: str | None = None


class Row(Index):
    """Runs over the rows of a table of coefficients, whose length is set when a model is loaded.

    The table has the index's own name, unless it is given another.
    """

    table: str

    def __new__(cls, name: str, table: str | None = None) -> Any:
        table = name if table is None else table
        if not isinstance(table, str) or not re.fullmatch("[A-Za-z](_?[A-Za-z0-9]){0,19}", table):
            raise SpecError(
                f"a table's name must be a short plain word such as 'power', not {table!r}"
            )
        self = sp.Symbol.__xnew__(cls, name)
        self.table = table
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.table), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.name, self.table)


class Element(sp.Expr):
    """One entry of a quantity that has indices, such as ``m[i]`` or ``k[i, j]``."""

    is_commutative = True
    is_real = True
    is_number = False

    def _sympystr(self, printer: Any) -> str:
        base, *indices = self.args
        return f"{base.name}[{', '.join(index.name for index in indices)}]"

    def _latex(self, printer: Any) -> str:
        base, *indices = self.args
        return f"{{{printer._print(base)}}}_{{{''.join(index.name for index in indices)}}}"

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return sp.S.Zero if symbol != self.args[0] else None


class Subscripted:
    """Lets a symbol take one index per axis."""

    rank: ClassVar[int]
    """How many component indices it takes."""
    table: str | None = None
    """The table whose row is its last index, if it has one."""
    _iterable = False  # SymPy would otherwise take __getitem__ for a sequence

    @property
    def axes(self) -> list[str | None]:
        """What each index runs over: the rows of a table, or None for the components."""
        return [*[None] * self.rank, *filter(None, [self.table])]

    @property
    def example(self) -> str:
        return f"{self}[{', '.join([*'ij'[: self.rank], *['row'] * bool(self.table)])}]"

    def __getitem__(self, indices: Index | tuple[Index, ...]) -> Element:
        given = indices if isinstance(indices, tuple) else (indices,)
        if not self.axes:
            raise SpecError(f"{self} is a single number, and takes no index")
        if [index.table if isinstance(index, Index) else "" for index in given] != self.axes:
            kinds = ["component indices"] * bool(self.rank)
            kinds += [f"a Row of the table {self.table!r}"] * bool(self.table)
            raise SpecError(
                f"{self} takes {' and '.join(kinds)}, as in {self.example}; got {given}"
            )
        return Element(self, *given)


class ComponentSymbol(Subscripted, sp.Dummy):
    """A symbol with one value per component, such as the unknown of an indexed `Root`."""

    rank = 1


class MoleFractions(Subscripted, sp.Symbol):
    """The type of `x`."""

    rank = 1


class Parameter(Subscripted, sp.Symbol):
    """A number that is given when the model is loaded, in the unit that it states.

    Without a default, a value must be given. `bounds` are inclusive; `positive` excludes zero.
    With a `Row` as `table`, it is a column of that table, and takes such an index last: ``n[k]``.
    A `structural` column, such as one of exponents, is compiled into a pure fluid's C.
    """

    rank: ClassVar[int] = 0
    default: float | None
    unit: str
    description: str
    bounds: tuple[float, float]
    positive: bool
    structural: bool

    def __new__(
        cls,
        name: str,
        default: float | None = None,
        *,
        unit: str = "",
        description: str = "",
        bounds: tuple[float, float] = (-math.inf, math.inf),
        positive: bool = False,
        table: Row | None = None,
        structural: bool = False,
    ) -> Any:
        if not isinstance(name, str) or not name:
            raise SpecError(f"a parameter's name must be a non-empty string, not {name!r}")
        # Symbol's own constructor would hand back a cached symbol of the same name.
        self = sp.Symbol.__xnew__(cls, name, real=True)
        try:
            self.default = None if default is None else float(default)
            self.bounds = (float(bounds[0]), float(bounds[1]))
        except (TypeError, ValueError, IndexError):
            raise SpecError(
                f"parameter {name!r} needs a number as its default and two as its bounds; "
                f"got {default!r} and {bounds!r}"
            ) from None
        if self.default is not None and not math.isfinite(self.default):
            raise SpecError(f"the default of parameter {name!r} must be finite, not {default}")
        if table is not None and not isinstance(table, Row):
            raise SpecError(f"the table of parameter {name!r} is named by a Row, not by {table!r}")
        if structural and table is None:
            raise SpecError(f"parameter {name!r} can be structural only as a column of a table")
        self.structural = structural
        self.unit, self.description, self.positive = unit, description, positive
        self.table = None if table is None else table.table
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.default), self._keywords()

    def _keywords(self) -> dict[str, Any]:
        given = {key: getattr(self, key) for key in ("unit", "description", "bounds", "positive")}
        given |= {"table": Row(self.table)} if self.table else {}
        return {**given, "structural": True} if self.structural else given

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.name, repr((self.default, self._keywords())))


class ComponentParameter(Parameter):
    """A parameter with one value per component; write ``m[i]``."""

    rank = 1


class PairParameter(Parameter):
    """A parameter with one value per ordered pair of components; write ``k[i, j]``.

    Its diagonal always holds the default. Unless `symmetric` is false, ``k[i, j] == k[j, i]``.
    """

    rank = 2
    symmetric: bool

    def __new__(
        cls, name: str, default: float = 0.0, *, symmetric: bool = True, **keywords: Any
    ) -> Any:
        self = super().__new__(cls, name, default, **keywords)
        self.symmetric = symmetric
        return self

    def _keywords(self) -> dict[str, Any]:
        return {**super()._keywords(), "symmetric": self.symmetric}


T = sp.Symbol("T", real=True)
"""Temperature, in K."""
rho = sp.Symbol("rho", real=True)
"""Molar density, in mol/m3."""
x = MoleFractions("x", real=True)
"""Mole fractions; write ``x[i]``."""
i, j = Index("i"), Index("j")
