"""pcp-saft and saft-vr-mie against the fastest of FeOs's routes, and all of Esper's fluids.

FeOs 0.11 is several times as fast as 0.10, so each row names the version that it ran against.
FeOs's bubble points have no stability test. Ours are timed with it, as by default, and without.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from harness import Comparison, Figure, best_times, show

import eosgen
from eosgen.spec import catalog

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
from saft_peers import in_feos

POINTS = 2000
FLUIDS = [
    *(("pcp-saft", "acetone"), ("pcp-saft", "methanol")),
    *(("saft-vr-mie", "propane"), ("saft-vr-mie", "methanol")),
]
MIXTURES = [
    ("pcp-saft", ["acetone", "hexane"], 320.0),
    ("pcp-saft", ["acetone", "methanol"], 320.0),
    ("saft-vr-mie", ["ethane", "decane"], 400.0),
    ("saft-vr-mie", ["methanol", "ethanol"], 340.0),
]


def run():
    for model, fluid in FLUIDS:
        yield saturation(model, fluid)
    for model, fluids, T in MIXTURES:
        yield from bubble_points(model, fluids, T)
    yield from every_fluid()


def saturation(model, fluid):
    import feos
    import si_units as si

    eos = eosgen.load(model, fluid)
    peer, T = in_feos(eos), eos.critical_point().T * np.linspace(0.5, 0.99, POINTS)
    p, converged = feos.Property.vapor_pressure(peer, T[:, None])
    assert converged.all()
    like_feos = eosgen.load(model, fluid, nodes=10) if model == "saft-vr-mie" else eos
    np.testing.assert_allclose(like_feos.saturation(T).p, p, rtol=1e-8)
    ours, *theirs = best_times(
        lambda: eos.saturation(T).p,
        lambda: feos.Property.vapor_pressure(peer, T[:, None]),
        lambda: feos.PhaseDiagram.pure(peer, T[0] * si.KELVIN, POINTS),
        items=POINTS,
    )
    case = f"{model} saturation of {fluid}, array"
    return Comparison(case, ours, f"FeOs {feos.__version__}", min(theirs), 25)


def bubble_points(model, fluids, T):
    import feos
    import si_units as si

    eos, first = eosgen.load(model, fluids), np.linspace(0.01, 0.6, 100)
    peer, x = in_feos(eos), np.column_stack([first, 1 - first])
    p = eos.bubble_point(x, T=T).p
    # FeOs's batched route takes a guess, and is given the pressure to one digit.
    table = np.column_stack([np.full(len(x), T), first, [float(f"{each:.0e}") for each in p]])
    np.testing.assert_allclose(p, feos.Property.bubble_point_pressure(peer, table)[0], rtol=1e-6)
    tested, untested, *theirs = best_times(
        lambda: eos.bubble_point(x, T=T).p,
        lambda: eos.bubble_point(x, T=T, metastable=True).p,
        lambda: feos.Property.bubble_point_pressure(peer, table),
        lambda: [feos.PhaseEquilibrium.bubble_point(peer, T * si.KELVIN, each) for each in x],
        items=len(x),
    )
    case, name = f"{model} bubble point of {' + '.join(fluids)}", f"FeOs {feos.__version__}"
    yield Comparison(case, tested, name, min(theirs), 10)
    yield Comparison(f"{case}, no stability test", untested, name, min(theirs), 10)


def every_fluid():
    """A critical point, and 50 saturated states from 0.4 Tc to 0.9999 Tc, with no guess."""
    import feos
    import si_units as si

    records = catalog.entry("pcp-saft").tables[0].fluids
    unsolved, unsolved_by_feos, worst_T, worst_p = [], [], 0.0, 0.0
    for record in records:
        eos = eosgen.load("pcp-saft", record.name)
        try:
            with warnings.catch_warnings(action="ignore", category=eosgen.ValidityWarning):
                Tc = eos.critical_point().T
                curve = eos.saturation(Tc * np.linspace(0.4, 0.9999, 50))
        except eosgen.Error as error:
            unsolved.append(f"{record.name}: {error}")
            continue
        peer = in_feos(eos)
        p, converged = feos.Property.vapor_pressure(peer, curve.T[:, None])
        worst_p = max(worst_p, abs(p / curve.p - 1)[converged].max(initial=0))
        try:
            their_Tc = feos.State.critical_point(peer).temperature / si.KELVIN
        except RuntimeError:
            their_Tc, converged[:] = Tc, False
        worst_T = max(worst_T, abs(their_Tc / Tc - 1))
        unsolved_by_feos += [] if converged.all() else [record.name]
    print(*unsolved, sep="\n", file=sys.stderr)
    among, name = f"of Esper's {len(records)} fluids", f"FeOs {feos.__version__}"
    yield Figure(f"Unsolved {among}", len(unsolved), "fluids", most=0)
    yield Figure(f"Not wholly solved by {name}", len(unsolved_by_feos), "fluids")
    yield Figure("Largest difference from it in Tc", worst_T, "relative", most=1e-6)
    yield Figure("Largest difference from it in vapour pressure", worst_p, "relative", most=1e-6)


if __name__ == "__main__":
    show(run)
