import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from eosgen import InputError, reference
from eosgen.reference import ReferenceFluid


@pytest.mark.parametrize("name", ["carbon dioxide", "CO2", "124-38-9", "CarbonDioxide"])
def test_any_name_finds_the_fluid(name):
    assert pytest.approx(304.1282, abs=1e-3) == ReferenceFluid(name).critical_point().T


def test_water_has_the_values_of_iapws_95():
    """Table 8 of the release, at 450 K."""
    water = ReferenceFluid("water")
    saturated = water.saturation(450)
    assert saturated.p == pytest.approx(0.932203564e6, rel=1e-8)
    assert saturated.liquid.rho * water.molar_mass == pytest.approx(890.341250, rel=1e-8)
    assert saturated.h_vap / water.molar_mass == pytest.approx(2774410.78 - 749161.585, rel=1e-8)
    assert pytest.approx(450) == water.saturation(p=saturated.p).T
    assert water.state(450, p=1e7).rho == pytest.approx(water.state([450], p=1e7).rho[0])


def test_h_and_s_count_from_the_ideal_gas():
    thin = ReferenceFluid("propane").state(298.15, p=1e-2)
    assert thin.h == pytest.approx(0, abs=1e-3)
    assert thin.s == pytest.approx(8.31446 * np.log(1e7), rel=1e-5)


def test_there_is_no_value_outside_the_equation():
    p = ReferenceFluid("CO2").saturation([200, 250, 310, np.nan]).p
    assert np.isnan(p).tolist() == [True, False, True, True]


@pytest.mark.parametrize(
    ("name", "cause"), [("tetralin", "no reference equation"), ("C4H10", "could mean any of")]
)
def test_unknown_and_ambiguous_names(name, cause):
    assert not reference.has(name)
    with pytest.raises(InputError, match=cause):
        ReferenceFluid(name)


def test_two_phases_have_the_vapour_pressure_and_no_cp():
    both = ReferenceFluid("water").state(450, rho=[20000, 50000])
    assert both.p[0] == pytest.approx(0.932203564e6, rel=1e-8)
    assert np.isnan(both.cp).tolist() == [True, False]


def test_surface_tension_and_the_solid_are_as_in_coolprop():
    co2 = ReferenceFluid("CO2")
    expected = PropsSI("surface_tension", "T", 250, "Q", 0, co2.name)
    assert co2.saturation(250).surface_tension == pytest.approx(expected, rel=1e-12)
    assert np.isnan(co2.state(230, p=[5e7, 8e7]).rho).tolist() == [False, True]
