"""The solvers on every bundled fluid of every model, and on parameters drawn at random."""

import numpy as np
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from pure_checks import (
    check_coexistence,
    check_critical_point,
    check_fluid,
    check_round_trips,
    stiffness,
)

import eosgen
from eosgen.eos import internals
from eosgen.native.model_code import bundled_code
from eosgen.spec import catalog, heat_capacities

pytestmark = pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")

GAS = eosgen.IdealGas(cp=400.0, molar_mass=0.1)
# The reference equations mean nothing beyond their ranges, and have tests of their own.
MODELS = [name for name in catalog.names() if not bundled_code(name).manifest.false_loops]


def bundled():
    for model in MODELS:
        entry = catalog.entry(model)
        # A long table is sampled here, and solved in full by benchmarks/bench_saft.py.
        # So are eosgen's own, which tests/tools/fitting/test_crossover.py covers.
        most = {t.source: 12 if t.source in entry.additions else 130 for t in entry.tables}
        records = (
            r for t in entry.tables for r in t.fluids[:: 1 + len(t.fluids) // most[t.source]]
        )
        fluids = [(r.name, r.source, r.options) for r in records]
        if entry.correlation:
            fluids += [(f"n-C{n}", "correlations", {}) for n in (2, 3, 6, 10, 20, 36)]
        for fluid, source, options in fluids:
            label = " ".join([model, source, fluid, *map(str, options.values())])
            yield pytest.param(model, fluid, source, options, id=label)


@pytest.mark.parametrize(("model", "fluid", "source", "options"), list(bundled()))
def test_bundled_fluid(model, fluid, source, options):
    # Over half of Esper's fluids have no known heat capacity.
    gas = GAS if source == "esper2023" and not heat_capacities.find(fluid) else None
    eos = eosgen.load(model, fluid, source=source, ideal_gas=gas, **options)
    if internals(eos).manifest.has_loop:
        check_fluid(eos)
        return
    # Each temperature of such a model costs a table, whose rounding is that of a spline.
    point = check_critical_point(eos, 1e-7)
    both = check_coexistence(eos, point.T * (1 - np.array([0.7, 0.4, 0.1, 1e-3, 1e-9])), 1e-8)
    check_round_trips(eos, eos.flash(T=[0.6 * point.T, 1.1 * point.T], p=0.9 * point.p))
    check_round_trips(eos, eos.flash(T=both.T[2], rho=point.rho))


def scale(low, high):
    return st.floats(np.log(low), np.log(high)).map(np.exp)


@settings(max_examples=40)
@given(st.floats(1, 25), scale(1, 10), scale(0.01, 1e4), st.floats(0, 12), scale(1e-4, 0.05))
def test_drawn_pcsaft(m, sigma, epsilon_k, bond, kappa_ab):
    association = {"epsilon_k_ab": bond * epsilon_k, "kappa_ab": kappa_ab, "na": 1, "nb": 1}
    values = {"m": m, "sigma": sigma, "epsilon_k": epsilon_k, **association}
    check_fluid(eosgen.load("pcsaft", ideal_gas=GAS, **values))


@settings(max_examples=25)
@given(scale(1e-3, 1e6), scale(1e2, 1e9), st.floats(-0.3, 1.4))
def test_drawn_peng_robinson(Tc, pc, omega):
    eos = eosgen.load("peng-robinson", Tc=Tc, pc=pc, omega=omega, ideal_gas=GAS)
    check_fluid(eos)
    assert eos.critical_point().p == pytest.approx(pc, rel=1e-12)


def has_one_loop_near_its_critical_point(eos):
    """A crossover whose shifts do not suit its host may have a third phase there."""
    point = eos.critical_point()
    distances = np.r_[np.geomspace(0.05, 1e-7, 24), 0][:, None]
    rho = point.rho * np.linspace(0.2, 1.8, 160)
    stable = stiffness(eos, point.T * (1 - distances), rho) > 0
    return stable[-1].all() and np.diff(stable).sum(axis=1).max() <= 2


@pytest.mark.parametrize("model", MODELS)
@settings(max_examples=12, phases=[Phase.generate])
@given(data=st.data())
def test_drawn_around_a_bundled_fluid(model, data):
    """As a fit does: each of a fluid's continuous parameters is up to 5 % off."""
    table = catalog.entry(model).tables[0]
    fluid = data.draw(st.sampled_from([record.name for record in table.fluids]))
    eos = eosgen.load(model, fluid, source=table.source, ideal_gas=GAS)
    manifest = internals(eos).manifest
    changes = {}
    for info in manifest.parameters.values():
        value = eos.parameters.get(info.name, 0)
        if value != round(value):
            limits = [info.lower or -np.inf, info.upper or np.inf]
            changes[info.name] = np.clip(value * data.draw(st.floats(0.95, 1.05)), *limits)
    eos = eos.replace(**changes)
    if manifest.has_loop:
        assume(has_one_loop_near_its_critical_point(eos))
        check_fluid(eos)
    else:
        point = check_critical_point(eos, 1e-7)
        check_coexistence(eos, point.T * np.array([0.4, 0.9, 1 - 1e-9]), 1e-8)
