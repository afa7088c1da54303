"""Measures one piece of code against the reference at one state."""

from __future__ import annotations

import functools
import itertools
import math
import random
import statistics
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import sympy as sp

from eosgen.common.arrays import Floats
from eosgen.eos import EquationOfState
from eosgen.spec.precise import Undefined
from eosgen.verify import parameters
from eosgen.verify.cases import Case, Changes, Quantity
from eosgen.verify.reference import SECOND_OPINION, USUAL, Reference, Stencil, Steps, variables
from eosgen.verify.scatter import Neighbourhood
from eosgen.verify.state_space import StateSpace
from eosgen.verify.subjects import Query, Results, Subject

TOLERANCE = 1e-9
"""On an error relative to the larger of 1 and the value. A double may lose seven of 16 digits."""
CONDITIONING = 1e-4
"""At the usual tolerance, this admits the exact result for a T and a rho that are off by 1e-13."""
WIDEST = 100
"""An allowance of this many tolerances or more says too little to pass a result."""
TOO_WIDE = "the allowance for conditioning and rounding is too wide"

# The bound on rounding, over the standard deviation of references that are rounded at random.
_ROUNDING_MARGIN = 40
# A few of them may agree by chance, so more are asked before a result fails.
_FEW_RUNS, _MANY_RUNS = 4, 12
# In tolerances: a loss that counts as a fault, even if the declaration's rounding explains it.
_RUINED = 100_000
# The reference's own differences leave noise below this, where the true value is zero.
_RESOLUTION = 1e-20
# The fraction of the maximum density below which code that takes no limits may give NaN.
_VANISHING = 1e-28
_UNDEFINED = "the declaration has no value"
_SINGULAR = "a derivative is singular there"
# This close to a singular critical point, in T and in rho, the rounding of Tc decides the result.
_WITHIN_ROUNDING = (1e-12, 1e-4)
_MOST_COMPONENTS = 3
_MOST_LANES = 8
# With this stride the state visits every lane, and then a last vector that is not full.
_OWN_ROWS = slice(None, None, _MOST_LANES + 1)
_ROWS = _MOST_LANES * (_MOST_LANES + 1) + 1


class Measurement(NamedTuple):
    quantity: Quantity
    subject: Subject
    case: Case
    direction: Changes
    allowance: float
    """The largest error that passes: the tolerance, or more if that was missed."""
    got: float = math.nan
    expected: float = math.nan
    error: float = math.nan
    """Infinite if the code gave no number, and NaN if the reference gave none."""
    unchecked: str = ""
    """Why this neither passes nor fails, if that is so."""


class Comparator:
    """`order` is the highest that it will be asked about. For `shortcuts`, see `StateSpace`."""

    def __init__(
        self,
        eos: EquationOfState,
        tolerance: float = TOLERANCE,
        order: int = 4,
        shortcuts: bool = True,
    ) -> None:
        self._shortcuts = shortcuts
        self.eos, self.tolerance, self.order = eos, tolerance, order
        self.space = functools.cache(self._new_space)
        self.direction = functools.cache(lambda changes: parameters.direction(self.space(changes)))
        self._stencil = functools.lru_cache(maxsize=1024)(self._new_stencil)

    def measure(self, subject: Subject, case: Case) -> list[Measurement]:
        """Every result of `subject`. A mismatch is only upheld if nothing excuses it."""
        return [self.reviewed(found) for found in self.compare(subject, case)]

    def compare(
        self, subject: Subject, case: Case, only: str | None = None, along: Changes = ()
    ) -> list[Measurement]:
        """The same without that review, or `only` one by name; `along` replaces the direction."""
        direction = along or (self.direction(case.changes) if subject.by_parameters else ())
        results = subject.evaluate(self._query(subject, case, direction))
        # On a grid, the solvers' Ar03 is a third difference of rounded nodes and only aims a step.
        highest = self.space(case.changes).max_order or math.inf
        return [
            self._compare(Measurement(quantity, subject, case, direction, self.tolerance), rows)
            for quantity, rows in self._entries(results, case)
            if only in (None, quantity.name) and quantity.order <= highest
        ]

    def reviewed(self, found: Measurement) -> Measurement:
        if found.unchecked or found.error <= self.tolerance:
            return found
        try:
            if self.fails(found):
                found = found._replace(allowance=max(found.allowance, self._for_rounding(found)))
            if self.fails(found):
                return found._replace(unchecked=self._excuse(found))
        except Undefined:
            return found._replace(unchecked=_UNDEFINED)
        too_wide = found.allowance >= WIDEST * self.tolerance
        return found._replace(unchecked=TOO_WIDE if too_wide else "")

    def fails(self, measurement: Measurement) -> bool:
        return not measurement.unchecked and measurement.error > measurement.allowance

    def neighbourhood(self, found: Measurement) -> Neighbourhood:
        space, (T, rho, x) = self.space(found.case.changes), found.case.point
        fractions = None if x is None else np.array(x)
        query = Query(space.eos, np.array(T), np.array([rho]), fractions, found.direction)
        return Neighbourhood(found.subject, found.quantity, query, space.tabulated)

    def is_rounding(self, found: Measurement) -> bool:
        """Whether the results at neighbouring states scatter about as much as this one is off."""
        slope = self.sensitivity(found.case, found.quantity, found.direction)
        reach = max(1.0, abs(found.expected)) / slope if slope else math.inf
        return self.neighbourhood(found).scatters(abs(found.got - found.expected), reach)

    def expected(
        self, case: Case, quantity: Quantity, direction: Changes = (), of: sp.Expr | None = None
    ) -> float:
        """The reference value, of alphar or of a term. May raise `Undefined`."""
        return self._reference(case, quantity, direction, of)

    def rounding(
        self, case: Case, quantity: Quantity, direction: Changes = (), runs: int = _FEW_RUNS
    ) -> float:
        """How far rounding each of the declaration's operations can move a derivative."""
        references = map(self.space(case.changes).rounded_reference, range(runs))
        try:
            values = [self._reference(case, quantity, direction, by=each) for each in references]
        except Undefined:
            return math.inf
        return _ROUNDING_MARGIN * _deviation(values)

    def sensitivity(self, case: Case, quantity: Quantity, direction: Changes = ()) -> float:
        """How fast a derivative changes with ln T and ln rho: the sizes of the next two."""
        a, b = quantity[:2]
        following = [quantity._replace(b=b + 1), quantity._replace(a=a + 1)]
        if a == self.space(case.changes).max_order:
            following.pop()
        return sum(abs(self.expected(case, each, direction)) for each in following)

    def scale(self, case: Case, quantity: Quantity, direction: Changes = ()) -> float:
        """What the tolerance is relative to. The 1 is the size of the ideal gas's share."""
        size = abs(self.expected(case, quantity, direction))
        return max(1.0, size, CONDITIONING * self.sensitivity(case, quantity, direction))

    def _new_space(self, changes: Changes) -> StateSpace:
        space = StateSpace(self.eos.replace(**dict(changes)))
        if self._shortcuts:
            space.take_shortcuts()
        return space

    def _reference(
        self,
        case: Case,
        quantity: Quantity,
        direction: Changes,
        of: sp.Expr | None = None,
        steps: Steps = USUAL,
        by: Reference | None = None,
    ) -> float:
        # Each new composition or parameter has its own roots to solve, so spare them the digits.
        plain = not (quantity.components or quantity.by_parameters)
        order = max(quantity.order - 1, self.order if plain else 2)
        return self._stencil(case, of, steps, order, by).derivative(quantity, direction)

    def _new_stencil(
        self, case: Case, of: sp.Expr | None, steps: Steps, order: int, by: Reference | None
    ) -> Stencil:
        space = self.space(case.changes)
        adaptive = not space.tabulated
        return Stencil(by or space.reference, case.point, order, of, steps, adaptive=adaptive)

    def _query(self, subject: Subject, case: Case, direction: Changes) -> Query:
        """For vector code, the state stands in every lane, among others on other branches."""
        space, point = self.space(case.changes), case.point
        T, rho = np.array(point.T), np.array([point.rho])
        x = None if point.x is None else np.array(point.x)
        if subject.vectorised:
            packings = np.resize([0.3, 1e-9, 0.6, math.nan, 0.0], _ROWS)
            rho = packings * space.point(point.T, 1.0, point.x).rho
            rho[_OWN_ROWS] = point.rho
            if not space.tabulated:
                T = point.T * np.resize([1.5, 0.8, 1.1], _ROWS)
                T[_OWN_ROWS] = point.T
            if x is not None:
                x = np.array([np.roll(x, n % _OWN_ROWS.step) for n in range(_ROWS)])
        return Query(space.eos, T, rho, x, direction)

    def _entries(self, results: Results, case: Case) -> Iterator[tuple[Quantity, Floats]]:
        """Each derivative with its rows. Of many components, each state looks at a few."""
        count = self.eos.n_components
        chosen = sorted(
            random.Random(repr(case)).sample(range(count), min(count, _MOST_COMPONENTS))
        )
        for name in results:
            quantity = Quantity.named(name)
            assert quantity is not None, name
            for components in itertools.product(chosen, repeat=len(quantity.components)):
                entry = quantity._replace(components=components)
                yield entry, entry.pick(results)

    def _compare(self, blank: Measurement, rows: Floats) -> Measurement:
        readings = _own(blank.subject, rows)
        arguments = (blank.case, blank.quantity, blank.direction)
        try:
            expected = self.expected(*arguments)
            if not math.isfinite(expected):
                return blank._replace(unchecked="a value is beyond the range of a double")
            misses = np.nan_to_num(np.abs(readings - expected), nan=math.inf, posinf=math.inf)
            miss, got = float(misses.max()), float(readings[misses.argmax()])
            error = miss / max(1.0, abs(expected)) if miss > _RESOLUTION else 0.0
            if self.tolerance < error < math.inf:
                widening = self.scale(*arguments) / max(1.0, abs(expected))
                blank = blank._replace(allowance=self.tolerance * widening)
        except Undefined:
            return blank._replace(unchecked=_UNDEFINED)
        return blank._replace(got=got, expected=expected, error=error)

    def _for_rounding(self, found: Measurement) -> float:
        """The allowance for rounding.

        Only a singular critical point makes the loss of most digits unavoidable. Anywhere else it
        is a fault of the declaration, which a `Rewrite` can mend.
        """
        space = self.space(found.case.changes)
        most = math.inf if space.is_near_singularity(found.case.point) else _RUINED * self.tolerance
        if space.tabulated or found.error >= most:
            return 0.0

        def bound(runs: int) -> float:
            moved = self.rounding(found.case, found.quantity, found.direction, runs)
            return min(most, moved / max(1.0, abs(found.expected)))

        few = bound(_FEW_RUNS)
        return many if few < found.error <= (many := bound(_MANY_RUNS)) else few

    def _excuse(self, found: Measurement) -> str:
        """Why a mismatch says nothing about the code, if that is so."""
        case, quantity, direction = found.case, found.quantity, found.direction
        space = self.space(case.changes)
        size = max(1.0, abs(found.expected))
        if quantity.order > 1 and space.is_near_singularity(case.point, *_WITHIN_ROUNDING):
            return _SINGULAR
        if not math.isfinite(found.got):
            if not found.subject.takes_limits and space.packing(case.point) < _VANISHING:
                return "code that takes no limits gave no value at vanishing density"
            if self._is_singular(found):
                return _SINGULAR
        if space.tabulated:
            return ""
        again = self._reference(case, quantity, direction, steps=SECOND_OPINION)
        if not abs(again - found.expected) <= 0.01 * self.tolerance * size:
            return "the declaration has a kink there, or the reference does not settle"
        return ""

    def _is_singular(self, found: Measurement) -> bool:
        """Whether the state is declared so, or rounding it decides a derivative of this order."""
        case, quantity = found.case, found.quantity
        if (
            self.space(case.changes)
            .tracer.trace(self.eos.model.alphar, variables(case.point))
            .singular
        ):
            return True
        return any(
            TOLERANCE * self.scale(case, each, found.direction)
            > max(1.0, abs(self.expected(case, each, found.direction)))
            for each in (quantity, Quantity(0, quantity.order))
        )

    def term_errors(self, found: Measurement) -> Mapping[str, float]:
        """The error of each term, for code that gives its terms apart."""
        subject, case, quantity = found.subject, found.case, found.quantity
        if subject.terms is None:
            return {}
        given = subject.terms(self._query(subject, case, ()))
        errors = {}
        for name, term in self.eos.model.terms.items():
            got = _own(subject, quantity.pick(given[name])) if name in given else 0.0
            miss = np.max(np.abs(got - self.expected(case, quantity, of=term)))
            errors[name] = float(np.nan_to_num(miss, nan=math.inf)) / self.scale(case, quantity)
        return errors


def _own(subject: Subject, rows: Floats) -> Floats:
    """The rows of a query's results that belong to the state in question."""
    return rows[_OWN_ROWS] if subject.vectorised else rows


def _deviation(values: list[float]) -> float:
    return statistics.stdev(values) if all(map(math.isfinite, values)) else math.inf
