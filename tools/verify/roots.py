"""Checks a declaration's roots: that the C solves them, and that their bounds hold no others."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import sympy as sp

import eosgen
from eosgen.fluids.origin import Origin
from eosgen.native.model_code import code_of
from eosgen.solvers.loaded import LoadedModel
from eosgen.spec.language import walk
from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import Rewrite
from eosgen.spec.language.root import Root, System
from eosgen.spec.language.symbols import T, rho
from eosgen.spec.precise import Undefined, newton
from eosgen.spec.precise.arithmetic import Context, Number
from eosgen.spec.precise.newton import Hint, Residuals
from eosgen.verify.cases import Point
from eosgen.verify.comparator import Comparator
from eosgen.verify.findings import Outcome, gravest
from eosgen.verify.reference import is_given, variables

# Reduced temperatures and packing fractions.
_STATES = ((1.2, 0.2), (0.5, 0.45), (0.7, 1e-5), (3.0, 0.6))
_SCAN_RESOLUTION = 30
_OTHER_STARTS = (0.6, 1.6)
_NEWTON_STEPS = 15


def roots(comparator: Comparator) -> Outcome:
    space = comparator.space(())
    systems = _systems(comparator.eos.model, comparator.eos.n_components)
    if not systems:
        return "skipped", "the model has none"
    # One that depends on another's unknown can only be checked through the derivatives.
    free = [s for s in systems if all(map(is_given, s.symbols))]
    compiled = _exposing(comparator.eos, free)
    points = [space.ordinary(*state) for state in _STATES]
    outcomes: list[Outcome] = []
    solved, context = 0, space.reference.evaluate.context
    for number, system in enumerate(free):
        for point in points if system.symbols & {T, rho} else points[:1]:
            with contextlib.suppress(Undefined), context.workprec(context.prec):
                outputs = compiled.outputs(*point, errors="nan")
                outcomes += _check(comparator, system, point, _unknowns(outputs, number, system))
                solved += 1
    if not solved:
        return "skipped", "none has a solution at the states that were tried"
    names = "; ".join(_names(system) for system in free)
    return gravest(outcomes, ("passed", f"solved, and no second solution found: {names}"))


def _systems(model: Model, components: int) -> list[System]:
    """Those that the C solves, apart from any that only give another its starting value."""

    def children(part: sp.Basic) -> Iterable[sp.Basic]:
        if isinstance(part, Rewrite):
            return [part.parts[part.applies(components)]]
        if isinstance(part, System):
            return [equation.residual for equation in part.equations]
        return walk.contents(part)

    return [part for part in walk.postorder([model.alphar], children) if isinstance(part, System)]


def _exposing(eos: eosgen.EquationOfState, systems: Sequence[System]) -> eosgen.EquationOfState:
    """A model that has nothing but the roots, as its outputs."""
    outputs = {
        f"{number} {position}": Root._value(system, position)
        for number, system in enumerate(systems)
        for position in range(len(system.equations))
    }
    model = Model(
        "roots",
        {"none": 0},
        eos.model.max_density,
        outputs=outputs,
        mixtures=eos.n_components > 1 or None,
    )
    names = {parameter.name for parameter in model.parameters}
    values = {name: value for name, value in eos.parameters.items() if name in names}
    return eosgen.EquationOfState(LoadedModel(code_of(model), values, eos.n_components, Origin()))


def _unknowns(outputs: dict[str, Any], number: int, system: System) -> list[float]:
    """A system that is solved for each component is taken for the first."""
    unknowns = []
    for position, equation in enumerate(system.equations):
        axes = Root._value(system, position).indices
        entries = np.array(outputs[f"{number} {position}"], ndmin=len(axes))
        own = tuple(slice(None) if index == equation.component else 0 for index in axes)
        unknowns += np.ravel(entries[own]).tolist()
    return unknowns


def _check(
    comparator: Comparator, system: System, point: Point, got: Sequence[float]
) -> Iterator[Outcome]:
    evaluate = comparator.space(()).reference.evaluate
    values = {**dict.fromkeys(system.indices, 0), **variables(point)}
    solution = evaluate.solution(system, values)
    residuals, hints = evaluate.problem(system, values)
    name = _names(system)
    if not _same(got, solution, comparator.tolerance):
        yield "failed", f"the C gives {name} = {_shown(got)} at {point}, not {_shown(solution)}"
    for other in _other_solutions(evaluate.context, residuals, hints, solution):
        # Two finite bounds claim to single a root out; an open range leaves that to the guess.
        claimed = all(evaluate.context.isfinite(hint.upper - hint.lower) for hint in hints)
        yield (
            "failed" if claimed else "warning",
            f"{name} = {_shown(solution)} is not alone within its bounds at {point}: "
            f"{_shown(other)} is a solution too",
        )


def _other_solutions(
    context: Context, residuals: Residuals, hints: Sequence[Hint], solution: Sequence[Number]
) -> Iterator[list[Number]]:
    """One unknown is scanned for changes of sign; a system is solved from other starts."""
    if len(hints) == 1:
        changes = newton.sign_changes(context, residuals, hints[0], _SCAN_RESOLUTION)
        others = (pair for pair in changes if not pair[0] <= solution[0] <= pair[1])
        narrowed = ((newton.narrowed(residuals, *pair), pair) for pair in others)
        # The sign changes at a pole too, but there the residual grows.
        starts = [[u] for u, ends in narrowed if _size(residuals, u) <= _size(residuals, *ends)]
    else:
        starts = [[factor * value for value in solution] for factor in _OTHER_STARTS]
    for start in starts:
        with contextlib.suppress(Undefined):
            found = newton.newton(context, residuals, hints, start, _NEWTON_STEPS).unknowns
            inside = all(h.lower < u < h.upper for u, h in zip(found, hints, strict=True))
            if inside and not _same(found, solution, 1e-9):
                yield found


def _size(residuals: Residuals, *places: Number) -> Number:
    try:
        return max(abs(residuals([u])[0]) for u in places)
    except Undefined:
        return math.inf


def _same(first: Sequence[Number], second: Sequence[Number], tolerance: float) -> bool:
    pairs = zip(first, second, strict=True)
    return all(abs(a - b) <= tolerance * (abs(b) + 1e-6) for a, b in pairs)


def _names(system: System) -> str:
    return ", ".join(equation.symbol.name for equation in system.equations)


def _shown(values: Sequence[Number]) -> str:
    return ", ".join(f"{float(value):.12g}" for value in values)
