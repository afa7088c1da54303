"""The generator against finite differences, on expressions that nobody wrote."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import eosgen
from eosgen.spec import (
    At,
    ComponentParameter,
    Model,
    Named,
    PairParameter,
    Parameter,
    Root,
    Sum,
    T,
    expm1,
    i,
    j,
    log1p,
    rho,
    x,
)
from eosgen.verify.reference import Reference

a = Parameter("a", 0.7)
c, k = ComponentParameter("c", 0.4), PairParameter("k", symmetric=False)


def squashed(u):
    """In (-1, 1), so that every function below is defined and none grows out of hand."""
    u = Named("u", u)
    return Named("squashed", u / (1 + u**2))


def root_of(u):
    v = sp.Dummy("v")
    return Root(v, v**3 + v - u)


def system_of(u, w):
    p, q = sp.Dummy("p"), sp.Dummy("q")
    first, second = Root([p, q], [sp.sin(q) / 2 + p - u, 2 * q + q**3 + p / 3 - w], guess=0)
    return first - second**2


UNARY = [
    *(sp.exp, expm1, log1p, sp.sin, sp.cos, sp.tan, sp.sec, sp.asin, sp.acos, sp.atan),
    *(sp.sinh, sp.cosh, sp.tanh, sp.sech, sp.asinh, sp.atanh, root_of),
    lambda u: sp.acosh(2 + u),
    lambda u: sp.log(2 + u),
    lambda u: sp.sqrt(1 + u),
    lambda u: (1 + u) ** sp.Rational(-3, 2),
    lambda u: (1 + u) ** a,
    lambda u: (2 - u) ** -5,
    lambda u: sp.Abs(u - 0.123),
    lambda u: rho * sp.Derivative(u, rho),
    lambda u: sp.Derivative(u, T, a),
    lambda u: At(u, {T: rho + 0.3, rho: T * rho}),
]
BINARY = [
    lambda u, w: u + w,
    lambda u, w: 3 * u - w / 7,
    lambda u, w: u * w,
    lambda u, w: u / (1 + w),
    lambda u, w: (1 + u) ** w,
    lambda u, w: sp.Min(u, w + 0.0123),
    lambda u, w: sp.Max(u, w - 0.0123),
    lambda u, w: sp.Piecewise((u * sp.sqrt(w - 0.0123), w > 0.0123), (u**2, True)),
    system_of,
]


def expressions(leaves):
    def grown(smaller):
        inner = smaller.map(squashed)
        return st.one_of(
            st.builds(lambda f, u: f(u), st.sampled_from(UNARY), inner),
            st.builds(lambda f, u, w: f(u, w), st.sampled_from(BINARY), inner, inner),
        )

    return grown(st.recursive(st.sampled_from(leaves), grown, max_leaves=3))


def assert_matches_reference(eos, temperature, density, fractions, order):
    reference = Reference(eos.model, eos.parameters, eos.n_components)
    for name, got in eos.contributions(temperature, density, fractions, order).items():
        term = eos.model.terms[name]
        expected = reference.derivatives(temperature, density, fractions, order, of=term)
        scale = max(1, *map(abs, expected.values()))
        assert got.as_dict() == pytest.approx(expected, abs=1e-10 * scale), name


slow = settings(max_examples=4, suppress_health_check=list(HealthCheck))
states = st.floats(0.6, 1.7)


@slow
@given(
    st.lists(expressions([T * rho, rho, a / T, T + a * rho]), min_size=8, max_size=8),
    states,
    states,
)
def test_pure_expressions(terms, temperature, density):
    model = Model("random", {f"term {n}": term for n, term in enumerate(terms)}, max_density=10)
    assert_matches_reference(eosgen.load(model), temperature, density, None, order=3)


@slow
@given(
    st.lists(
        expressions([c[i] * rho, k[i, j] / T, x[j] * T, k[j, i] * c[j], Sum(x[i] * c[i], i) * rho]),
        min_size=3,
        max_size=3,
    ),
    states,
)
def test_sums_over_components(summands, temperature):
    terms = {f"term {n}": Sum(x[i] * x[j] * s, i, j) for n, s in enumerate(summands)}
    model = Model("random", {**terms, "all": Sum(c[i] * k[i, j], i, j) * rho}, max_density=10)
    matrix = np.array([[0, 0.2, -0.3], [0.5, 0, 0.1], [0.4, -0.6, 0]])
    eos = eosgen.load(model, c=[0.3, 0.8, 1.4], k=matrix)
    assert_matches_reference(eos, temperature, 0.9, [0.2, 0.5, 0.3], order=2)


def test_every_operation_to_fourth_order():
    u, w = squashed(T * rho), squashed(a / T - rho)
    terms = [*(f(u) for f in UNARY), *(f(u, w) for f in BINARY)]
    terms += [f(3 + u) for f in (sp.cot, sp.csc, sp.coth, sp.csch, sp.acot, sp.asec, sp.acsc)]
    terms += [sp.acoth(3 + u), sp.asech(u), sp.acsch(u), sp.sign(w) * u, sp.Subs(u, T, w + 2)]
    eos = eosgen.load(Model("all", {str(n): term for n, term in enumerate(terms)}, max_density=10))
    for path in (eos, eos.portable()):
        assert_matches_reference(path, 1.3, 0.9, None, order=4)
