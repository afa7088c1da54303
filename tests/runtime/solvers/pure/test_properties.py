"""Properties against thermodynamic identities, taken by finite differences, and against FeOs."""

import pickle

import numpy as np
import pytest
from pure_checks import R

import eosgen
from eosgen import NoSolutionError

STEP = 1e-5


@pytest.fixture(scope="module")
def methanol():
    return eosgen.load("pcsaft", "methanol")


def slope(function, value):
    return (function(value * (1 + STEP)) - function(value * (1 - STEP))) / (2 * STEP * value)


@pytest.mark.parametrize(("T", "p"), [(300.0, 1e6), (400.0, 1e5), (560.0, 1.5e7)])
def test_identities(methanol, T, p):
    state = methanol.state(T=T, p=p)

    def isobar(name):
        return slope(lambda t: getattr(methanol.state(T=t, p=p), name), T)

    def isotherm(name):
        return slope(lambda q: getattr(methanol.state(T=T, p=q), name), p)

    expected = {
        "Z": p / (state.rho * R * T),
        "h": state.u + p / state.rho,
        "a": state.u - T * state.s,
        "g": state.h - T * state.s,
        "s": -isobar("g"),
        "rho": 1 / isotherm("g"),
        "cp": isobar("h"),
        "cv": slope(lambda t: methanol.state(T=t, rho=state.rho).u, T),
        "compressibility": isotherm("rho") / state.rho,
        "expansivity": -isobar("rho") / state.rho,
        "joule_thomson": -isotherm("h") / isobar("h"),
        "w": slope(lambda q: methanol.flash(p=q, s=state.s).mass.rho, p) ** -0.5,
    }
    assert {name: getattr(state, name) for name in expected} == pytest.approx(expected, rel=2e-5)

    dilute = methanol.state(T=T, rho=1e-12)
    ideal_g = dilute.g + R * T * np.log(p / dilute.p)
    assert state.ln_phi == pytest.approx([(state.g - ideal_g) / (R * T)], rel=1e-9)
    compression = R * np.log(state.rho / dilute.rho)
    shifts = {"s": -compression, "a": T * compression, "g": T * compression}
    for name in ("u", "h", "s", "a", "g", "cv", "cp"):
        ideal = getattr(dilute, name) + shifts.get(name, 0)
        assert getattr(state.residual, name) == pytest.approx(getattr(state, name) - ideal, 1e-8)
        assert getattr(state.mass, name) == getattr(state, name) / state.molar_mass
    assert state.residual.p == pytest.approx(p - state.rho * R * T, rel=1e-10)
    assert state.mass.residual.h == state.residual.h / state.molar_mass


def test_against_feos(methanol):
    import feos
    import si_units as si

    values = methanol.parameters
    sites = {name: values[name] for name in ("kappa_ab", "epsilon_k_ab", "na", "nb")}
    segments = {name: values[name] for name in ("m", "sigma", "epsilon_k")}
    record = feos.PureRecord(feos.Identifier(), 32.042, association_sites=[sites], **segments)
    peer = feos.EquationOfState.pcsaft(feos.Parameters.new_pure(record))
    for T in (200.0, 350.0, 520.0):
        ours, theirs = methanol.saturation(T), feos.PhaseEquilibrium.pure(peer, T * si.KELVIN)
        assert ours.p == pytest.approx(theirs.vapor.pressure() / si.PASCAL, rel=1e-8)
        for mine, other in ((ours.liquid, theirs.liquid), (ours.vapor, theirs.vapor)):
            cp = other.molar_isobaric_heat_capacity(feos.Contributions.Residual)
            assert mine.rho == pytest.approx(other.density / (si.MOL / si.METER**3), rel=1e-8)
            assert mine.residual.cp == pytest.approx(cp / (si.JOULE / si.MOL / si.KELVIN), rel=1e-7)


def test_a_liquid_at_a_tiny_pressure_keeps_its_fugacity():
    both = eosgen.load("pcsaft", "propane").saturation([70.0, 85.5])
    assert (both.liquid.Z < 1e-10).all()
    np.testing.assert_allclose(both.liquid.ln_phi, both.vapor.ln_phi, rtol=0, atol=1e-12)


def test_the_enthalpy_of_vaporisation_is_clapeyrons(methanol):
    both = methanol.saturation(np.array([250.0, 400.0, 525.0]))
    volume = 1 / both.vapor.rho - 1 / both.liquid.rho
    clapeyron = both.T * volume * slope(lambda T: methanol.saturation(T).p, both.T)
    np.testing.assert_allclose(both.h_vap, clapeyron, rtol=1e-7)


@pytest.mark.parametrize("rho", [600.0, 8000.0, 18000.0])
def test_two_phases(methanol, rho):
    flash, both = methanol.flash(T=420, rho=rho), methanol.saturation(420)
    assert flash.n_phases == 2
    assert [phase.rho for phase in flash.phases] == [both.vapor.rho, both.liquid.rho]
    assert flash.fractions @ [1 / phase.rho for phase in flash.phases] == pytest.approx(1 / rho)
    assert flash.fractions @ [phase.s for phase in flash.phases] == pytest.approx(flash.s)
    assert flash.cv == pytest.approx(slope(lambda T: methanol.flash(T=T, rho=rho).u, 420), 1e-7)
    isentrope = slope(lambda p: methanol.flash(p=p, s=flash.s).mass.rho, flash.p)
    assert flash.w == pytest.approx(isentrope**-0.5, rel=1e-6)


def test_the_phases_of_an_array_of_flashes(methanol):
    flash = methanol.flash(T=420, rho=[10, 8000, 22000])
    assert flash.n_phases.tolist() == [1, 2, 1]
    assert flash.fractions[[0, 2]].tolist() == [[1, 0], [1, 0]]
    assert flash.phases[0].rho[[0, 2]].tolist() == [10, 22000]
    assert np.isnan(flash.phases[1].h).tolist() == [True, False, True]
    alone = methanol.flash(T=420, rho=10)
    assert (len(alone.phases), alone.fractions.tolist(), alone.h) == (1, [1], alone.phases[0].h)


def test_what_does_not_exist_is_not_returned(methanol):
    with pytest.raises(NoSolutionError, match=r"w does not exist.*index 1.*unstable"):
        _ = methanol.state(T=300, rho=[1, 12000]).w
    assert np.isnan(methanol.state(T=300, rho=12000, errors="nan").w)
    with pytest.raises(NoSolutionError, match="pressure is not positive"):
        _ = methanol.spinodal(300).liquid.ln_phi


@pytest.mark.parametrize("model", ["saft-vrx", "hrx-saft"])
def test_a_crossover_at_its_critical_point(model):
    eos = eosgen.load(model, "CO2")
    point = eos.critical_point()
    assert point.status is eosgen.Status.SINGULAR
    assert point.h == pytest.approx(eos.state(T=point.T * (1 + 1e-9), rho=point.rho).h, abs=1e-3)
    with pytest.raises(NoSolutionError, match="singular"):
        _ = point.cv


def test_the_shares_add_up_and_are_those_of_the_terms(methanol):
    T, rho = np.array([300.0, 500.0]), 25500.0
    shares, state = methanol.shares(T, rho), methanol.state(T=T, rho=rho)
    assert list(shares) == ["ideal gas", *methanol.contributions(T, rho)]
    for name, whole in (("p", state.p), ("cv", state.cv), ("w2", state.w**2)):
        np.testing.assert_allclose(sum(getattr(s, name) for s in shares.values()), whole, 1e-11)
    inert = methanol.replace(kappa_ab=0).state(T=T, rho=rho)
    np.testing.assert_allclose(shares["association"].p, state.p - inert.p, rtol=1e-11)
    np.testing.assert_allclose(shares["association"].cv, state.cv - inert.cv, rtol=1e-11)


def test_classical_exponents(methanol):
    exponents = methanol.critical_exponents([1e-8, 1e-6])
    np.testing.assert_allclose(exponents, [[0, 0], [0.5, 0.5], [1, 1], [3, 3]], atol=1e-3)


def test_surface_tension_vanishes_with_the_classical_power():
    eos = eosgen.load("pcsaft", "propane")
    t = np.geomspace(1e-9, 1e-2, 29)
    tension = eos.surface_tension(eos.critical_point().T * (1 - t))
    slopes = np.diff(np.log(tension)) / np.diff(np.log(t))
    # The first correction to the power law is of relative order t.
    np.testing.assert_array_less(abs(slopes - 1.5), 1e-5 + 2 * t[1:])


def test_results_print_and_pickle(methanol):
    both, flash = methanol.saturation([300.0, 400.0]), methanol.flash(T=420, rho=8000)
    assert "h_vap" in repr(both)
    assert "n_phases      = 2" in repr(flash)
    assert "T               = 300 K" in repr(methanol.state(T=300, p=1e5))
    copies = pickle.loads(pickle.dumps((both, flash)))
    np.testing.assert_array_equal(copies[0].liquid.cp, both.liquid.cp)
    assert (copies[1].w, copies[1].phases[1].h) == (flash.w, flash.phases[1].h)
