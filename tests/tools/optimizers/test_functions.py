"""The functions for CasADi and JAX, against the loaded model and differences of its states."""

import subprocess
import sys

import casadi as ca
import numpy as np
import pytest
from marks import some_slow
from paths import EXAMPLES

import eosgen
from eosgen.fitting.varied import moved, resolve
from eosgen.optimizers import to_casadi, to_jax

NAMES = ("alphar", "p", "u", "h", "s")
BLEND = {"model": "peng-robinson", "fluids": ["CO2", "nitrogen"], "k_ij": -0.02}
CASES = {
    "cubic": (BLEND, ["k_ij", "Tc[1]"], [320, 6000, 0.7, 0.3]),
    "pure": (
        {"model": "peng-robinson", "fluids": "CO2", "reference_state": "IIR"},
        [],
        [320, 6000],
    ),
    "crossover": ({"model": "saft-vrx", "fluids": "CO2"}, ["g", "sigma"], [320, 9000]),
    "associating": (
        {"model": "pcsaft", "fluids": ["water", "ethanol"]},
        ["sigma[0]"],
        [350, 25000, 0.4, 0.6],
    ),
    "reference": ({"model": "gerg-2008", "fluids": ["methane", "CO2"]}, [], [300, 5000, 0.6, 0.4]),
}


@pytest.fixture(autouse=True)
def jax():
    import jax

    jax.config.update("jax_enable_x64", True)
    return jax


def load(model, fluids, **values):
    return eosgen.load(model, fluids, **values)


def split(point):
    return [point[0], point[1], *[point[2:]] * (point.shape[0] > 2)]


def properties(eos, point):
    T, rho, *x = point
    x = np.divide(x, sum(x)) if x else None
    state = eos.state(T=T, rho=rho, x=x)
    return np.array([eos.derivatives(T, rho, x).Ar00, state.p, state.u, state.h, state.s])


def differences(function, point):
    """Of fourth order, in relative changes. The new axis is the last."""
    columns = []
    for step in 2e-3 * np.diag(point):
        near, far = (function(point + k * step) - function(point - k * step) for k in (1, 2))
        columns.append((8 * near - far) / 24e-3)
    return np.stack(columns, axis=-1)


def with_casadi(eos, wrt, point, values):
    v, theta = ca.MX.sym("v", len(point)), ca.MX.sym("theta", len(wrt))
    found = to_casadi(eos, wrt)(*split(v), *[theta] * bool(wrt))
    stacked = ca.vertcat(*found)
    wanted = [stacked, ca.jacobian(stacked, v), ca.jacobian(stacked, theta)]
    wanted += [ca.hessian(each, v)[0] for each in found]
    value, first, slopes, *second = map(
        np.array, ca.Function("f", [v, theta], wanted)(point, values)
    )
    return value[:, 0], first, np.array(second), slopes


def with_jax(eos, wrt, point, values):
    import jax

    function = to_jax(eos, wrt)

    def stacked(v, theta):
        found = function(*split(v), *[theta] * bool(wrt))
        return jax.numpy.stack([found[name] for name in NAMES])

    wanted = (stacked, jax.jacrev(stacked), jax.hessian(stacked), jax.jacrev(stacked, 1))
    return map(np.array, jax.jit(lambda *given: [each(*given) for each in wanted])(point, values))


@pytest.mark.parametrize("library", [with_casadi, with_jax])
@pytest.mark.parametrize("case", some_slow(CASES, CASES.keys() - {"cubic"}))
def test_values_and_derivatives(library, case):
    arguments, wrt, point = CASES[case]
    eos, point = load(**arguments), np.array(point, float)
    varied = resolve(eos, wrt)
    values = np.array([1.01 * each.value(eos) for each in varied])
    value, first, second, slopes = library(eos, wrt, point, values)
    eos = moved(eos, varied, values)

    def gradient(at):
        return differences(lambda each: properties(eos, each), at) / at

    def assert_close(got, expected, tolerance):
        for row, right in zip(got, expected, strict=True):
            assert row == pytest.approx(right, abs=tolerance * np.abs(right).max())

    assert value == pytest.approx(properties(eos, point), rel=1e-11)
    assert_close(first * point, gradient(point) * point, 1e-7)
    assert_close(
        second * np.outer(point, point), differences(gradient, point) * point[:, None], 1e-5
    )
    if wrt:
        expected = differences(lambda each: properties(moved(eos, varied, each), point), values)
        assert_close(slopes * values, expected, 1e-7)


def test_jax_maps_over_states_and_parameters_and_fails_with_nan(jax):
    eos = load(**BLEND)
    function = to_jax(eos, ["k_ij", "Tc[1]"])
    T, x = np.array([300.0, 350.0, -1.0, 300.0]), np.array([1.0, 0.0])
    values = np.array([[0.0, 120.0], [0.1, 130.0], [0.0, 120.0], [0.0, -5.0]])
    s = jax.jit(jax.vmap(lambda T, values: function(T, 500.0, x, values)["s"]))(T, values)
    expected = [*eosgen.load("peng-robinson", "CO2").state(T=T[:2], rho=500).s, np.nan, np.nan]
    assert np.array(s) == pytest.approx(expected, rel=1e-12, nan_ok=True)


def test_a_second_derivative_in_a_parameter_is_never_given_as_zero(jax):
    eos, x = load(**BLEND), [0.5, 0.5]
    with pytest.raises(eosgen.InputError, match="or one in the parameters"):
        jax.hessian(lambda k: to_jax(eos, ["k_ij"])(300, 500, x, k)["p"])(np.zeros(1))
    k = ca.MX.sym("k")
    p = to_casadi(eos, ["k_ij", "Tc[1]"])(T=300, rho=500, x=x, parameters=ca.vertcat(k, 126))["p"]
    assert np.isnan(float(ca.Function("f", [k], [ca.hessian(p, k)[0]])(0.0)))


def test_mistakes_are_named(jax):
    function = to_jax(load(**BLEND))
    with pytest.raises(eosgen.InputError, match="takes T, rho, x"):
        function(300, 500)
    with pytest.raises(eosgen.InputError, match=r"T must have the shape \(\)"):
        function([300, 310], 500, [0.5, 0.5])
    with pytest.raises(eosgen.InputError, match="no parameter 'sigma'"):
        to_casadi(load(**BLEND), ["sigma"])
    with pytest.raises(eosgen.InputError, match="without reference_state"):
        to_jax(load(**CASES["pure"][0]), ["omega"])
    jax.config.update("jax_enable_x64", False)
    with pytest.raises(eosgen.InputError, match="jax_enable_x64"):
        function(300, 500, [0.5, 0.5])


@pytest.mark.slow
def test_the_cycle_has_the_optimum_of_a_plain_search():
    said = subprocess.check_output([sys.executable, EXAMPLES / "embedding/cycle.py"], text=True)
    ipopt, search = ([float(line.split()[k]) for k in (3, 7)] for line in said.splitlines())
    assert ipopt == pytest.approx(search, rel=1e-5)
    assert ipopt[0] > 7.3773  # the critical pressure, in MPa
