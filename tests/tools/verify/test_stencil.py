"""The reference itself, against SymPy's symbolic derivatives."""

import math

import pytest
import sympy as sp

from eosgen.spec import ComponentParameter, Model, Root, Sum, T, i, rho, x
from eosgen.spec.precise import Undefined
from eosgen.verify.cases import Point, Quantity
from eosgen.verify.reference import SECOND_OPINION, USUAL, Reference, Stencil


@pytest.mark.parametrize("steps", [USUAL, SECOND_OPINION])
@pytest.mark.parametrize(
    "quantity",
    [
        Quantity(0, 0),
        Quantity(3, 1),
        Quantity(0, 1, (1,)),
        Quantity(0, 0, (0, 1)),
        Quantity(0, 0, (1, 1)),
        Quantity(1, 0, (0,), by_parameters=True),
    ],
)
def test_differences_match_symbolic_derivatives(quantity, steps):
    def alphar(mean):
        return sp.exp(mean * rho / T) * sp.sqrt(mean)

    c = ComponentParameter("c")
    model = Model("toy", {"all": alphar(Sum(x[i] * c[i], i))}, 100)
    stencil = Stencil(
        Reference(model, {"c": (2, 3)}, 2), Point(5.0, 7.0, (0.25, 0.75)), 4, None, steps
    )

    inverse_T, along, *fractions = sp.symbols("inverse_T along x0 x1")
    exact = alphar(fractions[0] * (2 + along) + fractions[1] * (3 - 4 * along)).subs(
        T, 1 / inverse_T
    )
    exact = exact.diff(inverse_T, quantity.a, rho, quantity.b, along, int(quantity.by_parameters))
    for component in quantity.components:
        exact = exact.diff(fractions[component])
    point = {inverse_T: sp.Rational(1, 5), rho: 7, along: 0, fractions[0]: 0.25, fractions[1]: 0.75}
    expected = float((inverse_T**quantity.a * rho**quantity.b * exact).subs(point).evalf(30))
    got = stencil.derivative(quantity, (("c", (1.0, -4.0)),))
    assert got == pytest.approx(expected, rel=1e-14)


def test_precision_follows_a_declaration_that_cancels_in_the_dilute_gas():
    reference = Reference(Model("toy", {"all": 1 + (1 - rho) * sp.log(1 - rho) / rho}, 1), {})
    values = reference.derivatives(1.0, 1e-80, order=2)
    assert (values["Ar01"], values["Ar02"]) == pytest.approx((1e-80 / 2, 1e-160 / 3), 1e-14, 0)
    assert reference.derivatives(1.0, 0.0)["Ar00"] == pytest.approx(0, abs=1e-50)


def test_a_root_is_differentiated_and_a_missing_one_is_undefined():
    u = sp.Dummy("u")
    reference = Reference(Model("toy", {"all": Root(u, u**2 + rho - 3, bounds=(0, 5))}, 10), {})
    assert reference.derivatives(1.0, 1.0)["Ar01"] == pytest.approx(-1 / math.sqrt(8), rel=1e-15)
    with pytest.raises(Undefined, match="root u"):
        reference.derivatives(1.0, 4.0)
