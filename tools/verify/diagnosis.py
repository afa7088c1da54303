"""Says what kind of fault a mismatch is, and which term or parameter it comes from."""

from __future__ import annotations

import contextlib
import enum
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from eosgen.spec.precise import Undefined
from eosgen.spec.precise.tracer import Trace, Tracer
from eosgen.verify.cases import Case
from eosgen.verify.comparator import Comparator, Measurement
from eosgen.verify.reference import variables

# Ratios that agree this closely are the same, given that errors are known to a few digits.
_SAME_RATIO = 1e-3
_NOTABLE_CANCELLATION, _TOTAL_CANCELLATION = 1e5, 1e14
_TRACING_BITS = 1000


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


def diagnose(comparator: Comparator, failure: Measurement) -> Diagnosis:
    cause, symptom = _cause(comparator, failure)
    if failure.subject.generated and cause is not Cause.LANES:
        term, trace = _most_cancelling(comparator, failure.case)
        # With no digits left there is nothing to scatter: the sum is just 0, or a constant.
        least = _NOTABLE_CANCELLATION if cause is Cause.CANCELLATION else _TOTAL_CANCELLATION
        if trace.cancellation > least and term in (_wrong_terms(comparator, failure) or (term,)):
            clue = f"{math.log10(trace.cancellation):.0f} digits cancel in {trace.cancelling}"
            return Diagnosis(Cause.CANCELLATION, (term,), (clue,))
    terms, clues = _terms(comparator, failure, cause)
    return Diagnosis(cause, terms, (symptom, *clues, *_parameters(comparator, failure)))


def _cause(comparator: Comparator, failure: Measurement) -> tuple[Cause, str]:
    if failure.subject.vectorised and comparator.neighbourhood(failure).copies_differ(failure.got):
        return Cause.LANES, "the result changes with the state's place in a call, or its neighbours"
    if not math.isfinite(failure.got):
        return Cause.NO_VALUE, "the declaration has a value there, and the code gives none"
    if comparator.is_rounding(failure):
        return Cause.CANCELLATION, "results at neighbouring states scatter about as much"
    return Cause.FORMULA, "results at neighbouring states are smooth, so it is not rounding"


def _terms(
    comparator: Comparator, failure: Measurement, cause: Cause
) -> tuple[tuple[str, ...], list[str]]:
    terms = comparator.eos.model.terms
    if len(terms) == 1:
        return tuple(terms), []
    if wrong := _wrong_terms(comparator, failure):
        return wrong, [f"compared term by term, the error is in {_listed(wrong, 'and')}"]
    with contextlib.suppress(Undefined):
        if cause is Cause.FORMULA:
            return _similar_terms(comparator, failure)
    return (), []


def _wrong_terms(comparator: Comparator, failure: Measurement) -> tuple[str, ...]:
    try:
        errors = comparator.term_errors(failure)
    except Undefined:
        return ()
    return tuple(name for name, error in errors.items() if error > comparator.tolerance / 2)


def _similar_terms(
    comparator: Comparator, failure: Measurement
) -> tuple[tuple[str, ...], list[str]]:
    """The terms that the error is a fixed multiple of, as T or rho changes or as both do."""
    case, space = failure.case, comparator.space(failure.case.changes)
    point, packing = case.point, space.packing(case.point)
    thinner = [case.moved(rho=point.rho * factor) for factor in (0.97, 0.9)]
    warmer = [
        Case(space.point(point.T * factor, packing, point.x), case.changes)
        for factor in (() if space.tabulated else (1.03, 1.1))
    ]
    ratios = _ratios(comparator, failure, case)
    in_rho, in_T = (_steady(comparator, failure, ratios, cases) for cases in (thinner, warmer))
    if both := tuple(name for name in in_rho if name in in_T):
        multiples = (f"{ratios[name]:.3g} times the term {name!r}" for name in both)
        return both, [f"the error is {', or '.join(multiples)}"]
    if in_rho:
        return in_rho, [f"the error varies with density as {_listed(in_rho, 'or')} does"]
    if in_T:  # a weak clue, since so many terms are constant at fixed packing
        return (), [f"at fixed packing, the error varies with T as {_listed(in_T, 'or')} does"]
    return (), ["the error is proportional to no single term"]


def _ratios(comparator: Comparator, failure: Measurement, case: Case) -> Mapping[str, float]:
    """The error at `case` over each term that is not zero there."""
    quantity = failure.quantity
    found = comparator.compare(failure.subject, case, quantity.name)
    miss = next(each.got - each.expected for each in found if each.quantity == quantity)
    sizes = {
        name: comparator.expected(case, quantity, failure.direction, term)
        for name, term in comparator.eos.model.terms.items()
    }
    return {name: miss / size for name, size in sizes.items() if abs(size) > 1e-15 * abs(miss)}


def _steady(
    comparator: Comparator, failure: Measurement, ratios: Mapping[str, float], cases: Sequence[Case]
) -> tuple[str, ...]:
    try:
        others = [
            _ratios(comparator, failure, case) for case in cases if math.isfinite(case.point.rho)
        ]
    except StopIteration:  # another state of a large mixture looks at other components
        return ()
    return tuple(
        name
        for name, ratio in ratios.items()
        if others and all(math.isclose(o.get(name, 0), ratio, rel_tol=_SAME_RATIO) for o in others)
    )


def _most_cancelling(comparator: Comparator, case: Case) -> tuple[str, Trace]:
    """The term that holds the sum which loses the most digits."""
    values, terms = comparator.space(case.changes).reference.parameters, comparator.eos.model.terms
    tracer = Tracer(values, comparator.eos.n_components, sums=True)
    tracer.context.prec = _TRACING_BITS
    try:
        traces = {name: tracer.trace(term, variables(case.point)) for name, term in terms.items()}
    except Undefined:
        return "", Trace()
    return max(traces.items(), key=lambda pair: pair[1].cancellation)


def _parameters(comparator: Comparator, failure: Measurement) -> list[str]:
    if not failure.quantity.by_parameters:
        return []
    subject, case, name = failure.subject, failure.case, failure.quantity.name
    wrong = [
        rate[0]
        for rate in failure.direction
        if any(map(comparator.fails, comparator.compare(subject, case, name, along=(rate,))))
    ]
    return [f"the derivative in {_listed(wrong, 'and')} is wrong"] if wrong else []


def _listed(names: Sequence[str], word: str) -> str:
    return f" {word} ".join(map(repr, names))
