"""A million flashes against the convex hull of the Gibbs energy, and FeOs on a sample of them.

Half of the states lie near vapour pressures, critical points and three-phase lines. An answer is
wrong if it is given without an error and lies above the hull. Then comes the growth of cost with
the number of components.
"""

import collections
import sys
from pathlib import Path

import numpy as np
from bench_mixtures import in_feos
from harness import Figure, best_times, show

import eosgen
from eosgen.eos import internals
from eosgen.native.header import ffi

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
import flash_cases
from hull import TOLERANCE

# Temperatures, pressures and feeds, for a binary and for a ternary, whose hull costs more.
SAMPLES = {2: (30, 16, 52), 3: (8, 10, 300)}
FEOS_SAMPLE = (6, 8, 10)


def campaign():
    counts = collections.Counter()
    for number, case in enumerate(flash_cases.MIXTURES):
        eos, random = flash_cases.load(*case), np.random.default_rng(1000 + number)
        for oracle, p, z, near in flash_cases.states(eos, random, *SAMPLES[eos.n_components]):
            unsolved, wrong = oracle.judge(p, z)
            counts.update(
                all=len(z), near=near * len(z), unsolved=unsolved.sum(), wrong=wrong.sum()
            )
            if (unsolved | wrong).any():
                print(case, oracle.T, p, z[unsolved | wrong][0].tolist(), file=sys.stderr)
    yield Figure(f"Flashes of {len(flash_cases.MIXTURES)} mixtures", counts["all"] / 1e6, "million")
    yield Figure("Those near a feature of the diagram", 100 * counts["near"] / counts["all"], "%")
    yield Figure("Wrong answers", counts["wrong"], "flashes", most=0)
    yield Figure("Unsolved", 100 * counts["unsolved"] / counts["all"], "%", most=0.01)


def short_tie_lines():
    results = [
        flash_cases.on_short_tie_lines(flash_cases.load(*case), np.random.default_rng(3000), 150)
        for case in flash_cases.MIXTURES
    ]
    unsolved, wrong = (np.concatenate(each, axis=None) for each in zip(*results, strict=True))
    case = f"Of {wrong.size:,} more on tie lines within 3 % of a critical temperature"
    yield Figure(f"{case}, wrong", wrong.sum(), "flashes", most=0)
    yield Figure("Of those, unsolved", 100 * unsolved.mean(), "%", most=0.01)


def feos_split(peer, T, p, z):
    """Fractions, densities and compositions, or None. FeOs reports one phase as an error."""
    import feos
    import si_units as si

    given = (T * si.KELVIN, p * si.PASCAL)
    try:
        try:
            split = feos.PhaseEquilibrium.tp_flash(peer, *given, z)
            phases, first = [split.vapor, split.liquid], split.vapor_phase_fraction
        except RuntimeError as error:
            if "No phase split" not in str(error):
                raise
            one = feos.State(peer, temperature=given[0], pressure=given[1], composition=z)
            phases, first = [one, one], 1.0
    except RuntimeError:
        return None
    rho = [phase.density / (si.MOL / si.METER**3) for phase in phases]
    return [first, 1 - first], rho, [phase.molefracs for phase in phases]


def beside_feos():
    """Binaries without association, for which both have the same model."""
    counts = collections.Counter()
    for number, case in enumerate(flash_cases.MIXTURES):
        eos, random = flash_cases.load(*case), np.random.default_rng(2000 + number)
        if case[0] != "pcsaft" or eos.n_components > 2 or any(eos.parameters["kappa_ab"]):
            continue
        peer = in_feos(eos)
        for oracle, p, z, _ in flash_cases.states(eos, random, *FEOS_SAMPLE):
            unsolved, wrong = oracle.judge(p, z)
            counts.update(all=len(z), unsolved=unsolved.sum(), wrong=wrong.sum())
            splits = [feos_split(peer, oracle.T, p, feed) for feed in z]
            solved = [k for k, split in enumerate(splits) if split]
            counts["their unsolved"] += len(z) - len(solved)
            if solved:
                parts = map(np.array, zip(*filter(None, splits), strict=True))
                # Its constants have more digits, and its tolerances are wider.
                counts["their wrong"] += (
                    oracle.excess(p, z[solved], *parts) > 100 * TOLERANCE
                ).sum()
    for whose, prefix in (("eosgen", ""), ("FeOs", "their ")):
        for kind in ("wrong", "unsolved"):
            case = f"Of {counts['all']} PC-SAFT binaries' flashes, {kind} by {whose}"
            yield Figure(case, counts[prefix + kind], "flashes")


def growth():
    """The powers of the number of components, from 10 to 100."""
    calls, sizes = [], []
    for count in (10, 100):
        ends = {"Tc": (190, 800), "pc": (4.6e6, 1e6), "omega": (0.01, 0.9)}
        eos = eosgen.load("peng-robinson", **{k: np.linspace(*v, count) for k, v in ends.items()})
        z, T = np.full(count, 1 / count), np.linspace(400, 500, 10)
        assert (eos.flash(z, T=T, p=2e6).n_phases == 2).all()
        calls.append(lambda eos=eos, z=z, T=T: eos.flash(z, T=T, p=2e6))
        substance = internals(eos).compiled.substance(internals(eos).ideal_vector)
        routine = ffi.new("eos_routine *", (substance.prepared, 0, 0))
        sizes.append(substance.library.eos_workspace_bytes(routine))
    few, many = best_times(*calls, items=10)
    yield Figure("peng-robinson, a two-phase flash of 100 components", many, "s")
    yield Figure("Its time grows with the count to the power", np.log10(many / few), "", most=3)
    yield Figure("Its workspace", sizes[1] / 1e6, "MB")
    yield Figure(
        "That grows with the count to the power", np.log10(sizes[1] / sizes[0]), "", most=2
    )


def associating():
    """Water, an alcohol and 48 cuts of an oil."""
    known, m = eosgen.load("pcsaft", ["water", "methanol"]).parameters, np.linspace(1, 9, 48)
    cuts = {"m": m, "sigma": 3.7 + 0.02 * m, "epsilon_k": 260 - 110 / m}
    values = {k: [*v, *cuts.get(k, 0 * m)] for k, v in known.items() if np.ndim(v) == 1}
    eos, z = eosgen.load("pcsaft", **values), np.r_[0.3, 0.05, np.full(48, 0.65 / 48)]
    assert eos.flash(z, T=320, p=1e5, max_phases=4).n_phases == 3
    (seconds,) = best_times(lambda: eos.flash(z, T=320, p=1e5, max_phases=4))
    yield Figure("pcsaft with association, a three-phase flash of 50 components", seconds, "s")


def run():
    for part in (campaign, short_tie_lines, beside_feos, growth, associating):
        yield from part()


if __name__ == "__main__":
    show(run)
