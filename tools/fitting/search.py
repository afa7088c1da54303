"""One descent from one starting point."""

from __future__ import annotations

import collections
import functools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import ConvergenceError, InputError, NoSolutionError
from eosgen.fitting.objective import Residuals
from eosgen.fitting.problem import Searchable
from eosgen.fitting.varied import Varied

Squares = Callable[[Floats], tuple[Floats, Floats]]

# A unit step of the optimiser changes a parameter by this fraction.
_UNIT = 0.1
# Keeps a parameter that the data leave free from overflowing.
_MAX_EXPONENT = 50.0
# While the strong parameters are still wrong, the weak ones would be flung into other valleys to
# make up for them. The first stages therefore charge this much deviation for each unit of change.
_TETHERS = (1e-2, 1e-3, 0.0)


class Descent(NamedTuple):
    """The best set so far, and how the search went."""

    values: tuple[float, ...]
    objective: float = math.inf
    evaluations: int = 0
    failed_trials: int = 0
    """How many of the evaluations lacked a value at some point."""
    outcome: str = "interrupted"
    """Once it has ended: one of `FitResult.outcome`, or "refused" for a start that is invalid."""

    @property
    def has_ended(self) -> bool:
        return self.outcome != "interrupted"


Watch = Callable[[Descent], None]


class Coordinates:
    """The optimiser's variables: 1 at the start, and logarithmic where a value cannot be negative.

    SciPy takes its first step's length from the starting point, which therefore must not be zero.
    """

    def __init__(self, varied: Sequence[Varied], start: Sequence[float]) -> None:
        self._start = np.array(start)
        self._limits = np.array([[each.lower, each.upper] for each in varied]).T
        never_negative = np.array([each.never_negative for each in varied])
        self._logarithmic = never_negative & (self._start > 0)
        self._sizes = np.where(self._start == 0, 1.0, abs(self._start))
        self.origin = np.ones(len(start))
        with np.errstate(divide="ignore", invalid="ignore"):
            exponents = np.clip(np.log(self._limits / self._sizes), -_MAX_EXPONENT, _MAX_EXPONENT)
        # Far bounds would only distort the trust region; `values` keeps to them anyway.
        exponents[abs(exponents) == _MAX_EXPONENT] *= np.inf
        linear = (self._limits - self._start) / self._sizes
        lower, upper = 1 + np.where(self._logarithmic, exponents, linear) / _UNIT
        self.bounds = (lower, upper)

    def values(self, x: Floats) -> Floats:
        change = (x - 1) * _UNIT
        scaled = self._start * np.exp(np.clip(change, -_MAX_EXPONENT, _MAX_EXPONENT))
        values = np.where(self._logarithmic, scaled, self._start + self._sizes * change)
        return np.asarray(np.clip(values, *self._limits))

    def slopes(self, values: Floats) -> Floats:
        return _UNIT * np.where(self._logarithmic, values, self._sizes)


class _Exhausted(Exception):
    pass


class _Search:
    def __init__(self, problem: Searchable, start: Sequence[float], watch: Watch | None) -> None:
        self._problem, self._watch = problem, watch
        self._coordinates = Coordinates(problem.varied, start)
        self._last: tuple[bytes, Residuals] | None = None
        self._recent_failures: collections.deque[int] = collections.deque(maxlen=4)
        self._best_x, self._best_failures = self._coordinates.origin, 0
        self.best = Descent(tuple(start))

    def run(self) -> Descent:
        try:
            outcome = self._descend()
        except _Exhausted:
            outcome = "exhausted"
        except ArithmeticError:
            outcome = "stalled"
        return self.best._replace(outcome=outcome)

    def _descend(self) -> str:
        objective, x = self._problem.objective, self._coordinates.origin
        if np.isnan(self._residuals(x).deviation).any():
            return "refused"
        for tether in _TETHERS:
            rough = functools.partial(
                self._regularised, tether * math.sqrt(objective.weights.sum())
            )
            x = self._least_squares(rough, x, "linear", 1e-3)
        best_so_far = self._best_x
        self._polish(x)
        # The rough fit may have left the valley of a start that was already good.
        if self._best_x is best_so_far:
            self._polish(best_so_far)
        if self._best_failures:
            return "unsolved"
        return "blocked" if any(self._recent_failures) else "converged"

    def _polish(self, x: Floats) -> None:
        objective = self._problem.objective
        if objective.is_absolute:
            from eosgen.fitting.least_absolute import least_absolute

            def model(x: Floats) -> tuple[Floats, Floats]:
                return self._residuals(x)[1:]

            least_absolute(model, x, objective.weights, self._coordinates.bounds)
        else:
            self._least_squares(
                lambda x: objective.squares(self._residuals(x)), x, objective.loss, 1e-13
            )

    def _regularised(self, stiffness: float, x: Floats) -> tuple[Floats, Floats]:
        """The rough residuals, and one more for each parameter's distance from its start."""
        residuals, jacobian = self._problem.objective.rough_squares(self._residuals(x))
        penalty = stiffness * (x - self._coordinates.origin)
        return np.append(residuals, penalty), np.vstack([jacobian, stiffness * np.eye(len(x))])

    def _least_squares(self, squares: Squares, x: Floats, loss: str, tolerance: float) -> Floats:
        from scipy.optimize import least_squares

        with np.errstate(all="ignore"):
            found = least_squares(
                lambda x: squares(x)[0],
                x,
                lambda x: squares(x)[1],
                bounds=self._coordinates.bounds,
                loss=loss,
                f_scale=self._problem.objective.loss_scale,
                ftol=tolerance,
                xtol=max(tolerance**2, 1e-12),
                gtol=None,
                max_nfev=self._problem.max_evaluations + 2,
            )
        return np.asarray(found.x)

    def _residuals(self, x: Floats) -> Residuals:
        """With the Jacobian in the optimiser's variables."""
        if self._last and self._last[0] == x.tobytes():
            return self._last[1]
        problem = self._problem
        if not np.isfinite(x).all():  # SciPy's step where the Jacobian is zero
            raise ArithmeticError
        if self.best.evaluations >= problem.max_evaluations:
            raise _Exhausted
        values = self._coordinates.values(x)
        try:
            residuals = problem.residuals(values.tolist())
        except (InputError, NoSolutionError, ConvergenceError):
            residuals = problem.objective.refused(len(values))
        self._record(x, values, residuals)
        jacobian = residuals.jacobian * self._coordinates.slopes(values)
        self._last = (x.tobytes(), residuals._replace(jacobian=jacobian))
        return self._last[1]

    def _record(self, x: Floats, values: Floats, residuals: Residuals) -> None:
        failures, best = np.count_nonzero(residuals.failed), self.best
        self._recent_failures.append(int(failures))
        if (cost := self._problem.objective.value(residuals)) < best.objective:
            best = best._replace(values=tuple(values.tolist()), objective=cost)
            self._best_x, self._best_failures = x.copy(), int(failures)
        self.best = best._replace(
            evaluations=best.evaluations + 1, failed_trials=best.failed_trials + bool(failures)
        )
        if self._watch:
            self._watch(self.best)


def descend(problem: Searchable, start: Sequence[float], watch: Watch | None = None) -> Descent:
    """`watch` is told the best set after every evaluation."""
    return _Search(problem, start, watch).run()
