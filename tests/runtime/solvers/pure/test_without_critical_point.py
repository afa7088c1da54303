"""Span and Wagner's CO2, declared with no thought for the false loops inside its dome."""

import json

import numpy as np
import pytest
import sympy as sp
from CoolProp import CoolProp
from numpy.testing import assert_allclose

import eosgen
from eosgen.spec import Model, T, rho


def span_wagner():
    (fluid,) = json.loads(CoolProp.get_fluid_param_string("CO2", "JSON"))
    equation = fluid["EOS"][0]
    Tc, rhoc = (equation["STATES"]["reducing"][name] for name in ("T", "rhomolar"))
    tau, delta = Tc / T, rho / rhoc
    power, gaussian, _ = equation["alphar"]

    def rows(terms, names):
        return zip(*(terms[name] for name in names.split()), strict=True)

    alphar = sum(
        n * delta ** int(d) * tau**t * (sp.exp(-(delta ** int(c))) if c else 1)
        for n, d, t, c in rows(power, "n d t l")
    )
    alphar += sum(
        n * delta ** int(d) * tau**t * sp.exp(-eta * (delta - eps) ** 2 - beta * (tau - gamma) ** 2)
        for n, d, t, eta, eps, beta, gamma in rows(gaussian, "n d t eta epsilon beta gamma")
    )
    for n, a, b, beta, A, B, C, D in rows(equation["alphar"][2], "n a b beta A B C D"):
        square = (delta - 1) ** 2
        distance = (1 - tau + A * square ** (0.5 / beta)) ** 2 + B * square**a
        alphar += n * distance**b * delta * sp.exp(-C * square - D * (tau - 1) ** 2)
    return Model("span-wagner", {"all": alphar}, max_density=3.6 * rhoc), equation["gas_constant"]


def without_critical_point(model):
    """It lacks values just there."""
    hole = sp.Piecewise((sp.nan, sp.Abs(T - 304.1282) < 1e-3), (0, True))
    return model.replace(terms={**model.terms, "hole": hole})


@pytest.mark.parametrize("has_critical_point", [True, False])
def test_states_at_a_pressure_need_no_critical_point(has_critical_point):
    model, R = span_wagner()
    eos = eosgen.load(model if has_critical_point else without_critical_point(model))
    assert np.isfinite(eos.critical_point(errors="nan").T) == has_critical_point
    temperatures, p = np.meshgrid(np.linspace(230, 800, 40), np.geomspace(1e3, 5e7, 41))
    expected = CoolProp.PropsSI("Dmolar", "T", temperatures.ravel(), "P", p.ravel(), "CO2")
    # The equation has its own gas constant.
    found = eos.state(temperatures, p=p * eosgen.common.quantities.R / R)
    assert_allclose(found.rho.ravel(), expected, rtol=1e-8)
    assert eos.flash(T=250, p=5e6).rho == pytest.approx(eos.state(250, p=5e6).rho)
