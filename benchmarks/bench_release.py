"""This checkout against the last release, in turns. It needs the repository's history.

Each runs its own benchmarks, and the times of the cases that both have are compared.
"""

import os
import pickle
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from harness import ALL_CORES, Figure, show

RELEASE = "1312269"
ROOT = Path(__file__).parents[1]
SECTIONS = ("derivatives", "pure", "recursion", "mixtures", "fitting")
ROUNDS = 2
TIMES = """
import importlib, pickle, sys, harness
harness.use_one_core()
rows = importlib.import_module("bench_" + sys.argv[1]).run()
timed = (row for row in rows if getattr(row, "unit", "s") == "s")
times = {row.case: row.ours if hasattr(row, "ours") else row.value for row in timed}
sys.stdout.buffer.write(pickle.dumps(times))
"""
# The declaration of PC-SAFT, with a factor that makes it a new one each time.
EDITED = """
import sys, eosgen
from eosgen.spec import Model, catalog
names = sys.argv[2:]
host, values = catalog.entry("pcsaft").declare(), eosgen.load("pcsaft", names).parameters
terms = {name: (1 + float(sys.argv[1])) * term for name, term in host.terms.items()}
eos = eosgen.load(Model("edited", terms, host.max_density), **values)
eos.flash([0.3, 0.3, 0.4], T=300, p=2e6) if names[1:] else eos.saturation(T=300)
"""
EDITS = {
    "saturation": (2, ["propane"]),
    "flash of a ternary": (4, ["methane", "propane", "hexane"]),
}


def unpack(commit, folder):
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)


def unpack_release(folder):
    """Gives the environment in which `eosgen` is the release."""
    unpack(RELEASE, folder)
    (folder / "runtime").rename(folder / "eosgen")
    for name in ("cli", "generated", "generator", "spec", "verify"):
        (folder / name).rename(folder / "eosgen" / name)
    return {**os.environ, "PYTHONPATH": str(folder)}


def after_edits(environments):
    """With both cores, and a cache in which other declarations have been used."""
    os.sched_setaffinity(0, ALL_CORES)
    for what, (least, names) in EDITS.items():
        times = np.empty((ROUNDS + 1, 2))
        for turn, side in np.ndindex(times.shape):
            command = [sys.executable, "-c", EDITED, f"{time.time() % 1}e-9", *names]
            start = time.perf_counter()
            subprocess.run(command, env=environments[side], check=True)
            times[turn, side] = time.perf_counter() - start
        then, now = times[1:].min(axis=0)
        yield Figure(f"From a new process and an edited PC-SAFT to the first {what}", now, "s")
        yield Figure("The release's time over that", then / now, "times", least=least)


def verifying(environments):
    """With both cores, and an empty cache."""
    command = [sys.executable, "-c", "from eosgen.cli.main import main; main()"]
    command += ["verify", "saft-vrx", "--fluid=water"]
    times = []
    for environment in environments:
        with tempfile.TemporaryDirectory() as cache:
            start, empty = time.perf_counter(), {**environment, "EOSGEN_CACHE_DIR": cache}
            subprocess.run(command, env=empty, check=True, capture_output=True)
            times.append(time.perf_counter() - start)
    case = "Verifying saft-vrx from an empty cache, over the release's time"
    yield Figure(case, times[1] / times[0], "times", most=0.5)


def demos():
    """Of the last commit, with both cores and nothing installed or cached."""
    times = []
    for commit in (RELEASE, "HEAD"):
        with tempfile.TemporaryDirectory() as folder:
            unpack(commit, folder)
            fresh = {**os.environ, "EOSGEN_CACHE_DIR": f"{folder}/.cache", "PIP_NO_CACHE_DIR": "1"}
            start = time.perf_counter()
            subprocess.run(["make", "demo"], cwd=folder, env=fresh, check=True, capture_output=True)
            times.append(time.perf_counter() - start)
    yield Figure("`make demo` on a fresh machine", times[1], "s")
    yield Figure("That over the release's time", times[1] / times[0], "times", most=0.5)


def slowdowns(environments, folders):
    best = [{}, {}]
    for section, _, side in (
        (s, k, side) for s in SECTIONS for k in range(ROUNDS) for side in (0, 1)
    ):
        command, place = [sys.executable, "-c", TIMES, section], folders[side] / "benchmarks"
        found = pickle.loads(subprocess.check_output(command, env=environments[side], cwd=place))
        best[side].update({k: min(v, best[side].get(k, v)) for k, v in found.items()})
    # The release names its cases by count of components the other way round.
    then = {re.sub(r"(.*), (\d+ components?)$", r"\2: \1", k): v for k, v in best[0].items()}
    ratios = {case: best[1][case] / seconds for case, seconds in then.items() if case in best[1]}
    yield Figure(
        f"Time over the release's, the median of {len(ratios)} cases",
        np.median([*ratios.values()]),
        "times",
    )
    five = "two-phase flash of five alkanes, in an array"
    for case in sorted(ratios, key=ratios.get, reverse=True):
        if ratios[case] > 1.1 or case == five:
            yield Figure(
                case.replace(": ", ", "), ratios[case], "times", most=1.5 if case == five else 1.1
            )


def run():
    with tempfile.TemporaryDirectory() as name:
        environments = (unpack_release(Path(name)), os.environ)
        yield from after_edits(environments)
        yield from verifying(environments)
        yield from demos()
        yield from slowdowns(environments, (Path(name), ROOT))


if __name__ == "__main__":
    show(run)
