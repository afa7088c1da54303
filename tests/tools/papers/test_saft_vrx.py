import numpy as np
import pytest

from eosgen.papers import saft_vrx


def test_the_quoted_critical_points():
    table = saft_vrx.critical_points()
    assert table["Tc K"] == pytest.approx(table["printed Tc K"], rel=1e-4)
    assert table["rhoc kg/m3"] == pytest.approx(table["printed rhoc kg/m3"], rel=0.015)


def test_critical_points_of_the_alkanes_up_to_dodecane():
    table = saft_vrx.alkanes()
    assert table["fluid"][9] == "dodecane"
    assert np.abs(table["Tc %"][:10]).max() < 0.4
    assert np.abs(table["pc %"][:10]).max() < 2


def test_trends_with_chain_length():
    lam, epsilon_k, largest_Gi, least_Zc = saft_vrx.trends()["computed"]
    assert (lam, epsilon_k) == (pytest.approx(1.653, abs=5e-4), pytest.approx(215, abs=0.5))
    assert (largest_Gi, least_Zc) == (40, 41)


def test_deviations_from_the_reference_equations():
    tolerances = {"water": (1, 1.3, 3, 3, 2), "carbon dioxide": (0.6, 1, 2, 3, 3)}
    for fluid, *deviations in saft_vrx.deviations().rows:
        assert np.less(deviations, tolerances.get(fluid, (2.5, 1.7, 3.5, 3.5, 8))).all(), fluid


def test_critical_exponents():
    table = saft_vrx.exponents()
    assert table["beta"] == pytest.approx([0.325] * 2, abs=0.005)
    assert table["gamma"] == pytest.approx([1.238] * 2, abs=0.003)
    assert table["delta"] == pytest.approx([4.809] * 2, abs=0.01)


def test_surface_tension():
    table = saft_vrx.surface_tensions()
    assert table["kappa0"] == pytest.approx([0.160, 0.202], abs=1e-3)
    assert table["largest deviation %"].max() < 7
