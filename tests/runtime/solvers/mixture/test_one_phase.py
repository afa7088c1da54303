"""Fugacities, partial molar and excess properties, by identities that need no reference."""

import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mixture_checks import R, binary, methane_butane, mixture
from numpy.testing import assert_allclose, assert_array_equal

import eosgen

ASSOCIATING = ("water", "methanol", "cyclohexane")
TERNARIES = [("pcsaft", *ASSOCIATING), ("peng-robinson", "methane", "carbon dioxide", "decane")]

ternaries = pytest.mark.parametrize("names", TERNARIES, ids=lambda names: names[0])
fractions = st.lists(st.floats(0.02, 1), min_size=3, max_size=3).map(lambda n: np.divide(n, sum(n)))
# A gas, a liquid and a dense fluid, all far from any change of phase.
conditions = st.one_of(
    st.tuples(st.floats(550, 700), st.floats(1e3, 3e5)),
    st.tuples(st.floats(280, 400), st.floats(4e7, 1e8)),
    st.tuples(st.floats(750, 900), st.floats(1e6, 1e8)),
)
few = settings(max_examples=30)


def slope(function, step):
    return (8 * (function(step) - function(-step)) - function(2 * step) + function(-2 * step)) / (
        12 * step
    )


def added(x, k, amount):
    return (x + amount * np.eye(len(x))[k]) / (1 + amount)


@ternaries
@few
@given(conditions, fractions)
def test_ln_phi_is_the_mole_number_derivative_of_the_helmholtz_energy(names, condition, x):
    eos, (T, p) = mixture(*names, k_ij=0.05), condition
    state = eos.state(T=T, p=p, x=x)
    for k in range(3):

        def total(dn, k=k):
            return (1 + dn) * eos.derivatives(T, state.rho * (1 + dn), added(x, k, dn)).Ar00

        assert state.ln_phi[k] == pytest.approx(slope(total, 1e-4) - np.log(state.Z), abs=1e-8)


@ternaries
@few
@given(conditions, fractions)
def test_derivatives_of_ln_phi_match_differences(names, condition, x):
    eos, (T, p) = mixture(*names, k_ij=0.05), condition
    exact = eos.fugacity(T, p=p, x=x)

    def ln_phi(T=T, p=p, x=x):
        return eos.state(T=T, p=p, x=x).ln_phi

    close = {"rtol": 1e-7, "atol": 1e-8}
    assert_allclose(T * exact.d_dT, slope(lambda e: ln_phi(T=T * (1 + e)), 1e-4), **close)
    assert_allclose(p * exact.d_dp, slope(lambda e: ln_phi(p=p * (1 + e)), 1e-4), **close)
    for k in range(3):
        by_amount = slope(lambda dn, k=k: ln_phi(x=added(x, k, dn)), 1e-4)
        assert_allclose(exact.d_dn[:, k], by_amount, **close)


@ternaries
@few
@given(conditions, fractions)
def test_gibbs_duhem_and_sums_of_partial_molar_properties(names, condition, x):
    eos, (T, p) = mixture(*names, k_ij=0.05), condition
    state, d_dn = eos.state(T=T, p=p, x=x), eos.fugacity(T, p=p, x=x).d_dn
    partial = eos.partial_molar(T, rho=state.rho, x=x)
    assert_allclose(x @ d_dn, 0, atol=1e-11)
    assert_allclose(d_dn, d_dn.T, atol=1e-11)
    assert x @ partial.v == pytest.approx(1 / state.rho, rel=1e-12)
    assert x @ partial.h_residual == pytest.approx(state.residual.h, abs=1e-8)
    assert x @ partial.s_residual == pytest.approx(
        state.residual.s + R * np.log(state.Z), abs=1e-10
    )
    assert_allclose(partial.g_residual, partial.h_residual - T * partial.s_residual, atol=1e-8)


@ternaries
@few
@given(conditions, fractions)
def test_the_order_of_components_changes_nothing(names, condition, x):
    (model, *fluids), (T, p) = names, condition
    first = mixture(*names).fugacity(T, p=p, x=x)
    for order in map(list, itertools.permutations(range(3))):
        other = mixture(model, *(fluids[k] for k in order)).fugacity(T, p=p, x=x[order])
        assert_allclose(other.ln_phi, first.ln_phi[order], rtol=1e-11, atol=1e-13)
        assert_allclose(other.d_dn, first.d_dn[np.ix_(order, order)], rtol=1e-9, atol=1e-11)


@ternaries
@few
@given(st.floats(0.02, 0.3), st.floats(0, 1), st.floats(400, 500))
def test_a_split_or_an_absent_component_changes_nothing(names, x, share, T):
    model, a, b, c = names
    b, c = (b, c) if model == "pcsaft" else (c, b)
    both = mixture(model, a, b).bubble_point([x, 1 - x], T=T)
    halves = [x, share * (1 - x), (1 - share) * (1 - x)]
    for third, z in ((b, halves), (c, [x, 1 - x, 0])):
        point = mixture(model, a, b, third).bubble_point(z, T=T)
        assert point.p == pytest.approx(both.p, rel=1e-9)
        assert point.vapor.x[0] == pytest.approx(both.vapor.x[0], rel=1e-9)
        assert_allclose(point.liquid.ln_phi[:2], both.liquid.ln_phi, atol=1e-9)
        assert point.h_vap == pytest.approx(both.h_vap, rel=1e-8)


def test_excess_properties_are_differences_from_the_pure_fluids():
    eos, x, T, p = mixture("pcsaft", "water", "ethanol"), np.array([0.4, 0.6]), 320.0, 1e6
    mixed, pure = eos.state(T=T, p=p, x=x), eos.state(T=T, p=p, x=np.eye(2))
    excess = eos.excess(T, p, x)
    assert excess.h == pytest.approx(mixed.h - x @ pure.h, rel=1e-9)
    assert excess.v == pytest.approx(1 / mixed.rho - x @ (1 / pure.rho), rel=1e-9)
    assert excess.g == pytest.approx(mixed.g - x @ (pure.g + R * T * np.log(x)), rel=1e-9)
    assert excess.g == pytest.approx(R * T * x @ excess.ln_gamma)
    assert excess.s == pytest.approx(-slope(lambda dT: eos.excess(T + dT, p, x).g, 0.05), rel=1e-6)
    assert eos.excess(T, p, [1, 0]).h == 0


def test_phase_chooses_a_root_or_says_that_there_is_none():
    eos, x = methane_butane(), [0.05, 0.95]
    liquid, vapor = (eos.state(T=300, p=1e5, x=x, phase=phase) for phase in ("liquid", "vapor"))
    assert liquid.rho > 100 * vapor.rho
    assert eos.state(T=300, p=1e5, x=x).rho == vapor.rho
    for phase, T, p in (("vapor", 300, 5e6), ("liquid", 420, 1e5)):
        with pytest.raises(eosgen.NoSolutionError, match="does not exist"):
            eos.state(T=T, p=p, x=x, phase=phase)
    hot = [eos.state(T=600, p=1e7, x=x, phase=phase).rho for phase in ("liquid", "vapor")]
    assert hot[0] == pytest.approx(hot[1], rel=1e-12)


def test_a_cold_liquid_is_the_ordinary_one():
    state = mixture("pcsaft", "methane", "decane").state(T=130, p=1e5, x=[0, 1])
    assert state.rho == pytest.approx(6228.2, abs=0.05)


def test_tiny_site_fractions_converge():
    state = mixture("pcsaft", "ethanol", "water").state(T=60, rho=29000, x=[0.5, 0.5])
    assert np.isfinite(state.p)


def test_the_second_virial_coefficient_keeps_association():
    state = mixture("pcsaft", "ethanol", "water").state(T=350, rho=1e-4, x=[0.5, 0.5])
    assert (state.Z - 1) / state.rho == pytest.approx(-1.1322e-3, rel=1e-4)


def test_threads_and_pickles_give_the_serial_bits():
    eos, x = methane_butane(), binary(np.linspace(0, 0.73, 16))
    serial = eos.bubble_point(x, T=300).p
    with ThreadPoolExecutor(8) as pool:
        assert_array_equal(list(pool.map(lambda z: eos.bubble_point(z, T=300).p, x)), serial)
    assert_array_equal(pickle.loads(pickle.dumps(eos)).bubble_point(x, T=300).p, serial)


def test_the_scalar_path_agrees():
    eos, z = mixture("peng-robinson", "methane", "decane"), [0.6, 0.4]
    for result in (
        lambda model: model.flash(z, T=400, p=5e6).fractions,
        lambda model: model.dew_point(z, p=5e6).T,
        lambda model: model.critical_point(z).T,
    ):
        assert_allclose(result(eos.portable()), result(eos), rtol=1e-8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda eos: eos.state(T=300, p=1e5), "needs x"),
        (lambda eos: eos.state(T=300, x=[0.5, 0.5]), "either rho or p"),
        (lambda eos: eos.state(T=300, rho=1e6, x=[0.5, 0.5]), "maximum: that is"),
        (lambda eos: eos.state(T=300, p=1e5, x=[0.5, 0.5], phase="gas"), "phase must be"),
        (lambda eos: eos.fugacity(300, rho=5000, x=[0, 1]), "pressure must be positive"),
        (lambda eos: eos.bubble_point([0.5, 0.5]), "either T or p"),
        (lambda eos: eos.bubble_point([1, 1], T=300), "sum to 1"),
        (lambda eos: eos.dew_point([0.5, 0.3, 0.2], T=300), "y must have 2"),
        (lambda eos: eos.dew_point([0.5, 0.5], T=[300, -300]), r"T = -300.0 K.*index 1"),
        (lambda eos: eos.flash([0.5, 0.5], T=300, p=np.nan), "pressure must be"),
        (lambda eos: eos.flash([0.5, 0.5], T=300, h=10), r"got \(T, h\)"),
        (lambda eos: eos.flash([0.5, 0.5], T=300, vapor_fraction=1.1), "from 0 to 1"),
        (lambda eos: eos.flash([0.5, 0.5], T=300, rho=1e6), "maximum: that is"),
        (lambda eos: eos.flash([0.5, 0.5], T=300, p=1e5, max_phases=5), "from 2 to 4"),
        (lambda eos: eos.azeotrope(), "either T or p"),
        (lambda eos: eos.flash([-0.5, 1.5], p=1e5, h=0), "not be negative"),
        (lambda eos: eos.isotherm([300, 310]), "one T"),
        (lambda eos: eos.isotherm(-1), "temperature must be"),
        (lambda eos: eos.envelope([0.5, 0.5], p_min=2e5, p_max=1e5), "below p_max"),
        (lambda eos: eos.critical_line(p_max=-1), "p_max must be"),
        (lambda eos: mixture(*TERNARIES[1]).isobar(1e5), "two components"),
        (lambda eos: eosgen.load("pcsaft", "butane").envelope([1]), "for mixtures"),
        (lambda eos: eosgen.load("pcsaft", ["methane"] * 201), "200 components, not 201"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(eosgen.InputError, match=message):
        call(methane_butane())


def test_shapes_broadcast_and_failures_can_be_nan():
    eos, x = methane_butane(), binary([0.1, 0.5, 0.9])
    points = eos.bubble_point(x, T=[[300], [np.nan]], errors="nan")
    assert points.vapor.x.shape == (2, 3, 2)
    assert_array_equal(np.isnan(points.p), points.status != 0)
    assert list(points.status[:, 2]) == [eosgen.Status.SINGLE_PHASE, eosgen.Status.BAD_TEMPERATURE]
    assert eos.flash(x[0], T=np.empty(0), p=1e5).fractions.shape == (0, 2)
    assert eos.fugacity(300, p=1e5, x=x).d_dn.shape == (3, 2, 2)
    assert type(eos.dew_point(x[0], T=300).p) is float


def test_one_fluid_has_its_saturation_point_as_bubble_and_dew_point():
    eos, T = eosgen.load("peng-robinson", "butane"), [300, 350]
    assert_array_equal(eos.bubble_point([1], T=T).p, eos.saturation(T=T).p)
    assert_array_equal(eos.dew_point([1], T=T).p, eos.saturation(T=T).p)
