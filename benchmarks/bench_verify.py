"""The time that the quick setting of `eosgen verify` takes, and the errors that it finds.

Run on its own with ``--errors``, this prints the worst errors of every model.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from harness import Figure, Row, show

from eosgen.spec import catalog

# Where a model has association, a fluid that uses it.
FLUIDS = {
    "cpa": "water",
    "multiparameter": "water",
    "pcp-saft": "acetone",
    "saft-vr-mie": "methanol",
    "hr-saft": "methanol",
    "hrx-saft": "methanol",
    "pcsaft": "methanol",
    "saft-vr": "water",
    "saft-vrx": "water",
}
TIMED = ("pcsaft", "multiparameter", "saft-vrx", "hrx-saft")


def fluid_of(model: str) -> str:
    return FLUIDS.get(model) or catalog.entry(model).tables[0].fluids[0].name


def verified(model: str, environment: dict[str, str], *fluids: str) -> tuple[float, dict]:
    """The seconds that the whole command takes, and its report. It must pass."""
    named = (f"--fluid={fluid}" for fluid in fluids or [fluid_of(model)])
    command = [sys.executable, "-m", "eosgen.cli", "verify", model, *named]
    start = time.perf_counter()
    done = subprocess.run([*command, "--json"], env=environment, capture_output=True, check=True)
    return time.perf_counter() - start, json.loads(done.stdout)["reports"][0]


def run() -> Iterator[Row]:
    for model in TIMED:
        with tempfile.TemporaryDirectory() as cache:
            environment = {**os.environ, "EOSGEN_CACHE_DIR": cache}
            cold, warm = (verified(model, environment)[0] for _ in range(2))
            yield Figure(f"{model}: empty cache", cold, "s")
            yield Figure(f"{model}: warm cache", warm, "s")
            if model == "hrx-saft":
                mixed, _ = verified(model, environment, "water", "methanol")
                yield Figure("hrx-saft, water + methanol over methanol", mixed / cold, "x", most=5)


def print_errors() -> None:
    for model in catalog.names():
        errors = verified(model, dict(os.environ))[1]["worst_by_order"]
        cells = (f"{errors[k]:.0e}" if k in errors else "" for k in (*"01234", "parameters"))
        print(f"| `{model}` | {fluid_of(model)} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    print_errors() if "--errors" in sys.argv else show(run)
