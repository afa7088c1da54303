"""Hard states for the pure-fluid solvers. PC-SAFT's values are from teqp 0.23.2 and FeOs 0.10.5."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
import sympy as sp
from pure_checks import R, check_fluid, stiffness

import eosgen
from eosgen import InputError, NoSolutionError, Status
from eosgen.spec import Model, Parameter, T, rho

pytestmark = pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")


@pytest.fixture(scope="module")
def propane():
    return eosgen.load("pcsaft", "propane")


@pytest.fixture(scope="module")
def vdw():
    """In units of its critical point: Tc = 1 K, rhoc = 1 mol/m3, and p/(RT) = 3/8 there."""
    a = Parameter("a", 9 / 8)
    model = Model("vdw", {"repulsion": -sp.log(1 - rho / 3), "attraction": -a * rho / T}, 3)
    return eosgen.load(model, ideal_gas=eosgen.IdealGas(cp=2.5 * R, molar_mass=0.04))


def lekner(y):
    """T, liquid and vapour of van der Waals's fluid: Lekner, Am. J. Phys. 50 (1982) 161."""
    with mpmath.workdps(80):
        y = mpmath.mpf(y)
        c, s = mpmath.cosh(y), mpmath.sinh(y)
        f = (y * c - s) / (s * c - y)
        g = 1 + 2 * f * c + f**2
        liquid, vapor = (3 * f * (mpmath.exp(sign * y) + f) / g for sign in (1, -1))
        return [float(each) for each in (27 * f * (f + c) / (4 * g**2), liquid, vapor)]


@pytest.mark.parametrize("y", [60, 20, 8, 3, 1, 0.1, 0.04, 0.02, 3e-3, 1e-4, 1e-5])
def test_coexistence_is_the_exact_one_from_the_cold_to_the_critical_point(vdw, y):
    temperature, liquid, vapor = lekner(y)
    both = vdw.saturation(temperature)
    # Rounding T alone moves the densities by 2e-16/sqrt(1 - T).
    assert both.liquid.rho == pytest.approx(liquid, rel=max(2e-11, 1e-14 / y))
    assert both.vapor.rho == pytest.approx(vapor, rel=max(2e-11, 1e-14 / y), abs=0)


def test_a_model_of_ones_own_needs_nothing_more(vdw):
    check_fluid(vdw)
    point = vdw.critical_point()
    assert (point.T, point.rho, point.Z) == pytest.approx((1, 1, 3 / 8), rel=1e-13)
    assert point.cp == point.compressibility == np.inf


def test_spinodals_and_metastable_states(vdw):
    limits = vdw.spinodal(np.array([0.05, 0.5, 0.9, 1 - 1e-8]))
    for side in (limits.liquid, limits.vapor):
        np.testing.assert_allclose(side.rho * (3 - side.rho) ** 2 / 4, side.T, rtol=1e-13)
    for phase, p, pick in (("liquid", 0.45, max), ("vapor", 0.72, min)):
        roots = np.roots([3, -9, p + 8 * 0.9, -3 * p]).real
        state = vdw.state(T=0.9, p=p * 3 / 8 * R, phase=phase)
        assert state.rho == pytest.approx(pick(roots), rel=1e-12)
        assert state.g > vdw.state(T=0.9, p=state.p).g
    with pytest.raises(NoSolutionError, match=r"liquid exists above 1\.309.*vapor below 2\.257"):
        vdw.state(T=0.9, p=0.73 * 3 / 8 * R, phase="vapor")


def test_a_fluid_without_attraction_has_one_phase(vdw):
    gas = vdw.replace(a=0)
    for call in (gas.critical_point, lambda: gas.saturation(0.5)):
        with pytest.raises(NoSolutionError, match="no critical point"):
            call()
    p = np.array([1e-200, 1, 1e9])
    np.testing.assert_allclose(gas.state(T=2, p=p).rho, 1 / (2 * R / p + 1 / 3), rtol=1e-14)
    assert pytest.approx(7, rel=1e-12) == gas.flash(rho=2.5, u=gas.state(T=7, rho=2.5).u).T


def test_propane_next_to_its_critical_point(propane):
    point = propane.critical_point()
    assert pytest.approx(375.14003, abs=1e-5) == point.T
    both = propane.saturation(point.T * (1 - np.array([1e-3, 1e-6, 1e-9, 1e-15])))
    assert (both.liquid.rho > both.vapor.rho).all()
    assert (both.vapor.rho[1], both.liquid.rho[1]) == pytest.approx((4717.56, 4747.29), abs=0.006)
    below = propane.saturation(p=point.p - 500)
    assert below.vapor.rho < 0.99 * point.rho < 1.01 * point.rho < below.liquid.rho
    assert propane.saturation(below.T).p == pytest.approx(point.p - 500, rel=1e-13)


def test_the_density_at_the_critical_pressure(propane):
    """There one rounding of p is worth its cube root in density."""
    point = propane.critical_point()
    assert propane.state(T=point.T, p=point.p).rho == pytest.approx(point.rho, rel=1e-12)
    close = propane.state(T=point.T, p=point.p * (1 + np.array([-1e-14, 1e-14])))
    np.testing.assert_allclose(close.rho, point.rho, rtol=1e-4)


def test_the_ends_of_the_coexistence_curve(propane):
    assert propane.saturation(85.5).p == pytest.approx(1.657e-4, rel=3e-4)
    for given in ({"T": 400}, {"p": 5e6}, {"T": propane.critical_point().T}):
        with pytest.raises(NoSolutionError, match=r"Tc = 375\.14"):
            propane.saturation(**given)
    decane = eosgen.load("pcsaft", "decane")
    for call in (lambda: decane.saturation(50), lambda: decane.state(T=50, p=1e5)):
        with pytest.raises(NoSolutionError, match=r"curve ends at 93\.69"):
            call()


def test_saturation_from_a_pressure_whose_trials_underflow():
    eos = eosgen.load("peng-robinson", Tc=500, pc=3e6, omega=0.5)
    T = np.linspace(10, 30, 41)
    np.testing.assert_allclose(eos.saturation(p=eos.saturation(T).p).T, T, rtol=1e-13)


def test_there_is_no_built_in_temperature_scale():
    eos = eosgen.load("pcsaft", m=1, sigma=3, epsilon_k=1)
    assert pytest.approx(1.27575, abs=1e-5) == eos.critical_point().T


def test_the_false_branches_of_decane_are_avoided():
    decane = eosgen.load("pcsaft", "decane")
    point = decane.critical_point()
    assert (point.T, point.rho) == pytest.approx((630.575, 1620.4), rel=4e-5)
    assert decane.state(T=130, p=1e5).rho == pytest.approx(6228.2, abs=0.05)
    with pytest.raises(NoSolutionError, match="isotherm ends"):
        decane.state(T=130, p=1e10)
    with pytest.raises(NoSolutionError, match="unstable"):
        decane.flash(T=130, rho=8352)


@pytest.mark.parametrize("m", [100, 150, 200, 1000, 1e4])
def test_a_polymer_melt_despite_the_second_loop_of_its_gas(m):
    eos = eosgen.load("pcsaft", m=m, sigma=4, epsilon_k=250)
    melt = eos.state(T=450, p=1e5)
    grid = eos.max_density(450) * np.linspace(0.3, 0.5, 2001)
    pressures = eos.state(T=450, rho=grid).p
    assert (np.diff(pressures) > 0).all()
    assert melt.rho == pytest.approx(np.interp(1e5, pressures, grid), rel=1e-6)


def power(a, n):
    """By products, which round alike for floats and for arrays."""
    return math.prod([a] * n)


CALLS = {
    "state": lambda eos, a, b: eos.state(T=150 + 400 * a, p=1e4 + 8e6 * b, errors="nan").h,
    "metastable": lambda eos, a, b: (
        eos.state(T=320 + 54 * a, p=4.5e6 * b, phase="liquid", errors="nan").rho
    ),
    "saturation": lambda eos, a, b: (
        eos.saturation(375.14 - 340 * power(a, 6), errors="nan").vapor.s
    ),
    "boiling": lambda eos, a, b: eos.saturation(p=4.6077e6 * (1 - power(a, 5)), errors="nan").T,
    "spinodal": lambda eos, a, b: eos.spinodal(150 + 250 * a, errors="nan").liquid.p,
    "p, h": lambda eos, a, b: eos.flash(p=8e6 * a, h=-3e4 + 5e4 * b, errors="nan").w,
    "rho, u": lambda eos, a, b: eos.flash(rho=1.4e4 * a, u=-2e4 + 3e4 * b, errors="nan").p,
    "tension": lambda eos, a, b: eos.surface_tension(
        375.1 - 250 * power(a, 4), b / 2, errors="nan"
    ),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_result_depends_on_no_neighbour_thread_or_earlier_call(propane, call):
    a, b = np.random.default_rng(1).random((2, 61))
    a[::7] = np.nan
    together = call(propane, a, b)
    assert np.isnan(together[::7]).all()
    assert np.isfinite(together).sum() > 25
    fresh = pickle.loads(pickle.dumps(propane))
    with ThreadPoolExecutor(4) as pool:
        alone = list(pool.map(lambda *ab: call(fresh, *ab), a[::-1].tolist(), b[::-1].tolist()))
    np.testing.assert_array_equal(alone[::-1], together)
    np.testing.assert_allclose(call(propane.portable(), a, b), together, rtol=1e-7)


def test_a_vapour_just_below_its_pressure_is_the_same_every_time(propane):
    before = propane.state(T=300, p=0.95e6).rho
    propane.state(T=300, p=1.05e6)
    assert propane.state(T=300, p=0.95e6).rho == before == pytest.approx(453.70, abs=0.005)


def test_one_bad_element_spoils_no_other(propane):
    both = propane.saturation([250, 400, -1, np.nan, 300], errors="nan")
    codes = [Status.OK, Status.SUPERCRITICAL, *[Status.BAD_TEMPERATURE] * 2, Status.OK]
    assert both.status.tolist() == codes
    assert np.isnan(both.h_vap).tolist() == [False, True, True, True, False]
    assert both.p[4] == propane.saturation(300).p
    state = propane.state(T=300, p=[1e5, -1], errors="nan")
    assert np.isnan([state.T[1], state.p[1], state.cp[1]]).all()
    flash = propane.flash(p=1e5, h=[0, -1e6, np.inf], errors="nan")
    assert flash.status.tolist() == [Status.OK, Status.OUT_OF_RANGE, Status.BAD_ARGUMENT]
    assert flash.n_phases.tolist() == [1, 0, 0]


@pytest.mark.parametrize("shape", [(), (0,), (1,), (2, 3)])
def test_shapes(propane, shape):
    T = np.full(shape, 300, np.float32)
    assert np.shape(propane.state(T=T, p=100_000).cp) == shape
    assert propane.state(T=T, rho=10, x=[1]).ln_phi.shape == (*shape, 1)
    assert np.shape(propane.saturation(T).h_vap) == shape
    assert propane.flash(T=T, rho=3000).fractions.shape == (*shape, 2)
    if not shape:
        assert type(propane.state(T=T, p=100_000).cp) is type(propane.saturation(T).p) is float


def test_changing_an_argument_afterwards_changes_no_result(propane):
    T = np.array([300.0, 310.0])
    state, expected = propane.state(T=T, p=1e5), propane.state(T=T, p=1e5).h
    T += 50
    np.testing.assert_array_equal(state.h, expected)
    with pytest.raises(ValueError, match="read-only"):
        state.rho[0] = 1


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("state", {"T": 300}, "either rho or p"),
        ("state", {"T": 300, "rho": 1, "p": 1}, "either rho or p"),
        ("state", {"T": 300, "p": 1, "phase": "gas"}, "phase must be"),
        ("state", {"T": 300, "rho": 1, "phase": "liquid"}, "rho is given"),
        ("state", {"T": [300, -300], "p": 1}, r"T = -300.0 K.*index 1.*temperature"),
        ("state", {"T": 300, "p": 0}, "pressure must be positive"),
        ("state", {"T": 300, "rho": 1e6}, "maximum: that is"),
        ("state", {"T": 300, "p": 1, "x": [0.5, 0.5]}, "x of a pure fluid"),
        ("state", {"T": 300, "p": 1, "errors": "ignore"}, "errors must be"),
        ("state", {"T": "300", "p": 1}, "T must be a real number"),
        ("state", {"T": 10**400, "p": 1}, "T must be a real number"),
        ("saturation", {}, "either T or p"),
        ("flash", {"T": 300, "h": 0}, r"got \(T, h\)"),
        ("flash", {"p": 1e5, "s": np.nan}, "s must be finite"),
        ("flash", {"rho": 1e7, "u": 0}, "below the model's maximum"),
        ("surface_tension", {"T": 300, "kappa0": 1}, "kappa0 must be below 1"),
        ("kappa0", {"T": 300, "surface_tension": -0.01}, "must be positive"),
        ("critical_exponents", {"distance": 0}, "distance must be from"),
    ],
)
def test_bad_arguments_are_named(propane, method, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(propane, method)(**arguments)


def test_a_model_without_a_loop_has_no_metastable_states():
    eos = eosgen.load("eoscf-rg", "methane")
    both = eos.saturation(150)
    for call in (eos.spinodal, eos.surface_tension):
        with pytest.raises(InputError, match="no van der Waals loop"):
            call(150)
    with pytest.raises(NoSolutionError, match="this model has none"):
        eos.state(T=150, p=0.9 * both.p, phase="liquid")
    inside = np.linspace(both.vapor.rho, both.liquid.rho, 12)[1:-1]
    assert (eos.flash(T=150, rho=inside).p == both.p).all()
    sides = eos.state(T=150, p=both.p * np.array([1 - 1e-7, 1 + 1e-7]))
    np.testing.assert_allclose(sides.rho, [both.vapor.rho, both.liquid.rho], rtol=1e-6)
    assert (stiffness(eos, 150, sides.rho) > 0).all()
