import csv
import pickle

import numpy as np
import pytest
from paths import ROOT
from pure_checks import R
from scipy.integrate import quad

import eosgen
from eosgen import IdealGas, InputError, ValidityWarning, reference

PROPANE = {"m": 2.002, "sigma": 3.6184, "epsilon_k": 208.11}
with (ROOT / "spec/data/substances.csv").open(encoding="utf-8") as file:
    SUBSTANCES = [row["name"] for row in csv.DictReader(file)]


def dilute(gas, T):
    """A state at 1 bar of a fluid with next to no size or attraction."""
    eos = eosgen.load("pcsaft", m=1, sigma=1e-6, epsilon_k=1e-6, ideal_gas=gas)
    return eos.state(T=T, rho=1e5 / (R * np.asarray(T)))


def heat_capacity(T, gas):
    """The published form, which the declaration integrates twice."""
    a1, a2, a3, a4, a5, a6, a7 = gas.trc
    tail = 0
    if T > a7 > 0:
        y = (T - a7) / (T + a6)
        tail = a3 * y**2 + (a4 - a5 / (T - a7) ** 2) * y**8
    return np.polyval(np.atleast_1d(gas.cp)[::-1], T) + R * (a1 / T**2 * np.exp(-a2 / T) + tail)


@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
@pytest.mark.parametrize(
    "given",
    [*SUBSTANCES, "C78", IdealGas(cp=[30, 0.1, -2e-5, 3e-9, 1e-13], molar_mass=0.05)],
    ids=str,
)
def test_h_and_s_are_the_integrals_of_cp_from_the_reference_state(given):
    (gas,) = eosgen.load("pcsaft", ideal_gas=given, **PROPANE).ideal_gas
    assert gas.molar_mass
    assert gas.source or gas is not given
    temperatures = [20.0, 120.0, 298.15, 700.0, 2500.0]
    state = dilute(given, temperatures)
    for T, cp, h, s in zip(temperatures, state.cp, state.h, state.s, strict=True):
        rule = {"points": [gas.trc[-1]], "epsabs": 1e-10, "epsrel": 1e-12}
        H = quad(heat_capacity, 298.15, T, args=(gas,), **rule)[0]
        S = quad(lambda t: heat_capacity(t, gas) / t, 298.15, T, **rule)[0]
        assert cp == pytest.approx(heat_capacity(T, gas), rel=1e-11)
        assert (h / (R * T), s / R) == pytest.approx((H / (R * T), S / R), abs=1e-9)


@pytest.mark.filterwarnings("ignore:.*heat capacity is extrapolated:eosgen.ValidityWarning")
def test_the_bundled_values_agree_with_the_reference_equations():
    deviations, T = {}, np.array([300.0, 400.0, 500.0])
    for name in filter(reference.has, SUBSTANCES):
        fluid, state = reference.ReferenceFluid(name), dilute(name, T)
        assert state.molar_mass == pytest.approx(fluid.molar_mass, rel=2e-4), name
        deviations[name] = np.nanmax(abs(state.cv / fluid.state(T, rho=1e-6).cv_ideal - 1))
    assert len(deviations) > 50
    assert np.median(list(deviations.values())) < 0.003
    assert {name: d for name, d in deviations.items() if d > 0.03} == {}


@pytest.mark.parametrize(
    ("name", "cp"),
    [("ethyl formate", 89.0), ("propyl acetate", 134.9), ("butyl acetate", 151.5)],
)
def test_estimates_say_so_and_are_close_to_polings_values_at_298_K(name, cp):
    assert "estimate" in eosgen.load("pcsaft", name).ideal_gas[0].source
    assert dilute(name, 298.15).cp == pytest.approx(cp, rel=0.05)


def test_without_one_the_residual_properties_work_and_the_others_say_what_is_missing():
    bare, named = eosgen.load("pcsaft", **PROPANE), eosgen.load("pcsaft", "propane")
    state = bare.state(T=300, p=1e5)
    assert state.residual.cp == named.state(T=300, p=1e5).residual.cp
    assert bare.saturation(300).h_vap == named.saturation(300).h_vap
    assert "expansivity" in repr(state)
    for read in (lambda: state.h, lambda: bare.flash(p=1e5, h=0), lambda: bare.flash(T=3e2, p=1).u):
        with pytest.raises(InputError, match=r"needs the ideal-gas heat capacity.*IdealGas\(cp="):
            read()
    with pytest.raises(InputError, match="w needs the molar mass"):
        _ = bare.replace(ideal_gas=IdealGas(cp=70)).state(T=300, p=1e5).w


def test_ones_own_survives_replacing_and_pickling():
    eos = eosgen.load("pcsaft", "propane", ideal_gas=IdealGas(cp=70))
    for copy in (eos.replace(m=2.1), pickle.loads(pickle.dumps(eos)), eos.portable()):
        state = copy.state(T=300, rho=0)
        assert (state.cp, state.molar_mass) == pytest.approx((70, 0.044096), rel=1e-12)
    heavier = eosgen.load("pcsaft", "propane", ideal_gas=IdealGas(molar_mass=0.05))
    assert heavier.state(T=300, rho=0).cp == pytest.approx(73.9, abs=0.1)


def test_a_heat_capacity_outside_its_range_warns_when_it_is_used():
    state = eosgen.load("pcsaft", "decane").state(T=[150, 300], p=1e5)
    assert np.isfinite(state.residual.h).all()
    with pytest.warns(ValidityWarning, match="holds from 200 to") as caught:
        _ = state.h
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: IdealGas(cp=3.5), "above R"),
        (lambda: IdealGas(cp=[1] * 6), "1 to 5 finite"),
        (lambda: IdealGas(cp=np.nan), "finite"),
        (lambda: IdealGas(molar_mass=0), "positive"),
        (lambda: IdealGas(cp=30, T_range=(500, 300)), "rising"),
        (lambda: IdealGas(cp=30, trc=[1, 0, 0, 0, 0, 0, 0]), "a2"),
        (lambda: "unobtainium", "no ideal gas is bundled"),
        (lambda: 29.1, "must be an eosgen.IdealGas"),
        (lambda: ["methane", "ethane"], "one entry for each"),
    ],
)
def test_a_bad_one_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        eosgen.load("pcsaft", ideal_gas=make(), **PROPANE)


def test_a_molar_mass_in_grams_warns():
    with pytest.warns(ValidityWarning, match="g/mol"):
        eosgen.load("pcsaft", "propane", ideal_gas=IdealGas(molar_mass=44.1))
