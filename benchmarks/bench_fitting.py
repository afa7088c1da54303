"""Vapour pressures with their gradients in PC-SAFT's parameters, as each step of a fit needs."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
from harness import Comparison, Figure, Row, best_times, show

import eosgen
from eosgen.fitting import fit, predict

NAMES = ["m", "sigma", "epsilon_k"]
T = np.linspace(170.0, 360.0, 100)


def run() -> Iterator[Row]:
    import feos

    propane = eosgen.load("pcsaft", "propane", constants="long")
    counter = itertools.count()

    def new_set() -> tuple[float, float, float]:
        """Never the same twice, so that neither side could reuse anything."""
        return 2.002 + 1e-9 * next(counter), 3.6184, 208.11

    def ours(values: tuple[float, float, float]):
        m, sigma, epsilon_k = values
        eos = propane.replace(m=m, sigma=sigma, epsilon_k=epsilon_k)
        return predict(eos, "p_sat", T=T, wrt=NAMES)

    table, column = np.zeros((len(T), 4)), T[:, None].copy()

    def theirs(values: tuple[float, float, float]):
        table[:, :3] = values
        model = feos.EquationOfStateAD.PcSaftNonAssoc
        return feos.Property.vapor_pressure_derivatives(model, NAMES, table, column)

    found, (p, gradient, converged) = ours(same := new_set()), theirs(same)
    assert converged.all()
    np.testing.assert_allclose(found.value, p, rtol=1e-8)
    np.testing.assert_allclose([found.gradient[name] for name in NAMES], gradient.T, rtol=1e-8)
    times = best_times(lambda: ours(new_set()), lambda: theirs(new_set()), items=len(T))
    case = "PC-SAFT vapour pressure and 3 parameter gradients, new set for 100 T"
    yield Comparison(case, times[0], "FeOs", times[1], floor=5)

    saturation = propane.saturation(T=T)
    data = {"T": T, "p_sat": saturation.p, "rho_liquid": saturation.liquid.rho}
    start = propane.replace(m=2.4, sigma=2.9, epsilon_k=250.0)
    assert abs(fit(start, data, NAMES, progress=False).parameters["m"] / 2.002 - 1) < 1e-9
    (seconds,) = best_times(lambda: fit(start, data, NAMES, progress=False))
    yield Figure("a whole PC-SAFT fit to 200 points, from 20 % off", seconds, "s")


if __name__ == "__main__":
    show(run)
