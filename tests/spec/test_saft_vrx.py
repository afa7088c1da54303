import numpy as np
import pytest
from vrx_cases import ALKANES, CASES, KEYWORDS, load

import eosgen
from eosgen.spec import Model, T, crossover, rho
from eosgen.spec.models.saft_vr import bonding_volume
from eosgen.verify.reference import Reference


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['variant']} {case['fluid']}")
def test_derivatives_match_the_reference_values(case):
    eos = load(case)
    for state in case["states"]:
        for path in (eos, eos.portable()):
            got = path.derivatives(state["T"], state["rho"]).as_dict()
            assert got == pytest.approx({name: state[name] for name in got}, rel=1e-9, abs=0)
        if "q" in state:
            outputs = eos.outputs(state["T"], state["rho"])
            assert outputs["q"] == pytest.approx(state["q"], rel=1e-9)
            assert outputs["a_inf"] == pytest.approx(state["offset"]["Ar00"], rel=1e-9)
            assert outputs["T0"] == pytest.approx(case["classical_critical"]["T"], rel=1e-9)


@pytest.mark.parametrize("row", ALKANES, ids=lambda row: f"C{row['carbon_number']}")
def test_alkane_correlations(row):
    parameters = eosgen.load("saft-vrx", f"C{row['carbon_number']}").parameters
    for column in ("m", "sigma_A", "lambda", "epsilon_K", "g", "v1", "d1"):
        assert parameters[KEYWORDS.get(column, column)] == pytest.approx(
            float(row[column]), rel=1e-10
        )


def test_bonding_volume():
    volume = bonding_volume(3.036, 0.25 * 3.036, 0.679 * 3.036)
    assert float(volume) == pytest.approx(0.8166597591, rel=1e-9)


@pytest.mark.parametrize(("fluid", "T"), [("water", 300.0), ("CO2", 230.0), ("decane", 900.0)])
def test_the_dilute_gas_keeps_its_digits(fluid, T):
    eos = eosgen.load("saft-vrx", fluid)
    reference = Reference(eos.model, eos.parameters)
    # Among the first few the cancelling form gives way to a quadrature.
    for density in (500.0, 300.0, 150.0, 30.0, 10.0, 1e-3, 1e-10, 1e-22):
        expected = pytest.approx(reference.derivatives(T, density, order=4), abs=1e-9, rel=0)
        assert eos.derivatives(T, density, order=4).as_dict() == expected, density
    vanishing = eos.derivatives(T, [1e-40, 1e-100, 1e-300, 5e-324, 0.0], order=4).as_dict()
    assert np.abs(list(vanishing.values())).max() < 1e-9


def test_the_second_virial_coefficient_is_the_limit_of_the_dilute_gas():
    eos = eosgen.load("saft-vrx", "CO2")
    assert eos.virial(280.0) == pytest.approx(eos.derivatives(280.0, 1e-3).Ar01 / 1e-3, rel=1e-6)


def test_the_critical_point_has_the_limits_that_exist():
    eos = eosgen.load("saft-vrx", "CO2")
    reference = Reference(eos.model, eos.parameters)
    Tc, rhoc = (float(reference.evaluate(value, {})) for value in eos.model.critical_point[:2])
    point = eos.critical_point()
    assert (point.T, point.rho) == pytest.approx((Tc, rhoc), rel=1e-13)
    there = eos.derivatives(point.T, point.rho, order=3)
    assert there.status is eosgen.Status.SINGULAR
    assert 1 + 2 * there.Ar01 + there.Ar02 == pytest.approx(0, abs=1e-12)
    assert 2 * there.Ar01 + 4 * there.Ar02 + there.Ar03 == pytest.approx(0, abs=1e-12)
    for shift_T, shift_rho in ((1e-11, 0), (-1e-11, 0), (0, 1e-7), (0, -1e-7)):
        near = reference.derivatives(Tc * (1 + shift_T), rhoc * (1 + shift_rho))
        for name in ("Ar00", "Ar01", "Ar10", "Ar02", "Ar11"):
            assert getattr(there, name) == pytest.approx(near[name], abs=2e-5), name
    # cv depends on the direction of approach.
    with pytest.raises(eosgen.NoSolutionError, match="Ar20 is one of them"):
        _ = there.Ar20
    assert np.isnan(eos.derivatives(point.T, point.rho, errors="nan").Ar20)


def test_a_host_without_a_critical_point_is_refused():
    repulsive = Model("spheres", {"only": rho / (1e4 - rho) * (1 + 1 / T)}, max_density=1e4)
    with pytest.raises(eosgen.InputError, match="needs a critical point, and spheres has none"):
        eosgen.load(crossover(repulsive, "sine"), g=5)
