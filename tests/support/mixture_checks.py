"""Mixtures that several tests share, and what must hold between phases in equilibrium."""

import functools

import numpy as np

import eosgen

R = 8.31446261815324
ALKANES = ("methane", "ethane", "propane", "butane", "pentane")
GAS = (0.6, 0.15, 0.1, 0.1, 0.05)


@functools.cache
def mixture(model, *fluids, k_ij=0.0):
    """With `k_ij` for every pair, whatever is bundled."""
    return eosgen.load(model, fluids, k_ij=(k_ij * (1 - np.eye(len(fluids)))).tolist())


def methane_butane():
    return mixture("pcsaft", "methane", "butane", k_ij=0.022)


def binary(x):
    return np.stack([x, 1 - np.asarray(x)], axis=-1)


def assert_coexist(eos, T, p, first, second, tolerance=1e-9):
    """Evaluates two phases (rho, x) afresh: equal fugacities and pressure, yet distinct."""
    potentials = []
    for rho, x in (first, second):
        Ar = eos.derivatives(T, rho, x)
        stiffness = np.abs(1 + 2 * Ar.Ar01 + Ar.Ar02)
        assert np.all(np.abs(1 + Ar.Ar01 - p / (rho * R * T)) < tolerance * (1 + stiffness))
        # A liquid's own pressure has few digits. It cancels from phi p, but must be positive.
        state = eos.state(T=T, rho=rho * (1 + 1e-13), x=x)
        potentials.append(x * np.exp(state.ln_phi) * np.expand_dims(state.p, -1))
    np.testing.assert_allclose(*potentials, rtol=tolerance, equal_nan=False)
    assert np.all(np.abs(first[0] / second[0] - 1) + np.abs(first[1] - second[1]).sum(-1) > 1e-7)


def assert_saturated(eos, point):
    phases = [(state.rho, state.x) for state in (point.liquid, point.vapor)]
    assert_coexist(eos, point.T, point.p, *phases)


def gibbs(state):
    """Over RT, less the pure ideal gases' at the same T and p."""
    return np.sum(state.x * (np.log(state.x) + state.ln_phi), axis=-1)
