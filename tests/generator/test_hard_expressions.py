"""Kinds of expression that other code generators have got wrong."""

import math

import numpy as np
import pytest
import sympy as sp
from declaring import load_terms, model_of

import eosgen
from eosgen.generator import generate
from eosgen.spec import ComponentSymbol, Model, Parameter, Root, Sum, T, expm1, i, rho, x


def falling(exponent, order):
    """u^order times the derivative of u^exponent, over u^exponent."""
    return math.prod(exponent - n for n in range(order))


def test_constants_read_back_to_the_same_bits():
    eos = load_terms(
        half=rho / 2,
        large=10**25 * rho,
        integers=sp.Piecewise((1, rho < 2), (2, True)) / 3 * T,
        inexact=(0.1 + 0.2) * rho,
        tiny=5e-324 + 0 * rho,
    )
    values = {name: term.Ar00 for name, term in eos.contributions(1.0, 1.0, order=0).items()}
    assert values == {
        "half": 0.5,
        "large": 1e25,
        "integers": 1 / 3,
        "inexact": 0.1 + 0.2,
        "tiny": 5e-324,
    }


def test_a_constant_beyond_a_double_is_refused():
    with pytest.raises(eosgen.SpecError, match="too large for a double"):
        eosgen.load(model_of(10**400 * rho))


def test_signed_and_half_integer_exponents():
    eos = load_terms(
        fifth=rho**-5,
        negative_base=(-rho) ** -5,
        ratio=T / rho**2,
        half=(rho + T) ** sp.Rational(3, 2),
        whole_parameter=(1 - rho) ** Parameter("n", 3),
    )
    terms = eos.contributions(2.0, 7.0, order=4)
    for n in range(5):
        name = f"Ar0{n}"
        expected = {
            "fifth": falling(-5, n) * 7.0**-5,
            "negative_base": -falling(-5, n) * 7.0**-5,
            "ratio": falling(-2, n) * 2 / 49,
            "half": falling(1.5, n) * 9 ** (1.5 - n) * 7**n,
            "whole_parameter": falling(3, n) * (-6.0) ** (3 - n) * (-7) ** n,
        }
        assert {k: getattr(v, name) for k, v in terms.items()} == pytest.approx(expected, rel=1e-14)


def test_users_text_stays_text():
    names = [
        "double",
        "I",
        "y0",
        "gamma",
        "NAN",
        "x_{1}",
        "\u03c1",
        "t1",
        "c1",
        "rho",
        "T",
        "*/",
        '"\\',
    ]
    hostile = 'ends */ here, /* "quoted" ??/\n#error on a new line \\'
    weighted = [
        Parameter(name, n + 1, unit=hostile, description=hostile) for n, name in enumerate(names)
    ]
    u = sp.Dummy(hostile)
    term = eosgen.spec.Named(
        hostile, Root(u, u - sum(p * 2**n for n, p in enumerate(weighted)) * rho)
    )
    model = Model(
        hostile,
        {hostile: term},
        max_density=1e6,
        description=hostile,
        requires=[eosgen.spec.Requirement(T > 1, hostile + "\u03c1")],
    )
    eos = eosgen.load(model, **{"x_{1}": 0.0})
    total = sum((n + 1) * 2**n for n, name in enumerate(names) if name != "x_{1}")
    assert eos.contributions(2.0, 1.0)[hostile].Ar00 == total
    with pytest.raises(eosgen.InputError) as failure:
        eos.derivatives(0.5, 1.0)
    assert str(failure.value).endswith(hostile + "\u03c1")


def test_exp_and_expm1_of_one_argument_in_opposite_arms():
    u = -rho / T
    eos = eosgen.load(model_of(sp.Piecewise((expm1(u), rho < 1), (sp.exp(u), True))))
    densities = np.repeat([1e-12, 0.5, 2.0], [9, 16, 17])
    found = eos.derivatives(0.01, densities)
    exact = -densities / 0.01
    expected = np.where(densities < 1, np.expm1(exact), np.exp(exact))
    np.testing.assert_allclose(found.Ar00, expected, rtol=1e-13)
    np.testing.assert_allclose(found.Ar01, exact * np.exp(exact), rtol=1e-13)


def test_the_arm_not_taken_leaves_no_nan():
    s = rho - T
    eos = eosgen.load(model_of(sp.Piecewise((sp.sqrt(s) * sp.log(s), s > 0), (0, True))))
    for path in (eos, eos.portable()):
        # Neighbouring lanes take different arms.
        result = path.derivatives(2.0, [1.0, 6.0, 1.0], order=4)
        assert all(value[0] == value[2] == 0 for value in result.as_dict().values())
        assert result.Ar00[1] == pytest.approx(2 * math.log(4), rel=1e-15)


@pytest.mark.parametrize(
    "hiding",
    [lambda u: sp.Piecewise((1, u > 0), (2, True)), lambda u: sp.Min(u, 1), lambda u: sp.Max(1, u)],
)
def test_a_comparison_does_not_hide_an_undefined_value(hiding):
    eos = eosgen.load(model_of(hiding(eosgen.spec.Named("u", sp.log(rho - T)))))
    with pytest.raises(eosgen.NoSolutionError, match="takes log of -1"):
        eos.derivatives(2.0, 1.0)


@pytest.mark.parametrize("density", [0.0, 1e-300, 1e-100, 1e-30, 1e-12])
def test_limits_at_zero_density(density):
    eos = load_terms(
        square=rho**2, ratio=sp.log(1 + rho) / rho, entropy=rho * sp.log(rho), root=rho**1.5
    )
    for name, term in eos.contributions(300.0, density, order=4).items():
        values = term.as_dict()
        assert values.pop("Ar00") == pytest.approx(1 if name == "ratio" else 0, abs=1e-10)
        assert list(values.values()) == pytest.approx([0] * 14, abs=1e-10)


@pytest.mark.parametrize("divergent", [sp.log(rho), 1 / rho, sp.sin(1 / rho)])
def test_no_limit_is_reported_where_none_exists(divergent):
    with pytest.raises(eosgen.NoSolutionError, match=r"rho = 0\.0"):
        eosgen.load(model_of(divergent)).derivatives(300.0, 0.0)


def test_an_absent_component_adds_no_entropy():
    eos = eosgen.load(
        model_of(Sum(x[i] * sp.log(x[i]) * eosgen.spec.ComponentParameter("c")[i], i) / T),
        c=[1, 1, 1],
    )
    result = eos.derivatives(2.0, 1.0, [0.5, 0.0, 0.5])
    assert result.Ar00 == result.Ar10 == pytest.approx(math.log(0.5) / 2, rel=1e-15)


u, v, p = sp.Dummy("u"), sp.Dummy("v"), Parameter("p", 0)


@pytest.mark.parametrize(
    "root",
    [
        pytest.param(Root(u, u**2 + 1), id="none"),
        pytest.param(Root(u, u**2 - p), id="double"),
        pytest.param(Root(u, (u - 2) ** 2 - p, bounds=(0, 3)), id="double, away from zero"),
        pytest.param(Root(u, u - rho, guess=sp.nan), id="NaN guess"),
        pytest.param(Root(u, u - 2 * rho, bounds=(0, 1)), id="out of bounds"),
        pytest.param(Root(u, 1 / (u - 0.3), bounds=(0, 1)), id="pole"),
        pytest.param(Root([u, v], [u**2 + v**2 + 1, u - v])[0], id="system, none"),
        pytest.param(Root([u, v], [(u - 2) ** 2 - p, u - v])[0], id="system, double"),
    ],
)
def test_a_root_that_fails_gives_nan_and_a_status(root):
    eos = eosgen.load(model_of(root * rho))
    for path in (eos, eos.portable()):
        result = path.derivatives(300.0, 1.0, errors="nan")
        assert result.status is eosgen.Status.UNDEFINED
        assert np.isnan(list(result.as_dict().values())).all()
    with pytest.raises(eosgen.NoSolutionError, match=r"has no value here.* root "):
        eos.derivatives(300.0, 1.0)


def test_roots_that_plain_newton_steps_miss():
    X = ComponentSymbol("X")
    eos = load_terms(
        overshoots=Root(u, sp.atan(u - rho), guess=40),
        flat_at_the_guess=Root(u, u**3 - rho, guess=0),
        undefined_on_the_way=Root(u, sp.log(u) + rho, guess=50),
        tiny=Root(u, 1e40 * u * (1 + u) - rho, bounds=(0, 1)) * 1e40,
        needs_a_pivot=Root([u, v], [v - 1, u * v - rho])[0],
        indexed=Sum(Root(X[i], X[i] - rho), i),
    )
    values = {name: term.Ar00 for name, term in eos.contributions(300.0, 8.0).items()}
    expected = dict.fromkeys(values, 8) | {
        "flat_at_the_guess": 2,
        "undefined_on_the_way": math.exp(-8),
    }
    assert values == pytest.approx(expected, rel=1e-14)


@pytest.mark.slow
def test_a_long_sum_and_a_deep_chain():
    long_sum = sp.Add(*(1 / (rho + n) for n in range(1, 5001)))
    chain = sp.S.One
    for _ in range(600):
        chain = 1 + rho * chain
    total = eosgen.load(model_of(long_sum)).derivatives(300.0, 0.5).Ar01
    assert total == pytest.approx(
        -0.5 * math.fsum((0.5 + n) ** -2 for n in range(1, 5001)), rel=1e-13
    )
    # The chain is the geometric series.
    assert eosgen.load(model_of(chain)).derivatives(300.0, 0.5).Ar02 == pytest.approx(4, rel=1e-14)


def test_the_work_grows_in_proportion_to_the_declaration():
    def size(depth):
        shared = rho / T
        for _ in range(depth):
            shared = eosgen.spec.Named("s", sp.sin(shared) + shared)
        return generate(model_of(shared)).manifest.kernels["derivatives"].operations

    assert size(200) < 2.2 * size(100)
