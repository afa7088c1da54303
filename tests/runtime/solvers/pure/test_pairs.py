"""Every pair of a pure fluid's flash, its hints, and its partial derivatives."""

import itertools

import numpy as np
import pytest
from CoolProp import CoolProp

import eosgen
from eosgen import InputError

pytestmark = pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")

FLUIDS = {"saft-vrx": ("CO2", 0.6), "pcsaft": ("propane", 0.35), "multiparameter": ("water", 0.432)}
WITHOUT_T = [
    ("p", "h"),
    ("p", "s"),
    ("rho", "u"),
    ("p", "rho"),
    ("h", "s"),
    ("rho", "s"),
    ("rho", "h"),
]
VARIABLES = ("T", "p", "rho", "u", "h", "s")


@pytest.fixture(scope="module", params=FLUIDS)
def case(request):
    """A model, and states all over its range: near the critical point and the dome's edge too."""
    fluid, coldest = FLUIDS[request.param]
    eos, random, count = eosgen.load(request.param, fluid), np.random.default_rng(0), 500
    critical = eos.critical_point()

    def tiny(least):
        return random.choice([-1, 1], count) * 10 ** random.uniform(least, -1, count)

    T = critical.T * random.uniform(coldest, 2, count)
    one = eos.flash(T=T, p=critical.p * 10 ** random.uniform(-6, 1, count))
    boiling = critical.T * random.uniform(coldest, 0.999, (2, count))
    two, edge = eos.flash(T=boiling[0], vapor_fraction=random.random(count) ** 3), tiny(-8)
    both = eos.saturation(boiling[1])
    beside = np.where(random.random(count) < 0.5, both.liquid.rho, both.vapor.rho) * (
        1 + 0.3 * edge
    )
    T = np.r_[T, two.T, both.T, critical.T * (1 + tiny(-4.5))]
    rho = np.r_[one.rho, two.rho, beside, critical.rho * (1 + 3 * tiny(-4))]
    return eos, eos.flash(T=T, rho=rho)


def assert_same(found, start, pair):
    """Along an isentrope dh = M w^2 d(ln rho), and in a cold liquid that begins to boil w is only
    millimetres a second. There the rounding of h and T s, which are sums of terms of ten RT and
    more, leaves the density that much freedom."""
    rounding = 1e-13 * (np.abs(start.h) + 80 * start.T) * (pair == ("h", "s"))
    freedom = rounding / (start.phases[0].molar_mass * start.w**2)
    warming = np.abs(start.partial("T", "rho", "s")) * start.rho / start.T
    assert (np.abs(found.T / start.T - 1) < 1e-9 + freedom * warming).all()
    assert (np.abs(found.rho / start.rho - 1) < 1e-6 + freedom).all()
    np.testing.assert_allclose(found.u, start.u, rtol=1e-9, atol=1e-4)


@pytest.mark.parametrize("pair", [*WITHOUT_T, ("T", "s")], ids=" ".join)
def test_each_pair_returns_to_its_start(case, pair):
    eos, start = case
    assert_same(eos.flash(**{name: getattr(start, name) for name in pair}), start, pair)


@pytest.mark.parametrize("pair", WITHOUT_T, ids=" ".join)
def test_no_hint_changes_an_answer(case, pair):
    eos, start = case
    given, random = {name: getattr(start, name) for name in pair}, np.random.default_rng(1)
    plain, order = eos.flash(**given), random.permutation(len(start.T))
    near = eos.flash(
        T=start.T * (1 + 1e-3 * random.normal(size=len(order))), rho=start.rho * 0.9999
    )
    far = eos.flash(T=start.T[order], rho=start.rho[order])
    failed, cold = eos.flash(T=-1.0, p=1e5, errors="nan"), eos.flash(T=start.T.min(), p=8e8)
    for hint in (near, far, failed, cold):
        hinted = eos.flash(**given, hint=hint)
        assert_same(hinted, start, pair)
        same = hinted.n_phases == plain.n_phases
        assert same.mean() > 0.99
        np.testing.assert_allclose(hinted.cv[same], plain.cv[same], rtol=1e-6)


@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
def test_a_hint_does_not_lead_to_a_gas_far_colder_than_its_dew_point():
    """Such a gas has the same rho and u as a wet vapour, near 0.185 Tc."""
    eos = eosgen.load("pcp-saft", "tetracosane")
    critical = eos.critical_point()
    wet = eos.flash(T=np.linspace(0.44, 0.46, 50) * critical.T, rho=1.52e-5 * critical.rho)
    hinted = eos.flash(rho=wet.rho, u=wet.u, hint=eos.flash(T=critical.T, rho=1.0))
    np.testing.assert_allclose(hinted.T, wet.T, rtol=1e-10)


def test_one_state_is_the_same_alone_and_in_an_array(case):
    eos, start = case
    together = eos.flash(rho=start.rho, u=start.u)
    for k in range(0, len(start.T), 40):
        alone = eos.flash(rho=float(start.rho[k]), u=float(start.u[k]))
        assert (alone.T, alone.w) == (together.T[k], together.w[k])
        warm = eos.flash(rho=float(start.rho[k]), u=float(start.u[k]) + 1.0, hint=alone)
        assert pytest.approx(eos.flash(rho=alone.rho, u=warm.u).T, rel=1e-12) == warm.T


@pytest.mark.parametrize(("reduced_T", "reduced_rho"), [(0.8, 0.7), (0.8, 2.7), (1.1, 1.0)])
def test_partials_agree_with_differences_of_flashes(case, reduced_T, reduced_rho):
    eos, critical = case[0], case[0].critical_point()
    at = eos.flash(T=reduced_T * critical.T, rho=reduced_rho * critical.rho)
    # A flash by Newton's method has slopes of its own.
    again = eos.flash(rho=at.rho, u=at.u)
    for pair in (*WITHOUT_T, ("T", "s"), ("T", "rho")):
        for by, held in (pair, pair[::-1]):
            step = 1e-6 * (abs(getattr(at, by)) + (by in "uh") * 1e4 + (by == "s") * 30)
            ends = getattr(at, by) + np.array([-step, step])
            moved = eos.flash(**{by: ends, held: getattr(at, held)})
            for of in set(VARIABLES) - {held}:
                noise = 1e-11 * abs(getattr(at, of)) / step
                expected = pytest.approx(np.diff(getattr(moved, of))[0] / (2 * step), 1e-5, noise)
                assert at.partial(of, by, held) == expected, (of, by, held)
                assert again.partial(of, by, held) == expected, (of, by, held)


def test_the_partials_of_water_agree_with_coolprop():
    state = eosgen.load("multiparameter", "water").state([500.0, 700.0], p=1e7)
    names = dict(zip(VARIABLES, ("T", "P", "Dmolar", "Umolar", "Hmolar", "Smolar"), strict=True))
    for of, by, held in itertools.permutations(VARIABLES, 3):
        asked = f"d({names[of]})/d({names[by]})|{names[held]}"
        expected = CoolProp.PropsSI(asked, "T", state.T, "Dmolar", state.rho, "Water")
        np.testing.assert_allclose(state.partial(of, by, held), expected, rtol=1e-9, err_msg=asked)


@pytest.mark.parametrize("p", [2e6, 2e7])
def test_the_partials_of_a_mixture_agree_with_differences(p):
    eos, z = eosgen.load("peng-robinson", ["methane", "propane"]), [0.5, 0.5]
    at = eos.flash(z, T=280.0, p=p)
    moved = eos.flash(z, rho=at.rho * np.array([1 - 1e-5, 1 + 1e-5]), u=at.u)
    for of in ("T", "p", "s"):
        expected = np.diff(getattr(moved, of))[0] / (2e-5 * at.rho)
        assert at.partial(of, "rho", "u") == pytest.approx(expected, rel=1e-5)


def test_where_water_has_two_states_the_warmer_or_the_less_dense_is_given():
    water = eosgen.load("multiparameter", "water")
    cold = water.flash(T=274.0, p=1e5)
    warm = water.flash(p=cold.p, rho=cold.rho)
    assert 277.2 < warm.T < 282
    assert water.flash(T=warm.T, p=1e5).rho == pytest.approx(cold.rho, rel=1e-12)
    assert water.flash(T=274.0, s=water.flash(T=274.0, p=5e6).s).n_phases == 2


def test_what_cannot_be_asked():
    eos = eosgen.load("pcsaft", "propane")
    both = eos.flash(T=300.0, vapor_fraction=0.5)
    assert np.isinf(both.partial("rho", "p", "T"))
    for ask, cause in (
        (lambda: both.partial("p", "rho", "rho"), "both change and be held"),
        (lambda: both.partial("p", "v", "T"), "not 'v'"),
        (lambda: eos.flash(rho=100.0, u=0.0, hint=300.0), "result of a flash"),
        (lambda: eos.flash(p=-1.0, rho=100.0, hint=both), "p = -1"),
        (lambda: eosgen.load("srk", ["methane", "ethane"]).flash([0.5, 0.5], h=0, s=0), "pure"),
    ):
        with pytest.raises(InputError, match=cause):
            ask()
