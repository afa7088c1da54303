"""`verify`: chooses what to compare, searches for errors, checks the model, and reports."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import as_array
from eosgen.common.progress import Watcher, progress_bar
from eosgen.common.status import error_for
from eosgen.common.threads import side_by_side
from eosgen.eos import EquationOfState, equation_alone, internals
from eosgen.errors import InputError, ValidityWarning
from eosgen.verify import equilibria, identities, limits, physics, properties, roots
from eosgen.verify.cases import Case, Point
from eosgen.verify.comparator import TOLERANCE, Comparator
from eosgen.verify.exported import exported_subjects
from eosgen.verify.faults import comparison, find_faults
from eosgen.verify.findings import Finding, Outcome
from eosgen.verify.outside import Against, Outside
from eosgen.verify.own import own_subjects
from eosgen.verify.regions import landmarks, regions
from eosgen.verify.report import Report
from eosgen.verify.seams import Seam, find_seams
from eosgen.verify.search import Search
from eosgen.verify.state_space import NEAR_CRITICAL
from eosgen.verify.strategies import checked_eos
from eosgen.verify.subjects import Query, Subject

MAX_ORDER = 8

Code = Against | str | os.PathLike[str] | None


class Effort(NamedTuple):
    states: int
    """Compared with the reference, in each region."""
    steered: int
    """The same, over all regions together."""
    screened: int
    """Run through the code alone, in each region."""
    parameter_sets: int
    states_per_set: int
    highest_virial: int
    isotherms: tuple[float, ...]
    """The reduced temperatures at which seams are sought, and a model on a grid is checked."""
    solvers: bool
    """Whether the solvers are compiled, to check the properties that they give."""


QUICK = Effort(4, 18, 500, 1, 3, 2, (NEAR_CRITICAL,), solvers=False)
THOROUGH = Effort(60, 150, 10_000, 10, 12, 3, (0.5, 0.9, NEAR_CRITICAL, 2.5), solvers=True)


def verify(
    eos: EquationOfState,
    against: Code = None,
    *,
    order: int = 4,
    thorough: bool = False,
    seed: int = 0,
    tolerance: float = TOLERANCE,
    at: Sequence[Any] | None = None,
    progress: Watcher | None = None,
) -> Report:
    """Compares derivatives with finite differences of the declaration, in high precision.

    Args:
        eos: A loaded model. Its declaration and its parameters are the truth.
        against: The code to check, in place of eosgen's own and of the model itself: the folder of
            an export, or a function of (T, rho) and, for a mixture, x. The function returns a dict
            such as ``{"Ar01": ...}``, or one such dict for each term.
        order: Of eosgen's own derivatives in T and rho, and of the smoothness asked of seams.
        thorough: More states and parameter sets, and every kernel on the scalar path too.
        seed: The same seed gives the same report.
        tolerance: On the error relative to the larger of 1 and the value. A state is allowed
            more where the declaration is ill-conditioned or loses digits; the report says so.
        at: One state, (T, rho) or (T, rho, x), to compare in place of the search.
        progress: Called with what is being done, and the fraction that is finished. By default
            that is shown in a terminal or a notebook.
    """
    if type(seed) is not int:
        raise InputError(f"seed must be a whole number, not {seed!r}")
    # The code must follow the declaration, within its range or not.
    quietly = warnings.catch_warnings(action="ignore", category=ValidityWarning)
    with progress_bar(progress) as tell, quietly:
        return _verify(equation_alone(eos), against, order, thorough, seed, tolerance, at, tell)


def _verify(
    eos: EquationOfState,
    against: Code,
    order: int,
    thorough: bool,
    seed: int,
    tolerance: float,
    at: Sequence[Any] | None,
    tell: Watcher,
) -> Report:
    tell("compiling", 0.0)
    comparator, subjects, notes = prepare(eos, against, order, tolerance, thorough=thorough)
    search, effort = Search(comparator, subjects, seed), THOROUGH if thorough else QUICK
    findings = []
    if at is None and comparator.space(()).has_no_values():
        point = comparator.space(()).ordinary()
        why = internals(eos).declared().why_undefined(point.T, point.rho, point.x or [1.0])
        findings.append(Finding("values", "failed", f"none was found; at {Case(point)}, {why}"))
        search.look("ordinary", Case(point))
    elif at is None:
        seams = find_seams(comparator.space(()), effort.isotherms)
        steps = dict(search_steps(search, seams, effort))
        checks = _checks(comparator, seams, order, effort) if against is None else {}
        if solvers := [subject.solvers for subject in subjects if subject.solvers]:
            checks["solvers"] = partial(equilibria.equilibria, comparator, solvers)
        for done, (stage, step) in enumerate(steps.items()):
            tell(stage, done / (len(steps) + 1))
            step()
        for name, check in checks.items():
            tell(name, len(steps) / (len(steps) + 1))
            findings.append(Finding(name, *check()))
    else:
        search.look("given", Case(_given_point(eos, at)))
    if search.rounded_off:
        worst = max(search.rounded_off, key=lambda found: found.error)
        loss = f"{worst.quantity.name} is off by {worst.error:.1e} at {worst.case}"
        findings.append(Finding("rounding", "warning", f"{loss}, which rounding can explain"))
    tell("reporting", 1.0)

    given = {"order": order, "thorough": thorough, "tolerance": tolerance}
    arguments = ["against"] if against is not None else []
    arguments += [f"{k}={v!r}" for k, v in given.items() if v != (verify.__kwdefaults__ or {})[k]]
    ranked = sorted(search.worst.values(), key=lambda found: found.quantity.rank)
    widest = max(search.widened, key=lambda found: found.allowance, default=None)
    return Report(
        title=title(eos, subjects, against),
        tolerance=tolerance,
        seed=seed,
        thorough=thorough,
        code=tuple(subject.name for subject in subjects),
        worst={found.quantity.name: comparison(found) for found in ranked},
        faults=find_faults(search, seed if at is None else None, arguments),
        findings=tuple(findings),
        checked=dict(search.checked),
        unchecked=dict(search.unchecked),
        screened=search.screened,
        notes=tuple(notes),
        widened=len(search.widened),
        widest=widest and comparison(widest),
    )


def assert_verified(eos: EquationOfState, against: Code = None, **settings: Any) -> None:
    """For a test suite: raises AssertionError with the whole report unless `verify` passes."""
    __tracebackhide__ = True
    report = verify(eos, against, **settings)
    if not report.ok:
        raise AssertionError(str(report))


def prepare(
    eos: EquationOfState,
    against: Code,
    order: int,
    tolerance: float = TOLERANCE,
    *,
    thorough: bool = False,
) -> tuple[Comparator, list[Subject], list[str]]:
    """A comparator, the code to compare, and notes on that code, which may grow as it runs."""
    if type(order) is not int or not 0 <= order <= MAX_ORDER:
        raise InputError(f"order must be a whole number from 0 to {MAX_ORDER}, not {order!r}")
    if not isinstance(tolerance, float | int) or not 0 < tolerance < 1:
        raise InputError(f"tolerance must be a number between 0 and 1, not {tolerance!r}")
    comparator = Comparator(checked_eos(eos), tolerance, max(order, 3), shortcuts=not thorough)
    space = comparator.space(())
    if isinstance(against, str | os.PathLike):
        return comparator, *exported_subjects(eos, against)
    if against is not None:
        outside = Outside(against, space)
        comparator.order = max(comparator.order, outside.order)
        return comparator, [outside.subject], outside.notes
    order = min(order, space.max_order or order)
    moving = {} if space.tabulated else dict(comparator.direction(()))
    notes = []
    if space.tabulated:
        notes.append(f"A model on a grid has derivatives to order {order}, and none in parameters.")
    elif still := [k for k, value in eos.parameters.items() if k not in moving and np.size(value)]:
        notes.append(f"No derivative in {', '.join(still)} was checked: at a bound, or a switch.")
    subjects = own_subjects(eos, order, thorough=thorough, slopes=bool(moving))
    T, rho, x = space.ordinary()
    state = (np.array(T), np.array([rho]), None if x is None else np.array(x))
    query = Query(space.eos, *state, tuple(moving.items()))
    # A first call compiles each one's code. Some must first wait their turn at the generator, so
    # each gets a thread.
    side_by_side(lambda subject: subject.evaluate(query), subjects, threads=len(subjects))
    return comparator, subjects, notes


def title(eos: EquationOfState, subjects: Sequence[Subject], against: Code) -> str:
    title = internals(eos).title
    if against is None:
        return title
    return f"{subjects[0].name if callable(against) else os.fspath(against)} against {title}"


def _given_point(eos: EquationOfState, at: Any) -> Point:
    if not isinstance(at, tuple | list) or len(at) not in (2, 3):
        raise InputError(f"at must be (T, rho) or (T, rho, x), not {at!r:.80}")
    T, rho, x = at[0], at[1], at[2] if len(at) == 3 else None
    status = eos.derivatives(T, rho, x, errors="nan").status
    if np.ndim(status):
        raise InputError("at must be one state, not an array of them")
    if status and error_for(int(status)) is InputError:
        eos.derivatives(T, rho, x)  # raises, and says what is wrong
    fractions = [1.0] if x is None else as_array("x", x).astype(float).tolist()
    if not math.isclose(sum(fractions), 1, rel_tol=1e-15):
        fractions = [fraction / sum(fractions) for fraction in fractions]
    return Point(float(T), float(rho), tuple(fractions) if eos.n_components > 1 else None)


def search_steps(
    search: Search, seams: Sequence[Seam], effort: Effort
) -> Iterator[tuple[str, Callable[[], object]]]:
    space = search.comparator.space(())
    marks = landmarks(space, seams)
    yield "landmarks", lambda: [search.look(region, Case(point)) for region, point in marks]
    offered = regions(space, seams, effort.isotherms if space.tabulated else ())
    for name, region in offered.items():
        yield f"screening {name} states", partial(search.screen, name, region, effort.screened)
        yield f"{name} states", partial(search.explore, {name: region}, effort.states)
    yield "steering", partial(search.explore, offered, effort.steered)
    if search.subjects[0].generated and not space.tabulated:
        sets, count = effort.parameter_sets, effort.states_per_set
        yield "other parameters", lambda: search.explore_parameters(sets, count)


def _checks(
    comparator: Comparator, seams: Sequence[Seam], order: int, effort: Effort
) -> dict[str, Callable[[], Outcome]]:
    space = comparator.space(())
    checks: dict[str, Callable[[], Outcome]] = {
        "zero density": lambda: limits.zero_density(comparator),
        "virial coefficients": lambda: limits.virial(comparator, effort.highest_virial),
        "seams": lambda: limits.smoothness(comparator, seams, order),
        "roots": lambda: roots.roots(comparator),
        "identities": lambda: identities.differentials(space),
        "loops": lambda: physics.loops(space),
        "heat capacity": lambda: physics.heat_capacity(space),
        "close packing": lambda: physics.close_packing(space),
    }
    # Only the solvers run the kernel of a model's own ideal gas.
    if effort.solvers or space.eos.model.ideal is not None:
        checks["properties"] = lambda: properties.properties(comparator)
    return checks
