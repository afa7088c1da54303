"""Tables that invite a wrong reading: each is read as it was meant, or refused with its cause."""

import warnings

import numpy as np
import openpyxl
import pytest

import eosgen
from eosgen.fitting import FitWarning, read_data

PAIR = ["ethanol", "water"]
MASSES = [0.046, 0.018]
PURE = "T/K,p/bar\n250,2\n300,10\n"
OTHER = "T/K,p/bar\n250,13\n300,43\n"
VLE = "p/bar,x1\n1,0.25\n"
ROWS = [(250, 2e5), (300, 1e6)]


@pytest.fixture
def read(tmp_path):
    def run(text, fluid, **options):
        (path := tmp_path / "data.txt").write_text(text, encoding="utf-8")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FitWarning)
            return read_data(path, fluid, molar_mass=MASSES if fluid == PAIR else None, **options)

    return run


def check(data, **expected):
    """Each property's rows are (T, value), or (T, x1, value) for a binary."""
    assert set(data.properties) == set(expected)
    for name, rows in expected.items():
        fields = ("T", "value") if len(rows[0]) == 2 else ("T", "x", "value")
        found = [np.column_stack([getattr(s, f) for f in fields]) for s in data.select(name)]
        np.testing.assert_allclose(np.vstack(found), rows, rtol=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        "Ethane\n" + OTHER + "\nPropane\n" + PURE + "\nNeopentane\n" + OTHER,
        "Vapour pressures of ethane and propane\nC3H8\n" + PURE + "Ethane\n" + OTHER,
        "Propane, in a water bath; the gauge was calibrated with nitrogen\n" + PURE,
        "name,T/K,p/bar\npropane,250,2\npropanal,250,0.02\npropane,300,10\n",
        "Propane\n" + PURE + "Speed of sound in ethane\nT/K,p/bar,w/(m/s)\n300,1,310\n",
        "Ar\n" + OTHER + "Propane\n" + PURE + "N2O\n250,16\nVapour pressure of Xe\n250,24\n",
        "Propane. Data of He and Li; NO CORRECTIONS\n" + PURE,
        "Refrigerant,T/K,p/bar\nR290,250,2\nR125,250,3\nR290,300,10\n",
        "Sample,T/K,p/bar\nbatch 1,250,2\nB,300,10\n",
        "cell,checked,T/K,p/bar\nD1,NO,250,2\nD2,YES,300,10\n",
        "t/°C,p/bar\n\u201123.15,2\n26.85,10\n",
        "T / K90,p/bar\n250,2\n300,10\n",
        "T/K,T_r,p/bar\n250,0.68,2\n300,0.81,10\n",
        "t/°C,p/bar,year\n\u221223.15,2,1999\n26.85,1e+1,2005\n",
        "T/K,p_sat/bar,viscosity/mPa s\n250,2,0.16\n300,10,0.1\n",
        "fluid            T/K   Vapour pressure (bar)\ncarbon dioxide   250   18\n"
        "propane          250   2\npropane          300   10\n",
    ],
    ids=lambda text: text[:20],
)
def test_vapour_pressures(read, text):
    check(read(text, "propane"), p_sat=ROWS)


def test_the_wanted_name_marks_a_column_of_fluids(read):
    text = "Sample,T/K,p/bar\noil A,250,2\nwax,250,1\noil A,300,10\n"
    check(read(text, "oil A"), p_sat=ROWS)


def test_unknown_words_under_a_sample_heading_are_not_taken_for_the_fluid(read):
    text = "Sample,T/K,p/bar\nPropan,250,2\nDMSO,250,1\nPropan,300,10\n"
    with pytest.raises(eosgen.InputError, match="--alias"):
        read(text, "propane")
    check(read(text, "propane", aliases={"Propan": "propane"}), p_sat=ROWS)


def test_a_blank_cell_in_aligned_text_keeps_its_place(read):
    text = "  T    p_sat    rho_l\n  K      bar    mol/l\n250             12.65\n300    10.00\n"
    text += "320    16.0     10.3\n"
    rho = [(250, 12650), (320, 10300)]
    check(read(text, "propane"), p_sat=[(300, 1e6), (320, 16e5)], rho_liquid=rho)


@pytest.mark.parametrize(
    ("unit", "pascals"), [("mm Hg", 133.3224), ("inHg", 3386.389), ("kgf/cm2", 98066.5)]
)
def test_older_units_of_pressure(read, unit, pascals):
    (series,) = read(f"T/K,p_sat ({unit})\n300,1\n", None)
    assert series.value == pytest.approx([pascals])


def test_the_pound_mole_is_a_unit_and_no_phase(read):
    (series,) = read("Temperature (K)\tPressure (bar)\tDensity (lb-mole/ft3)\n300\t1\t0.4\n", None)
    assert (series.value[0], series.phase[0]) == (pytest.approx(6407.385), "")


@pytest.mark.parametrize(
    ("title", "T"),
    [
        ("Isotherm at 333.15 K", 333.15),
        ("T/K = 333.15", 333.15),
        ("T = (333.15 ± 0.02) K", 333.15),
        ("333.15 K", 333.15),
        ("Isotherm - 333.15 K", 333.15),
        ("t = \u2212 20 °C", 253.15),
        ("Isotherm at - 20 °C", 253.15),
        ("333.74986 K", 333.74986),  # propane is 74-98-6
        ("t = \u221220 °C", 253.15),
        ("T = 333.15 K\nuncertainty in T = 0.02 K", 333.15),
        ("T = 333.15 K, u(T) = 0.02 K; Tc = 514 K", 333.15),
        ("Standard uncertainties are 0.02 K and 3 kPa", 323.15),
    ],
)
@pytest.mark.parametrize("delimiter", ["\t", "   "])
def test_each_table_gets_the_temperature_above_it(read, title, T, delimiter):
    text = f"At 323.15 K and 333.15 K\nT = 323.15 K\n{VLE}{title}\n{VLE}"
    text = text.replace("p/bar,", "p/bar" + delimiter).replace("1,0", f"1{delimiter}0")
    check(read(text, PAIR), p_bubble=[(323.15, 0.25, 1e5), (T, 0.25, 1e5)])


@pytest.mark.parametrize(
    ("above", "below", "x"),
    [
        ("water (1) + ethanol (2)", "", 0.75),
        ("Ethanol(1)-water(2)", "", 0.25),
        ("(Vapour + liquid) equilibria of ethanol + water", "", 0.25),
        ("(2) ethanol + (1) water", "", 0.75),
        ("(1 - x) ethanol + x water", "", 0.75),
        ("VLE of {(1\u2212x1) ethanol + x1 water}", "", 0.75),
        ("(1-x2) ethanol + x2 water", "", 0.25),
        ("{x1 H2O + x2 ethanol}", "", 0.75),
        ("ethanol + water, in mole fractions of ethanol", "", 0.25),
        ("component 1: water\ncomponent 2: ethanol", "", 0.75),
        ("", "x1 is the mole fraction of water", 0.75),
        ("methanol (1) + water (2)\nT = 1 K\n" + VLE + "water (1) + ethanol (2)", "", 0.75),
    ],
)
def test_a_title_tells_which_fluid_is_first(read, above, below, x):
    check(read(f"{above}\nT = 350 K\n{VLE}{below}", PAIR), p_bubble=[(350, x, 1e5)])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("T/K,p/bar,x1,rho/(kg/m3)\n300,1,0.25,900", {"rho_mixture": [(300, 0.25, 36000)]}),
        ("x1 = 0.25\nT/K,p/bar,w/(m/s)\n300,1,1500", {"w_mixture": [(300, 0.25, 1500)]}),
        (
            "At 300 K and atmospheric pressure\nx1,rho/(mol/l)\n0.25,36",
            {"rho_mixture": [(300, 0.25, 36000)]},
        ),
        (
            "system,T/K,p/bar,x1\nwater + ethanol,300,1,0.75\nwater + methanol,300,2,0.5",
            {"p_bubble": [(300, 0.25, 1e5)]},
        ),
        ("T/K,p/bar,w1\n300,1,0.46", {"p_bubble": [(300, 0.25, 1e5)]}),
        ("T/K,p/bar,x_water/wt%\n300,1,54", {"p_bubble": [(300, 0.25, 1e5)]}),
        (
            "T/K,x1,p_bubble/bar,p_dew/bar\n300,0.25,3,2",
            {"p_bubble": [(300, 0.25, 3e5)], "p_dew": [(300, 0.25, 2e5)]},
        ),
        (
            "p = 1.013e5 Pa\nz1,T_bubble/K,T_dew/K\n0.25,355,365",
            {"p_bubble": [(355, 0.25, 101300)], "p_dew": [(365, 0.25, 101300)]},
        ),
        (
            "T/K,p/bar,x1,phase\n300,3,0.25,L\n300,2,0.5,V",
            {"p_bubble": [(300, 0.25, 3e5)], "p_dew": [(300, 0.5, 2e5)]},
        ),
        (
            "T/K,p/bar,x1,y1,rho_v/(g/l)\n300,1,0.1,0.25,1",
            {
                "p_bubble": [(300, 0.1, 1e5)],
                "y_bubble": [(300, 0.1, 0.25)],
                "rho_mixture": [(300, 0.25, 40)],
            },
        ),
        (
            "Liquid-liquid equilibrium at 1 atm\nT/K,x1',x1''\n300,0.1,0.8",
            {"x_lle": [(300, 0.1, 0.1), (300, 0.8, 0.8)]},
        ),
        (
            "x1,Tc/K,pc/MPa\n0.25,600,15",
            {"Tc_mixture": [(np.nan, 0.25, 600)], "pc_mixture": [(np.nan, 0.25, 15e6)]},
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_a_mixtures_columns_mean(read, text, expected):
    check(read(text, PAIR), **expected)


@pytest.mark.parametrize(
    ("text", "fluid", "message", "option"),
    [
        (
            "T/K,p/MPa,x1,eta/mPa s\n300,1,0.2,1",
            PAIR,
            "'p/MPa' may be a bubble .* 'eta/mPa s'",
            {"columns": {"p/MPa": "p_bubble/MPa"}},
        ),
        (
            "T/K,p/bar,viscosity/cP\n250,2,1\n300,10,1",
            "propane",
            "may be a vapour pressure",
            {"columns": {"viscosity/cP": ""}},
        ),
        (
            "T/K,Tsat/K,p/bar\n250,260,2",
            "propane",
            "'T/K' and 'Tsat/K'",
            {"columns": {"Tsat/K": ""}},
        ),
        (
            "T/K,p/bar,Tsat/K,rho_l/(mol/l)\n250,9,290,12",
            "propane",
            "'T/K' and 'Tsat/K'",
            {"columns": {"Tsat/K": ""}},
        ),
        (
            "T/K,p/bar,Psat/bar,x1\n300,2,1,0.2",
            PAIR,
            "'p/bar' and 'Psat/bar'",
            {"columns": {"Psat/bar": ""}},
        ),
        (
            "T/K,Druck/bar,rho_l/(mol/l)\n250,90,12",
            "propane",
            "at the pressure 'Druck/bar'",
            {"columns": {"Druck/bar": "p/bar"}},
        ),
        (
            "fluid,T/K,p/bar\nethane,250,13",
            "propane",
            "holds ethane, and not propane",
            {"aliases": {"ethane": "propane"}},
        ),
        (
            "fluid,T/K,p/bar\npropane,250,2\nporpane,300,10",
            "propane",
            "line 3: 'porpane' may be",
            {"aliases": {"porpane": "propane"}},
        ),
        (
            "Ethane\n" + OTHER,
            "propane",
            r"'Ethane' \(line 1\) names Ethane",
            {"aliases": {"ethane": ""}},
        ),
        (
            f"Propane\n{PURE}Krytox\n{OTHER}",
            "propane",
            "names Krytox",
            {"aliases": {"Krytox": "oil"}},
        ),
        ("ethanol (1) + MEG (2), 350 K\n" + VLE, PAIR, "names MEG", {"aliases": {"MEG": "water"}}),
        (
            "Mass fractions at 350 K\n" + VLE,
            PAIR,
            "doubt on the column 'x1'",
            {"columns": {"x1": "x1/(kg/kg)"}},
        ),
        (
            "Gauge pressures\n" + PURE,
            "propane",
            "doubt on the column",
            {"columns": {"p/bar": "p/bar abs"}},
        ),
        ("T/K p/kPa rho_l/(kg/m3)\n260 310.7 545.8\n270 532.9", "propane", "line 3 has 2", None),
        (
            "Temp/K  p_sat/kPa  rho_l/(g/l)\n260  310.7  545.8\n270  532.9",
            "propane",
            "line 3 has 2",
            None,
        ),
        ("CO\n" + OTHER, "nitrogen", "names CO", None),
        ("Gas,T/K,p/bar\nAr,100,3\nKr,130,2", "xenon", "holds several fluids: Ar; Kr", None),
        (
            "Solvent,T/K,p/bar\nMIBK,350,0.3",
            "toluene",
            "holds MIBK",
            {"aliases": {"MIBK": "toluene"}},
        ),
        ("Name,T/K,p/bar\nHFO-1132a,250,10", "propane", "holds HFO-1132a", None),
        ("fluid,T/K,p/bar\nR134a,280,3.7\nR13a4,290,5.2", "R134a", "'R13a4' may be", None),
        (
            "ethanol + water at 350 K, in mole fractions of water\n" + VLE,
            PAIR,
            "another order",
            None,
        ),
        ("Isotherm - 20 °C\n" + VLE, PAIR, "T is unclear", {"conditions": {"T": "-20 °C"}}),
        ("p = 2 bar g\nT/K,rho_l/(mol/l)\n250,12", "propane", "p is unclear", None),
        ("At 2 bar above atmospheric\nT/K,rho/(mol/l)\n250,12", "propane", "p is unclear", None),
        ("At 500 psig\nT/K,rho_l/(mol/l)\n250,12", "propane", "p is unclear", None),
        ("T/K,p/bar,x2,x3,y2\n350,1,0.2,0.5,0.3", PAIR, "a third component", None),
        ("fluid,T/K,p/bar\npropane,250,2\npropane run 2,300,10", "propane", "may be propane", None),
        ("Ethane\n" + OTHER + "Propane\n" + PURE, None, "holds several fluids", None),
        (
            "water + ethanol\nT = 350 K\n" + VLE,
            PAIR,
            "another order",
            {"columns": {"x1": "x_water"}},
        ),
        ("At 300 K and 350 K\n" + VLE, PAIR, "T is unclear", {"conditions": {"T": 300}}),
        (
            f"T = 300 K\n{VLE}Second isotherm\n{VLE}",
            PAIR,
            "line 6: T is unclear .*'Second isotherm'",
            None,
        ),
        (f"T = 300 K\n{VLE}T = 310\n{VLE}", PAIR, "T is unclear from 'T = 310'", None),
        (
            "p = 2 barg\nT/K,rho_l/(mol/l)\n250,12",
            "propane",
            "p is unclear",
            {"conditions": {"p": "3 bar"}},
        ),
        (
            "Dew points at 300 K\n" + VLE,
            PAIR,
            "the title says 'Dew'",
            {"columns": {"p/bar": "p_dew/bar"}},
        ),
        ("T/K,p/bar,z1\n300,1,0.2", PAIR, "a bubble or a dew pressure", {"columns": {"z1": "y1"}}),
        ("T/K,p/bar,x1',x1''\n300,1,0.2,0.8", PAIR, "may mark two liquids", None),
        (
            "T/K p/bar rho_l/(mol/l)\n250.55 2.2 12.65\n300 9.9877 11\n320 10.3",
            "propane",
            "line 4 has 2 cells for 3",
            None,
        ),
        (
            "T/K,p/bar\n250,2\n260 K,3 bar\n300,10",
            "propane",
            "line 3: '260 K,3 bar' is neither",
            None,
        ),
    ],
    ids=lambda value: str(value)[:25],
)
def test_a_doubt_names_both_readings_and_an_option_settles_it(read, text, fluid, message, option):
    with pytest.raises(eosgen.InputError, match=message):
        read(text, fluid)
    assert not option or read(text, fluid, **option)


def test_numbers_that_are_not_used_are_listed(read):
    text = "fluid,T/K,p/bar,u(T)/K\npropane,250,2,0.1\nethane,250,13,0.1\npropane,260,,0.1\n"
    lines = [" ".join(line.split()) for line in read(text, "propane").reading]
    assert "fluid picks the rows; 1 are of other fluids" in lines
    assert "T/K temperature, in K; not used on line 4" in lines
    assert "u(T)/K not used" in lines


def test_the_sheets_of_a_workbook_are_picked_by_kind_by_fluid_or_by_name(tmp_path):
    book = openpyxl.Workbook()
    for name, rows in {
        "water": [["T/K", "rho_l/(kg/m3)"], [300, 996]],
        "ethanol": [["T/K", "p/bar"], [351, 1]],
        "350 K": [["p/bar", "x_water"], [1, 0.75]],
        "doubtful": [["T/K", "p/bar", "x1"], [300, 2, 0.5]],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    check(read_data(path, "ethanol"), p_sat=[(351, 1e5)])
    check(read_data(path, PAIR), p_bubble=[(350, 0.25, 1e5), (300, 0.5, 2e5)])
    check(read_data(path, PAIR, sheet="350 K"), p_bubble=[(350, 0.25, 1e5)])
    with pytest.raises(eosgen.InputError, match="Did you mean 'water'"):
        read_data(path, sheet="watr")
