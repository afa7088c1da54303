"""The vector path's own exp and log, against mpmath."""

import mpmath
import numpy as np
import pytest
import sympy as sp

import eosgen
from eosgen.spec import Model, Parameter, expm1, log1p, rho

RANDOM = np.random.default_rng(0)
MAGNITUDES = np.concatenate([10 ** RANDOM.uniform(-20, 2.8, 1500), RANDOM.uniform(0, 3, 1500)])
FUNCTIONS = {
    "exp": (sp.exp(rho), mpmath.exp, MAGNITUDES),
    "decay": (sp.exp(-rho), lambda u: mpmath.exp(-u), np.append(MAGNITUDES, [720, 800])),
    "expm1": (expm1(rho), mpmath.expm1, MAGNITUDES),
    "expm1, negative": (expm1(-rho), lambda u: mpmath.expm1(-u), np.append(MAGNITUDES, 800)),
    "log": (sp.log(rho), mpmath.log, np.append(MAGNITUDES, [5e-324, 1e-305, 1 + 1e-15, 1e305])),
    "log1p": (log1p(rho), mpmath.log1p, np.append(MAGNITUDES, [1e-300, 1e17, 1e305])),
    "log1p, negative": (log1p(-rho), lambda u: mpmath.log1p(-u), MAGNITUDES[MAGNITUDES < 1]),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_within_three_units_in_the_last_place(name):
    choice = Parameter("choice")
    arms = [(term, sp.Eq(choice, n)) for n, (term, *_) in enumerate(FUNCTIONS.values())]
    model = Model("functions", {"only": sp.Piecewise(*arms)}, max_density=1e308)
    _, exact, arguments = FUNCTIONS[name]
    eos = eosgen.load(model, choice=list(FUNCTIONS).index(name))
    got = eos.derivatives(1.0, arguments, order=0).Ar00
    with mpmath.workdps(40):
        expected = np.array([float(exact(mpmath.mpf(u))) for u in arguments])
    assert (np.abs(got - expected) <= 3 * np.abs(np.spacing(expected))).all()
