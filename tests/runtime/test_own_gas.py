"""A model's own ideal gas, gas constant and range, against the textbook's formulas."""

import numpy as np
import pytest
import sympy as sp
from own_gas import model

import eosgen
from eosgen.fitting import predict
from eosgen.spec import Rewrite, T, rho
from eosgen.verify import verify

A, B, R = 0.364, 4.27e-5, 8.0
THETA = np.array([960.0, 2000.0])


@pytest.fixture(scope="module")
def eos():
    return eosgen.load(model, theta=THETA)


def ideal(temperature, density, c=2.5, theta=THETA):
    """u/(RT), s/R and cv/R of translations, rotations and harmonic vibrations."""
    y = np.asarray(theta) / temperature
    u = c + np.sum(y / np.expm1(y))
    s = u + c * np.log(temperature) - np.log(density / 100) - np.sum(np.log1p(-np.exp(-y)))
    return np.array([u, s, c + np.sum((y / 2 / np.sinh(y / 2)) ** 2)])


def test_a_pure_fluid(eos):
    state, (u, s, cv) = eos.state(T=400.0, rho=3000.0), ideal(400.0, 3000.0)
    p = R * 400 * 3000 / (1 - B * 3000) - A * 3000**2
    expected = (p, R * 400 * u - A * 3000, R * (s + np.log(1 - B * 3000)), R * cv)
    assert (state.p, state.u, state.s, state.cv) == pytest.approx(expected, rel=1e-13)
    assert pytest.approx(400, rel=1e-11) == eos.flash(p=p, s=expected[2]).T
    for each in (eos, eos.replace(R=9.0)):
        assert pytest.approx(8 * A / (27 * B * each.gas_constant)) == each.critical_point().T
    assert eos.replace(R=9.0).gas_constant == 9


def test_a_mixture_gains_the_entropy_of_mixing():
    eos = eosgen.load(model, c=[2.5, 1.5], theta=[THETA, [300, 500]])
    u, s, cv = 0.25 * ideal(400.0, 750.0) + 0.75 * ideal(400.0, 2250.0, 1.5, [300, 500])
    state = eos.state(T=400.0, rho=3000.0, x=[[0.25, 0.75], [1, 0]])
    expected = (R * 400 * u - A * 3000, R * (s + np.log(1 - B * 3000)), R * cv)
    assert (state.u[0], state.s[0], state.cv[0]) == pytest.approx(expected, rel=1e-13)
    assert state.s[1] == pytest.approx(R * (ideal(400.0, 3000.0)[1] + np.log(1 - B * 3000)))


def test_a_name_brings_its_molar_mass_but_not_its_heat_capacity(eos):
    for named in (eosgen.load(model, "CO2", theta=THETA), eos.replace(ideal_gas="CO2")):
        state = named.state(T=400.0, rho=3000.0)
        assert state.mass.cv == pytest.approx(R * ideal(400.0, 3000.0)[2] / 0.04401, rel=1e-4)
    with pytest.raises(eosgen.InputError, match="declares its own ideal gas"):
        eos.replace(ideal_gas=eosgen.IdealGas(cp=30))


def test_gradients_include_the_ideal_gas_and_the_gas_constant(eos):
    found = predict(eos, "cv", T=400.0, rho=3000.0, wrt=["c", "R"]).gradient
    assert found == pytest.approx({"c": R, "R": ideal(400.0, 3000.0)[2]}, rel=1e-8)
    slope = predict(eos, "p", T=400.0, rho=3000.0, wrt=["b"]).gradient["b"]
    assert slope == pytest.approx(R * 400 * (3000 / (1 - B * 3000)) ** 2, rel=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda eos: eos.state(T=[400, 901], p=1e5), "T = 901 K is above 900 K"),
        (lambda eos: eos.replace(T_max=300).fugacity(T=400.0, rho=1.0), "400 K is above 300 K"),
        (lambda eos: eos.saturation(T=140.0), "T = 140 K is below 150 K"),
        (lambda eos: eos.flash(T=400.0, p=6e7), r"p = 6e\+07 Pa is above 5e\+07 Pa"),
    ],
)
def test_a_state_outside_the_range_warns(eos, call, message):
    assert eos.validity == (150, 900, 5e7)
    eos.state(T=[150, 900, -1], p=5e7, errors="nan")
    with pytest.warns(eosgen.ValidityWarning, match=message) as caught:
        call(eos)
    assert caught[0].filename == __file__


def test_what_is_no_ideal_gas_or_no_gas_constant_is_refused(eos):
    with pytest.raises(eosgen.InputError, match="the gas constant must be positive"):
        eos.replace(R=-1.0)
    with pytest.raises(eosgen.InputError, match=r"the form log\(rho\) \+ f\(T\)"):
        eosgen.load(model.replace(ideal=sp.log(rho + T)))


def test_the_verifier_checks_them(eos):
    report = verify(eos, order=2)
    assert report.ok
    assert "passed" in (found.level for found in report.findings if found.check == "properties")


def test_the_verifier_catches_a_wrong_ideal_gas():
    heavier = Rewrite(-2.5 * sp.log(T), -2.500001 * sp.log(T))
    report = verify(eosgen.load(model.replace(ideal=sp.log(rho) + heavier)), order=2)
    assert "the ideal gas's u/RT is" in str(report)
    assert not report.ok
