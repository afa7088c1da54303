import pickle

import numpy as np
import pytest
import sympy as sp
from declaring import model_of

import eosgen
from eosgen.spec import (
    At,
    ComponentParameter,
    Model,
    Named,
    Parameter,
    Pure,
    Quadrature,
    Requirement,
    Root,
    Row,
    Stationary,
    Sum,
    T,
    crossover,
    i,
    rho,
    x,
)

m, u = ComponentParameter("m"), sp.Dummy("u")
row = Row("row")
column = Parameter("column", table=row)


@pytest.mark.parametrize(
    ("term", "message"),
    [
        (sp.Symbol("b") * rho, "undeclared symbol 'b' in term 'faulty': declare it"),
        (Named("inner", sp.Symbol("T")), "'T' in term 'faulty': import it from eosgen.spec"),
        (Named("inner", sp.besselj(0, rho)), "unsupported function besselj in term 'faulty'"),
        (sp.Function("f")(rho), "unsupported function f in term 'faulty'"),
        (Parameter("a", 2) * rho, "named 'a', in term 'sound' and in term 'faulty'"),
        (m * rho, r"m in term 'faulty' needs an index"),
        (m[i] * rho, "the index i in term 'faulty' is outside any Sum"),
        (sp.sqrt(-2) * rho, "not a real number"),
        ("rho", "term 'faulty' must be a SymPy expression"),
        (u + Root(u, u - rho), "undeclared symbol 'u'"),
        (Sum(i * m[i], i), "uses an index as a number"),
        (column * rho, r"needs an index, as in column\[row\]"),
        (sp.Sum(m[i], (i, 0, 1)), "use the Sum of eosgen.spec"),
        (sp.Sum(rho**u, (u, 1, Parameter("n"))), "runs from 1 to n. Its limits must be whole"),
        (sp.Product(rho + u, (u, 5, 1)), "runs from 5 to 1"),
        (sp.Sum(rho**u, (u, 1, 10**9)), "more than 10000 terms"),
        (sp.Integral(rho * u, (u, 0, sp.oo)), "Integral in term 'faulty' needs two finite limits"),
        (sp.Integral(rho * u, u), "needs two finite limits"),
        (sp.Integral(rho, (rho, 0, 1)), "a symbol of its own"),
    ],
)
def test_a_faulty_term_is_named(term, message):
    with pytest.raises(eosgen.SpecError, match=message):
        Model("test", {"sound": Parameter("a", 1) * rho, "faulty": term}, max_density=1)


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: Model("test", {}, 1), "at least one"),
        (lambda: Model("test", {"a": rho}, 1 / rho), "max_density must not depend on rho"),
        (lambda: model_of(rho, requires=[Requirement(rho > 0, "")]), "must not depend on rho"),
        (lambda: Root(rho, rho - 1), "a symbol of its own"),
        (lambda: Root(u, rho - 1), "in no residual"),
        (lambda: Root(u, u - 1, bounds=(1, 0)), "must ascend"),
        (lambda: Root(u, u - 1, guess=u), "use an unknown"),
        (lambda: Root([u, sp.Dummy("v")], [u]), "as many residuals"),
        (lambda: Parameter("a", "one"), "needs a number"),
        (lambda: m[0], "takes component indices"),
        (lambda: column[i], "takes a Row of the table 'row'"),
        (lambda: m[row], "takes component indices"),
        (lambda: Parameter("a")[i], "takes no index"),
        (lambda: Row("two words"), "short plain word"),
        (lambda: Sum(rho, row), "uses no column"),
        (lambda: At(column[row], {row: i}), "run over other things"),
        (lambda: Quadrature(sp.Integral(u, (u, 0, T)), 0), "1 to 200 nodes"),
        (lambda: model_of(rho, ideal=sp.log(T)), "lacks rho"),
        (lambda: model_of(rho, ideal=sp.log(rho * x[i])), "ideal must not depend on x"),
        (lambda: model_of(rho, gas_constant=T), "gas_constant must not depend on T"),
        (lambda: model_of(rho, validity=(0, 1)), "must be a Validity"),
        (lambda: Stationary(rho, rho), "values of a Root"),
        (lambda: crossover(model_of(rho), "sin"), "Did you mean 'sine'"),
    ],
)
def test_a_faulty_construct_is_refused(declare, message):
    with pytest.raises(eosgen.SpecError, match=message):
        declare()


def test_sympy_s_own_diff_and_subs_see_through_a_name():
    square = Named("square", rho**2)
    terms = {
        "diff": sp.diff(square * T, rho),
        "subs": square.subs(rho, T),
        "call": model_of(square / T)(2, T),
    }
    values = eosgen.load(Model("test", terms, 10)).contributions(3.0, 5.0, order=0)
    assert {name: term.Ar00 for name, term in values.items()} == {
        "diff": 30,
        "subs": 9,
        "call": 4.5,
    }


def test_at_replaces_all_at_once_and_after_differentiating():
    term = At(sp.Derivative(T * rho**2, rho), {T: rho, rho: T + 1})
    assert eosgen.load(model_of(term)).derivatives(3.0, 5.0).Ar00 == 5 * 2 * 4


def test_pure_gives_each_component_its_own_root():
    cube_root = Root(u, u**3 - Sum(x[i] * m[i], i) * rho)
    eos = eosgen.load(model_of(Sum(x[i] * Pure(cube_root, i), i)), m=[1, 8, 27])
    result = eos.derivatives(300.0, 8.0, [0.5, 0.25, 0.25])
    assert (result.Ar00, result.Ar01) == pytest.approx((3.5, 3.5 / 3), rel=1e-14)


def test_a_declaration_survives_pickling():
    model = eosgen.load("saft-vrx", "water").model
    assert pickle.loads(pickle.dumps(model)).digest == model.digest


UNKNOWN = sp.Dummy("u", real=True)


@pytest.mark.parametrize(
    "residual",
    [
        UNKNOWN**3 - rho**3,
        # It bends within a thousandth of the unknown's size, with an inflection at the root.
        sp.sinh(1000 * (UNKNOWN - rho)),
        # The last step may cross a slight kink.
        sp.log(UNKNOWN / rho) + (sp.Abs(UNKNOWN - rho + 1e-7) - 1e-7) / 1e5,
    ],
)
def test_a_root_has_all_its_digits_however_near_the_guess(residual):
    root = Root(UNKNOWN, residual, guess=rho * (1 - 1 / T))
    densities = np.linspace(1, 2, 2000)
    found = eosgen.load(model_of(root)).derivatives(np.geomspace(30, 1e9, 2000), densities, order=0)
    np.testing.assert_allclose(found.Ar00, densities, rtol=1e-15)


def test_a_root_just_beyond_its_bound_is_not_found():
    eos = eosgen.load(model_of(Root(UNKNOWN, UNKNOWN**3 - rho**3, bounds=(0, 1))))
    found = eos.derivatives(300, [1 - 1e-7, 1 + 1e-7], errors="nan").Ar00
    np.testing.assert_allclose(found, [1 - 1e-7, np.nan], rtol=1e-15)
