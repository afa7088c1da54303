"""How long a user waits: after an edit to a declaration, and with a warm cache."""

import os
import subprocess
import sys
import tempfile
import time

from harness import Figure, best_times, show

# Loading the Model, rather than its name, passes by the committed C.
EDITED = """
import sys, eosgen
from eosgen.spec import catalog
entry = catalog.entry(sys.argv[1])
values = entry.tables[0].fluids[0].parameters
eosgen.load(entry.declare(), **values).derivatives(400.0, 100.0)
"""
WARM = "import eosgen; eosgen.load('saft-vrx', 'CO2').derivatives(400.0, 100.0)"
MOST_SECONDS = {"pcsaft": 5, "saft-vrx": 15}


def wall_time(program, *arguments, **environment):
    start = time.perf_counter()
    command = [sys.executable, "-W", "ignore", "-c", program, *arguments]
    subprocess.run(command, env={**os.environ, **environment}, check=True)
    return time.perf_counter() - start


def run():
    for name in ("peng-robinson", "pcsaft", "saft-vrx", "hrx-saft"):
        with tempfile.TemporaryDirectory() as empty:
            seconds = wall_time(EDITED, name, EOSGEN_CACHE_DIR=empty)
        yield Figure(
            f"From a new process and an edited {name} to results",
            seconds,
            "s",
            most=MOST_SECONDS.get(name),
        )
    numpy, loaded = best_times(
        lambda: wall_time("import numpy"), lambda: wall_time(WARM), seconds=10
    )
    yield Figure(
        "Import and load with a warm cache, beyond NumPy's import", loaded - numpy, "s", most=0.2
    )


if __name__ == "__main__":
    show(run)
