"""Pure PC-SAFT and Peng-Robinson against teqp and FeOs, each given its own constants."""

import itertools

import feos
import numpy as np
import pytest
import si_units as si
import teqp

import eosgen

ONE = np.array([1.0])
ORDERS = [(0, 0), (0, 1), (1, 0), (0, 2), (1, 1), (2, 0)]


def from_teqp(model, T, rho):
    return {f"Ar{a}{b}": model.get_Arxy(a, b, T, rho, ONE) for a, b in ORDERS}


def from_feos(model, T, rho):
    state = feos.State(model, temperature=T * si.KELVIN, density=rho * si.MOL / si.METER**3)
    residual, RT = feos.Contributions.Residual, si.RGAS * T * si.KELVIN
    Ar01 = state.pressure(residual) / (state.density * RT)
    return {
        "Ar00": state.molar_helmholtz_energy(residual) / RT,
        "Ar01": Ar01,
        "Ar10": state.molar_internal_energy(residual) / RT,
        "Ar02": state.dp_drho(residual) / RT - 2 * Ar01,
        "Ar11": Ar01 - state.dp_dt(residual) / (state.density * si.RGAS),
        "Ar20": -state.molar_isochoric_heat_capacity(residual) / si.RGAS,
    }


def feos_parameters(**values):
    return feos.Parameters.new_pure(feos.PureRecord(feos.Identifier(name="fluid"), 50.0, **values))


def assert_agrees(eos, evaluate, peer, tolerance):
    for T, packing in itertools.product((180.0, 310.0, 700.0), (1e-4, 0.01, 0.15, 0.45)):
        rho = packing * eos.max_density(T)
        expected = evaluate(peer, T, rho)
        slack = tolerance * abs(expected["Ar00"])
        got = eos.derivatives(T, rho).as_dict()
        assert got == pytest.approx(expected, rel=tolerance, abs=slack), (T, rho)


@pytest.mark.parametrize("fluid", ["methane", "butane", "eicosane"])
def test_pcsaft_against_teqp(fluid):
    eos = eosgen.load("pcsaft", fluid)
    m, sigma, epsilon = (eos.parameters[name] for name in ("m", "sigma", "epsilon_k"))
    record = {
        "name": "",
        "m": m,
        "sigma_Angstrom": sigma,
        "epsilon_over_k": epsilon,
        "BibTeXKey": "",
    }
    peer = teqp.make_model({"kind": "PCSAFT", "model": {"coeffs": [record]}})
    assert_agrees(eos, from_teqp, peer, 5e-12)


@pytest.mark.parametrize(
    ("fluid", "sites"),
    [
        ("butane", {}),
        ("water", {}),
        ("ethanol", {"na": 2}),
        ("ethanol", {"nb": 3}),
        ("water", {"na": 2, "nb": 2}),
    ],
)
def test_pcsaft_against_feos(fluid, sites):
    eos = eosgen.load("pcsaft", fluid, constants="long", **sites)
    values = dict(eos.parameters)
    site = {name: values.pop(name) for name in ("na", "nb", "kappa_ab", "epsilon_k_ab")}
    values = {name: values[name] for name in ("m", "sigma", "epsilon_k")}
    parameters = feos_parameters(**values, association_sites=[site] if site["na"] else [])
    assert_agrees(eos, from_feos, feos.EquationOfState.pcsaft(parameters), 5e-12)


@pytest.mark.parametrize("fluid", ["methane", "water", "dodecane"])
def test_peng_robinson_against_both(fluid):
    eos = eosgen.load("peng-robinson", fluid)
    Tc, pc, omega = (eos.parameters[name] for name in ("Tc", "pc", "omega"))
    assert_agrees(eos, from_teqp, teqp.canonical_PR([Tc], [pc], [omega]), 5e-12)
    rounded = eosgen.load("peng-robinson", fluid, constants="rounded", kappa="1976")
    peer = feos.EquationOfState.peng_robinson(feos_parameters(tc=Tc, pc=pc, acentric_factor=omega))
    assert_agrees(rounded, from_feos, peer, 5e-12)
