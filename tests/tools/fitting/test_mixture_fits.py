import numpy as np
import pytest

import eosgen
from eosgen.fitting import compare, fit

pytestmark = pytest.mark.filterwarnings("error::eosgen.fitting.FitWarning")

X = np.array([0.1, 0.3, 0.6])
COMPOSITIONS = np.column_stack([X, 1 - X])


@pytest.fixture(scope="module")
def gas():
    return eosgen.load("pcsaft", ["methane", "butane"], k_ij=0.022)


def test_k_ij_from_upper_dew_points(gas):
    data = {"T": 300, "y1": [0.78, 0.82, 0.85], "p": [13898409, 13172066, 12213383]}  # from teqp
    assert fit(gas.replace(k_ij=0), data, "k_ij").parameters["k_ij"] == pytest.approx(0.022, 1e-5)


def test_each_dew_point_meets_the_nearer_branch_even_where_the_two_join(gas):
    curve = next(iter(gas.isotherm(300)))
    y = curve.y[:, 0].max() - np.array([1e-5, 1e-3, 1e-2, 0.1])
    given = np.column_stack([y, 1 - y])
    lower, upper = (gas.dew_point(given, T=300, retrograde=each).p for each in (False, True))
    for share, expected in ((-0.01, lower), (0.49, lower), (0.51, upper), (1.01, upper)):
        (found,) = compare(gas, {"T": 300, "y1": y, "p": lower * (upper / lower) ** share})
        np.testing.assert_allclose(found.calculated, expected, rtol=1e-9)


@pytest.mark.parametrize("start", [-0.1, 0, 0.15])
def test_k_ij_from_two_liquids_even_if_they_mix_at_the_start(start):
    eos, T = eosgen.load("pcsaft", ["methanol", "cyclohexane"], k_ij=0.051), [280, 295, 310]
    one, other = (phase.x[:, 0] for phase in eos.flash([0.5, 0.5], T=T, p=1e5).phases)
    data = {"T": T, "p": 1e5, "x1_alpha": one, "x1_beta": [*other[:2], None]}
    assert fit(eos.replace(k_ij=start), data, "k_ij").parameters["k_ij"] == pytest.approx(0.051)


@pytest.mark.parametrize("name", ["rho", "w", "Tc", "pc"])
def test_k_ij_from_one_phase_or_from_critical_points(gas, name):
    if name.endswith("c"):
        data = {name: getattr(gas.critical_point(COMPOSITIONS), name[0])}
    else:
        data = {"T": 300, "p": 2e7, name: getattr(gas.state(300, p=2e7, x=COMPOSITIONS), name)}
    result = fit(gas.replace(k_ij=0), {"x1": X, **data}, "k_ij")
    assert list(result.deviations) == [f"{name}_mixture"]
    assert result.parameters["k_ij"] == pytest.approx(0.022)
