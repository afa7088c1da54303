"""Propane's PC-SAFT values are from teqp and FeOs."""

import io

import drawn
import numpy as np
import pytest
from check_values import load_quietly
from CoolProp.CoolProp import PropsSI
from matplotlib import pyplot
from paths import EXAMPLES

import eosgen
from eosgen import InputError, plot
from eosgen.fitting import reference_data
from eosgen.spec import catalog

TC, P_300, LIQUID_300 = 375.14003, 0.99866, 11.10025
KINDS = (
    *(plot.coexistence, plot.vapor_pressure, plot.vaporization_enthalpy, plot.surface_tension),
    *(plot.isotherms, plot.ph, plot.ts, plot.deviations),
)


@pytest.fixture(scope="module")
def propane():
    return eosgen.load("pcsaft", "propane")


@pytest.mark.parametrize("model", catalog.names())
def test_every_model_works_with_every_plot(model, ax):
    fluids = [record.name for record in catalog.entry(model).tables[0].fluids]
    eos = load_quietly(model, "carbon dioxide" if "carbon dioxide" in fluids else "ethane")
    for kind in KINDS:
        ax.clear()
        kind(eos, reference=True, ax=ax)
        if (model, kind) == ("eoscf-rg", plot.surface_tension):
            # Square-gradient theory integrates over the loop that renormalisation removes.
            assert "no van der Waals loop" in drawn.notes(ax)
            continue
        if kind is plot.surface_tension and eos.model.false_loops:
            assert "mean nothing" in drawn.notes(ax)
            continue
        if kind is plot.deviations:
            ax.clear()
            kind(eos, data=reference_data(eos.fluids[0], "p_sat", T=[240, 260]), ax=ax)
        assert not drawn.notes(ax), kind
        own = [line.get_xydata() for line in ax.lines if line.get_label().startswith(model)]
        assert own, kind
        assert np.isfinite(np.concatenate(own)).all(), kind


def test_the_coexistence_curve_closes_at_the_critical_point(propane, ax):
    plot.coexistence(propane, ax=ax)
    [(rho, T)] = drawn.lines(ax, "pcsaft, propane")
    assert T.max() == pytest.approx(TC)
    assert (np.diff(rho) > 0).all()
    assert np.diff(rho).max() < 0.02 * rho.max()
    liquid = slice(T.argmax(), None)
    assert drawn.at(300, T[liquid], rho[liquid]) == pytest.approx(LIQUID_300, rel=1e-4)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Density [mol/dm³]", "Temperature [K]")


def test_units_change_the_numbers_and_the_labels(propane, ax):
    plot.vapor_pressure(propane, units=["bar", "degC"], ax=ax)
    [(T, p)] = drawn.lines(ax, "pcsaft, propane")
    assert drawn.at(26.85, T, p) == pytest.approx(10 * P_300, rel=1e-3)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Temperature [°C]", "Pressure [bar]")


def test_inverse_temperature_is_always_absolute(propane, ax):
    plot.vapor_pressure(propane, inverse=True, units=["degC", "kPa"], ax=ax)
    [(inverse, ln_p)] = drawn.lines(ax, "pcsaft, propane")
    assert drawn.at(1000 / 300, inverse, ln_p) == pytest.approx(np.log(1000 * P_300), abs=1e-4)


def test_an_isotherm_crosses_the_dome_at_the_vapour_pressure(propane, ax):
    plot.isotherms(propane, 300, ax=ax)
    plot.isotherms({"loop": propane}, 300, loops=True, ax=ax)
    [(rho, p)], [(_, looping)] = drawn.lines(ax, "pcsaft, 300 K"), drawn.lines(ax, "loop, 300 K")
    assert drawn.at([1, 5, 10], rho, p) == pytest.approx(P_300, rel=1e-5)
    assert looping.min() < 0


def test_the_domes_of_both_caloric_charts_agree(propane, ax):
    """Across the dome, h_vap = T s_vap."""
    plot.ph(propane, T_min=300, ax=ax)
    plot.ts({"ts": propane}, T_min=300, ax=ax)
    [(h, p)], [(s, T)] = drawn.lines(ax, "pcsaft, propane"), drawn.lines(ax, "ts, propane")
    assert (T[0], p[0]) == pytest.approx((300, P_300), rel=1e-5)
    assert 1000 * (h[0] - h[-1]) == pytest.approx(300 * (s[0] - s[-1]))


def test_each_fluid_gets_isotherms_around_its_own_dome(propane, ax):
    plot.ph([propane, eosgen.load("pcsaft", "methane")], ax=ax)
    assert {"160 K", "400 K"} <= {text.get_text() for text in ax.texts}


def test_data_and_reference_values_go_on_top(propane, ax, tmp_path):
    file = tmp_path / "mine.csv"
    file.write_text("T/degC,p_sat/bar\n-150,0.0001\n0,4.74\n")
    plot.vapor_pressure(propane, data=file, reference=True, ax=ax)
    assert drawn.legend(ax) == ["pcsaft", "mine.csv", "reference"]
    [points], [(T, p)] = drawn.lines(ax, "mine.csv, propane"), drawn.lines(ax, "reference, propane")
    assert points == pytest.approx(np.array([[123.15, 273.15], [1e-5, 0.474]]))
    assert p * 1e6 == pytest.approx(PropsSI("P", "T", T, "Q", 0, "propane"))
    assert drawn.lines(ax, "pcsaft, propane")[0][0].min() == pytest.approx(123.15)


def test_isotherms_follow_the_data(propane, ax):
    data = {"T/K": [400, 400.01, 450], "p/MPa": [2, 8, 8], "rho/(mol/m3)": [700, 6300, 3400]}
    plot.isotherms(propane, data=data, ax=ax)
    assert drawn.legend(ax) == ["pcsaft", "data", "400 K", "450 K"]
    assert drawn.lines(ax, "data, 400 K")[0] == pytest.approx(np.array([[0.7, 6.3], [2, 8]]))


def test_deviations_are_in_per_cent_and_count_the_points_without_a_value(propane, ax):
    plot.deviations(propane, data={"T/K": [300, 400], "p_sat/MPa": [P_300 / 1.02, 5]}, ax=ax)
    [(T, percent)] = drawn.lines(ax, "pcsaft, vapour pressure")
    assert (T[0], percent[0]) == pytest.approx((300, 2), abs=1e-3)
    assert "no value at 1 of the points" in drawn.notes(ax)


def test_labels_name_what_differs(propane, ax):
    plot.coexistence([propane, propane.replace(m=2.1), eosgen.load("pcsaft", "ethane")], ax=ax)
    assert drawn.legend(ax) == [
        "pcsaft (m = 2.002)",
        "pcsaft (m = 2.1)",
        "pcsaft",
        "propane",
        "ethane",
    ]


def test_a_label_stays_text(propane, ax):
    plot.coexistence({r"$\nonsense$": propane}, ax=ax)
    ax.figure.savefig(io.BytesIO(), format="png")
    assert "nonsense" in drawn.legend(ax)[0]


def test_a_model_without_a_curve_leaves_a_note(propane, ax):
    plot.coexistence([propane, eosgen.load("pcsaft", "ethane")], T_min=340, ax=ax)
    assert drawn.lines(ax, "pcsaft, propane")
    assert "pcsaft, ethane: its Tc" in drawn.notes(ax)


def test_a_model_of_your_own_in_a_new_figure():
    own = eosgen.load(EXAMPLES / "bonded_vdw.py")
    ax = plot.coexistence(own, reference="CO2")
    assert drawn.legend(ax) == ["bonded-vdw", "reference"]
    with pytest.raises(InputError, match="ideal"):
        plot.ph(own, ax=ax)
    with pytest.raises(InputError, match="names its fluid"):
        plot.coexistence(own, reference=True, ax=ax)
    pyplot.close(ax.figure)


@pytest.mark.parametrize(
    ("kind", "keywords", "cause"),
    [
        (plot.coexistence, {"data": {"T/K": [300], "p_sat/Pa": [1e6]}}, "the data hold p_sat"),
        (plot.coexistence, {"T_min": -1}, "T_min must be"),
        (plot.coexistence, {"units": "parsnips"}, "not a known unit"),
        (plot.isotherms, {"T": [300, np.nan]}, "T must be one or more positive"),
        (plot.isotherms, {"T": 1, "data": {"T": [400], "p": [1e6], "rho": [300]}}, "none of the"),
        (plot.deviations, {}, "either data or the reference"),
        (plot.surface_tension, {"kappa0": [0.1, 0.2]}, "one for each model"),
        (plot.pxy, {"T": 300}, "for two fluids"),
    ],
)
def test_mistakes_are_named(propane, ax, kind, keywords, cause):
    with pytest.raises(InputError, match=cause):
        kind(propane, ax=ax, **keywords)


def test_data_must_say_which_of_several_fluids_they_are_of(propane, ax):
    both, data = [propane, eosgen.load("pcsaft", "ethane")], {"T/K": [250], "p_sat/bar": [2.2]}
    with pytest.raises(InputError, match="column of their names"):
        plot.vapor_pressure(both, data=data, ax=ax)


def test_a_name_is_not_a_model():
    with pytest.raises(InputError, match=r"results of eosgen\.load"):
        plot.coexistence("pcsaft")
