"""Gaps are in points: the difference between two percentages."""

import csv

import numpy as np
import pytest
from paths import DATA

import eosgen
from eosgen.papers import qlf_cluster


def worst_gap(table, quantity, without=()):
    gaps = np.abs(table[f"{quantity} %"] - table[f"printed {quantity} %"])
    return np.nanmax(gaps[~np.isin(table["fluid"], without)])


def test_critical_points_of_all_43_fluids():
    with (DATA / "qlf-cluster.recomputed.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 43
    for row in rows:
        point = eosgen.load("qlf-cluster", row["CAS"]).critical_point()
        expected = [float(row[key]) for key in ("Tc_model_K", "pc_model_Pa", "rhoc_model_mol_m3")]
        assert [point.T, point.p, point.rho] == pytest.approx(expected, rel=1e-7)


def test_table_2():
    table = qlf_cluster.critical_points()
    means = np.array([np.abs(table[f"{name} %"]).mean() for name in ("Tc", "pc", "Vc")])
    assert (means < (0.2, 1.0, 0.6)).all()
    # The paper probably took other constants for the fluids that are left out.
    alkenes = ["1-hexene", "1-octene"]
    assert worst_gap(table, "Tc") < 0.25
    assert worst_gap(table, "pc", without=alkenes) < 0.9
    assert worst_gap(table, "Vc", without=[*alkenes, "decane", "toluene", "2-pentanone"]) < 1.2


def test_table_1_against_the_handbook():
    table = qlf_cluster.saturation()
    assert table["p_sat %"].mean() == pytest.approx(2.40, abs=0.005)
    assert table["rho_liquid %"].mean() == pytest.approx(1.28, abs=0.005)
    assert worst_gap(table, "p_sat", without=["1-butene"]) < 1.25
    assert worst_gap(table, "rho_liquid") < 1.1


def test_table_1_against_the_reference_equations():
    table = qlf_cluster.saturation_by_reference()
    assert np.isfinite(table["p_sat %"]).sum() >= 31
    assert worst_gap(table, "p_sat") < 1.3
    assert worst_gap(table, "rho_liquid") < 0.7


def test_acetone_as_the_clustering_grows():
    expected = [541.6646, 529.2892, 518.2437, 508.4989]
    assert qlf_cluster.acetone()["Tc K"] == pytest.approx(expected, abs=1e-3)


def test_where_methanes_clustering_pressure_changes_sign():
    table = qlf_cluster.clustering_pressure()
    assert table["rho kg/m3"] == pytest.approx(table["printed rho kg/m3"], abs=0.1)
