"""The symbols of a declaration: state variables, component indices and parameters."""

from __future__ import annotations

import math
from typing import Any, ClassVar

import sympy as sp

from eosgen.errors import SpecError

NOT_NEGATIVE = (0.0, math.inf)
"""As the bounds of a parameter."""


class Index(sp.Symbol):
    """Runs over the components of a mixture."""


class Element(sp.Expr):
    """One entry of a per-component or pair quantity, such as ``m[i]`` or ``k[i, j]``."""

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
    _iterable = False  # SymPy would otherwise take __getitem__ for a sequence

    def __getitem__(self, indices: Index | tuple[Index, ...]) -> Element:
        given = indices if isinstance(indices, tuple) else (indices,)
        if len(given) != self.rank or not all(isinstance(index, Index) for index in given):
            example = "[i]" if self.rank == 1 else "[i, j]"
            raise SpecError(f"{self} takes component indices, as in {self}{example}; got {given}")
        return Element(self, *given)


class ComponentSymbol(Subscripted, sp.Dummy):
    """A symbol with one value per component, such as the unknown of an indexed `Root`."""

    rank = 1


class MoleFractions(Subscripted, sp.Symbol):
    """The type of `x`."""

    rank = 1


class Parameter(sp.Symbol):
    """A number that is given when the model is loaded, in the unit that it states.

    Without a default, a value must be given. `bounds` are inclusive; `positive` excludes zero.
    """

    rank: ClassVar[int] = 0
    default: float | None
    unit: str
    description: str
    bounds: tuple[float, float]
    positive: bool

    def __new__(
        cls,
        name: str,
        default: float | None = None,
        *,
        unit: str = "",
        description: str = "",
        bounds: tuple[float, float] = (-math.inf, math.inf),
        positive: bool = False,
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
        self.unit, self.description, self.positive = unit, description, positive
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.default), self._keywords()

    def _keywords(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("unit", "description", "bounds", "positive")}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.name, repr((self.default, self._keywords())))


class ComponentParameter(Subscripted, Parameter):
    """A parameter with one value per component; write ``m[i]``."""

    rank = 1


class PairParameter(Subscripted, Parameter):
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
