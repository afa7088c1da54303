"""Bubble, dew and critical points, and the curves that join them."""

import numpy as np
import pytest
from mixture_checks import (
    ALKANES,
    GAS,
    assert_coexist,
    assert_saturated,
    binary,
    methane_butane,
    mixture,
)
from numpy.testing import assert_allclose, assert_array_equal

import eosgen


def assert_is_equilibrium(eos, curve):
    two = ~curve.critical & curve.stable
    phases = (curve.rho_x[two], curve.x[two]), (curve.rho_y[two], curve.y[two])
    assert_coexist(eos, curve.T[two], curve.p[two], *phases)
    one = curve.critical & curve.stable
    critical = eos.critical_point(curve.x[one])
    assert_allclose([critical.T, critical.p], [curve.T[one], curve.p[one]], rtol=1e-7)
    assert_array_equal(curve.x[one], curve.y[one])


def test_an_absent_component_has_a_finite_fugacity_coefficient():
    point = mixture("pcsaft", "methane", "ethane", "propane").bubble_point([0.2, 0, 0.8], T=250)
    assert point.p == pytest.approx(2.47437e6, rel=3e-6)
    assert point.vapor.x[1] == 0
    assert np.all(np.isfinite([point.liquid.ln_phi, point.vapor.ln_phi]))


def test_bubble_points_end_at_the_critical_composition():
    eos = methane_butane()
    assert eos.bubble_point([0.7, 0.3], T=300).p == pytest.approx(13.997e6, abs=500)
    with pytest.raises(eosgen.NoSolutionError, match=r"no such bubble point.*critical point is at"):
        eos.bubble_point([0.76, 0.24], T=300)
    critical = eos.isotherm(300)[0].x[-1, 0]
    assert critical == pytest.approx(0.7366, abs=5e-5)
    gaps = np.geomspace(1e-6, 0.2, 60)
    below = eos.bubble_point(binary(critical - gaps), T=300)
    assert_saturated(eos, below)
    assert np.all(below.vapor.x[:, 0] > critical)
    beyond = eos.bubble_point(binary(critical + gaps), T=300, errors="nan")
    assert np.all(beyond.status == eosgen.Status.SINGLE_PHASE)


def test_dew_points_exist_exactly_as_far_as_the_isotherm_reaches():
    eos, y = methane_butane(), np.linspace(0, 1, 2001)
    status = eos.dew_point(binary(y), T=300, errors="nan").status
    assert_array_equal(status, np.where(y < eos.isotherm(300)[0].y[:, 0].max(), 0, 26))


def test_a_dew_point_near_the_critical_pressure_needs_no_guess():
    eos = methane_butane()
    point = eos.dew_point([0.5, 0.5], p=9e6)
    assert 379 < point.T < 382
    assert_saturated(eos, point)


def test_retrograde_gives_the_other_dew_point():
    eos, y = methane_butane(), [0.85, 0.15]
    low, high = (eos.dew_point(y, T=300, retrograde=wanted) for wanted in (False, True))
    assert_saturated(eos, high)
    around = np.outer([low.p, high.p], [0.9999, 1.0001]).ravel()
    assert list(eos.flash(y, T=300, p=around).n_phases) == [1, 2, 2, 1]
    with pytest.raises(eosgen.NoSolutionError):
        eos.dew_point([0.5, 0.5], T=300, retrograde=True)


@pytest.mark.parametrize("name", ["bubble_point", "dew_point"])
@pytest.mark.parametrize(
    ("names", "k_ij", "T"),
    [
        (("pcsaft", "ethanol", "water"), -0.03, 350),
        (("pcsaft", "carbon dioxide", "ethane"), 0.1, 280),
        (("pcsaft", "hexane", "eicosane"), 0, 330),
        (("peng-robinson", "isobutane", "butane"), 0, 407),
    ],
)
def test_every_composition_has_a_point_from_t_and_the_same_from_p(name, names, k_ij, T):
    eos, x = mixture(*names, k_ij=k_ij), binary([0, 1e-12, *np.linspace(0.01, 0.99, 50), 1])
    points = getattr(eos, name)(x, T=T)
    assert_saturated(eos, points)
    assert_allclose(getattr(eos, name)(x, p=points.p).T, T, rtol=1e-9)


def test_no_temperature_is_built_in():
    """Energies a thousand times smaller make temperatures and pressures so too."""
    eos = methane_butane()
    cold = eos.replace(epsilon_k=np.divide(eos.parameters["epsilon_k"], 1000).tolist())
    z = [0.5, 0.5]
    assert pytest.approx(eos.critical_point(z).T / 1000, rel=1e-9) == cold.critical_point(z).T
    assert pytest.approx(eos.dew_point(z, p=9e6).T / 1000, rel=1e-9) == cold.dew_point(z, p=9e3).T


def test_a_liquid_that_would_split_has_only_a_metastable_bubble_point():
    eos = mixture("pcsaft", "methanol", "cyclohexane", k_ij=0.05)
    with pytest.raises(eosgen.NoSolutionError, match="unstable"):
        eos.bubble_point([0.5, 0.5], T=290)
    assert_saturated(eos, eos.bubble_point([0.5, 0.5], T=290, metastable=True))


def test_a_pure_composition_has_the_pure_critical_point():
    critical = mixture("pcsaft", "propane", "decane").critical_point(np.eye(2))
    assert_allclose(critical.T, [375.14003, 630.575], rtol=1e-6)
    assert critical.rho[1] == pytest.approx(1620.4, abs=0.05)


def test_a_composition_may_have_no_critical_point():
    with pytest.raises(eosgen.NoSolutionError, match="no critical point"):
        mixture("peng-robinson", "water", "methane", k_ij=0.4).critical_point([0.3, 0.7])


PURE, CRITICAL = "pure component", "critical point"


@pytest.mark.parametrize(
    ("names", "k_ij", "method", "value", "ends"),
    [
        (("pcsaft", "methane", "butane"), 0.022, "isotherm", 300, [(PURE, CRITICAL)]),
        (("pcsaft", "butane", "methane"), 0.022, "isotherm", 160, [(PURE, PURE)]),
        (("pcsaft", "methane", "butane"), 0.022, "isobar", 2e6, [(PURE, PURE)]),
        (("pcsaft", "methane", "butane"), 0.022, "isobar", 8e6, [(CRITICAL, CRITICAL)]),
        (("pcsaft", "ethanol", "water"), -0.03, "isobar", 1e5, [(PURE, PURE)]),
        (("pcsaft", "CO2", "ethane"), 0.1, "isotherm", 300, [(PURE, CRITICAL)] * 2),
        (("peng-robinson", "hydrogen", "decane"), 0, "isotherm", 350, [(PURE, "pressure limit")]),
    ],
)
def test_sections_of_a_binary(names, k_ij, method, value, ends):
    eos = mixture(*names, k_ij=k_ij)
    diagram = getattr(eos, method)(value)
    assert [curve.ends for curve in diagram] == ends
    for curve in diagram:
        assert np.all((curve.T if method == "isotherm" else curve.p) == value)
        assert curve.stable.all()
        assert np.abs(np.diff([curve.x, curve.y], axis=1)).max() < 0.05
        assert_is_equilibrium(eos, curve)


def test_an_isotherm_without_two_phases_is_empty_and_says_why():
    diagram = methane_butane().isotherm(500)
    assert not diagram
    assert list(diagram) == []
    assert "no two-phase region at 500 K" in diagram.description


def test_a_pressure_limit_is_met_exactly():
    (curve,) = methane_butane().isotherm(300, p_max=5e6)
    assert curve.p[-1] == pytest.approx(5e6, rel=1e-12)


@pytest.mark.parametrize(
    ("load", "z"),
    [
        (lambda: mixture("pcsaft", *ALKANES), GAS),
        (methane_butane, [0.975, 0.025]),
        (methane_butane, [1e-6, 1 - 1e-6]),
        (methane_butane, [0, 1]),
    ],
)
def test_an_envelope_passes_through_its_critical_point(load, z):
    eos = load()
    (curve,) = eos.envelope(z, p_min=1e5)
    assert curve.ends == ("low pressure", "low pressure")
    assert_allclose(curve.p[[0, -1]], 1e5)
    (middle,) = np.flatnonzero(curve.critical)
    assert_array_equal(np.sign(curve.rho_x - curve.rho_y), np.sign(np.arange(len(curve)) - middle))
    assert_is_equilibrium(eos, curve)


def test_a_critical_line_joins_the_pure_critical_points():
    eos = mixture("peng-robinson", "methane", "butane")
    (line,) = eos.critical_line()
    assert_allclose(line.T[[-1, 0]], eos.parameters["Tc"], rtol=1e-9)
    assert_allclose(line.p[[-1, 0]], eos.parameters["pc"], rtol=1e-9)
    assert line.critical.all()
    assert_is_equilibrium(eos, line)


def test_a_broken_critical_line_has_two_branches():
    heavy, light = mixture("pcsaft", "carbon dioxide", "decane", k_ij=0.13).critical_line()
    assert heavy.ends == (PURE, "pressure limit")
    assert light.stable[0]
    assert not light.stable[-1]
