"""Vapour pressures with their gradients in PC-SAFT's parameters, as each step of a fit needs."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
from harness import Comparison, Figure, Row, best_times, show

import eosgen
from eosgen.fitting import VaporPressures, fit, predict

NAMES = ["m", "sigma", "epsilon_k"]
T = np.linspace(170.0, 360.0, 100)


def run() -> Iterator[Row]:
    import feos

    propane = eosgen.load("pcsaft", "propane", constants="long")
    counter = itertools.count()

    def new_set() -> tuple[float, float, float]:
        """Never the same twice, so that neither side could reuse anything."""
        return 2.002 + 1e-9 * next(counter), 3.6184, 208.11

    def general(values: tuple[float, float, float]):
        eos = propane.replace(**dict(zip(NAMES, values, strict=True)))
        return predict(eos, "p_sat", T=T, wrt=NAMES)

    direct = VaporPressures(propane, T, NAMES)
    table, column = np.zeros((len(T), 4)), T[:, None].copy()

    def theirs(values: tuple[float, float, float]):
        table[:, :3] = values
        model = feos.EquationOfStateAD.PcSaftNonAssoc
        return feos.Property.vapor_pressure_derivatives(model, NAMES, table, column)

    p, jacobian, converged = theirs(same := new_set())
    assert converged.all()
    value, gradient, _ = general(same)
    for found, slopes in (direct(same), (value, np.transpose(list(gradient.values())))):
        np.testing.assert_allclose(found, p, rtol=1e-8)
        np.testing.assert_allclose(slopes, jacobian, rtol=1e-8)
    calls = [lambda call=call: call(new_set()) for call in (direct, general, theirs)]
    fast, slow, peer = best_times(*calls, items=len(T))
    case = "PC-SAFT vapour pressure with 3 parameter gradients, a new set for 100 T"
    yield Comparison(f"{case} (VaporPressures)", fast, "FeOs", peer, floor=5)
    yield Comparison(f"{case} (replace and predict)", slow, "FeOs", peer)

    saturation = propane.saturation(T=T)
    data = {"T": T, "p_sat": saturation.p, "rho_liquid": saturation.liquid.rho}
    start = propane.replace(m=2.4, sigma=2.9, epsilon_k=250.0)
    assert abs(fit(start, data, NAMES, progress=False).parameters["m"] / 2.002 - 1) < 1e-9
    (seconds,) = best_times(lambda: fit(start, data, NAMES, progress=False))
    yield Figure("a whole PC-SAFT fit to 200 points, from 20 % off", seconds, "s")


if __name__ == "__main__":
    show(run)
