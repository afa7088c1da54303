"""How close a kernel comes to the least time that its arithmetic allows on this core."""

import ctypes
import re
from pathlib import Path

from bench_derivatives import STATES, six, states
from harness import Figure, best_times, show

import eosgen
from eosgen.generator import generate
from eosgen.native import cache, sources

TURNS, CHAINS = 100_000, 12
# In runtime/c/elementary.h: exp has 20 multiplications, and log1p 17 and a division.
FUNCTION_MULTIPLICATIONS = 18.5


def throughputs(eos, header):
    """Seconds per double for a multiply-add, and for a division."""
    files = {"peak.c": header + Path(__file__).with_name("peak.c").read_text()}
    library = ctypes.CDLL(cache.compiled(sources.amalgamate(["peak.c"], files)))
    arguments = (ctypes.c_long(TURNS), ctypes.c_double(0.7))
    calls = (lambda: library.multiply_add(*arguments), lambda: library.divide(*arguments))
    return best_times(*calls, items=TURNS * CHAINS * eos.lanes)


def run():
    eos = eosgen.load("pcsaft", "propane")
    # Propane skips the association branch, so that is left out of the count.
    terms = {name: term for name, term in eos.model.terms.items() if name != "association"}
    code = generate(eos.model.replace(terms=terms, outputs={}))
    rows = re.findall(r"derivatives, \w+ +(\d+) +(\d+) +(\d+) +(\d+)", code.source)
    _, products, divisions, functions = (
        sum(map(int, column)) for column in zip(*rows, strict=True)
    )
    fused, division = throughputs(eos, code.header)
    # Additions fuse or have units of their own, and the divider works beside the multipliers.
    multiplying = (products + functions * FUNCTION_MULTIPLICATIONS) * fused
    limit = max(multiplying, (divisions + functions / 2) * division)
    given = states(eos, 200, 600)
    (measured,) = best_times(lambda: six(eos, *given), items=STATES)
    yield Figure("One multiply-add, per double", fused, "s")
    yield Figure("One division, per double", division, "s")
    counts = f"{products} multiplications, {divisions} divisions, {functions} functions"
    yield Figure(f"Least time per PC-SAFT state ({counts})", limit, "s")
    yield Figure(
        "That limit over the time measured from Python", 100 * limit / measured, "%", least=50
    )


if __name__ == "__main__":
    show(run)
