"""Single flashes at (rho, u) in the exported C, and the time to compile the smallest export.

It needs the repository's history, for the last release.
"""

from __future__ import annotations

import ctypes
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from bench_embedding import CC, call
from bench_release import unpack_release
from harness import Comparison, Figure, Row, best_times, show

import eosgen

DRIVER = Path(__file__).with_name("single_flashes.c").absolute()
STATES = 500
# A cell's relative change of T and rho since the step that gave its hint.
STEP = 1e-4
# The doubles in an eos_equilibrium, of which T is the first.
WIDTH = 12


def export(folder: Path, model: str, fluid: str, environment: dict[str, str]) -> Path:
    folder.mkdir()
    command = [sys.executable, "-c", "from eosgen.cli.main import main; main()", "generate", model]
    command += [f"--fluid={fluid}", "--only=flash", "--prefix=m", "--out=."]
    quick = {**environment, "CFLAGS": "-O0 -DEOS_LANES=1"}
    subprocess.run(command, cwd=folder, env=quick, check=True, capture_output=True)
    return folder


def compile_time(folder: Path) -> float:
    """The processor's time, which other work on the machine disturbs least."""
    before = os.times()
    call(folder, *CC, "-c", "m.c")
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def library(folder: Path, fluid: str, *flags: str) -> ctypes.CDLL:
    call(folder, *CC, *flags, "-shared", "-Wl,-Bsymbolic", "-I.", DRIVER, "m.o", "-lm", "-om.so")
    c = ctypes.CDLL(str(folder / "m.so"))
    assert c.prepare(c[f"m_parameters_of_{fluid}"], c[f"m_ideal_gas_of_{fluid}"]) == 0
    return c


def flashes(
    model: str, fluid: str, ours: ctypes.CDLL, released: ctypes.CDLL | None
) -> Iterator[Row]:
    """From 0.75 to 1.25 Tc and up to 2.2 rhoc, where about half of the states have two phases."""
    eos, generator = eosgen.load(model, fluid), np.random.default_rng(0)
    critical = eos.critical_point()
    T = critical.T * generator.uniform(0.75, 1.25, STATES)
    rho = critical.rho * generator.uniform(0.02, 2.2, STATES)
    old_T, old_rho = [T, rho] * (1 + STEP * generator.uniform(-1, 1, (2, STATES)))
    u, old_u = (np.array(eos.flash(T=a, rho=b).u) for a, b in ((T, rho), (old_T, old_rho)))
    hints, out = np.empty((2, STATES, WIDTH))
    assert ours.cold(STATES, old_rho.ctypes, old_u.ctypes, hints.ctypes) == 0
    given = (STATES, rho.ctypes, u.ctypes)
    calls = [
        lambda: ours.warm(*given, hints.ctypes, out.ctypes),
        lambda: ours.cold(*given, out.ctypes),
    ]
    calls += [lambda: released.cold(*given, out.ctypes)] * bool(released)
    for each in calls:
        assert each() == 0
        np.testing.assert_allclose(out[:, 0], T, rtol=1e-9)
    if not released:
        calls.append(coolprop(rho, u, T))
    warm, cold, theirs = best_times(*calls, items=STATES)
    case = f"{model}, {fluid}: one (rho, u) flash in C"
    yield Comparison(f"{case}, warm", warm, "the cold one", cold, 3)
    if released:
        yield Comparison(f"{case}, cold", cold, "the last release", theirs)
    else:
        yield Comparison(f"{case}, warm", warm, "CoolProp", theirs, 20)
        yield Comparison(f"{case}, cold", cold, "CoolProp", theirs)


def coolprop(rho: np.ndarray, u: np.ndarray, T: np.ndarray) -> object:
    """Its calls come from Python, which adds well under a microsecond to each."""
    import CoolProp

    state, pairs = CoolProp.AbstractState("HEOS", "Water"), np.transpose([rho, u]).tolist()

    def temperatures() -> list[float]:
        return [state.update(CoolProp.DmolarUmolar_INPUTS, *pair) or state.T() for pair in pairs]

    np.testing.assert_allclose(temperatures(), T, rtol=1e-6)
    return temperatures


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        (root / "release").mkdir()
        environments = {"now": dict(os.environ), "then": unpack_release(root / "release")}
        for model, rounds in (("peng-robinson", 2), ("saft-vrx", 1)):
            folders = [
                export(root / f"{model} {k}", model, "CO2", v) for k, v in environments.items()
            ]
            now, then = np.min([[*map(compile_time, folders)] for _ in range(rounds)], axis=0)
            yield Figure(f"{model}: compiling the derivatives and flashes", now, "s")
            yield Figure(f"{model}: that over the release's", now / then, "times", most=0.5)
        ours, released = (
            library(folder, "carbon_dioxide", *flags)
            for folder, flags in zip(folders, ([], ["-DRELEASE"]), strict=True)
        )
        yield from flashes("saft-vrx", "CO2", ours, released)
        water = export(root / "water", "multiparameter", "water", environments["now"])
        compile_time(water)
        yield from flashes("multiparameter", "water", library(water, "water"), None)


if __name__ == "__main__":
    show(run)
