"""The bundled models against a second coding of their equations; see tests/data/README.md."""

import pytest
from check_values import cases

DERIVATIVES = ("Ar00", "Ar01", "Ar10", "Ar02", "Ar11", "Ar20")


@pytest.mark.parametrize("case", cases("states"))
def test_derivatives(case):
    eos = case.load()
    for state in case["states"]:
        computed = eos.derivatives(state["T"], state["rho"], state.get("x")).as_dict()
        expected = {name: state[name] for name in DERIVATIVES}
        assert computed == pytest.approx(expected, rel=case.derivative_tolerance, abs=0)


@pytest.mark.parametrize("case", [c for c in cases("states") if "q" in c.values[0]["states"][0]])
def test_distance_from_the_critical_point(case):
    eos = case.load()
    for state in case["states"]:
        computed = eos.outputs(state["T"], state["rho"], state.get("x"))
        own = case.get("classical_critical") or {"T": state["T0c"], "rho": state["rho0c"]}
        assert computed == pytest.approx(
            {"q": state["q"], "T0": own["T"], "rho0": own["rho"]}, rel=case.derivative_tolerance
        )


@pytest.mark.parametrize("case", cases("critical"))
def test_critical_point(case):
    point = case.load().critical_point()
    computed = {"T": point.T, "rho": point.rho, "p": point.p}
    assert computed == pytest.approx(case["critical"], rel=case.equilibrium_tolerance)


@pytest.mark.parametrize("case", cases("saturation"))
def test_saturation(case):
    eos = case.load()
    for expected in case["saturation"]:
        found = eos.saturation(T=expected["T"])
        computed = {
            "T": found.T,
            "p": found.p,
            "h_vap": found.h_vap,
            "rho_liquid": found.liquid.rho,
            "rho_vapor": found.vapor.rho,
        }
        wanted = {name: computed[name] for name in expected}
        assert wanted == pytest.approx(expected, rel=case.equilibrium_tolerance)
