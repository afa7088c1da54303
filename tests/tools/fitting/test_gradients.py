import operator
import pickle

import feos
import numpy as np
import pytest
from check_values import load_quietly

import eosgen
from eosgen.fitting import PROPERTIES, VaporPressures, parameter_derivatives, predict
from eosgen.fitting.varied import moved, resolve

BASIC = ["m", "sigma", "epsilon_k"]
T = np.array([300.0, 420.0, 500.0])
P = np.array([5e6, 2e5, 1e7])


def differences(function, eos, label, step=2e-4):
    """Of fourth order, through nothing but the solvers' values."""
    (varied,) = resolve(eos, [label])
    start = varied.value(eos)
    h = step * (abs(start) or 1)
    at = {k: function(moved(eos, [varied], [start + k * h])) for k in (-2, -1, 1, 2)}
    return (8 * (at[1] - at[-1]) - (at[2] - at[-2])) / (12 * h)


def check(eos, name, state, function, labels, tolerance=1e-7, step=2e-4):
    """Errors are judged beside the change that the whole parameter would make."""
    found = predict(eos, name, **state, wrt=labels)
    np.testing.assert_allclose(found.value, function(eos), rtol=1e-9)
    for label, varied in zip(labels, resolve(eos, labels), strict=True):
        expected = differences(function, eos, label, step)
        size = abs(expected) + abs(found.value) / (abs(varied.value(eos)) or 1)
        assert np.all(abs(found.gradient[label] - expected) <= tolerance * size), label


def reader(path, solve):
    return lambda eos: np.asarray(operator.attrgetter(path)(solve(eos)))


def saturated(path, T=T):
    return {"T": T}, reader(path, lambda eos: eos.saturation(T=T))


def isobaric_temperature(eos):
    from scipy.optimize import brentq

    return brentq(lambda T: eos.state(T=T, rho=22000).p - 5e7, 300, 600, xtol=1e-12)


PURE = {
    "p_sat": saturated("p"),
    "h_vap": saturated("h_vap"),
    **{
        f"{name}_{phase}": saturated(f"{phase}.{name}")
        for name in ("rho", "cv", "cp", "w")
        for phase in ("liquid", "vapor")
    },
    **{
        name: ({"T": T, "p": P}, reader(name, lambda eos: eos.state(T=T, p=P)))
        for name in ("rho", "cv", "cp", "w")
    },
    "surface_tension": ({"T": T}, lambda eos: eos.surface_tension(T)),
    "p": ({"T": 600, "rho": 9000}, reader("p", lambda eos: eos.state(T=600, rho=9000))),
    "T": ({"T": 350, "p": 5e7, "rho": 22000}, isobaric_temperature),
    **{f"{n}c": ({}, reader(n, lambda eos: eos.critical_point())) for n in ("T", "p", "rho")},
}


def test_every_pure_property_is_checked():
    assert set(PURE) == {name for name, each in PROPERTIES.items() if each.components == 1}


@pytest.mark.parametrize("name", PURE)
def test_gradients_of_an_associating_fluid(name):
    labels = [*BASIC, "epsilon_k_ab", "kappa_ab"]
    check(eosgen.load("pcsaft", "methanol"), name, *PURE[name], labels)


def test_heat_capacity_at_a_given_density():
    function = reader("cv", lambda eos: eos.state(T=400, rho=5000))
    check(eosgen.load("pcsaft", "propane"), "cv", {"T": 400, "rho": 5000}, function, BASIC)


@pytest.mark.parametrize("name", ["Tc", "pc", "rhoc", "rho_liquid", "h_vap"])
def test_gradients_through_a_crossover_and_its_moving_critical_point(name):
    near = np.array([230, 290, 300.0])
    paths = {"rho_liquid": "liquid.rho", "h_vap": "h_vap"}
    state, function = saturated(paths[name], near) if name in paths else PURE[name]
    labels = [*BASIC, "lam", "g", "d1", "delta_eta"]
    check(eosgen.load("saft-vrx", "CO2"), name, state, function, labels, step=5e-5)


def test_vapour_pressure_gradients_equal_those_of_feos():
    temperatures = np.linspace(100, 370, 10)
    p, gradient, converged = feos.Property.vapor_pressure_derivatives(
        feos.EquationOfStateAD.PcSaftNonAssoc,
        BASIC,
        np.tile([2.002, 3.6184, 208.11, 0], (10, 1)),
        temperatures[:, None],
    )
    assert converged.all()
    ours = predict(eosgen.load("pcsaft", "propane"), "p_sat", T=temperatures, wrt=BASIC)
    # The two libraries round the universal constants differently.
    np.testing.assert_allclose(ours.value, p, rtol=1e-6)
    np.testing.assert_allclose([ours.gradient[name] for name in BASIC], gradient.T, rtol=1e-6)


def test_the_direct_vapour_pressures_equal_the_general_ones():
    eos, temperatures = eosgen.load("pcsaft", "methanol"), [300, 450, 900]
    function = pickle.loads(pickle.dumps(VaporPressures(eos, temperatures, ["kappa_ab", "m"])))
    p, jacobian = function([0.04, 1.6])
    arguments = {"T": temperatures, "wrt": ["kappa_ab", "m"], "errors": "nan"}
    expected = predict(eos.replace(kappa_ab=0.04, m=1.6), "p_sat", **arguments)
    np.testing.assert_array_equal(p, expected.value)
    np.testing.assert_array_equal(jacobian.T, list(expected.gradient.values()))
    assert list(np.isnan(p)) == [False, False, True]
    with pytest.raises(eosgen.InputError, match="m must be positive"):
        function([0.04, -1])
    with pytest.raises(eosgen.InputError, match="give 2 numbers"):
        function([0.04])


X = np.array([0.0, 0.05, 0.3])
COMPOSITIONS = np.stack([X, 1 - X], axis=-1)
BINARY = {
    "p_bubble": ({"x": X}, lambda eos: eos.bubble_point(COMPOSITIONS, T=310).p),
    "y_bubble": ({"x": X}, lambda eos: eos.bubble_point(COMPOSITIONS, T=310).vapor.x[:, 0]),
    "p_dew": ({"x": X}, lambda eos: eos.dew_point(COMPOSITIONS, T=310).p),
    "h_excess": ({"x": X[1:], "p": 2e7}, lambda eos: eos.excess(310, 2e7, COMPOSITIONS[1:]).h),
    **{
        f"{name}_mixture": (
            {"x": X[1:], "p": 2e7},
            reader(name, lambda eos: eos.state(310, p=2e7, x=COMPOSITIONS[1:])),
        )
        for name in ("rho", "w")
    },
}


def test_gradients_of_two_liquids():
    def split(eos):
        phases = eos.flash([0.5, 0.5], T=295, p=1e5).phases
        return np.sort([phase.x[0] for phase in phases])

    eos = eosgen.load("pcsaft", ["methanol", "cyclohexane"], k_ij=0.051)
    state, labels = {"T": 295, "p": 1e5, "x": [0, 1]}, ["k_ij", "m[1]", "epsilon_k_ab[0]"]
    check(eos, "x_lle", state, split, labels, tolerance=1e-6)
    # Pressure hardly moves a liquid, and at 1 kPa the flash would find a vapour.
    boiling = predict(eos, "x_lle", **{**state, "p": 1e3}).value
    np.testing.assert_allclose(boiling, split(eos), atol=1e-3)


@pytest.mark.parametrize("name", BINARY)
def test_gradients_of_a_binary_with_cross_association(name):
    state, function = BINARY[name]
    labels = ["k_ij", "m[1]", "u0_k[0]", "epsilon_k_ab_ij[0,1]", "kappa_ab_ij[0,1]"]
    eos = load_quietly("hr-saft", ["CO2", "methanol"])
    check(eos, name, {"T": 310, **state}, function, labels)


def test_derivatives_of_alphar_in_a_mixtures_parameters():
    eos, state = load_quietly("hr-saft", ["CO2", "methanol"]), (350, 20000, [0.2, 0.8])
    found = parameter_derivatives(eos, *state, wrt="k_ij[1,0],v00[1]", order=1)
    for label, slopes in found.items():
        for name in ("Ar00", "Ar01", "Ar10"):
            expected = differences(reader(name, lambda eos: eos.derivatives(*state)), eos, label)
            assert getattr(slopes, name) == pytest.approx(expected, rel=1e-8)


def test_a_model_without_generated_gradients_takes_differences():
    eos = eosgen.load("eoscf-rg", "methane")
    function = reader("p", lambda eos: eos.saturation(T=150))
    check(eos, "p_sat", {"T": 150}, function, ["epsilon_k"], tolerance=1e-4)


def test_shapes_and_failures():
    eos = eosgen.load("pcsaft", "propane")
    assert isinstance(predict(eos, "p_sat", T=300, wrt=["m"]).gradient["m"], float)
    assert predict(eos, "p_sat", T=[], wrt=["m"]).gradient["m"].shape == (0,)
    assert predict(eos, "rho", T=[[300], [400]], p=P, wrt=["m"]).gradient["m"].shape == (2, 3)
    found = predict(eos, "rho_liquid", T=[300, 400], wrt=["m"], errors="nan")
    assert list(found.status) == [eosgen.Status.OK, eosgen.Status.SUPERCRITICAL]
    assert list(np.isnan(found.gradient["m"])) == [False, True]
    with pytest.raises(eosgen.NoSolutionError, match=r"T = 400 K \(index 1\)"):
        predict(eos, "p_sat", T=[300, 400], wrt=["m"])


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("psat", {"T": 300}, "Did you mean 'p_sat'"),
        ("rho", {"T": 300}, "rho takes T and p"),
        ("p_bubble", {"T": 300, "x": 0.5}, "property of a binary"),
        ("p_sat", {"T": 300, "wrt": ["sigam"]}, "Did you mean 'sigma'"),
        ("p_sat", {"T": 300, "wrt": ["m", "m"]}, "named twice"),
        ("p_sat", {"T": 300, "wrt": ["m[1]"]}, "names no single value"),
        ("p_sat", {"T": 300, "wrt": ["k_ij"]}, "only one fluid"),
        ("p_sat", {"T": -1}, "T = -1 K"),
    ],
)
def test_a_bad_request_is_explained(name, arguments, message):
    with pytest.raises(eosgen.InputError, match=message):
        predict(eosgen.load("pcsaft", "propane"), name, **arguments)
