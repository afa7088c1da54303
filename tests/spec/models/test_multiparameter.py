"""The reference equations, against IAPWS R6-95(2018) and CoolProp."""

import json
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import teqp
from CoolProp import CoolProp
from iapws import MOLAR_MASS, TABLE_6, TABLE_7, TABLE_8, to_every_digit

import eosgen
from eosgen import InputError, NoSolutionError, ValidityWarning
from eosgen.fluids.parameter_files import read_tables
from eosgen.reference.equations import load_unbounded
from eosgen.spec import catalog

RECORDS = catalog.entry("multiparameter").tables[0].fluids
# Below this, CoolProp's series miss the equation's own vapour pressure. Its worst is at 38 Pa.
COLD_END = 100.0


@pytest.fixture(scope="module")
def water():
    return eosgen.load("multiparameter", "water")


def test_iapws_table_6(water):
    T, rho = 500.0, 838.025 / MOLAR_MASS
    tau, delta, found = 647.096 / T, 838.025 / 322, water.derivatives(T, rho)
    state, RT = water.state(T, rho=rho), water.gas_constant * T
    ideal = [state.a / RT - found.Ar00, (state.u / RT - found.Ar10) / tau]
    ideal.append(-(state.cv * T / RT + found.Ar20) / tau**2)
    orders = ((0, 0), (0, 1), (0, 2), (1, 0), (2, 0), (1, 1))
    residual = [getattr(found, f"Ar{a}{b}") / (tau**a * delta**b) for a, b in orders]
    assert [*ideal, *residual] == to_every_digit(TABLE_6)


@pytest.mark.parametrize("row", TABLE_7)
def test_iapws_table_7(water, row):
    state = water.state(row[0], rho=row[1] / MOLAR_MASS)
    found = [state.p / 1e6, state.mass.cv / 1e3, state.w, state.mass.s / 1e3]
    assert found == to_every_digit(row[2:])


@pytest.mark.parametrize("row", TABLE_8)
def test_iapws_table_8(water, row):
    both = water.saturation(row[0])
    liquid, vapor = both.liquid.mass, both.vapor.mass
    caloric = [each / 1e3 for each in (liquid.h, vapor.h, liquid.s, vapor.s)]
    assert [both.p / 1e6, liquid.rho, vapor.rho, *caloric] == to_every_digit(row[1:])


def test_p_h_and_s_exist_at_the_critical_point_of_water(water):
    state = water.state(647.096, rho=water.parameters["rho_r"])
    expected = CoolProp.PropsSI(
        ["P", "Hmolar", "Smolar"], "T", state.T, "Dmolar", state.rho, "Water"
    )
    assert [state.p, state.h, state.s] == pytest.approx(expected, rel=1e-9)


def states_of(backend, T, rho):
    backend.specify_phase(CoolProp.iphase_gas)
    for each in zip(rho, T, strict=True):
        backend.update(CoolProp.DmolarT_INPUTS, *each)
        yield (
            backend.p(),
            backend.hmolar(),
            backend.smolar(),
            backend.cpmolar(),
            backend.speed_sound(),
        )


def assert_same_properties(state, backend):
    p, h, s, cp, w = np.array([*states_of(backend, state.T, state.rho)]).T
    # A cold liquid's pressure is a small difference of terms of the size of rho R T.
    RT = 8.3 * state.T
    assert (np.abs(state.p - p) < 1e-9 * np.maximum(p, 0.1 * state.rho * RT)).all()
    assert (np.abs(state.h - h) < 1e-9 * np.maximum(np.abs(h), RT)).all()
    np.testing.assert_allclose(state.s, s, rtol=1e-9, atol=1e-8)
    np.testing.assert_allclose([state.cp, state.w], [cp, w], rtol=1e-9)


def test_all_of_coolprop_is_bundled_and_cited():
    names = CoolProp.get_global_param_string("FluidsList").split(",")
    assert sorted(record.aliases[0] for record in RECORDS) == sorted(names)
    assert all("(" in record.reference for record in RECORDS)


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.name)
def test_every_fluid_agrees_with_coolprop(record):
    eos, backend = load_unbounded(record), CoolProp.AbstractState("HEOS", record.aliases[0])
    critical, limits = eos.critical_point(), record.parameters
    if not record.curves.dew:
        T = np.r_[np.linspace(limits["T_min"], 0.99 * critical.T, 12), 0.9999 * critical.T]
        both = eos.saturation(T)
        for k in np.flatnonzero(both.p > COLD_END):
            backend.update(CoolProp.QT_INPUTS, 0, T[k])
            vapor = backend.saturated_vapor_keyed_output(CoolProp.iDmolar)
            found = [both.p[k], both.liquid.rho[k], both.vapor.rho[k]]
            assert found == pytest.approx([backend.p(), backend.rhomolar(), vapor], rel=1e-7)
    T, p = np.meshgrid(np.geomspace(1.3 * limits["T_min"], limits["T_max"], 5), [0.01, 0.5, 3])
    rho = eos.state(T.ravel(), p=critical.p * p.ravel()).rho
    assert_same_properties(eos.state(T.ravel(), rho=rho), backend)


@pytest.mark.parametrize("fluid", ["CO2", "Ammonia", "Methanol"])
def test_a_compiled_structure_changes_no_value(fluid):
    eos = eosgen.load("multiparameter", fluid)
    critical = eos.critical_point()
    T, rho = critical.T * np.array([1.001, 1.1, 1.2]), critical.rho * np.array([1.01, 0.3, 2])
    assert_same_properties(eos.state(T, rho=rho), CoolProp.AbstractState("HEOS", fluid))


def test_co2_coexists_close_to_its_critical_point_and_has_no_surface_tension():
    """The densities are from arithmetic with 60 digits."""
    co2 = eosgen.load("multiparameter", "CO2")
    both = co2.saturation(304.1)
    assert [both.liquid.rho, both.vapor.rho] == to_every_digit([11517.0272, 9785.05484])
    with pytest.raises(eosgen.Error, match="mean nothing between the two phases"):
        co2.surface_tension(250.0)


def test_an_exponent_can_be_changed_and_the_model_pickled(water):
    t = np.array(water.parameters["t"])
    t[0] += 0.3
    changed = pickle.loads(pickle.dumps(water.replace(t=t)))
    tau, delta = 647.096 / 700, 5000 / water.parameters["rho_r"]
    expected = water.parameters["n"][0] * delta * (tau**-0.2 - tau**-0.5)
    found = changed.derivatives(700.0, 5000.0).Ar00 - water.derivatives(700.0, 5000.0).Ar00
    assert found == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "where", "h", "s"),
    [
        ("IIR", {"T": 273.15}, 2e5, 1e3),
        ("ASHRAE", {"T": 233.15}, 0, 0),
        ("NBP", {"p": 101325}, 0, 0),
    ],
)
@pytest.mark.parametrize("model", ["multiparameter", "pcsaft"])
def test_reference_states(model, name, where, h, s):
    fluid = "Ammonia" if model == "multiparameter" else "propane"
    plain, eos = eosgen.load(model, fluid), eosgen.load(model, fluid, reference_state=name)
    liquid = eos.saturation(**where).liquid.mass
    assert [liquid.h, liquid.s] == pytest.approx([h, s], abs=1e-7)
    hot = eos.state(400.0, p=1e6)
    assert hot.cp == plain.state(400.0, p=1e6).cp
    assert hot.g == pytest.approx(hot.h - 400 * hot.s)
    assert pytest.approx(400) == eos.flash(p=1e6, s=hot.s).T


def test_a_reference_state_that_does_not_exist_is_refused():
    with pytest.raises(InputError, match=r"273\.15 K: there is no coexistence"):
        eosgen.load("pcsaft", "methane", reference_state="IIR")
    with pytest.raises(InputError, match="for a pure fluid"):
        eosgen.load("pcsaft", ["methane", "ethane"], reference_state="NBP")


@pytest.mark.parametrize(
    ("T", "p", "cause"),
    [(260, 1e5, "below 273.16 K"), (2100, 1e5, "above 2000 K"), (280, 9e8, "melting line")],
)
def test_a_state_outside_the_range_warns(water, T, p, cause):
    with pytest.warns(ValidityWarning, match=cause):
        water.state([400, T], p=p)
    with pytest.warns(ValidityWarning, match=cause):
        water.state(T, p=p)


def test_one_state_warns_only_beyond_the_melting_line():
    co2 = eosgen.load("multiparameter", "CO2")
    melting = CoolProp.AbstractState("HEOS", "CO2").melting_line(CoolProp.iP, CoolProp.iT, 240.0)
    assert co2.state(240.0, p=0.99 * melting).rho > co2.critical_point().rho
    with pytest.warns(ValidityWarning, match="melting line"):
        co2.state(240.0, p=1.02 * melting)


def test_a_blend_has_its_published_bubble_and_dew_points():
    blend = eosgen.load("multiparameter", "R407C")
    both = blend.saturation(280.0)
    assert [both.liquid.p, both.vapor.p] == pytest.approx([705404, 581726], abs=0.5)
    assert both.liquid.rho == pytest.approx(CoolProp.PropsSI("Dmolar", "T", 280, "Q", 0, "R407C"))
    assert blend.bubble_point([1], T=280.0).p == both.liquid.p
    assert pytest.approx(280) == blend.dew_point([1], p=both.vapor.p).T
    for ambiguous in (lambda: both.p, lambda: blend.flash(T=280.0, p=6.5e5)):
        with pytest.warns(ValidityWarning, match="blend"):
            ambiguous()
    with pytest.warns(ValidityWarning, match="no glide"):
        blend.flash(T=280.0, rho=5000.0)
    with pytest.raises(NoSolutionError, match=r"359\.345 K"):
        blend.saturation(370.0)


def test_the_files_of_coolprop_and_teqp_are_read(tmp_path, water):
    path = tmp_path / "water.json"
    path.write_text(CoolProp.get_fluid_param_string("Water", "JSON"))
    for file in (path, Path(teqp.get_datapath()) / "dev" / "fluids" / "Water.json"):
        read = eosgen.load("multiparameter", parameters=file)
        assert read.state(500.0, p=1e7).h == pytest.approx(water.state(500.0, p=1e7).h, rel=1e-12)


def test_the_association_term_agrees_with_its_formula(tmp_path):
    """Piazza and Span's methanol is the second equation in CoolProp's file."""
    (document,) = json.loads(CoolProp.get_fluid_param_string("Methanol", "JSON"))
    block = document["EOS"][1]["alphar"][-1]
    document["EOS"][0]["alphar"] = [block]
    (tmp_path / "methanol.json").write_text(json.dumps(document))
    eos = eosgen.load("multiparameter", parameters=tmp_path / "methanol.json")
    tau, delta = 1.3, 2.0
    y = block["vbarn"] * delta
    K = block["kappabar"] * math.expm1(block["epsilonbar"] * tau) * (2 - y) / (2 * (1 - y) ** 3)
    X = 2 / (1 + math.sqrt(1 + 4 * K * delta))
    found = eos.derivatives(eos.parameters["T_r"] / tau, eos.parameters["rho_r"] * delta).Ar00
    assert found == pytest.approx(block["m"] * block["a"] * (math.log(X) - X / 2 + 0.5), rel=1e-13)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda eos: eos["alphar"][0].update(type="ResidualHelmholtzNew"), "is not known"),
        (lambda eos: eos["alphar"][0]["n"].pop(), "differ in length"),
        (lambda eos: eos.pop("gas_constant"), "lacks the field 'gas_constant'"),
        (lambda eos: eos["alpha0"].pop(0), "IdealGasHelmholtzLead"),
        (lambda eos: eos.update(alphar=3), "not laid out"),
    ],
)
def test_a_spoilt_file_is_refused(tmp_path, spoil, cause):
    (document,) = json.loads(CoolProp.get_fluid_param_string("Water", "JSON"))
    spoil(document["EOS"][0])
    (tmp_path / "water.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=cause):
        read_tables([tmp_path / "water.json"])


def test_other_models_get_the_ideal_gases():
    eos = eosgen.load("peng-robinson", "R1234yf", Tc=367.85, pc=3.38e6, omega=0.276)
    expected = CoolProp.PropsSI("Cp0molar", "T", 300, "Dmolar", 1e-3, "R1234yf")
    assert eos.state(300.0, rho=1e-6).cp == pytest.approx(expected, rel=1e-4)
