"""Pure-fluid solvers: PC-SAFT against FeOs, and the cost of a state for every bundled model."""

import warnings

import numpy as np
from harness import Comparison, Figure, best_times, show

import eosgen
from eosgen.spec import catalog

POINTS = 10_000
FLUIDS = {"multiparameter": "water", "pcp-saft": "acetone", "peng-robinson": "methane"}
FLUIDS["srk"] = "methane"


def run():
    yield from against_feos()
    for name in catalog.names():
        yield from cost_of(name)


def against_feos():
    import feos
    import si_units as si

    kelvin, pascal, molar = si.KELVIN, si.PASCAL, si.MOL / si.METER**3
    ours = eosgen.load("pcsaft", "propane")
    values = {name: ours.parameters[name] for name in ("m", "sigma", "epsilon_k")}
    record = feos.PureRecord(feos.Identifier(name="propane"), 44.096, **values)
    theirs = feos.EquationOfState.pcsaft(feos.Parameters.new_pure(record))

    def diagram():
        return feos.PhaseDiagram.pure(theirs, 150 * kelvin, POINTS)

    # Its last point is the critical one.
    liquids = diagram().liquid
    T = (liquids.temperature / kelvin)[:-1]
    assert T.size == POINTS - 1
    np.testing.assert_allclose(ours.saturation(T).liquid.rho, (liquids.density / molar)[:-1], 1e-7)
    routes = (diagram, lambda: feos.Property.vapor_pressure(theirs, T[:, None]))
    mine, *peer = best_times(lambda: ours.saturation(T), *routes, items=POINTS)
    yield Comparison("PC-SAFT saturation, array", mine, "FeOs", min(peer), 50)
    # Replacing a parameter discards the critical point and the table of starting values.
    mine, *peer = best_times(lambda: ours.replace(**values).saturation(T), *routes, items=POINTS)
    yield Comparison("PC-SAFT saturation, array, with set-up", mine, "FeOs", min(peer), 20)

    random = np.random.default_rng(0)
    T, p = random.uniform(150, 350, POINTS), random.uniform(3e6, 3e7, POINTS)
    states = np.column_stack([T, p])

    def densities():
        return feos.Property.liquid_density(theirs, states)

    rho, converged = densities()
    assert converged.all()
    np.testing.assert_allclose(ours.state(T=T, p=p).rho, 1000 * rho, 1e-9)
    mine, peer = best_times(lambda: ours.state(T=T, p=p).rho, densities, items=POINTS)
    yield Comparison("PC-SAFT liquid density from (T, p), array", mine, "FeOs", peer, 25)

    warm, high = 300 * kelvin, 5e6 * pascal
    singles = {
        "saturation": (
            lambda: ours.saturation(T=300.0).liquid.rho,
            lambda: feos.PhaseEquilibrium.pure(theirs, warm).liquid.density,
        ),
        "state from (T, p)": (
            lambda: ours.state(T=300.0, p=5e6).rho,
            lambda: (
                feos.State(theirs, warm, pressure=high, density_initialization="liquid").density
            ),
        ),
        "critical point, with set-up": (
            lambda: ours.replace(**values).critical_point().rho,
            lambda: feos.State.critical_point(theirs).density,
        ),
    }
    for case, (first, second) in singles.items():
        np.testing.assert_allclose(first(), second() / molar, 1e-7)
        mine, peer = best_times(first, second)
        yield Comparison(
            f"PC-SAFT {case}, one call", mine, "FeOs", peer, 1 if "set-up" in case else 5
        )


def cost_of(name):
    """For the model's first bundled fluid, at states in random order."""
    table = catalog.entry(name).tables[0]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", eosgen.ValidityWarning)
        eos = eosgen.load(name, FLUIDS.get(name, table.fluids[0].name), source=table.source)
        critical = eos.critical_point()
        (once,) = best_times(lambda: eos.saturation(0.7 * critical.T), seconds=0.05)
        count = POINTS if once < 1e-4 else 20
        random = np.random.default_rng(0)
        coldest = max(0.5, eos.validity.T_min / critical.T)
        below, T = critical.T * random.uniform(coldest, [[0.999], [1.5]], (2, count))
        p = critical.p * 10 ** random.uniform(-2, 1, count)
        state = eos.state(T=T, p=p)
        rho, u, h = state.rho, state.u, state.h
        cases = {
            "all properties from (T, rho)": lambda: eos.state(T=T, rho=rho),
            "density from (T, p)": lambda: eos.state(T=T, p=p),
            "saturation point": lambda: eos.saturation(below),
            "flash from (rho, u)": lambda: eos.flash(rho=rho, u=u),
            "flash from (p, h)": lambda: eos.flash(p=p, h=h),
        }
        times = best_times(*cases.values(), items=count, seconds=0.5)
        (set_up,) = best_times(lambda: eos.replace().critical_point(), seconds=0.2)
    label = f"{name}, {eos.fluids[0]}"
    yield Figure(f"{label}: set-up of a parameter set", set_up, "s")
    for case, time in zip(cases, times, strict=True):
        yield Figure(f"{label}: {case}", time, "s")


if __name__ == "__main__":
    show(run)
