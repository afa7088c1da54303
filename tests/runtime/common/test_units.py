import subprocess
import sys

import numpy as np
import pytest

from eosgen import InputError
from eosgen.common import units


@pytest.mark.parametrize(
    ("text", "to", "expected"),
    [
        ("80bar", "Pa", 8e6),
        ("80 BAR", "Pa", 8e6),
        ("1e5", "Pa", 1e5),
        ("1.5e-1MPa", "Pa", 1.5e5),
        ("2mPa", "Pa", 2e-3),
        ("1atm", "Pa", 101325),
        ("1psia", "Pa", 6894.757293168),
        ("25degC", "K", 298.15),
        ("25 °C", "K", 298.15),
        ("25℃", "K", 298.15),
        ("25 deg C", "K", 298.15),
        ("-40C", "K", 233.15),
        ("\N{MINUS SIGN}40F", "K", 233.15),
        ("540R", "K", 300),
        ("300k", "K", 300),
        ("10mol/L", "mol/m3", 1e4),
        ("10 mol dm-3", "mol/m3", 1e4),
        ("10 mol·dm⁻³", "mol/m3", 1e4),
        ("440kg/m³", "mol/m3", 1e4),
        ("0.44 g/cm^3", "mol/m3", 1e4),
        ("100kJ/kg", "J/mol", 4400),
        ("2 J/mol K", "J/(mol K)", 2),
        ("2 J/mol/K", "J/(mol K)", 2),
        ("2 J.mol-1.K-1", "J/(mol K)", 2),
        ("1 kJ/(kg degC)", "J/(mol K)", 44),
        ("20 mN/m", "N/m", 0.02),
        ("30%", "", 0.3),
    ],
)
def test_a_quantity(text, to, expected):
    assert units.quantity(text, to, molar_mass=0.044) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("300", [300]),
        ("250:300:3", [250, 275, 300]),
        ("300:250:3", [300, 275, 250]),
        ("200:300", np.arange(200, 301, 10)),
        ("0:20degC:3", [273.15, 283.15, 293.15]),
        ("0degC:25degC:10degC", [273.15, 283.15, 293.15]),
        ("0.1K:0.3K:0.1K", [0.1, 0.2, 0.3]),
        ("1:1000:4:log", [1, 10, 100, 1000]),
        ("0,10,20degC", [273.15, 283.15, 293.15]),
        ("100K,0degC", [100, 273.15]),
        ("100,200:300:3", [100, 200, 250, 300]),
    ],
)
def test_ranges_and_lists(text, expected):
    assert units.quantities(text, "K") == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a number"),
        ("nan", "not a number"),
        ("1e999", "not a number"),
        ("1.2.3", "not a number"),
        ("1 000", "not a number"),
        ("80K", "cannot be converted to Pa"),
        ("80bars!", "not a known unit"),
        ("80mpa", "not a known unit"),
        ("80barg", "gauge"),
        ("1 Pa**9**9**9", "not a known unit"),
        ("1 Pa*2", "not a known unit"),
        ("1 (Pa", "not a known unit"),
        ("1bar,2", "every value"),
        ("1:2:0.1", "a step needs a unit"),
        ("1:2:1", "at least 2"),
        ("1:2:1bar", "its ends need one"),
        ("1:2:1e12", "more than"),
        ("1Pa:2Pa:0Pa", "more than"),
        ("0:2:3:log", "must be positive"),
        ("1:2:3:4", "a range is"),
    ],
)
def test_mistakes_are_named(text, cause):
    with pytest.raises(InputError, match=cause):
        units.quantities(text, "Pa")


def test_per_mass_needs_a_molar_mass():
    with pytest.raises(InputError, match="needs a molar mass"):
        units.quantity("400kg/m3", "mol/m3")


def test_arrays_convert_with_a_molar_mass_each():
    got = units.convert([1000, 2000], "mol/m3", "kg/m3", molar_mass=[0.016, 0.044])
    assert got == pytest.approx([16, 88])


def test_what_a_unit_measures():
    assert units.measures("kg/m3", "mol/m3")
    assert not units.measures("bar", "K")
    assert not units.measures("nonsense", "K")


@pytest.mark.parametrize(
    ("unit", "shown"), [("Pa", "bar"), ("J/mol", "kJ/kg"), ("K", "K"), ("m2/s2", "m2/s2"), ("", "")]
)
def test_the_last_fitting_unit_is_preferred(unit, shown):
    assert units.preferred(unit, ["MPa", "kJ/mol", "bar", "kJ/kg", "g/mol"]) == shown


def test_si_does_not_import_pint():
    script = (
        "import sys; from eosgen.common import units; units.quantities('250:300K:3', 'K');"
        "sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
