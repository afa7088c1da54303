"""Refines a pair of coexisting phases until it solves the declaration in high precision."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from eosgen.eos import EquationOfState
from eosgen.errors import ConvergenceError
from eosgen.results.equilibria import Saturation
from eosgen.spec.language import symbols
from eosgen.spec.precise import Evaluator

_BITS, _STEP_BITS = 320, 110
# So far below a double's rounding that the guess leaves no trace in the result.
_TOLERANCE = 1e-24
_MAX_STEPS = 10
_JACOBIAN_STEP = 1e-6

Potentials = Callable[[Sequence[Any]], list[Any]]
"""From the density of each component to its ln(fugacity/RT), followed by p/RT."""


def refine(
    eos: EquationOfState, evaluate: Evaluator, guess: Saturation, x: Sequence[float]
) -> tuple[float, float, list[float]]:
    """The densities of the liquid `x` and of its vapour, and the vapour's composition.

    Newton's method takes its residuals from the declaration. Its Jacobian, which sets only the
    rate of convergence, comes from the compiled code.
    """
    context, T = evaluate.context, float(guess.T)

    def energy(densities: Sequence[Any]) -> Any:
        rho = sum(densities)
        state = {symbols.T: T, symbols.rho: rho, symbols.x: [each / rho for each in densities]}
        return rho * evaluate(eos.model.alphar, state)

    def declared(densities: Sequence[Any]) -> list[Any]:
        here, rho = energy(densities), sum(densities)
        step = context.ldexp(rho, -_STEP_BITS)
        moved = (np.add(densities, step * row.astype(object)) for row in np.eye(len(x)))
        mu = np.array([(energy(each) - here) / step for each in moved])
        return [*np.add(mu, [*map(context.ln, densities)]), rho - here + np.dot(mu, densities)]

    def compiled(densities: Sequence[Any]) -> list[Any]:
        rho = sum(densities)
        state = eos.state(T=T, rho=rho, x=np.divide(densities, rho))
        pressure = state.p / (eos.gas_constant * T)
        return [*(state.ln_phi + np.log(state.x * pressure)), pressure]

    def residuals(potentials: Potentials, exp: Callable[[Any], Any], unknowns: Any) -> Any:
        liquid, *vapor = map(exp, unknowns)
        return np.subtract(potentials([liquid * each for each in x]), potentials(vapor))

    start = np.log(np.append(guess.liquid.rho, guess.vapor.rho * guess.vapor.x))
    columns = [
        residuals(compiled, math.exp, start + step) - residuals(compiled, math.exp, start - step)
        for step in _JACOBIAN_STEP * np.eye(len(start))
    ]
    jacobian = np.transpose(columns) / (2 * _JACOBIAN_STEP)
    with context.workprec(_BITS):
        unknowns = np.array([context.mpf(each) for each in start])
        for _ in range(_MAX_STEPS):
            step = np.linalg.solve(
                jacobian, residuals(declared, context.exp, unknowns).astype(float)
            )
            unknowns = unknowns - step
            if np.abs(step).max() < _TOLERANCE:
                liquid, *vapor = map(context.exp, unknowns)
                total = sum(vapor)
                return float(liquid), float(total), [float(each / total) for each in vapor]
    raise ConvergenceError(
        f"the self-test needs two phases of {eos.name} at {T:g} K, but the declaration has none "
        "where the compiled code does; 'eosgen verify' compares the two"
    )
