"""Bubble points and flashes with PC-SAFT against FeOs, and their cost by component count.

Ours include a stability test of the answer, and all properties of both phases. FeOs is called once
for each state; its one batched form, for the pressure of a bubble point, has a row of its own.
"""

import os
import subprocess
import sys
import tempfile
import time

import numpy as np
from harness import Comparison, Figure, best_times, show

import eosgen

ALKANES = (
    *("methane", "ethane", "propane", "butane", "pentane", "hexane", "heptane", "octane"),
    *("nonane", "decane", "undecane", "dodecane", "tridecane", "tetradecane", "pentadecane"),
    *("hexadecane", "heptadecane", "octadecane", "nonadecane", "eicosane"),
)
# Methane comes last, since alone it does not boil at the temperatures used.
SERIES = (*ALKANES[1:], ALKANES[0])
COUNTS = (1, 2, 3, 5, 10, 20)
FLOOR = 10


def in_feos(eos):
    import feos

    names, values = [feos.Identifier(name=name) for name in eos.fluids], eos.parameters
    records = [
        feos.PureRecord(name, 1.0, **{key: values[key][k] for key in ("m", "sigma", "epsilon_k")})
        for k, name in enumerate(names)
    ]
    pairs = [
        feos.BinaryRecord(names[i], names[j], k_ij=values["k_ij"][i][j])
        for j in range(len(names))
        for i in range(j)
    ]
    return feos.EquationOfState.pcsaft(feos.Parameters.from_records(records, pairs))


def compare(case, count, in_one_call, one_by_one, theirs, floor_alone=None):
    together, alone, peer = best_times(in_one_call, one_by_one, theirs, items=count)
    yield Comparison(f"{case}, in an array", together, "FeOs", peer, FLOOR)
    yield Comparison(f"{case}, one call each", alone, "FeOs", peer, floor_alone)


def bubble_points():
    import feos
    import si_units as si

    eos, T = eosgen.load("pcsaft", ["methane", "butane"], k_ij=0.022), 300.0
    light = np.linspace(0.01, 0.6, 100)
    x, peer, in_kelvin = np.column_stack([light, 1 - light]), in_feos(eos), T * si.KELVIN

    def theirs():
        return [feos.PhaseEquilibrium.bubble_point(peer, in_kelvin, each) for each in x]

    pressures = [point.vapor.pressure() / si.PASCAL for point in theirs()]
    np.testing.assert_allclose(eos.bubble_point(x, T=T).p, pressures, rtol=1e-6)
    yield from compare(
        "bubble point of methane + butane",
        len(x),
        lambda: eos.bubble_point(x, T=T),
        lambda: [eos.bubble_point(each, T=T) for each in x],
        theirs,
    )

    # FeOs takes a guess here, and is given the pressure to one digit.
    table = np.column_stack([np.full(len(x), T), light, [float(f"{p:.0e}") for p in pressures]])
    calls = (
        lambda: eos.bubble_point(x, T=T).p,
        lambda: feos.Property.bubble_point_pressure(peer, table)[0],
    )
    np.testing.assert_allclose(*(call() for call in calls), rtol=1e-6)
    ours, batched = best_times(*calls, items=len(x))
    yield Comparison("bubble pressure, both in arrays", ours, "FeOs with a guess", batched, FLOOR)


def flashes():
    import feos
    import si_units as si

    eos, z = eosgen.load("pcsaft", ALKANES[:5]), np.array([0.6, 0.15, 0.1, 0.1, 0.05])
    T, p = (
        grid.ravel() for grid in np.meshgrid(np.linspace(240, 300, 10), np.linspace(1e6, 7e6, 10))
    )
    peer, states = in_feos(eos), [(a * si.KELVIN, b * si.PASCAL) for a, b in zip(T, p, strict=True)]

    def splits(state):
        try:
            return feos.PhaseEquilibrium.tp_flash(peer, *state, z) is not None
        except RuntimeError:
            return False

    # FeOs fails on a few of the states, which are left out on both sides.
    kept = [k for k, state in enumerate(states) if splits(state)]
    T, p, states = T[kept], p[kept], [states[k] for k in kept]

    def theirs():
        return [feos.PhaseEquilibrium.tp_flash(peer, *state, z) for state in states]

    fractions = [split.vapor_phase_fraction for split in theirs()]
    np.testing.assert_allclose(eos.flash(z, T=T, p=p).fractions[:, 0], fractions, atol=1e-5)
    yield from compare(
        "two-phase flash of five alkanes",
        len(T),
        lambda: eos.flash(z, T=T, p=p),
        lambda: [eos.flash(z, T=a, p=b) for a, b in zip(T, p, strict=True)],
        theirs,
        FLOOR,
    )


def cost_of(count):
    eos, z = eosgen.load("pcsaft", SERIES[:count]), np.full(count, 1 / count)
    T = np.linspace(250, 290, 200)
    bubble = eos.bubble_point(z, T=T)
    rho, p = bubble.liquid.rho, np.sqrt(bubble.p * eos.dew_point(z, T=T).p)
    calls = {
        "derivatives": lambda: eos.derivatives(T, rho, z),
        "bubble point": lambda: eos.bubble_point(z, T=T),
        "flash": lambda: eos.flash(z, T=T, p=p),
    }
    times = best_times(*calls.values(), items=len(T), seconds=0.5)
    for name, seconds in zip(calls, times, strict=True):
        yield Figure(f"{count} component{'s' * (count > 1)}: {name}", seconds, "s")


def first_result():
    script = f"import eosgen; eosgen.load('pcsaft', {ALKANES}).flash([0.05] * 20, T=400, p=1e5)"
    with tempfile.TemporaryDirectory() as cache:
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-c", script],
            env={**os.environ, "EOSGEN_CACHE_DIR": cache},
            check=True,
        )
        seconds = time.perf_counter() - start
    return Figure("20 components, from an empty cache to the first flash", seconds, "s", most=30)


def run():
    yield from bubble_points()
    yield from flashes()
    for count in COUNTS:
        yield from cost_of(count)
    yield first_result()


if __name__ == "__main__":
    show(run)
