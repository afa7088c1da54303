"""Vapour pressures with their gradients in PC-SAFT's parameters, as each step of a fit needs."""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Iterator

import numpy as np
from harness import Comparison, Figure, Row, best_times, show

import eosgen
from eosgen.fitting import VaporPressures, fit, predict, read_data
from eosgen.fitting.objective import Objective
from eosgen.fitting.problem import Problem
from eosgen.fitting.varied import resolve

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
    # What `fit` calls for each set that its optimiser tries.
    pressures = read_data({"T": T, "p_sat": p})
    step = Problem(propane, resolve(propane, NAMES), Objective(pressures), 0).residuals
    np.testing.assert_allclose(step(same).jacobian, jacobian / p[:, None], rtol=1e-8)
    calls = [lambda call=call: call(new_set()) for call in (direct, step, general, theirs)]
    fast, within, slow, peer = best_times(*calls, items=len(T))
    case = "PC-SAFT vapour pressure with 3 parameter gradients, a new set for 100 T"
    yield Comparison(f"{case} (VaporPressures)", fast, "FeOs", peer, floor=5)
    yield Comparison(f"{case} (a step of fit)", within, "FeOs", peer, floor=5)
    yield Comparison(f"{case} (replace and predict)", slow, "FeOs", peer)

    start = propane.replace(m=2.1, sigma=3.5, epsilon_k=200.0)
    for count in (100, 2000):
        many = np.linspace(T[0], T[-1], count)
        data = read_data({"T": many, "p_sat": propane.saturation(T=many).p})
        table, column = np.zeros((count, 4)), many[:, None].copy()
        steps = fit(start, data, NAMES, progress=False).evaluations
        whole, peer = best_times(
            lambda data=data: fit(start, data, NAMES, progress=False), lambda: theirs(new_set())
        )
        case = f"a whole fit to {count} vapour pressures, with its optimiser, per point and step"
        yield Comparison(case, whole / steps / count, "FeOs's gradients alone", peer / count)

    saturation = propane.saturation(T=T)
    data = {"T": T, "p_sat": saturation.p, "rho_liquid": saturation.liquid.rho}
    start = propane.replace(m=2.4, sigma=2.9, epsilon_k=250.0)
    assert abs(fit(start, data, NAMES, progress=False).parameters["m"] / 2.002 - 1) < 1e-9
    (seconds,) = best_times(lambda: fit(start, data, NAMES, progress=False))
    yield Figure("a whole PC-SAFT fit to 200 points, from 20 % off", seconds, "s")

    with tempfile.TemporaryDirectory() as folder:
        rows, path = np.random.default_rng(0).uniform(200, 400, (100_000, 3)), f"{folder}/pvt.csv"
        np.savetxt(path, rows, "%.6f", ",", header="T/K,p/bar,rho/(kg/m3)")
        (seconds,) = best_times(lambda: read_data(path, "propane"))
    yield Figure("reading a table of 100,000 rows", seconds, "s")


if __name__ == "__main__":
    show(run)
