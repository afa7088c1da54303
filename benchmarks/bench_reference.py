"""The reference equations against CoolProp's, against its tables, and in random mixtures.

The states cover the liquid, the gas and the supercritical fluid, in random order. For (p, h) and
(rho, u), a quarter of them have two phases. CoolProp's tables take no (rho, u).
"""

import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from CoolProp import CoolProp
from harness import Comparison, Figure, best_times, show

import eosgen

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
import real_phases

STATES, PEER_STATES, FLASHES = 20_000, 400, 2500
RANGES = {"Water": ((280, 1000), (1e4, 1e8)), "CO2": ((235, 600), (1e5, 5e7))}
# CoolProp's input pair, the order of its arguments, and the floor.
PAIRS = {
    ("T", "p"): (CoolProp.PT_INPUTS, ("p", "T"), 30),
    ("p", "h"): (CoolProp.HmolarP_INPUTS, ("h", "p"), 60),
    ("rho", "u"): (CoolProp.DmolarUmolar_INPUTS, ("rho", "u"), 60),
}


def states(eos, temperatures, pressures, wet):
    random = np.random.default_rng(0)
    T, p = random.uniform(*temperatures, STATES), np.exp(random.uniform(*np.log(pressures), STATES))
    boiling = random.uniform(temperatures[0], 0.99 * eos.critical_point().T, STATES)
    one, two = eos.flash(T=T, p=p), eos.flash(T=boiling, vapor_fraction=random.random(STATES))
    split = random.random(STATES) < wet
    names = ("T", "p", "rho", "u", "h")
    return {name: np.where(split, getattr(two, name), getattr(one, name)) for name in names}


def compare(fluid, pair):
    eos, (inputs, order, floor) = eosgen.load("multiparameter", fluid), PAIRS[pair]
    known = states(eos, *RANGES[fluid], wet=0 if "T" in pair else 0.25)
    a, b = (known[name] for name in order)
    exact, tables = (CoolProp.AbstractState(name, fluid) for name in ("HEOS", "BICUBIC&HEOS"))
    wanted = np.array([CoolProp.iDmolar, CoolProp.iT, CoolProp.iHmolar], np.int32)
    out, status = np.empty((STATES, len(wanted))), np.empty(STATES, np.int32)

    def ours():
        return eos.flash(**{name: known[name] for name in pair}).rho

    def theirs():
        for first, second in zip(a[:PEER_STATES].tolist(), b[:PEER_STATES].tolist(), strict=True):
            exact.update(inputs, first, second)
            exact.hmolar()

    np.testing.assert_allclose(ours(), known["rho"], rtol=1e-8)
    case = f"{fluid} at ({', '.join(pair)}), in an array"
    own, peer = best_times(ours, theirs)
    yield Comparison(case, own / STATES, "CoolProp HEOS", peer / PEER_STATES, floor)
    if "u" not in pair:
        own, peer = best_times(
            ours, lambda: tables.fast_evaluate(inputs, a, b, wanted, out, status), items=STATES
        )
        yield Comparison(case, own, "CoolProp BICUBIC", peer)
        errors = 100 * np.abs(out[status == 0, 0] / known["rho"][status == 0] - 1)
        table = f"BICUBIC, {fluid} at ({', '.join(pair)})"
        yield Figure(f"{table}: median error in density", np.median(errors), "%")
        yield Figure(f"{table}: worst error", errors.max(), "%")
        yield Figure(f"{table}: states without a value", 100 * np.mean(status != 0), "%")


def mixtures():
    unsolved = false = 0
    for seed, family in enumerate(real_phases.FAMILIES.values()):
        z, T, p = real_phases.draw(family, FLASHES, 100 + seed)
        with warnings.catch_warnings(action="ignore", category=eosgen.ValidityWarning):
            flash = real_phases.load(family).flash(z, T=T, p=p, max_phases=4, errors="nan")
        unsolved += np.count_nonzero(flash.status)
        false += len(real_phases.false_phases(family, flash))
    count = FLASHES * len(real_phases.FAMILIES)
    yield Figure(f"False phases in {count:,} flashes of reference mixtures", false, "", most=0)
    yield Figure("Flashes that were not solved", unsolved, "")


def run():
    with tempfile.TemporaryDirectory() as folder:
        CoolProp.set_config_string(CoolProp.ALTERNATIVE_TABLES_DIRECTORY, f"{folder}/")
        for fluid in RANGES:
            for pair in PAIRS:
                yield from compare(fluid, pair)
    yield from mixtures()


if __name__ == "__main__":
    show(run)
