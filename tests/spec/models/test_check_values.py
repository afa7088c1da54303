"""The bundled models against values that were computed separately, in 40-digit arithmetic."""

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
