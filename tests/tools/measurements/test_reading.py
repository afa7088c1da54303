import numpy as np
import openpyxl
import pandas as pd
import pytest

import eosgen
from eosgen.fitting import FitWarning, read_data

CLEAN = (
    "T/K,p_sat/Pa,rho_liquid/(mol/m3)\n250.5,221500,12650.25\n300,997700,11100\n340.25,2431000,\n"
)
EXPECTED = {
    "p_sat": ([250.5, 300, 340.25], [221500, 997700, 2431000]),
    "rho_liquid": ([250.5, 300], [12650.25, 11100]),
}


@pytest.fixture
def read(tmp_path):
    def run(text, fluid="propane", saved_as="utf-8", **options):
        path = tmp_path / "data.csv"
        path.write_bytes(text.encode(saved_as))
        return read_data(path, fluid, **options)

    return run


def check(data, expected=EXPECTED):
    assert set(data.properties) == set(expected)
    for name, (T, values) in expected.items():
        series = data.select(name).series
        np.testing.assert_allclose(np.concatenate([s.T for s in series]), T, rtol=1e-12)
        np.testing.assert_allclose(np.concatenate([s.value for s in series]), values, rtol=1e-12)


SAVED = {
    "clean": CLEAN,
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "declared": "sep=;\n" + CLEAN.replace(",", ";"),
    "padded": CLEAN.replace(",", " , ").replace("\n", ",,\n,,,\n\n"),
    "capitals": CLEAN.upper(),
    "titled": 'Propane, 99.95 %\n"Smith, 1999"\nTable 3\n\n' + CLEAN + "\nSource: our own, 2020\n",
    "commented": "# made by a script\n# " + CLEAN.replace("\n300", "\n#275,1,1\n300"),
    "spaces": "# T / K   p_sat [Pa]  rho_liq [mol / m3]\n"
    + CLEAN.partition("\n")[2].replace(",", "   "),
    "unit row": "T,p_sat,rho_liquid\n(K),[Pa],mol/m3\n" + CLEAN.partition("\n")[2],
    "repeated headings": CLEAN.replace("\n300", "\n" + CLEAN.partition("\n")[0] + "\n300"),
    "placeholder": CLEAN.replace("2431000,", "2431000,n/a"),
    "grouped": CLEAN.replace("221500", '"221,500"').replace("12650.25", '"12,650.25"'),
    "grouped abroad": "T/K;psat/Pa;rhoL/(mol/m3)\n250,5;221.500;12 650,25\n300;997.700;11.100\n"
    "340,25;2.431.000;-\n",
    "exponents": CLEAN.replace("221500", "2.215D+05").replace("997700", "9.977\u00d710⁵"),
    "indexed": ",T/K,p/Pa,rho_l/(mol/m3)\n0,250.5,221500,12650.25\n1,300,997700,11100\n"
    "2,340.25,2431000,\n",
    "side by side": "T/K,p_sat/Pa,,T/K,rho_liquid/(mol/m3)\n250.5,221500,,250.5,12650.25\n"
    "300,997700,,,\n340.25,2431000,,300,11100\n",
    "one above the other": "T/K,p_sat/Pa\n250.5,221500\n300,997700\n340.25,2431000\n\n"
    "rho_liquid/(mol/m3),T/K\n12650.25,250.5\n11100,300\n",
    "several fluids": "fluid,T/K,p/Pa,rho_l/(mol/m3)\nC3H8,250.5,221500,12650.25\n"
    "ethane,250,1e6,9\npropane,300,997700,11100\npropane,340.25,2431000,\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(read, form):
    check(read(SAVED[form]))


@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1252",
        "mac_roman",
        "cp437",
        "shift_jis",
        "gbk",
    ],
)
def test_encodings(read, encoding):
    data = read("t [°C];p_sat (bar)\n-20,5;2,4\n", saved_as=encoding)
    check(data, {"p_sat": ([252.65], [2.4e5])})


@pytest.mark.parametrize(
    ("heading", "name", "factor"),
    [
        ("P_SAT (BAR)", "p_sat", 1e5),
        ("psat/mpa", "p_sat", 1e6),
        ("psat/mPa", "p_sat", 1e-3),
        ("Vapour pressure in kPa", "p_sat", 1e3),
        ("p_vap_MPa", "p_sat", 1e6),
        ("$p^{sat}$ / atm", "p_sat", 101325),
        ("Saturation Pressure (psia)", "p_sat", 6894.757293168),
        ("rho_liquid/(kg/m3)", "rho_liquid", 1 / 0.04),
        ("RHO_LIQUID/(KG/M3)", "rho_liquid", 1 / 0.04),
        ("\u03c1\u2032/kg·m⁻³", "rho_liquid", 1 / 0.04),
        ("\u03c1\u2033 / (mol dm-3)", "rho_vapor", 1e3),
        ("Saturated liquid density [g/cm^3]", "rho_liquid", 1e3 / 0.04),
        ("rho_g (g/l)", "rho_vapor", 1 / 0.04),
        ("rho_l_mol_m3", "rho_liquid", 1),
        ("Density (v, lb-mole/ft3)", "rho_vapor", 453.59237 / 0.3048**3),
        ("Volume (l, l/mol)", "rho_liquid", 1e3 / 4),
        ("ΔvapH/(kJ/mol)", "h_vap", 1e3),
        ("h_vap [J/g]", "h_vap", 40),
        ("Enthalpy of vaporization, kcal/mol", "h_vap", 4184),
        ("Cp (l, J/g*K)", "cp_liquid", 40),
        ("cv_vapor/(J mol-1 K-1)", "cv_vapor", 1),
        ("c_p,liq (kJ/kg/°C)", "cp_liquid", 40),
        ("Sound Spd. (l, ft/s)", "w_liquid", 0.3048),
        ("Sound Spd. (l, mph)", "w_liquid", 1609.344 / 3600),
        ("Psat (Psi Abs.)", "p_sat", 6894.757293168),
        ("Pressure (torr)", "p_sat", 101325 / 760),
        ("p/(10⁵ Pa)", "p_sat", 1e5),
        ("Cp (l, kJ/kgK)", "cp_liquid", 40),
        ("cp_l [kJ/kg°C]", "cp_liquid", 40),
        ("cp_l (J/g°K)", "cp_liquid", 40),
        ("cp_l (J/molK)", "cp_liquid", 1),
        ("Cp (l, cal/g*K)", "cp_liquid", 4.184 * 40),
        ("cp_l (Btu/lbm°R)", "cp_liquid", 1055.056 / 0.45359237 * 1.8 * 0.04),
        ("Cp (l, Btu/lb-mole*R)", "cp_liquid", 1055.056 / 453.59237 * 1.8),
        ("h_vap (Btu/lb-mole)", "h_vap", 1055.056 / 453.59237),
        ("h_vap (mJ/mol)", "h_vap", 1e-3),
        ("Density (l, g/ml)", "rho_liquid", 1e3 / 0.04),
        ("Density (l, lbm/ft3)", "rho_liquid", 0.45359237 / 0.3048**3 / 0.04),
        ("Volume (v, ft3/lb-mole)", "rho_vapor", 453.59237 / 0.3048**3 / 4),
        ("Surf. Tension (l, dyn/cm)", "surface_tension", 1e-3),
        ("Surf. Tension (l, lb/in)", "surface_tension", 4.4482216152605 / 0.0254),
        ("\u03c3/(mN·m⁻¹)", "surface_tension", 1e-3),
    ],
)
def test_headings(read, heading, name, factor):
    data = read(f"Temperature (F)\t{heading}\n32\t2\n", molar_mass=0.04)
    check(data, {name: ([273.15], [2 * factor])})


def test_a_saturation_table_of_the_nist_webbook(read):
    each = "Density (#, mol/l)|Volume (#, l/mol)|Internal Energy (#, kJ/mol)|Enthalpy (#, kJ/mol)|"
    each += "Entropy (#, J/mol*K)|Cv (#, J/mol*K)|Cp (#, J/mol*K)|Sound Spd. (#, m/s)|"
    each += "Joule-Thomson (#, K/MPa)|Viscosity (#, uPa*s)|Therm. Cond. (#, W/m*K)"
    text = f"Temperature (K)|Pressure (MPa)|{each.replace('#', 'l')}|Surf. Tension (l, N/m)|"
    text += f"{each.replace('#', 'v')}\n"
    text += "300.00|0.99768|11.100|0.090090|11.8|11.9|55|74|121|706|-0.01|95|0.09|0.007|"
    text += "0.50000|2.0000|24.5|26.5|104|70|90|215|23|8.3|0.019\n"
    text += "369.89|4.2512|5.0000|0.20000|23|24|90|undefined|infinite|undefined|9|undefined|"
    text += "undefined|0.0000|5.0000|0.20000|23|24|90|undefined|infinite|undefined|9|1|1\n"
    data = read(text.replace("|", "\t"))
    both, first = [300, 369.89], [300]
    expected = {"p_sat": (both, [997680, 4251200]), "h_vap": (first, [14600])}
    expected |= {"rho_liquid": (both, [11100, 5000]), "rho_vapor": (both, [500, 5000])}
    caloric = {"cv_liquid": 74, "cp_liquid": 121, "w_liquid": 706}
    caloric |= {"cv_vapor": 70, "cp_vapor": 90, "w_vapor": 215}
    expected["surface_tension"] = (first, [0.007])
    check(data, expected | {name: (first, [value]) for name, value in caloric.items()})
    assert "Viscosity (l, uPa*s)" in repr(data)


def test_an_isotherm_of_the_nist_webbook_keeps_its_phases(read):
    data = read(
        "Temperature (K)\tPressure (MPa)\tDensity (mol/l)\tVolume (l/mol)\tCp (J/mol*K)\tPhase\n"
        "300.00\t0.99768\t0.50000\t2.0000\t90\tvapor\n300.00\t0.99768\t11.100\t0.090090\t121\tliquid\n"
    )
    check(data, {"rho": ([300, 300], [500, 11100]), "cp": ([300, 300], [90, 121])})
    assert all(list(series.phase) == ["vapor", "liquid"] for series in data)


def test_liquid_densities_at_one_pressure_are_not_taken_for_saturated(read):
    (series,) = read("T/K,p/MPa,rho_liq/(mol/l)\n250,5,12.8\n300,5,11.4\n")
    assert (series.property, list(series.p), series.phase[0]) == ("rho", [5e6, 5e6], "liquid")


def test_critical_constants_count_once(read):
    data = read("T/K,p/bar,T_c/K,Vc/(cm3/mol)\n250,2.2,369.9,200\n300,10,369.9,\n")
    assert {s.property: list(s.value) for s in data.select(["Tc", "rhoc"])} == {
        "Tc": [369.9],
        "rhoc": [pytest.approx(5000)],
    }


@pytest.mark.parametrize("fractions", ["x1,y1", "x_CO2,y(CO2)", "x2,y2", "x_methanol,y_methanol"])
def test_binary_equilibria_under_titles_that_give_the_temperature(read, fractions):
    first = "2" not in fractions.replace("CO2", "") and "methanol" not in fractions
    x, y = (0.25, 0.875) if first else (0.75, 0.125)
    text = f"T = 25 °C\np/bar,{fractions}\n20,{x},{y}\nT = 310.5 K\n30,{x},\n40,,{y}\n"
    data = read(text, ["carbon dioxide", "methanol"])
    expected = {"p_bubble": ([298.15, 310.5], [2e6, 3e6]), "y_bubble": ([298.15], [0.875])}
    check(data, expected | {"p_dew": ([310.5], [4e6])})
    assert [series.x[0] for series in data] == [0.25, 0.25, 0.25, 0.875]


def test_a_table_of_several_binaries_gives_the_wanted_one_in_its_order(read):
    text = "fluid1,fluid2,T_K,p_MPa,x1\nCO2,methanol,290,1,0.25\nwater,methanol,300,2,0.5\n"
    text += "methanol,carbon dioxide,310,3,0.875\n"
    (series,) = read(text, ["CO2", "methanol"])
    assert (list(series.T), list(series.x)) == ([290, 310], [0.25, 0.125])
    for fluids in (None, ["water", "ethanol"]):
        with pytest.raises(eosgen.InputError, match=r"holds CO2 \+ methanol; water"):
            read(text, fluids)


def test_uncertainties_and_weights(read):
    pressure, density = read("T/K,u(T)/K,p/kPa,u(p)/Pa,rho_l/(mol/l),rho_l err (%),weight\n"
                             "300,0.01,998,50,11,2,3\n")  # fmt: skip
    assert (pressure.uncertainty[0], pressure.weight[0]) == (50, 3)
    assert density.uncertainty[0] == pytest.approx(220)


def test_every_sheet_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    rows = [["Propane"], [], [None, "T/K", "p/Pa"], [None, 250.5, 221500], [None, 300, "997700,0"]]
    for row in [*rows, [None, 340.25, 2431000]]:
        book.active.append(row)
    book.create_sheet("notes").append(["Measured in May"])
    densities = book.create_sheet("densities")
    for row in [["T/K", "rho_l/(mol/m3)"], [250.5, 12650.25], [300, 11100]]:
        densities.append(row)
    book.save(tmp_path / "book.xlsx")
    check(read_data(tmp_path / "book.xlsx"))
    densities.append([310, "=B3-400"])
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(eosgen.InputError, match=r"sheet 'densities', line 4: .* not '=B3-400'"):
        read_data(tmp_path / "book.xlsx")


def test_columns_in_memory_are_si_unless_they_say():
    T = np.array([250.5, 300, 340.25])
    columns = {"T": T, "p_sat/kPa": [221.5, 997.7, 2431], "rho_liquid": [12650.25, 11100, None]}
    check(read_data(columns))
    check(read_data(pd.DataFrame(columns)))
    assert read_data({"T": T, "p_sat": 0.1 + 0.2 + T}).series[0].value[1] == 0.1 + 0.2 + 300


def test_an_unknown_column_is_reported_and_can_be_renamed(read):
    text = CLEAN.replace("p_sat/Pa", "Dampfdruck")
    with pytest.warns(FitWarning, match="'Dampfdruck' is not used"):
        assert read(text).properties == ("rho_liquid",)
    check(read(text, columns={"Dampfdruck": "p_sat/Pa"}))
    assert read(CLEAN, columns={"p_sat/Pa": ""}).properties == ("rho_liquid",)
    with pytest.raises(eosgen.InputError, match="Did you mean 'Dampfdruck'"):
        read(CLEAN.replace("T/K", "Dampfdruck,T/K").replace("\n", "\n,"), columns={"Dampf": "p"})


def test_a_doubtful_comma_is_settled_by_the_option(read):
    text = "T/K\tp/kPa\n300\t1,234\n"
    with pytest.raises(eosgen.InputError, match=r"line 2: '1,234' could be 1234 or 1.234"):
        read(text)
    check(read(text, decimal=","), {"p_sat": ([300], [1234])})
    check(read(text, decimal="."), {"p_sat": ([300], [1234e3])})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no data"),
        ("T/K,p/Pa\n", "holds no data"),
        ("300,1e6\n", "line 1: the numbers need a row of headings"),
        ("T/K,p_stat/Pa\n300,1e6\n", "line 1: 'p_stat/Pa' is not a known heading"),
        ("T/K,p\n300,10\n", "line 1: the column 'p' has no unit"),
        ("T/K,p/barg\n300,10\n", "line 1: 'p/barg' has no known unit of pressure"),
        ("T/K,p/K\n300,10\n", "no known unit of pressure"),
        ("T/K,p/Pa\n300,1e6\n310,1e6x\n", "line 3: p/Pa must be a number, not '1e6x'"),
        ("T/K,p/Pa\n300,1\n#DIV/0!,2\n", "line 3: T/K must be a number, not '#DIV/0!'"),
        ("T/K,p/Pa\n300,1e999\n", "line 2: p/Pa must be a number"),
        ("T/K,p/Pa\n-20,1e6\n", "line 2: T/K must be above absolute zero"),
        ("T/K,p/Pa\n300,-1\n", "line 2: p/Pa must be positive"),
        ("T/K,p/Pa\n300,1\n,2\n", "line 3: p/Pa has no temperature"),
        ("T/K,p/bar\n300,5,9,9\n", "line 2: '9' is under no heading; is a decimal comma"),
        ("T/K;p/bar\n300.5;1\n310;9,9\n", "'300.5' on line 2, but '9,9' on line 3"),
        ('T/K,p/Pa\n300,"1\n310,2\n320,3\n', "line 2: a quotation mark is not closed"),
        ("T/K,p/Pa\n300,1\nT/K,Dichte\n310,500\n", "line 3: 'T/K,Dichte' is neither"),
        ("T/K,rho/(mol/l)\n300,11\n", "does not say at which state"),
        ("T/K,p/Pa\n300,5\n310,1\n320,3\n", "does not rise with temperature"),
        ("T/K,p/Pa,p/bar\n300,1e6,9\n", "give one quantity different values"),
        ("T/K,p/Pa,x1\n300,1e6,25\n", "line 2: x1 must be a mole fraction"),
        ("T/K,p/Pa,x_water\n300,1e6,0.2\n", "is for 'water'"),
        ("fluid,T/K,p/Pa\nethane,300,1\nbutane,300,2\n", "holds several fluids"),
        ("\0\0\1\2\3\0\0\7", "not a text file"),
        ("T/K,p/Pa\n" + "1," * 300, "line 2 has more than 200 columns"),
        ("some words\n" * 3000, "over 2000 lines that are not data"),
        ("PK\3\4 cut short", "not a readable xlsx workbook"),
        ("T/K,p/Pa\n" + "1,1\n" * 1_010_000, "more than 1,000,000 rows"),
    ],
    ids=lambda value: value[:25],
)
def test_a_doubtful_file_gets_its_line_and_cause(read, text, message):
    with pytest.raises(eosgen.InputError, match=message):
        read(text)


def test_a_unit_per_mass_needs_a_fluid(read):
    with pytest.raises(eosgen.InputError, match="name the fluid, or give its molar mass"):
        read("T/K,rho_l/(kg/m3)\n300,490\n", None)
