"""Sorts the failures of a search into faults, each with a simple example and a diagnosis."""

from __future__ import annotations

import math
from collections.abc import Sequence

from eosgen.verify.cases import Case
from eosgen.verify.comparator import Measurement
from eosgen.verify.diagnosis import diagnose
from eosgen.verify.report import Comparison, Fault
from eosgen.verify.search import Search
from eosgen.verify.shrinking import shrunk


def find_faults(search: Search, seed: int | None, arguments: Sequence[str]) -> tuple[Fault, ...]:
    """One for each set of derivatives that fail alike. Without a seed, nothing is shrunk.

    `arguments` are those of `verify` that the line which reproduces a fault must repeat.
    """
    comparator = search.comparator
    faults: list[Fault] = []
    for worst, code in sorted(search.failures.values(), key=lambda pair: pair[0].quantity.rank):
        alike = (f for f in faults if math.isinf(f.example.error) == math.isinf(worst.error))
        tried = [fault.example.case for fault in alike]
        example = worst if seed is None else shrunk(comparator, worst, tried, seed)
        cause, terms, evidence = diagnose(comparator, example)
        names, line = (example.quantity.name,), _call(example.case, arguments)
        new = Fault(names, cause.value, terms, evidence, code, comparison(example), line)
        for place, known in enumerate(faults):
            if _explains(known, new):
                code = tuple(dict.fromkeys(known.code + code))
                faults[place] = known._replace(
                    derivatives=tuple(dict.fromkeys(known.derivatives + names)), code=code
                )
                break
        else:
            faults.append(new)
    return tuple(faults)


def comparison(found: Measurement) -> Comparison:
    entry = "".join(f"[{component}]" for component in found.quantity.components)
    numbers = (math.nan if found.unchecked else found.error, found.got, found.expected)
    name = found.quantity.name + entry
    return Comparison(name, *numbers, found.case, found.subject.name, found.allowance)


def _explains(known: Fault, new: Fault) -> bool:
    """Whether `new` has the same cause, and fits the same terms."""
    fits = set(known.terms) <= set(new.terms) if known.terms else not new.terms
    return known.cause == new.cause and fits


def _call(case: Case, arguments: Sequence[str]) -> str:
    eos = f"eos.replace(**{dict(case.changes)!r})" if case.changes else "eos"
    at = tuple(value for value in case.point if value is not None)
    return f"verify({', '.join([eos, *arguments])}, at={at!r})"
