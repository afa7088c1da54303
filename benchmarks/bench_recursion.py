"""One renormalised isotherm with its temperature derivatives, against a plain scalar version."""

import ctypes
from pathlib import Path

import numpy as np
import sympy as sp
from harness import Comparison, best_times, show

import eosgen
from eosgen.native import cache
from eosgen.spec import Model, Recursion, T, rho
from eosgen.spec.language.walk import contents, postorder

TEMPERATURE, NODE = 200.0, 150


def inputs(eos):
    """The classical grid and the steps' numbers, as derivatives in 1/T scaled by its powers."""
    (recursion,) = (p for p in postorder([eos.model.alphar], contents) if isinstance(p, Recursion))
    node, alphar, *numbers = recursion.parts
    energy = eosgen.spec.At(node * (sp.log(node) + alphar), {node: rho})
    outputs = {str(k): value for k, value in enumerate([energy, *numbers])}
    host = eosgen.load(Model("grid", {"none": 0 * T}, 1, outputs=outputs), **eos.parameters)
    results = host.outputs(TEMPERATURE, np.arange(1000) / 1000, order=2).values()
    grid, *steps = (np.column_stack([each.Ar00, each.Ar10, each.Ar20]) for each in results)
    return grid, np.array([step[1] for step in steps])


def run():
    # With C = 0 the grid stands still in density, so the two sides' derivatives are the same ones.
    eos = eosgen.load("eoscf-rg", "methane", C=0)
    library = ctypes.CDLL(cache.compiled(Path(__file__).with_name("plain_recursion.c").read_text()))
    arrays = [*inputs(eos), change := np.empty((1000, 3))]
    density = NODE / 1000 * eos.max_density(TEMPERATURE)

    def plain():
        library.recursion(*(array.ctypes for array in arrays))

    plain()
    # The spline passes close to the nodes, not through them.
    ours = eos.contributions(TEMPERATURE, density)["renormalisation"]
    np.testing.assert_allclose([ours.Ar00, ours.Ar10, ours.Ar20], change[NODE] * 1000 / NODE, 1e-6)
    own, theirs = best_times(lambda: eos.derivatives(TEMPERATURE, density), plain)
    yield Comparison("eoscf-rg, one isotherm with two T derivatives", own, "plain C", theirs, 4)


if __name__ == "__main__":
    show(run)
