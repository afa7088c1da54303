"""Checks that what an export's solvers return is an equilibrium of the declaration."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.spec.precise import Undefined
from eosgen.verify.cases import Case, Point, Quantity
from eosgen.verify.comparator import Comparator
from eosgen.verify.findings import Outcome, gravest
from eosgen.verify.properties import residual_potentials
from eosgen.verify.solvers import Phase, Solvers
from eosgen.verify.state_space import StateSpace

_REDUCED_TEMPERATURES = (0.85, 0.6, 0.995)
# Two phases whose densities are closer than this, for each component, are the trivial solution.
_SAME_PHASE = 1e-6


class Answer(NamedTuple):
    solver: str
    given: dict[str, float]
    phases: list[Phase]

    def __str__(self) -> str:
        given = ", ".join(f"{name} = {value:.12g}" for name, value in self.given.items())
        return f"{self.solver} at {given}"


def equilibria(comparator: Comparator, builds: Sequence[Solvers]) -> Outcome:
    """Phases have what was asked for, their stated pressure, and equal chemical potentials."""
    outcomes = [_check(comparator, solvers) for solvers in builds]
    return gravest([each for each in outcomes if each[0] != "passed"], outcomes[0])


def _check(comparator: Comparator, solvers: Solvers) -> Outcome:
    answers = list(_answers(comparator.space(()), solvers))
    solved, worst = [answer for answer in answers if answer.phases], 0.0
    for answer in solved:
        try:
            for what, error in _errors(comparator, answer):
                if not error <= comparator.tolerance:
                    return "failed", f"{answer}: {what} by {error:.1e}"
                worst = max(worst, error)
        except Undefined as error:
            return "failed", f"{answer}: the declaration has no value in a phase, as {error}"
    names = dict.fromkeys(answer.solver for answer in solved)
    if idle := [answer for answer in answers if answer.solver not in names]:
        return "warning", f"{idle[0]} found nothing, nor anywhere else, so it is not checked"
    if not solved:
        return "skipped", "no state was found to try them at"
    tally = f"{len(solved)} of {len(answers)} calls of {', '.join(names)} had an answer"
    return "passed", f"{tally}; all are right to {worst:.0e}"


def _answers(space: StateSpace, solvers: Solvers) -> Iterator[Answer]:
    """The equimolar fluid at a few temperatures. Each boundary that is found aims further calls."""
    z = space.even or (1.0,)

    def ask(solver: str, **given: float) -> list[Answer]:
        if not solvers.has(solver) or not all(map(math.isfinite, given.values())):
            return []
        return [Answer(solver, given, solvers.solve(solver, [*given.values()], z))]

    boils = space.critical_point(space.even) is not None
    for reduced in _REDUCED_TEMPERATURES[: 1 if space.tabulated else None]:
        T = reduced * space.temperature()
        for packing in (1e-3, 0.5):
            point = space.point(T, packing)
            Z = 1 + float(space.eos.derivatives(*point, errors="nan").Ar01)
            yield from ask(
                "state_t_p", T=T, p=abs(Z) * point.rho * space.reference.gas_constant * T
            )
        if not boils:
            continue
        pressures = []
        for boundary in ("saturation", "bubble", "dew"):
            for answer in ask(f"{boundary}_t", T=T):
                yield answer
                pressures += [phase.p for phase in answer.phases[1:]]
                yield from ask(f"{boundary}_p", p=pressures[-1]) if answer.phases else ()
        yield from ask("flash_t_rho", T=T, rho=space.point(T, 0.12).rho)
        yield from ask("flash_t_p", T=T, p=float(np.mean(pressures or [1e5])))


def _errors(comparator: Comparator, answer: Answer) -> Iterator[tuple[str, float]]:
    """Each condition that the answer must meet, with its relative error."""
    phases, first = answer.phases, answer.phases[0]
    asked = {"T": first.point.T, "p": phases[-1].p, **answer.given}
    # A liquid's pressure and potentials are as sensitive to its density as it is stiff.
    stiffness = [max(1.0, abs(_stiffness(comparator, phase.point))) for phase in phases]
    R = comparator.space(()).reference.gas_constant
    for phase, stiff in zip(phases, stiffness, strict=True):
        T, rho, _ = phase.point
        Z = 1 + comparator.expected(Case(phase.point), Quantity(0, 1))
        miss = max(abs(p / (rho * R * T) - Z) for p in (phase.p, asked["p"]))
        yield "a temperature is off", abs(T / asked["T"] - 1)
        yield "a pressure differs from the declaration's", miss / stiff
    yield "the feed is not conserved", _imbalance(answer, comparator.space(()).even or (1.0,))
    if len(phases) == 2:
        one, other = (_potentials(comparator, phase.point) for phase in phases)
        yield "the chemical potentials differ", float(np.abs(one - other).max()) / max(stiffness)
        if np.allclose(_densities(first.point), _densities(phases[1].point), _SAME_PHASE, 0):
            yield "the two phases are one, and should differ", _SAME_PHASE


def _imbalance(answer: Answer, z: Sequence[float]) -> float:
    """At a boundary, the feed is the liquid, or for a dew point the vapour."""
    shares = [phase.share for phase in answer.phases]
    if not any(shares):
        shares = [0.0, 1.0] if answer.solver.startswith("dew") else [1.0, 0.0]
    points = [phase.point for phase in answer.phases]
    misses = np.dot(shares, [point.x or (1.0,) for point in points]) - z
    if "rho" in answer.given:
        volume = np.dot(shares, [1 / point.rho for point in points])
        misses = np.append(misses, volume * answer.given["rho"] - 1)
    return float(np.abs(misses).max())


def _stiffness(comparator: Comparator, point: Point) -> float:
    Ar01, Ar02 = (comparator.expected(Case(point), Quantity(0, b)) for b in (1, 2))
    return 1 + 2 * Ar01 + Ar02


def _densities(point: Point) -> Floats:
    return np.array([point.rho * fraction for fraction in point.x or (1.0,)])


def _potentials(comparator: Comparator, point: Point) -> Floats:
    """mu/RT of each component, less a function of T."""
    return np.asarray(np.log(_densities(point)) + residual_potentials(comparator, point))
