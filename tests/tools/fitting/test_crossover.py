"""Fits without a start, the soundness conditions, and the sets that were made with them."""

import json

import numpy as np
import pytest
import sympy as sp

import eosgen
from eosgen.fitting import check_soundness, compare, fit_crossover, reference_data
from eosgen.fitting.crossover import scales, states
from eosgen.reference import ReferenceFluid
from eosgen.spec import Model, Parameter, R, T, catalog, rho

ENTRY = catalog.entry("saft-vrx")
OURS = ENTRY.fluids_for({}, "eosgen2026")
GOALS = {"p_sat": 0.004, "rho_liquid": 0.007, "p": 0.005, "cv": 0.06, "cp": 0.07, "w": 0.035}


def failures(eos, **limits):
    return [each.name for each in check_soundness(eos, **limits) if not each.holds]


def deviations(eos, fluid):
    found = compare(eos, states.unfitted_states(ReferenceFluid(fluid)).select(GOALS))
    by_name = {each.series.property: abs(each.deviation).mean() for each in found}
    return np.array([by_name[name] / goal for name, goal in GOALS.items()])


def ours(fluid):
    return eosgen.load("saft-vrx", fluid, source="eosgen2026")


def test_no_unfitted_state_is_a_fitted_one():
    fluid = ReferenceFluid("propane")
    for unfitted in states.unfitted_states(fluid):
        for fitted in states.fitted_states(fluid).select(unfitted.property):
            assert abs(fitted.T[:, None] - unfitted.T).min() > 0.1


def test_the_command_fits_a_reference_fluid_and_saves_its_range(cli, tmp_path):
    path = tmp_path / "propane.json"
    code, out, _ = cli("fit-crossover", "saft-vrx", "--fluid", "propane", "--out", path)
    assert code == 0
    assert "the set is sound from 184 to 740 K" in out
    assert json.loads(path.read_text())["fit"]["sound"] is True
    eos = eosgen.load("saft-vrx", parameters=path)
    # Lemmon, McLinden and Wagner, J. Chem. Eng. Data 54 (2009) 3141.
    point = eos.critical_point()
    assert (point.T, point.p) == pytest.approx((369.89, 4.2512e6), rel=3e-4)
    assert eos.saturation(300.0).p == pytest.approx(997.68e3, rel=5e-3)
    assert eos.parameters == pytest.approx(ours("propane").parameters, rel=1e-2)
    with pytest.warns(eosgen.ValidityWarning, match="above 740 K"):
        eos.state(800.0, p=1e6)


@pytest.mark.slow
def test_saturation_data_alone_suffice_for_a_fluid_of_unknown_name():
    data = reference_data("R1234yf")
    rough = scales.estimate(data)
    assert (rough.Tc, rough.rhoc) == pytest.approx((367.85, 4170), rel=0.04)
    result = fit_crossover("saft-vrx", "my refrigerant", data)
    assert result.sound
    assert "a20" not in result.parameters
    assert pytest.approx(367.85, rel=0.01) == result.eos.critical_point().T
    assert result.deviations["p_sat"].mean_absolute < 0.01


@pytest.mark.slow
def test_an_unsound_set_is_reported_and_warns_when_it_is_loaded(cli, tmp_path):
    path = tmp_path / "set.json"
    arguments = "--fluid", "ethane", "--set", "a20=0", "--set", "a21=0", "--set", "d1=0.3"
    code, out, _ = cli("fit-crossover", "saft-vrx", *arguments, "--out", path)
    assert code == 1
    assert "NOT SOUND" in out
    with pytest.warns(eosgen.ValidityWarning, match="not sound.*cv does not rise"):
        eosgen.load("saft-vrx", parameters=path)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::eosgen.fitting.FitWarning")
def test_a_host_of_ones_own_without_units_or_defaults():
    a, b, c = (Parameter(name, positive=True) for name in "abc")
    eta = b * rho / 4
    terms = {
        "repulsion": eta * (4 - 3 * eta) / (1 - eta) ** 2,
        "attraction": -a / (R * T**c * b) * sp.log(1 + b * rho),
    }
    result = fit_crossover(Model("own", terms, 4 / b), "methane", form="asn")
    assert result.converged
    assert pytest.approx(190.564, rel=1e-3) == result.eos.critical_point().T
    # The analytical form has no kernel.
    assert "alpha" in [each.name for each in result.conditions if not each.holds]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::eosgen.fitting.FitWarning")
def test_a_classical_model_is_given_the_sine_form():
    result = fit_crossover("pcsaft", "ethane")
    assert result.eos.name == "pcsaft-sine"
    assert result.sound
    assert result.unfitted["p_sat"].mean_absolute < 0.01


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("saft-vrx", "unobtainium"), {}, "no reference equation"),
        (("saft-vrx", ["methane", "ethane"]), {}, "one fluid"),
        (("saft-vrx", "R410A"), {}, "is a blend"),
        (("saft-vrx", "x", {"T/K": [250, 300], "p_sat/kPa": [218, 998]}), {}, "hold p_sat$"),
        (("saft-vrx", "propane"), {"fixed": {"sigam": 3}}, "Did you mean 'sigma'"),
        (("peng-robinson", "water"), {"associating": True}, "no epsilon_k_ab"),
    ],
)
def test_a_mistaken_request_is_explained(arguments, keywords, message):
    with pytest.raises(eosgen.InputError, match=message):
        fit_crossover(*arguments, **keywords)


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"a20": 0, "a21": 0}, "alpha"),
        ({"a20": -6}, "cv >= 1.5 R"),
        ({"g": 1e6, "delta_eta": 0, "delta_tau": 0}, "beta"),
        ({"d1": 4}, "one loop above 0.8 Tc"),
    ],
)
def test_each_condition_can_fail(changes, failed):
    assert failed in failures(ours("CO2").replace(**changes), T_min=250, T_max=500, p_max=3e7)


def test_a_classical_model_has_neither_exponent():
    assert failures(eosgen.load("peng-robinson", "propane")) == ["alpha", "beta"]


def test_every_reference_fluid_has_a_set_or_a_reason():
    left_out = json.loads(ENTRY.table_path("eosgen2026").read_bytes())["fit"]["left_out"]
    assert sorted([*OURS, *left_out]) == sorted(catalog.entry("multiparameter").fluids_for({}))
    assert len(OURS) >= 80


@pytest.mark.filterwarnings("ignore:the ideal-gas heat capacity is extrapolated")
def test_our_sets_meet_their_goals():
    table = []
    for fluid in OURS:
        eos, real = ours(fluid), ReferenceFluid(fluid).critical_point()
        point = eos.critical_point()
        assert (point.T, point.p) == pytest.approx(real[:2], rel=3e-4), fluid
        table.append(deviations(eos, fluid))
    assert np.median(table, axis=0).max() <= 1
    assert np.max(table) <= 3


@pytest.mark.parametrize("source", ["eosgen2026", "eosgen2026-alkanes"])
@pytest.mark.parametrize("step", [11, pytest.param(1, marks=pytest.mark.slow)])
def test_our_sets_are_sound(source, step):
    for fluid in ENTRY.fluids_for({}, source)[::step]:
        assert not failures(eosgen.load("saft-vrx", fluid, source=source)), fluid


def test_a_default_set_names_ours_where_that_is_better():
    published = [name for name in OURS if "eosgen2026" in repr(eosgen.load("saft-vrx", name))]
    assert len(published) == 14  # water, carbon dioxide, and methane to dodecane
    for fluid in published:
        theirs = deviations(eosgen.load("saft-vrx", fluid), fluid)
        assert deviations(ours(fluid), fluid).mean() < np.nanmean(theirs) / 2, fluid


def test_new_sets_displace_nothing():
    assert "Table 2" in repr(eosgen.load("saft-vrx", "C4H10"))
    assert "Table 2" in repr(eosgen.load("saft-vrx", "C30"))
    own = eosgen.load("saft-vrx", "benzene", m=3, sigma=3.5, lam=1.7, epsilon_k=190, g=3)
    assert own.parameters["a20"] == 0
    assert eosgen.load("saft-vrx", "benzene").parameters == ours("benzene").parameters


def test_the_kernel_stops_growing_when_it_wanes():
    def kernel(eos):
        state = eos.critical_point().T * np.array([100, 400]), 3000.0
        return eos.derivatives(*state).Ar00 - eos.replace(a20=0, a21=0).derivatives(*state).Ar00

    for wane, growth in ((0, 4**1.5), (1.5, 1)):
        near, far = kernel(ours("CO2").replace(wane=wane, d1=0))
        assert far / near == pytest.approx(growth, rel=0.1)


def test_long_alkanes_approach_molten_polyethylene():
    """Its PC-SAFT parameters, of Gross and Sadowski (2002), played no part in the fit."""
    eos = eosgen.load("saft-vrx", "C100", source="eosgen2026-alkanes")
    melt = eosgen.load("pcsaft", m=0.0263 * 1404.7, sigma=4.0217, epsilon_k=252.0)
    expected = melt.state(520.0, p=1e6, phase="liquid").rho
    assert eos.state(520.0, p=1e6).rho == pytest.approx(expected, rel=0.05)


def test_the_alkanes_file_gives_longer_ones():
    series = eosgen.fitting.Correlation.read(ENTRY.table_path("eosgen2026-alkanes"))
    stored = eosgen.load("saft-vrx", "C100", source="eosgen2026-alkanes")
    assert series.load("C100").parameters == pytest.approx(stored.parameters, rel=1e-9)
    assert series.load("C110").critical_point().T > stored.critical_point().T
