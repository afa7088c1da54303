"""Time and memory on long arrays, and the gain from a second core."""

import os
import subprocess
import sys

import numpy as np
from harness import ALL_CORES, Figure, best_times, show

import eosgen

MEMORY = """
import resource, numpy as np, eosgen
eos = eosgen.load("pcsaft", "propane")
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
T, rho = np.linspace(200, 600, 10**7), np.linspace(1, 12000, 10**7)
eos.derivatives(T, rho)
print(1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / (8 * T.nbytes))
"""


def with_threads(count, call):
    def limited():
        eosgen.set_threads(count)
        return call()

    return limited


def run():
    ratio = float(subprocess.check_output([sys.executable, "-c", MEMORY]))
    yield Figure("Peak memory for 1e7 states, over inputs and outputs", ratio, "times", most=1.2)

    eos, crossover = eosgen.load("pcsaft", "propane"), eosgen.load("saft-vrx", "CO2")
    T, rho = np.linspace(220, 300, 10**7), np.linspace(1000, 12000, 10**7)
    for count in (10**5, 10**6, 10**7):
        (time,) = best_times(lambda n=count: eos.derivatives(T[:n], rho[:n]), items=count)
        yield Figure(f"PC-SAFT derivatives, per state of {count:,}", time, "s")

    if len(ALL_CORES) < 2:
        return
    os.sched_setaffinity(0, ALL_CORES)
    cases = {
        "PC-SAFT derivatives, 1e7 states": lambda: eos.derivatives(T, rho).Ar20,
        "SAFT-VRX derivatives, 2e6 states": lambda: crossover.derivatives(T[::5], rho[::5]).Ar20,
        "PC-SAFT saturation, 1e6 states": lambda: eos.saturation(T[: 10**6]).p,
    }
    for case, call in cases.items():
        one, two = with_threads(1, call), with_threads(2, call)
        assert np.array_equal(one(), two())
        serial, parallel = best_times(one, two, seconds=15)
        yield Figure(f"{case}: two threads over one", serial / parallel, "times", least=1.7)


if __name__ == "__main__":
    show(run)
