"""The long tables: 1842 substances, their heat capacities, and Esper's and Rehner's sets."""

import re

import pytest

import eosgen
from eosgen.spec import catalog, heat_capacities, listings, substances


def test_each_name_leads_to_its_own_substance():
    rows = list(listings.read(substances._MORE))
    assert len(rows) == 1842
    for row in rows:
        for name in (row["name"], *filter(None, row.get("synonyms", "").split("|"))):
            assert [each.cas for each in substances.find(name)] == [row["cas"]], name


def test_the_whole_table():
    table = catalog.entry("pcp-saft").tables[0]
    assert (len(table.fluids), len(table.pairs)) == (1842, 7827)
    assert sum("mu" in record.parameters for record in table.fluids) == 457


def test_loading_parses_only_the_rows_that_name_the_fluids(monkeypatch):
    monkeypatch.setattr(listings.Listing, "__iter__", None)
    eos = eosgen.load("pcp-saft", ["Hexane", "propan-2-one"])
    assert eos.fluids == ("hexane", "acetone")
    assert eos.parameters["mu"] == (0, 2.88)
    assert eos.parameters["k_ij"][0][1] == pytest.approx(0.0384546, rel=1e-6)


def test_pairs_go_only_with_the_sets_that_they_were_fitted_for():
    fluids = ["acetone", "benzene"]
    assert eosgen.load("pcp-saft", fluids).parameters["k_ij"][0][1]
    assert not eosgen.load("pcp-saft", fluids, source="gross").parameters["k_ij"][0][1]


def test_a_formula_that_fits_several_isomers_is_refused():
    with pytest.raises(eosgen.InputError, match=r"could mean any of .*propanal"):
        eosgen.load("pcp-saft", "C3H6O")
    assert eosgen.load("pcp-saft", "C4H8O2S").fluids == ("sulfolane",)


@pytest.mark.parametrize(
    ("name", "grams", "cp"), [("pyridine", 79.10, 77.6), ("tetrachloromethane", 153.82, 83.4)]
)
def test_a_listed_substance_has_its_ideal_gas(name, grams, cp):
    """Handbook values at 298.15 K."""
    assert heat_capacities.find(name).source
    assert substances.find(name)[0].molar_mass == pytest.approx(grams, abs=0.01)
    gas = eosgen.load("pcp-saft", name).state(T=298.15, rho=1e-6)
    assert gas.cp == pytest.approx(cp, rel=0.01)


def test_a_listing_of_another_version_is_refused(tmp_path):
    (tmp_path / "later.tsv").write_text("# format: eosgen-listing 2\ncas\n")
    with pytest.raises(eosgen.InputError, match="not in the format"):
        listings.read(tmp_path / "later.tsv")


@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
def test_each_listed_heat_capacity_suits_the_molecule():
    """At 800 K, cp/R is from about half to all of the classical limit for n atoms, 3 n - 1.5."""
    shares = {}
    for row in listings.read(substances._MORE):
        atoms = sum(int(n or 1) for n in re.findall(r"[A-Z][a-z]?(\d*)", row["formula"]))
        if atoms > 1 and heat_capacities.find(row["name"]):
            cp = eosgen.load("pcp-saft", row["cas"]).state(T=800.0, rho=1e-6).cp
            shares[row["name"]] = cp / 8.3145 / (3 * atoms - 1.5)
    assert len(shares) > 750
    assert {name: share for name, share in shares.items() if not 0.45 < share < 1.1} == {}
