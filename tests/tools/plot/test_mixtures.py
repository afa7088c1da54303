"""The PC-SAFT values of methane + butane are from teqp and FeOs."""

import dataclasses

import drawn
import numpy as np
import pytest

import eosgen
from eosgen import InputError, plot

PAIR = ["methane", "butane"]


@pytest.fixture(scope="module")
def mix():
    return eosgen.load("pcsaft", PAIR, k_ij=0.022)


def test_the_isotherm_closes_at_the_critical_composition(mix, ax):
    plot.pxy(mix, 300, ax=ax)
    (x, p), (y, _) = drawn.lines(ax, "pcsaft, 300 K")
    assert drawn.at(0.70, x, p) == pytest.approx(13.997, rel=1e-3)
    assert (x[p.argmax()], y[p.argmax()]) == pytest.approx((0.7366, 0.7366), abs=1e-4)
    assert ax.get_xlabel() == "Mole fraction of methane"


def test_the_isobar_and_the_envelope_pass_through_the_same_dew_point(mix, ax):
    plot.txy(mix, 9e6, ax=ax)
    plot.envelope(mix, [0.5, 0.5], ax=ax)
    T_dew = mix.dew_point([0.5, 0.5], p=9e6).T
    _, (y, T) = drawn.lines(ax, "pcsaft, 9 MPa")
    assert drawn.at(T_dew, T, y) == pytest.approx(0.5, abs=2e-3)
    [(T, p)] = drawn.lines(ax, "pcsaft, z = 0.5, 0.5")
    assert drawn.at(9, p[T > 360], T[T > 360]) == pytest.approx(T_dew, abs=0.2)


def test_densities_per_mass_use_each_phase_s_composition(mix, ax):
    plot.prho(mix, 300, units="kg/m3", ax=ax)
    (liquid, p), (vapor, _) = drawn.lines(ax, "pcsaft, 300 K")
    bubble = mix.bubble_point([0.3, 0.7], T=300)
    got = [drawn.at(bubble.p / 1e6, p, rho) for rho in (liquid, vapor)]
    assert got == pytest.approx([bubble.liquid.mass.rho, bubble.vapor.mass.rho], rel=2e-3)


def test_the_critical_line_starts_on_a_vapour_pressure_curve(mix, ax):
    plot.critical_line(mix, ax=ax)
    butane = eosgen.load("pcsaft", "butane").critical_point()
    assert max(np.nanmax(T) for T, _ in drawn.lines(ax, "pcsaft")) == pytest.approx(butane.T)
    assert drawn.lines(ax, "_thin pcsaft")[1][:, -1] == pytest.approx([butane.T, butane.p / 1e6])


@pytest.mark.parametrize(("quantity", "factor"), [("h", 1), ("v", 1e6), ("g", 1), ("s", 1)])
def test_excess_properties(mix, ax, quantity, factor):
    plot.excess(mix, 300, 3e7, quantity=quantity, ax=ax)
    [(x, values)] = drawn.lines(ax, "pcsaft, 300 K, 30 MPa")
    middle = factor * getattr(mix.excess(300, 3e7, [0.5, 0.5]), quantity)
    assert drawn.at([0, 0.5, 1], x, values) == pytest.approx([0, middle, 0], abs=1e-6)


def test_data_choose_the_isotherms(mix, ax):
    data = {"T/K": [280, 320], "p/MPa": [4, 5], "x1": [0.2, 0.21], "y1": [0.95, 0.85]}
    plot.pxy([mix, mix.replace(k_ij=0)], data=data, ax=ax)
    assert drawn.legend(ax) == [
        "pcsaft (k_ij = 0.022)",
        "pcsaft (k_ij = 0)",
        "data",
        "280 K",
        "320 K",
    ]
    assert np.ravel(drawn.lines(ax, "data, 320 K")) == pytest.approx([0.21, 5, 0.85, 5])


def test_measured_critical_points_go_on_the_critical_line(mix, ax):
    data = {"x1": [0.3, 0.5, 0.7], "Tc/K": [400, 370, 320], "pc/MPa": [7, None, 13]}
    plot.critical_line(mix, data=data, ax=ax)
    assert np.ravel(drawn.lines(ax, "data")) == pytest.approx([400, 320, 7, 13])


@pytest.mark.parametrize("kind", [plot.pxy, plot.prho])
@pytest.mark.parametrize("as_diagram", [False, True])
def test_an_empty_result_is_drawn_as_its_reason(mix, ax, kind, as_diagram):
    empty = mix.isotherm(500.0)
    kind(*((empty,) if as_diagram else (mix, 500)), ax=ax)
    assert not ax.lines
    assert empty.description in drawn.notes(ax)


def test_a_curve_that_is_cut_short_says_so(mix, ax):
    [whole] = mix.isotherm(300)
    stalled = dataclasses.replace(whole, ends=("pure component", "stalled"))
    plot.pxy(eosgen.Diagram((stalled,), "it gave up"), ax=ax)
    assert drawn.notes(ax) == "it gave up"


@pytest.mark.parametrize(
    ("kind", "keywords", "cause"),
    [
        (plot.pxy, {}, "needs T"),
        (plot.excess, {"T": 300}, "needs p"),
        (plot.excess, {"quantity": "cp"}, "one of h, v, g, s"),
        (plot.envelope, {}, "needs z"),
        (plot.coexistence, {}, "for one fluid"),
    ],
)
def test_mistakes_are_named(mix, ax, kind, keywords, cause):
    with pytest.raises(InputError, match=cause):
        kind(mix, ax=ax, **keywords)
