"""What reverse mode costs: gradients in the parameters, and the size of a mixture's Hessian."""

from __future__ import annotations

import functools
from collections.abc import Iterator

import numpy as np
from harness import Figure, Row, best_times, show

import eosgen
from eosgen.eos import internals
from eosgen.fitting import parameter_derivatives
from eosgen.native.header import ffi
from eosgen.native.model_code import bundled_code

STATES = 4000
QUANTITIES = ("alphar", "the 3 Arxy to first order", "the 6 Arxy to second order")


def gradients() -> Iterator[Row]:
    water = eosgen.load("saft-vrx", "water")
    names = list(water.parameters)
    T, rho = np.linspace(400, 900, STATES), np.linspace(45000, 100, STATES)
    for order, what in enumerate(QUANTITIES):
        evaluation, gradient = best_times(
            functools.partial(water.derivatives, T, rho, order=order),
            functools.partial(parameter_derivatives, water, T, rho, wrt=names, order=order),
        )
        case = f"saft-vrx: the gradient of {what} in all {len(names)} parameters"
        yield Figure(case, gradient / evaluation, "evaluations", most=4)


def hessian(model: str, fluids: list[str], count: int) -> Iterator[Row]:
    eos = eosgen.load(model, (fluids * count)[:count])
    library = internals(eos).compiled.libraries.kernel("hessian")
    # Its table begins with an int, and then the sizes of its work and its scratch.
    sizes = ffi.cast("size_t *", library.eos_library_kernel())
    case = f"{model}, {count} components: memory of the Hessian, per lane"
    yield Figure(case, (sizes[1] + sizes[2]) / eos.lanes / 1e6, "MB")


def run() -> Iterator[Row]:
    yield from gradients()
    source = bundled_code("hrx-saft").code(mixture=True).source
    case = "hrx-saft: the C of a mixture"
    yield Figure(case, source.count("\n") / 1e3, "thousand lines", most=14)
    yield Figure(case, len(source) / 1e6, "MB")
    yield from hessian("peng-robinson", ["methane", "propane"], 100)
    yield from hessian("pcsaft", ["water", "methanol"], 50)
    yield from hessian("hrx-saft", ["water", "methanol"], 20)


if __name__ == "__main__":
    show(run)
