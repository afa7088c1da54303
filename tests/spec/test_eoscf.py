import json

import numpy as np
import pytest
from paths import DATA

import eosgen
from eosgen.spec.models import eoscf_alkanes

CASES = json.loads((DATA / "eoscf-rg.values.json").read_text())["cases"]
KEYWORDS = {
    "eps0_over_k_K": "epsilon_k",
    "sigma0_A": "sigma",
    "lambda": "lam",
    "e_over_k_K": "e_k",
    "L_A": "L",
    "N": "intervals",
    "n": "steps",
}
every_case = pytest.mark.parametrize("case", CASES, ids=lambda c: f"{c['variant']} {c['fluid']}")


def load(case):
    keywords = {KEYWORDS.get(name, name): value for name, value in case["parameters"].items()}
    return eosgen.load("eoscf-rg" if case["variant"] == "rg" else "eoscf", **keywords)


@every_case
def test_derivatives_match_the_reference_values(case):
    eos = load(case)
    for path in (eos, eos.portable()):
        for state in case["states"]:
            for name, value in path.derivatives(state["T"], state["rho"]).as_dict().items():
                assert value == pytest.approx(state[name], rel=case["rtol_states"]), name


def test_shuffled_temperatures_give_the_results_of_single_calls():
    eos = eosgen.load("eoscf-rg", "methane")
    T = np.array([[200.0, 150.0, 200.0], [150.0, 300.0, 200.0]])
    rho = np.array([100.0, 9000.0, 20000.0])
    singles = [[eos.derivatives(t, r).Ar20 for t, r in zip(row, rho, strict=True)] for row in T]
    assert eos.derivatives(T, rho).Ar20.tolist() == singles


def test_an_error_names_the_index_before_sorting():
    with pytest.raises(eosgen.InputError, match=r"index 2.*breaks down below"):
        eosgen.load("eoscf-rg", "methane").derivatives([200.0, 150.0, 30.0], 100.0)


def test_the_correction_vanishes_at_zero_density():
    assert not any(eosgen.load("eoscf-rg", "octane").derivatives(500.0, 0.0).as_dict().values())


def test_what_the_recursion_cannot_give_is_refused():
    eos = eosgen.load("eoscf-rg", "methane")
    with pytest.raises(eosgen.InputError, match="to order 2, not 3"):
        eos.derivatives(200.0, 100.0, order=3)
    with pytest.raises(eosgen.NoSolutionError, match="no virial coefficients"):
        eos.virial(200.0)
    with pytest.raises(eosgen.SpecError, match="16 to 8000 intervals"):
        eosgen.load("eoscf-rg", "methane", intervals=10**6)


@pytest.mark.parametrize("carbons", [22, 24, 28, 30, 32, 36])
def test_the_correlations_give_table_iv(carbons):
    printed = eosgen.load("eoscf-rg", f"C{carbons}").parameters
    correlated = eoscf_alkanes.renormalised_record(f"C{carbons}").parameters
    last_digit = {"m": 1e-9, "epsilon_k": 0.01, "sigma": 0.001, "lam": 0.001, "Phi": 0.01}
    for name, unit in last_digit.items():
        assert correlated[name] == pytest.approx(printed[name], abs=1.5 * unit), name


def test_alkanes_without_a_table_row_come_from_the_correlations():
    assert "eq 49" in repr(eosgen.load("eoscf", "pentadecane"))
    with pytest.warns(eosgen.ValidityWarning, match="C36"):
        eosgen.load("eoscf-rg", "C50")


@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
def test_the_longest_alkane_that_loads_has_a_critical_point():
    assert 900 < eosgen.load("eoscf-rg", "C65").critical_point().T < 1000
    with pytest.raises(eosgen.InputError, match="end at C65"):
        eosgen.load("eoscf-rg", "C66")
    assert eosgen.load("eoscf", "C100").critical_point().p > 0


@every_case
def test_critical_point_and_saturation_match_the_reference_values(case):
    eos, rtol = load(case), case["rtol"]
    point = eos.critical_point()
    assert {"T": point.T, "rho": point.rho, "p": point.p} == pytest.approx(
        case["critical"], rel=rtol
    )
    for row in case["saturation"]:
        found = eos.saturation(T=row["T"])
        got = {
            "T": found.T,
            "p": found.p,
            "rho_liquid": found.liquid.rho,
            "rho_vapor": found.vapor.rho,
        }
        assert got == pytest.approx(row, rel=rtol)
