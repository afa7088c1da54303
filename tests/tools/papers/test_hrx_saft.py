import numpy as np
import pytest

from eosgen.papers import hrx_saft

# In per cent: p_sat, rho_liquid, rho_vapor, h_vap and supercritical p.
TOLERANCES = {
    "carbon dioxide": (6.5, 0.8, 6.5, 4, 4.7),
    "water": (2, 1, 7.5, 6.5, 3),
    "methanol": (1, 1.3, 7, 7, 3),
    "carbon dioxide (adjusted)": (2.5, 1, 2, 4.7, 4.5),
}


def test_table_1_but_for_carbon_dioxide():
    as_printed, *others = hrx_saft.critical_pressures()["deviation %"]
    assert as_printed == pytest.approx(1.2, abs=0.05)
    assert others == pytest.approx([0, 0, 0], abs=2e-3)


def test_deviations_from_the_reference_equations():
    rows = {fluid: deviations for fluid, *deviations in hrx_saft.deviations().rows}
    for fluid, tolerances in TOLERANCES.items():
        assert np.less(rows[fluid], tolerances).all(), fluid


def test_critical_exponents():
    table = hrx_saft.exponents()
    assert table["beta"] == pytest.approx([0.325] * 3, abs=0.005)
    assert table["gamma"] == pytest.approx([1.24] * 3, abs=0.005)
    assert table["delta"] == pytest.approx([4.815] * 3, abs=0.01)


def test_bubble_points_against_measurements():
    table = hrx_saft.bubble_points()
    assert table["points"].tolist() == [32, 23]
    assert (table["p %"] < (5.5, 10)).all()
    assert (table["y1"] < (0.02, 0.04)).all()


def test_critical_pressures_of_the_mixture_are_reproduced_only_when_cool():
    table = hrx_saft.mixture_critical_pressures()
    cool = table["T K"] < 350
    assert table["deviation %"][cool] == pytest.approx([0, 0], abs=3)
    assert table["p MPa"][~cool] == pytest.approx([17.0, 18.1], rel=0.03)


def test_excess_enthalpies_are_those_of_a_separate_coding():
    expected = [-289, -103, -230, 58, 468]
    assert hrx_saft.excess_enthalpies()["h_excess J/mol"] == pytest.approx(expected, abs=0.5)
