import csv

import numpy as np
import pytest
from paths import DATA

import eosgen
from eosgen.papers import ssaft
from eosgen.papers.comparison import aad
from eosgen.reference import ReferenceFluid
from eosgen.spec import catalog


def recomputed(table, column):
    """A column of the separately computed deviations, in the order of the table's rows."""
    with (DATA / "ssaft.recomputed_aad.csv").open() as file:
        values = {
            (row["parameters"] == "Table 2", row["hard_sphere"], row["fluid"]): float(row[column])
            for row in csv.DictReader(file)
        }
    names = {"ethane": "ethane", "butane": "n-butane", "hexane": "n-hexane"}
    return [values[row[0] == "pakravesh2022", row[1], names[row[2]]] for row in table.rows]


def test_table_2_follows_from_capping_and_the_true_deviations_are_far_larger():
    table = ssaft.volumetric()
    comparable = (table["source"] == "pakravesh2022") & (table["term"] != "L")
    assert comparable.sum() == 21
    for name in ("T", "rho"):
        capped, printed = (table[f"{kind} {name} %"][comparable] for kind in ("capped", "printed"))
        assert capped == pytest.approx(printed, rel=0.07)
        true = recomputed(table, f"AAD_{name}_true_pct")
        assert table[f"true {name} %"] == pytest.approx(true, abs=0.05)


def test_the_printed_vapour_pressures_are_pressures_at_the_real_density():
    table = ssaft.saturation()
    assert table["p at real rho_vapor %"] == pytest.approx(table["printed p_sat %"], abs=0.12)
    assert table["true p_sat %"] == pytest.approx(recomputed(table, "AAD_psat_true_pct"), abs=0.05)


def test_heat_capacity_and_speed_of_sound():
    table = ssaft.caloric()
    reproduced = table["fluid"] != "hexane"
    for name in ("cv", "w"):
        ours, printed = table[f"{name} %"], table[f"printed {name} %"]
        assert ours[reproduced] == pytest.approx(printed[reproduced], rel=0.12)
        assert ours == pytest.approx(recomputed(table, f"AAD_{name}_at_ref_density_pct"), abs=0.05)


@pytest.mark.parametrize("fluid", [r.name for r in catalog.entry("ssaft").tables[0].fluids])
def test_fu_and_sandlers_sets_fit_their_fluids(fluid):
    real = ReferenceFluid(fluid)
    T = real.critical_point().T * np.linspace(0.55, 0.98, 20)
    ours, theirs = eosgen.load("ssaft", fluid).saturation(T=T), real.saturation(T)
    assert aad(ours.p, theirs.p) < 3
    assert aad(ours.liquid.rho, theirs.liquid.rho) < 5
