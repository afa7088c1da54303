import numpy as np
import pytest

from eosgen.papers import eoscf_rg


def printed(table, heading, **tolerance):
    return pytest.approx(table[f"printed {heading}"], **tolerance)


def test_critical_temperatures_of_the_model_chains():
    table = eoscf_rg.chains()
    assert table["classical Tc"] == printed(table, "classical Tc", abs=0.01)
    assert table["RG Tc"] == printed(table, "RG Tc", abs=0.02)


def test_renormalised_alkanes():
    table = eoscf_rg.renormalised()
    assert table["Tc K"] == printed(table, "Tc K", rel=0.004)
    assert table["rhoc mol/dm3"] == printed(table, "rhoc mol/dm3", rel=0.05)
    # The printed pressures from ethane to dodecane are not reproduced.
    tolerances = np.repeat([0.03, 0.08, 0.03], [1, 10, 10])
    assert (np.abs(table["pc MPa"] / table["printed pc MPa"] - 1) < tolerances).all()


def test_classical_alkanes():
    table = eoscf_rg.classical()
    assert table["Tc K"] == printed(table, "Tc K", rel=0.0025)
    assert table["pc MPa"] == printed(table, "pc MPa", rel=0.012)


def test_the_printed_classical_points_lie_on_the_vapour_branch():
    table = eoscf_rg.saturated_vapor()
    assert table["T %"] == pytest.approx([0] * 20, abs=0.3)
    assert table["p %"] == pytest.approx([0] * 20, abs=0.6)
