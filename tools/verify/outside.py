"""Someone else's code, behind a Python function."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import InputError, suggestion
from eosgen.verify.cases import Point, Quantity
from eosgen.verify.state_space import StateSpace
from eosgen.verify.subjects import Query, Results, Subject

Against = Callable[..., Mapping[str, Any]]
"""Takes T, rho and, for a mixture, x. Gives derivatives by name, or such a dict for each term."""

_TOTAL = ""
_EXAMPLE = 'such as {"Ar00": ..., "Ar01": ...}'


class Outside:
    """Calls the function state by state. An exception counts as NaN, and the first is noted."""

    def __init__(self, function: Against, space: StateSpace) -> None:
        self._function, self._space = function, space
        self.notes: list[str] = []
        point = space.ordinary()
        self._check_signature(point)
        # Unguarded: an exception at so plain a state is a slip whose traceback the user wants.
        self._layout = self._read(function(*_arguments(point)))
        self.order = max(q.a + q.b for q in map(Quantity.named, self._totals(self._layout)) if q)

    @property
    def subject(self) -> Subject:
        def evaluate(query: Query) -> Results:
            return self._totals(self._by_term(query))

        terms = None if _TOTAL in self._layout else self._by_term
        name = getattr(self._function, "__name__", type(self._function).__name__)
        return Subject(name, evaluate, terms, generated=False, takes_limits=False)

    def _check_signature(self, point: Point) -> None:
        if not callable(self._function):
            raise InputError(f"against must be a function or a folder, not {self._function!r:.80}")
        wanted = "(T, rho)" if point.x is None else "(T, rho, x), as this is a mixture"
        try:
            inspect.signature(self._function).bind(*_arguments(point))
        except TypeError as error:
            raise InputError(f"against must be a function of {wanted}: {error}") from None
        except ValueError:  # a compiled function need not have a signature
            pass

    @staticmethod
    def _totals(by_term: Mapping[str, Results]) -> Results:
        names = next(iter(by_term.values()))
        return {name: np.sum([term[name] for term in by_term.values()], axis=0) for name in names}

    def _by_term(self, query: Query) -> Mapping[str, Results]:
        rows = [self._call(point) for point in _points(query)]
        return {
            term: {
                name: np.array([row.get(term, {}).get(name, np.nan * like) for row in rows])
                for name, like in values.items()
            }
            for term, values in self._layout.items()
        }

    def _call(self, point: Point) -> Mapping[str, Results]:
        try:
            with np.errstate(all="ignore"):
                result = self._function(*_arguments(point))
        except Exception as error:
            if not self.notes:
                self.notes.append(f"The code raised {error!r}, first at {point}.")
            return {}
        return self._read(result)

    def _read(self, result: Any) -> Mapping[str, Results]:
        result = result.as_dict() if hasattr(result, "as_dict") else result
        if not isinstance(result, Mapping) or not result:
            raise InputError(f"against must return a dict {_EXAMPLE}, not {result!r:.80}")
        if not all(isinstance(value, Mapping) and value for value in result.values()):
            return {_TOTAL: {name: self._value(name, value) for name, value in result.items()}}
        terms = self._space.eos.model.terms
        for term in (term for term in result if term not in terms):
            raise InputError(
                f"against returned the term {term!r}.{suggestion(str(term), terms)} "
                f"The model's terms are {', '.join(terms)}"
            )
        if len({frozenset(values) for values in result.values()}) > 1:
            raise InputError("against must return the same derivatives for every term")
        return {term: self._read(values)[_TOTAL] for term, values in result.items()}

    def _value(self, name: object, value: Any) -> Floats:
        quantity, count = Quantity.named(name), self._space.eos.n_components
        if quantity is None or quantity.by_parameters or (quantity.components and count == 1):
            mixed = ", or Ar00_x and Ar00_xx for composition" if count > 1 else ""
            raise InputError(f"against returned {name!r}; the names are Ar00, Ar01, ...{mixed}")
        shape = (count,) * len(quantity.components)
        try:
            # A power of a negative number is complex in Python, where C has NaN.
            real = np.where(np.iscomplex(value), np.nan, np.real(value))
            if value is not None and not isinstance(value, str):
                return np.array(real, float).reshape(shape)
        except (TypeError, ValueError):
            pass
        wanted = f"an array of shape {shape}" if shape else "a number"
        raise InputError(f"against must return {wanted} for {name}, not {value!r:.80}")


def _arguments(point: Point) -> tuple[Any, ...]:
    return (point.T, point.rho) if point.x is None else (point.T, point.rho, np.array(point.x))


def _points(query: Query) -> Iterator[Point]:
    temperatures = np.broadcast_to(query.T, query.rho.shape).tolist()
    for n, (T, rho) in enumerate(zip(temperatures, query.rho.tolist(), strict=True)):
        x = None if query.x is None else query.x if query.x.ndim == 1 else query.x[n]
        yield Point(T, rho, None if x is None else tuple(x.tolist()))
