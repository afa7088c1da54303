"""Floating-point numbers of any precision, from MPFR, which is ten times as fast as mpmath."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Iterable, Iterator
from typing import Any

import gmpy2

Number = Any
"""An MPFR number. Arithmetic on it has a `Context`'s precision only inside `workprec`."""

mpfr: Any = gmpy2.mpfr
Invalid: type[ArithmeticError] = gmpy2.InvalidOperationError
"""Raised by an operation whose result would be NaN."""


class Context:
    """A precision in bits, and functions under the names that mpmath gives them."""

    zero, inf, nan = mpfr(0), mpfr("inf"), mpfr("nan")
    exp, floor, log = map(staticmethod, (gmpy2.exp, gmpy2.floor, gmpy2.log))
    isfinite, isnan = staticmethod(gmpy2.is_finite), staticmethod(gmpy2.is_nan)
    ln = log

    def __init__(self, prec: int) -> None:
        self.prec = prec

    @contextlib.contextmanager
    def workprec(self, bits: int) -> Iterator[None]:
        outer, self.prec = self.prec, bits
        try:
            with gmpy2.context(precision=bits, trap_invalid=True, trap_divzero=True):
                yield
        finally:
            self.prec = outer

    def extraprec(self, bits: int) -> contextlib.AbstractContextManager[None]:
        return self.workprec(self.prec + bits)

    def mpf(self, value: Any) -> Number:
        """A number that has more digits than the context keeps them."""
        if type(value) is mpfr:
            return value
        return self.nan if value != value else mpfr(value, max(self.prec, 53))

    def fsum(self, terms: Iterable[Number]) -> Number:
        return functools.reduce(gmpy2.add, terms, self.zero)

    def ldexp(self, value: Any, power: int) -> Number:
        return self.mpf(value) * mpfr(2) ** power

    def linspace(self, start: Any, end: Any, count: int) -> list[Number]:
        return [start + self.mpf(end - start) * k / (count - 1) for k in range(count - 1)] + [end]
