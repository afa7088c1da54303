import numpy as np
import pytest
from mixture_checks import ALKANES, GAS, assert_coexist, binary, gibbs, methane_butane, mixture
from numpy.testing import assert_allclose, assert_array_equal

import eosgen

FEEDS = {
    "five alkanes": (lambda: mixture("pcsaft", *ALKANES), GAS),
    "CO2 + decane": (lambda: mixture("pcsaft", "CO2", "decane", k_ij=0.13), (0.7, 0.3)),
    "five alkanes, cubic": (lambda: mixture("peng-robinson", *ALKANES), GAS),
}
feeds = pytest.mark.parametrize(("load", "z"), FEEDS.values(), ids=FEEDS)


def assert_valid_splits(eos, z, flash):
    two = flash.n_phases == 2
    T, p, fractions = flash.T[two], flash.p[two], flash.fractions[two]
    thin, dense = flash.phases
    assert_coexist(eos, T, p, *((phase.rho[two], phase.x[two]) for phase in flash.phases))
    assert np.all(thin.rho[two] < dense.rho[two])
    assert np.all(fractions > 0)
    assert_allclose(fractions.sum(-1), 1, rtol=1e-14)
    balance = fractions[:, :1] * thin.x[two] + fractions[:, 1:] * dense.x[two]
    assert_allclose(balance, np.broadcast_to(z, balance.shape), rtol=1e-13)
    split = fractions[:, 0] * gibbs(thin)[two] + fractions[:, 1] * gibbs(dense)[two]
    assert np.all(split < gibbs(eos.state(T=T, p=p, x=z)))


def is_inside(curve, T, p):
    """By the number of the curve's segments straight above each point."""
    T, p = T[..., None], p[..., None]
    spans = (curve.T[:-1] > T) != (curve.T[1:] > T)
    height = curve.p[:-1] + (T - curve.T[:-1]) * np.diff(curve.p) / np.diff(curve.T)
    return np.sum(spans & (height > p), axis=-1) % 2 == 1


@feeds
def test_a_grid_over_the_whole_envelope(load, z):
    eos = load()
    (curve,) = eos.envelope(z, p_min=1e5)
    T, p = np.meshgrid(
        np.linspace(0.95 * curve.T.min(), 1.05 * curve.T.max(), 100),
        np.linspace(1.1e5, 1.05 * curve.p.max(), 100),
    )
    flash = eos.flash(z, T=T, p=p)
    assert_valid_splits(eos, z, flash)
    # The envelope comes from other equations. Where it is unstable, two liquids form beyond it.
    warm = curve.T[~curve.stable].max(initial=0) + 25 < T
    inside = [
        is_inside(curve, T * (1 + e), p * (1 + f)) for e in (-3e-4, 3e-4) for f in (-2e-3, 2e-3)
    ]
    clear = warm & (np.all(inside, axis=0) | ~np.any(inside, axis=0))
    assert clear.mean() > 0.7
    assert_array_equal(flash.n_phases[clear], 1 + inside[0][clear])


@feeds
def test_a_fine_grid_around_the_critical_point(load, z):
    eos, offsets = load(), np.linspace(-1e-3, 1e-3, 30)
    critical = eos.critical_point(z)
    flash = eos.flash(z, T=critical.T * (1 + offsets[:, None]), p=critical.p * (1 + offsets))
    assert 0.4 < np.mean(flash.n_phases == 2) < 0.6
    assert_valid_splits(eos, z, flash)


@feeds
@pytest.mark.parametrize("name", ["h", "s"])
def test_caloric_flashes_return_to_their_temperature(load, z, name):
    eos, T, p = load(), np.linspace(230, 600, 20)[:, None], np.geomspace(1e4, 2e7, 15)
    start = eos.flash(z, T=T, p=p)
    back = eos.flash(z, p=p, **{name: getattr(start, name)})
    assert_allclose(back.T, start.T, rtol=1e-9)
    assert_allclose(back.fractions, start.fractions, atol=1e-7)


@pytest.mark.parametrize("trace", [0, 1e-14, 1e-9, 1e-5])
def test_a_nearly_pure_fluid_boils_within_a_sliver_of_temperature(trace):
    eos, z = mixture("pcsaft", "propane", "butane"), [trace, 1 - trace]
    pure = eos.bubble_point([0, 1], p=1e6)
    h = 0.3 * pure.vapor.h + 0.7 * pure.liquid.h
    flash = eos.flash(z, p=1e6, h=h)
    assert flash.h == pytest.approx(h, abs=1e-5)
    assert_allclose(flash.fractions, [0.3, 0.7], atol=1e-5)
    assert_allclose(flash.fractions @ [phase.x for phase in flash.phases], z, rtol=1e-12)


@pytest.mark.parametrize(("name", "step"), [("bubble_point", -1e-7), ("dew_point", 1e-7)])
def test_a_second_phase_appears_exactly_at_the_boundary(name, step):
    eos = mixture("pcsaft", *ALKANES)
    p = getattr(eos, name)(GAS, T=280).p
    assert list(eos.flash(GAS, T=280, p=[p * (1 - step), p * (1 + step)]).n_phases) == [1, 2]


@pytest.mark.parametrize(
    ("fluids", "T", "p"),
    [
        (("water", "hexane"), 300, 1e5),
        (("water", "hexane"), 335, 1e5),
        (("water", "hexane"), 345, 1e5),
        (("methanol", "cyclohexane"), 290, 1e5),
        (("carbon dioxide", "hexadecane"), 290, 5.2e6),
    ],
)
def test_binary_splits_are_the_convex_hull_of_the_gibbs_energy(fluids, T, p):
    eos = mixture("pcsaft", *fluids, k_ij=0.13 if "hexadecane" in fluids else 0.05)
    x = binary(1 / (1 + np.exp(np.linspace(-16, 16, 600))))
    flash = eos.flash(x, T=T, p=p)
    assert np.any(flash.n_phases == 2)
    first = flash.phases[0]
    planes = np.log(first.x) + first.ln_phi
    assert np.all(gibbs(eos.state(T=T, p=p, x=x)) >= planes @ x.T - 1e-10)


def test_stability_finds_the_least_distance():
    eos, T, p, z = methane_butane(), 300, 3e6, np.array([0.5, 0.5])
    feed, trials = (
        eos.state(T=T, p=p, x=z),
        eos.state(T=T, p=p, x=binary(np.linspace(1e-4, 0.9999, 5000))),
    )
    distances = gibbs(trials) - trials.x @ (np.log(z) + feed.ln_phi)
    result = eos.stability(T, p, z)
    assert not result.stable
    assert result.distance == pytest.approx(distances.min(), abs=1e-6)
    assert_allclose(result.trial, trials.x[distances.argmin()], atol=2e-4)
    assert result.trial_rho == pytest.approx(eos.state(T=T, p=p, x=result.trial).rho)
    assert eos.stability(T, 2e7, z).stable


def test_three_phases_are_reported():
    eos, z = mixture("pcsaft", "water", "methane", "decane"), [0.4, 0.3, 0.3]
    with pytest.raises(eosgen.NoSolutionError, match=r"unstable.*metastable=True"):
        eos.flash(z, T=300, p=1e6)
    assert eos.flash(z, T=300, p=1e6, errors="nan").status == eosgen.Status.UNSTABLE
    two = eos.flash(z, T=300, p=1e6, metastable=True)
    assert two.n_phases == 2
    assert not eos.stability(300, 1e6, two.phases[0].x).stable


def test_an_enthalpy_between_three_phases_of_a_binary_is_reported():
    eos, z = mixture("pcsaft", "water", "hexane"), [0.5, 0.5]
    h = eos.flash(z, T=[320, 345], p=1e5).h
    assert eos.flash(z, p=1e5, h=h.mean(), errors="nan").status == eosgen.Status.UNSTABLE


def test_an_absent_component_stays_absent():
    three = mixture("pcsaft", "methane", "ethane", "propane").flash([0.5, 0, 0.5], T=250, p=3e6)
    two = mixture("pcsaft", "methane", "propane").flash([0.5, 0.5], T=250, p=3e6)
    assert_allclose(three.fractions, two.fractions, rtol=1e-10)
    assert [phase.x[1] for phase in three.phases] == [0, 0]


def test_caloric_flashes_say_what_they_lack():
    bare = eosgen.load("pcsaft", m=[1, 2], sigma=[3.7, 3.6], epsilon_k=[150, 210])
    with pytest.raises(eosgen.InputError, match="heat capacity"):
        bare.flash([0.5, 0.5], p=1e5, h=0)
    with pytest.raises(eosgen.NoSolutionError, match="no state"):
        mixture("peng-robinson", "methane", "decane").flash([0, 1], p=1e5, h=-1e7)
