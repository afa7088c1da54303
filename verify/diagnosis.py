"""Says what kind of fault a mismatch is, and which term or parameter it comes from."""

from __future__ import annotations

import contextlib
import enum
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from eosgen.spec.precise import Undefined
from eosgen.spec.precise.tracer import Tracer
from eosgen.verify.cases import Case
from eosgen.verify.judge import Judge, Measurement
from eosgen.verify.reference import variables

# Ratios that agree this closely are the same, given that errors are known to a few digits.
_SAME_RATIO = 1e-3
_NOTABLE_CANCELLATION = 1e5


class Cause(enum.Enum):
    FORMULA = "a wrong formula"
    CANCELLATION = "digits lost to cancellation"
    NO_VALUE = "no value"
    LANES = "results that depend on the SIMD lane"


class Diagnosis(NamedTuple):
    cause: Cause
    terms: tuple[str, ...]
    """The terms at fault, or the candidates; empty if the fault was traced to none."""
    evidence: tuple[str, ...]


def diagnose(judge: Judge, failure: Measurement) -> Diagnosis:
    cause, symptom = _cause(judge, failure)
    terms, clues = _terms(judge, failure, cause)
    if cause is Cause.CANCELLATION and failure.subject.generated:
        culprits, clue = _cancelling_sum(judge, failure.case)
        terms, clues = terms or culprits, [*(clues if terms or not culprits else []), *clue]
    return Diagnosis(cause, terms, (symptom, *clues, *_parameters(judge, failure)))


def _cause(judge: Judge, failure: Measurement) -> tuple[Cause, str]:
    miss = abs(failure.got - failure.expected)
    if not math.isfinite(miss):
        return Cause.NO_VALUE, "the declaration has a value there, and the code gives none"
    if judge.neighbourhood(failure).copies_differ(miss):
        return Cause.LANES, "copies of one state in one call give different results"
    if judge.is_rounding(failure):
        return Cause.CANCELLATION, "results at neighbouring states scatter about as much"
    return Cause.FORMULA, "results at neighbouring states are smooth, so it is not rounding"


def _terms(judge: Judge, failure: Measurement, cause: Cause) -> tuple[tuple[str, ...], list[str]]:
    terms = judge.eos.model.terms
    if len(terms) == 1:
        return tuple(terms), []
    with contextlib.suppress(Undefined):
        errors = judge.term_errors(failure)
        if wrong := tuple(name for name, error in errors.items() if error > judge.tolerance / 2):
            return wrong, [f"compared term by term, the error is in {_listed(wrong, 'and')}"]
        if cause is Cause.FORMULA:
            return _similar_terms(judge, failure)
    return (), []


def _similar_terms(judge: Judge, failure: Measurement) -> tuple[tuple[str, ...], list[str]]:
    """The terms that the error is a fixed multiple of, as T or rho changes or as both do."""
    case, terrain = failure.case, judge.terrain(failure.case.changes)
    point, packing = case.point, terrain.packing(case.point)
    thinner = [case.moved(rho=point.rho * factor) for factor in (0.97, 0.9)]
    warmer = [
        Case(terrain.point(point.T * factor, packing, point.x), case.changes)
        for factor in (() if terrain.tabulated else (1.03, 1.1))
    ]
    ratios = _ratios(judge, failure, case)
    in_rho, in_T = (_steady(judge, failure, ratios, cases) for cases in (thinner, warmer))
    if both := tuple(name for name in in_rho if name in in_T):
        multiples = (f"{ratios[name]:.3g} times the term {name!r}" for name in both)
        return both, [f"the error is {', or '.join(multiples)}"]
    for names, variable in ((in_rho, "density"), (in_T, "temperature, at fixed packing,")):
        if names:
            return names, [f"the error varies with {variable} as {_listed(names, 'or')} does"]
    return (), ["the error is proportional to no single term"]


def _ratios(judge: Judge, failure: Measurement, case: Case) -> Mapping[str, float]:
    """The error at `case` over each term that is not zero there."""
    quantity = failure.quantity
    found = judge.compare(failure.subject, case, quantity.name)
    miss = next(each.got - each.expected for each in found if each.quantity == quantity)
    sizes = {
        name: judge.expected(case, quantity, failure.direction, term)
        for name, term in judge.eos.model.terms.items()
    }
    return {name: miss / size for name, size in sizes.items() if abs(size) > 1e-15 * abs(miss)}


def _steady(
    judge: Judge, failure: Measurement, ratios: Mapping[str, float], cases: Sequence[Case]
) -> tuple[str, ...]:
    try:
        others = [_ratios(judge, failure, case) for case in cases if math.isfinite(case.point.rho)]
    except StopIteration:  # another state of a large mixture looks at other components
        return ()
    return tuple(
        name
        for name, ratio in ratios.items()
        if others and all(math.isclose(o.get(name, 0), ratio, rel_tol=_SAME_RATIO) for o in others)
    )


def _cancelling_sum(judge: Judge, case: Case) -> tuple[tuple[str, ...], list[str]]:
    """The sum in the declaration that loses the most digits."""
    values = judge.terrain(case.changes).reference.parameters
    tracer = Tracer(values, judge.eos.n_components, forms=True, sums=True)
    with contextlib.suppress(Undefined), tracer.context.workprec(400):
        terms = judge.eos.model.terms
        traces = {name: tracer.trace(term, variables(case.point)) for name, term in terms.items()}
        name = max(traces, key=lambda name: traces[name].cancellation)
        if traces[name].cancellation > _NOTABLE_CANCELLATION:
            digits = math.log10(traces[name].cancellation)
            return (name,), [
                f"in {name!r}, {digits:.0f} digits cancel in {traces[name].cancelling}"
            ]
    return (), []


def _parameters(judge: Judge, failure: Measurement) -> list[str]:
    if not failure.quantity.by_parameters:
        return []
    subject, case, name = failure.subject, failure.case, failure.quantity.name
    wrong = [
        rate[0]
        for rate in failure.direction
        if any(map(judge.fails, judge.compare(subject, case, name, along=(rate,))))
    ]
    return [f"the derivative in {_listed(wrong, 'and')} is wrong"] if wrong else []


def _listed(names: Sequence[str], word: str) -> str:
    return f" {word} ".join(map(repr, names))
