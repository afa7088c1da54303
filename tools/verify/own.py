"""eosgen's own compiled code: each kernel, on the vector path and on the scalar one."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from eosgen.eos import EquationOfState
from eosgen.fitting import parameter_derivatives
from eosgen.verify.probe import SOLVER_KERNELS, core_kernels, evaluate_own
from eosgen.verify.subjects import Query, Results, Subject


def own_subjects(
    eos: EquationOfState, order: int, *, thorough: bool, slopes: bool
) -> list[Subject]:
    """Unless `thorough`, the scalar path is only compiled for the usual six derivatives.

    With `slopes`, the derivatives in the parameters are among them.
    """
    subjects = [_derivatives(each) for each in dict.fromkeys((2, order))]
    subjects += [
        Subject(kernel, functools.partial(evaluate_own, kernel), takes_limits=False)
        for kernel in SOLVER_KERNELS
        if kernel in core_kernels(eos)
    ]
    if slopes:
        along = functools.partial(_along_parameters, min(order, 2) if thorough else 0)
        subjects.append(Subject("parameters", along, by_parameters=True))
    if eos.lanes == 1:
        return [_scalar(subject) for subject in subjects]
    return [*map(_vector, subjects), *map(_scalar, subjects if thorough else subjects[:1])]


def _vector(subject: Subject) -> Subject:
    return dataclasses.replace(subject, name=f"{subject.name} (vector)", vectorised=True)


def _scalar(subject: Subject) -> Subject:
    def portable(call: Callable[[Query], Any]) -> Callable[[Query], Any]:
        return lambda query: call(query._replace(eos=query.eos.portable()))

    return dataclasses.replace(
        subject,
        name=f"{subject.name} (scalar)",
        evaluate=portable(subject.evaluate),
        terms=subject.terms and portable(subject.terms),
    )


def _derivatives(order: int) -> Subject:
    def evaluate(query: Query) -> Results:
        return query.eos.derivatives(query.T, query.rho, query.x, order, errors="nan").as_dict()

    def terms(query: Query) -> Mapping[str, Results]:
        found = query.eos.contributions(query.T, query.rho, query.x, order, errors="nan")
        return {term: values.as_dict() for term, values in found.items()}

    return Subject(f"order {order}", evaluate, terms)


def _along_parameters(order: int, query: Query) -> Results:
    """The gradient that a fit gets, times the query's direction."""
    eos, T, rho, x, _ = query
    rates = dict(_entries(query))
    slopes = parameter_derivatives(eos, T, rho, x, wrt=rates, order=order, errors="nan")
    by_entry = [slopes[label].as_dict() for label in rates]
    return {
        f"{name}_p": np.tensordot([*rates.values()], [each[name] for each in by_entry], axes=1)
        for name in by_entry[0]
    }


def _entries(query: Query) -> Iterator[tuple[str, float]]:
    """Each entry that moves, by its label, with its rate. A symmetric pair moves as one."""
    parameters = {parameter.name: parameter for parameter in query.eos.model.parameters}
    for name, rates in query.direction:
        for index, rate in np.ndenumerate(rates):
            mirrored = (
                parameters[name].rank == 2 and parameters[name].symmetric and index[0] > index[1]
            )
            if rate and not mirrored:
                yield f"{name}{list(index) or ''}", float(rate)
