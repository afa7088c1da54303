import numpy as np
import pytest
from check_values import load_quietly

import eosgen
from eosgen.verify.reference import Reference

FLUIDS = ("carbon dioxide", "water", "methanol")
BINARY = ["carbon dioxide", "methanol"]


def test_the_classical_sets_say_that_they_are_poor():
    with pytest.warns(eosgen.ValidityWarning, match="off by about 28 %, so use hrx-saft"):
        eos = eosgen.load("hr-saft", "water")
    assert "fitted with the crossover" in repr(eos)


def test_the_adjusted_set_says_that_it_is_not_published():
    assert "not a published set" in repr(eosgen.load("hrx-saft", "CO2", source="adjusted"))
    assert "not a published set" not in repr(eosgen.load("hrx-saft", "CO2"))


def test_there_are_no_virial_coefficients():
    with pytest.raises(eosgen.Error, match="B2 does not exist"):
        eosgen.load("hrx-saft", "methanol").virial(400.0)


def test_the_dilute_gas_departs_from_the_ideal_as_rho_to_the_seven_thirteenths():
    eos = eosgen.load("hrx-saft", "methanol")
    Ar01 = eos.derivatives(0.75 * 512.75, 8270.0 * np.array([1e-6, 1e-24, 1e-37])).Ar01
    assert Ar01[0] == pytest.approx(1.3e-5, abs=5e-7)
    assert Ar01[1] / Ar01[2] == pytest.approx(1e7, rel=1e-8)


@pytest.mark.parametrize(("fluids", "x"), [(["water"], None), (BINARY, [0.4, 0.6])])
def test_the_dilute_gas_keeps_its_digits(fluids, x):
    eos = eosgen.load("hrx-saft", fluids)
    reference = Reference(eos.model, eos.parameters, len(fluids))
    # The cancelling form gives way near 300 mol/m3 for one fluid, and near 0.7 in the mixture.
    for rho in (0.3,) if x else (400.0, 300.0, 1.0, 1e-6, 1e-20):
        expected = reference.derivatives(400.0, rho, x or [1.0], 2)
        assert eos.derivatives(400.0, rho, x).as_dict() == pytest.approx(expected, abs=1e-9, rel=0)
    vanishing = eos.derivatives(400.0, [1e-40, 1e-100, 1e-300, 0.0], x).as_dict()
    assert np.abs(list(vanishing.values())).max() < 1e-12


@pytest.mark.parametrize(("fluid", "cv"), list(zip(FLUIDS, (0.597, 3.416, 5.084), strict=True)))
def test_the_heat_capacity_stays_finite_on_the_critical_isochore(fluid, cv):
    eos = eosgen.load("hrx-saft", fluid)
    point = eos.critical_point()
    assert -eos.derivatives(point.T * (1 + 1e-11), point.rho).Ar20 == pytest.approx(cv, abs=2e-3)


def test_the_critical_point_meets_its_conditions():
    eos = eosgen.load("hrx-saft", "water")
    point = eos.critical_point()
    there = eos.derivatives(point.T, point.rho, errors="nan")
    assert 1 + 2 * there.Ar01 + there.Ar02 == pytest.approx(0, abs=1e-13)
    assert np.isnan(there.Ar20)


@pytest.mark.parametrize("position", [0, 1])
def test_an_absent_component_changes_nothing(position):
    pure, mixture = eosgen.load("hrx-saft", BINARY[position]), eosgen.load("hrx-saft", BINARY)
    expected = pure.derivatives(400.0, 9000.0).as_dict()
    computed = mixture.derivatives(400.0, 9000.0, np.eye(2)[position]).as_dict()
    assert computed == pytest.approx(expected, rel=1e-11)


def test_the_one_cross_bond_follows_the_order_of_the_fluids():
    forth, back = eosgen.load("hrx-saft", BINARY), eosgen.load("hrx-saft", BINARY[::-1])
    assert forth.parameters["kappa_ab_ij"] == ((0, 0.003), (0, 0))
    assert back.parameters["kappa_ab_ij"] == ((0, 0), (0.003, 0))
    expected = forth.derivatives(350.0, 20000.0, [0.3, 0.7]).as_dict()
    assert back.derivatives(350.0, 20000.0, [0.7, 0.3]).as_dict() == pytest.approx(expected, 1e-11)


def test_a_fluid_split_in_two_is_the_same_fluid():
    water = load_quietly("hr-saft", "water")
    cross = {f"{name}_ij": water.parameters[name] for name in ("epsilon_k_ab", "kappa_ab")}
    split = load_quietly("hr-saft", ["water", "water"], **cross)
    expected = water.derivatives(400.0, 37000.0).as_dict()
    computed = split.derivatives(400.0, 37000.0, [0.3, 0.7]).as_dict()
    assert computed == pytest.approx(expected, rel=1e-11)


def test_a_pair_without_parameters_says_so():
    assert "no known pair parameters" in repr(eosgen.load("hrx-saft", ["CO2", "water"]))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Gi": 0}, "Gi must be positive"),
        ({"Tc": -1}, "Tc must be at least 0"),
        ({"rhoc": 1e6}, "rhoc must be below the maximum density"),
        ({"u0_k": 1e-9, "e_k": 0, "kappa_ab": 0}, "needs a critical point"),
    ],
)
def test_parameters_outside_the_domain_are_refused(changes, message):
    with pytest.raises(eosgen.InputError, match=message):
        eosgen.load("hrx-saft", "water", **changes)
