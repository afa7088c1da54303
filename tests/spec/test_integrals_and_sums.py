"""Integrals, finite sums and products, and steps, against closed forms."""

import math

import numpy as np
import pytest
import sympy as sp
from declaring import load_terms, model_of

import eosgen
from eosgen.generator import generate
from eosgen.generator.quadrature import gauss_legendre
from eosgen.spec import ComponentParameter, Named, Quadrature, Root, Sum, T, i, rho, x
from eosgen.spec.precise import Evaluator, Undefined
from eosgen.verify import verify

u, v, n, p = sp.symbols("u v n p", cls=sp.Dummy)

WITH_CLOSED_FORMS = {
    "moving limits": (
        sp.Integral(sp.exp(-u / T), (u, 1 / T, rho)),
        T * (sp.exp(-1 / T**2) - sp.exp(-rho / T)),
    ),
    "descending": (sp.Integral(1 / u, (u, rho, 1)), -sp.log(rho)),
    "triangle": (sp.Integral(T * u * v, (u, 0, v), (v, 0, rho)), T * rho**4 / 8),
    "of a root": (
        sp.Integral(Root(v, v**3 - u * T, bounds=(0, 9)), (u, 1, rho)),
        3 * T ** sp.Rational(1, 3) * (rho ** sp.Rational(4, 3) - 1) / 4,
    ),
    "in a root": (
        Root(v, sp.Integral(T * u, (u, 0, v)) - rho, bounds=(0, 9)),
        sp.sqrt(2 * rho / T),
    ),
    "geometric": (sp.Sum((rho / T) ** n, (n, -2, 9)), sum((rho / T) ** k for k in range(-2, 10))),
    "dependent limits": (sp.Sum(rho**n * T**p, (p, 0, 1 - n), (n, 0, 1)), 1 + T + rho),
    "product": (sp.Product(rho - n * T, (n, 0, 2)), rho * (rho - T) * (rho - 2 * T)),
    "empty": (sp.Sum(rho**n, (n, 1, 0)) + T * sp.Product(rho**n, (n, 1, 0)), T),
    "steps": (sp.Heaviside(rho - T) * rho**2 + sp.Heaviside(T - rho) * T, rho**2),
}


def test_each_agrees_with_its_closed_form_in_both_evaluators():
    eos = load_terms(**{name: term for name, (term, _) in WITH_CLOSED_FORMS.items()})
    terms, precise = eos.contributions(1.25, 2.0, order=2), Evaluator({})
    beta = sp.Dummy("beta", positive=True)
    for name, (term, closed) in WITH_CLOSED_FORMS.items():
        for a, b in ((0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (0, 2)):
            slope = beta**a * rho**b * closed.subs(T, 1 / beta).diff(beta, a).diff(rho, b)
            expected = float(slope.subs({beta: sp.Rational(4, 5), rho: 2}))
            assert getattr(terms[name], f"Ar{a}{b}") == pytest.approx(expected, 1e-13, 1e-14), name
        assert abs(precise(term - closed, {T: 1.25, rho: 2})) < 1e-22, name


def test_a_step_has_sympy_s_value_at_its_edge():
    eos = load_terms(half=sp.Heaviside(rho - T), given=sp.Heaviside(rho - T, 1))
    terms = eos.contributions(2.0, [1.0, 2.0, 3.0], order=0)
    assert (terms["half"].Ar00.tolist(), terms["given"].Ar00.tolist()) == ([0, 0.5, 1], [0, 1, 1])


@pytest.mark.parametrize("count", [1, 2, 7, 30])
def test_the_nodes_are_those_of_numpy(count):
    nodes, weights = np.polynomial.legendre.leggauss(count)
    np.testing.assert_allclose(gauss_legendre(count), [(1 + nodes) / 2, weights / 2], rtol=1e-12)


def test_a_limit_for_each_component_costs_no_loop_over_pairs():
    c = ComponentParameter("c")
    model = model_of(
        Sum(x[i] * Named("I", sp.Integral(sp.exp(c[i] * u), (u, 0, c[i] / T))), i) * rho
    )
    found = eosgen.load(model, c=[1.0, 2.0]).derivatives(4.0, 1.0, [0.25, 0.75]).Ar00
    assert found == pytest.approx(0.25 * math.expm1(0.25) + 0.75 * math.expm1(1) / 2, rel=1e-14)
    source = generate(model, mixture=True).source
    assert "j < 30" in source
    assert "int k = 0" not in source


def test_the_verifier_tells_whether_the_nodes_are_enough():
    eta = Named("eta", rho / 1e6)
    attraction = sp.Integral(1 / (1 + 20 * u), (u, 0, eta))
    alternating = sp.Sum((-1) ** (n + p) * eta**n, (p, 0, 2 - n), (n, 1, 2))
    for nodes, enough in ((8, False), (45, True)):
        term = -sp.log(1 - eta) - Quadrature(attraction, nodes) + alternating
        report = verify(eosgen.load(model_of(term)), order=2)
        assert (report.ok, bool(report.faults), report.unchecked) == (enough, not enough, {})


def test_the_reference_refuses_an_integrand_with_a_jump():
    with pytest.raises(Undefined, match="does not converge"):
        Evaluator({})(sp.Integral(sp.Heaviside(u - rho), (u, 0, 1)), {rho: 0.3})
