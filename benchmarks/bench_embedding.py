"""The exported C as an embedder builds it: its speed against Python's, its size and its stack."""

from __future__ import annotations

import ctypes
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from harness import Comparison, Figure, Row, best_times, show

import eosgen
from eosgen.export.banner import read_exports
from eosgen.spec import catalog

CC = ["cc", "-std=c99", "-O2", "-march=native", "-fPIC"]
STATES = 100_000
TIMED = ("peng-robinson", "pcsaft", "saft-vrx")
BINARIES = ("peng-robinson", "pcsaft", "hr-saft")
# The two sides run the same code, so this allows only for noise.
FLOOR = 0.9


def call(folder: Path, *command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=folder, check=True, capture_output=True, text=True).stdout


def export(folder: Path, *arguments: str) -> None:
    # Generating asks Python's solvers for a few guesses only, so those need not be optimised.
    generate = ["env", "CFLAGS=-O0 -DEOS_LANES=1", sys.executable, "-m", "eosgen.cli", "generate"]
    call(folder, *generate, *arguments, "--prefix=m", "--out=.")
    call(folder, *CC, "-c", "m.c")


def footprint(folder: Path, label: str) -> Iterator[Row]:
    probe = Path(__file__).with_name("stack_probe.c").absolute()
    call(folder, *CC, "-Dmain=selftest", "m_selftest.c", probe, "m.o", "-pthread", "-lm", "-oprobe")
    stack = int(call(folder, folder / "probe").split()[-1])
    code = int(call(folder, "size", "m.o").splitlines()[1].split()[0])
    yield Figure(f"{label}: source", (folder / "m.c").stat().st_size / 1e3, "kB")
    yield Figure(f"{label}: machine code", code / 1e3, "kB")
    yield Figure(f"{label}: stack", stack / 1e3, "kB")


def speed(folder: Path, name: str) -> Comparison:
    call(folder, *CC, "-shared", "m.o", "-lm", "-o", "m.so")
    library = ctypes.CDLL(str(folder / "m.so"))
    (label,) = read_exports(folder)[0].fluids
    eos = eosgen.load(name, label)
    model = (ctypes.c_double * 4096)()
    assert library.m_model_prepare(model, library.m_parameters_of_carbon_dioxide) == 0

    generator = np.random.default_rng(0)
    T, rho = generator.uniform(310, 600, STATES), generator.uniform(1, 20_000, STATES)
    out = np.empty((6, STATES))
    arguments = (model, ctypes.c_size_t(STATES), T.ctypes, rho.ctypes, None, out.ctypes, None)
    assert library.m_derivatives_batch(*arguments) == 0
    np.testing.assert_allclose(out[3], eos.derivatives(T, rho).Ar02, rtol=1e-10, atol=1e-12)
    ours, theirs = best_times(
        lambda: library.m_derivatives_batch(*arguments),
        lambda: eos.derivatives(T, rho),
        items=STATES,
    )
    return Comparison(f"{name}: embedded batch of derivatives", ours, "Python", theirs, FLOOR)


def run() -> Iterator[Row]:
    for name in catalog.names():
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            export(folder, name, *["--fluid=CO2"] * (name in TIMED))
            if name in TIMED:
                yield speed(folder, name)
            yield from footprint(folder, name)
            if name in BINARIES:
                export(folder, name, "--components=2")
                yield from footprint(folder, f"{name}, binary")


if __name__ == "__main__":
    show(run)
