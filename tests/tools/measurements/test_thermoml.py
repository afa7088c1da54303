import numpy as np
import pytest
from thermoml_files import data_set, document

import eosgen
from eosgen.fitting import FitWarning, read_data

T, P, VAPOR_PRESSURE = "Temperature, K", "Pressure, kPa", "Vapor or sublimation pressure, kPa"
BOILING, BOTH = "Boiling temperature at pressure P, K", ["Liquid", "Gas"]
X, Y = (("Mole fraction", phase, 1) for phase in BOTH)
PAIR = ["water", "ethanol"]


@pytest.fixture
def read(tmp_path):
    def run(sets, fluid, edit=str, **options):
        text = edit(document(["water", "ethanol", "glycerol"], *sets))
        (path := tmp_path / "data.xml").write_text(text, encoding="utf-8")
        return read_data(path, fluid, **options)

    return run


def test_a_pure_fluids_sets_with_their_uncertainties_and_citation(read):
    sets = [
        data_set([1], BOTH, VAPOR_PRESSURE, [T], [(300, 3.5), (350, 41.7)], expanded=0.196),
        data_set([1], BOTH, ("Mass density, kg/m3", "Gas"), [T], [(400, 1.8)]),
        data_set([1], ["Liquid"], "Molar volume, m3/mol", [T], [(300, 2e-5)], {P: 500}),
        data_set([1], ["Crystal", "Gas"], VAPOR_PRESSURE, [T], [(250, 0.08)]),
        data_set([1], ["Liquid"], "Viscosity, Pa*s", [T, P], [(300, 100, 0.001)]),
        data_set([1], BOTH, "Critical temperature, K", [], [(647.1,)]),
        data_set([2], BOTH, VAPOR_PRESSURE, [T], [(300, 8.8)]),
    ]
    data = read(sets, "H2O", molar_mass=0.018)
    found = {series.property: series for series in data}
    assert {name: list(series.value) for name, series in found.items()} == {
        "p_sat": [3500, 41700],
        "rho_vapor": [pytest.approx(100)],
        "rho": [pytest.approx(5e4)],
        "Tc": [647.1],
    }
    assert found["p_sat"].uncertainty == pytest.approx([100, 100], rel=1e-4)
    assert (found["rho"].p[0], found["rho"].phase[0]) == (5e5, "liquid")
    assert data.citations == ("Doe, J., J. Examples (2001), doi:10.1000/182",)
    assert "set 4: not used, as its phases are Crystal, Gas" in repr(data)
    assert "set 5: not used, as it has 'Viscosity, Pa*s'" in repr(data)


def test_an_isobars_two_sets_are_joined_and_follow_the_models_order(read):
    sets = [
        data_set([1, 2], BOTH, BOILING, [X], [(0.25, 352), (0.5, 353)], {P: 101}),
        data_set([2, 1], BOTH, Y, [X], [(0.5, 0.375)], {P: 101}),
    ]
    data = read(sets, ["ethanol", "water"])
    points = {(s.property, *row) for s in data for row in zip(s.T, s.x, s.value, strict=True)}
    bubbles = {("p_bubble", 352, 0.75, 101e3), ("p_bubble", 353, 0.5, 101e3)}
    assert points == {*bubbles, ("y_bubble", 353, 0.5, 0.625)}


def test_mass_fractions_densities_and_two_liquids(read):
    w, liquids = ("Mass fraction", "Liquid", 2), ["Liquid mixture 1", "Liquid mixture 2"]
    sets = [data_set([1, 2], ["Liquid"], "Mass density, kg/m3", [w], [(0.46, 900)], {T: 300, P: 1})]
    for phase, x in zip(liquids, (0.1, 0.8), strict=True):
        sets += [data_set([1, 2], liquids, ("Mole fraction", phase, 1), [T, P], [(280, 100, x)])]
    density, *split = read(sets, PAIR, molar_mass=[0.018, 0.046])
    np.testing.assert_allclose([density.x, density.value], [[0.75], [36000]])
    assert [(s.property, s.value[0], s.phase[0]) for s in split] == [
        ("x_lle", 0.1, "lean"),
        ("x_lle", 0.8, "rich"),
    ]


def test_a_set_without_its_state_is_reported(read):
    sets = [data_set([1], ["Liquid"], "Amount density, mol/m3", [T], [(300, 55000)])]
    with pytest.warns(FitWarning, match="set 1 is not used: .* at which state"):
        assert len(read([*sets, data_set([1], BOTH, VAPOR_PRESSURE, [T], [(300, 3)])], None)) == 1
    assert read(sets, None, conditions={"p": "1 bar"}).series[0].p[0] == 1e5


@pytest.mark.parametrize(
    ("fluid", "edit", "message"),
    [
        ("methanol", str, "holds water; glycerol"),
        (None, str, "Name one fluid or pair"),
        ("water", lambda text: text[:-30], "not well-formed"),
        ("water", lambda text: text.replace(">3.5<", ">3,5<"), r"line \d+: nPropValue must be a"),
        ("water", lambda text: text.replace(">3.5<", ">-3<"), "must be positive"),
        ("water", lambda text: text.replace("DataReport", "html"), "not ThermoML"),
        (
            "water",
            lambda text: text.replace("?>", '?><!DOCTYPE d [<!ENTITY e "1">]>').replace(
                ".5", "&e;"
            ),
            "entities are not read",
        ),
    ],
)
def test_a_faulty_file_gets_its_cause(read, fluid, edit, message):
    sets = [data_set([k], BOTH, VAPOR_PRESSURE, [T], [(300, 3.5)]) for k in (1, 3)]
    with pytest.raises(eosgen.InputError, match=message):
        read(sets, fluid, edit)
