"""The vector path's own exp and log, against mpmath."""

import ctypes
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp

import eosgen
from eosgen.native import cache, sources
from eosgen.spec import Model, Parameter, expm1, log1p, rho

APPLY = Path(__file__).with_name("apply_elementary.c")
RANDOM = np.random.default_rng(0)
MAGNITUDES = np.concatenate([10 ** RANDOM.uniform(-20, 2.8, 1500), RANDOM.uniform(0, 3, 1500)])
FUNCTIONS = {
    "exp": (sp.exp(rho), mpmath.exp, np.append(MAGNITUDES, 709.78)),
    "decay": (
        sp.exp(-rho),
        lambda u: mpmath.exp(-u),
        np.append(MAGNITUDES, [708.5, 720, 745, 800, 1e300]),
    ),
    "expm1": (expm1(rho), mpmath.expm1, np.append(MAGNITUDES, [1e-300, 709.78])),
    "expm1, negative": (expm1(-rho), lambda u: mpmath.expm1(-u), np.append(MAGNITUDES, 800)),
    "log": (sp.log(rho), mpmath.log, np.append(MAGNITUDES, [5e-324, 1e-305, 1 + 1e-15, 1.7e308])),
    "log1p": (log1p(rho), mpmath.log1p, np.append(MAGNITUDES, [1e-300, 1e17, 1.7e308])),
    "log1p, negative": (log1p(-rho), lambda u: mpmath.log1p(-u), MAGNITUDES[MAGNITUDES < 1]),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_within_three_units_in_the_last_place(name):
    choice = Parameter("choice")
    arms = [(term, sp.Eq(choice, n)) for n, (term, *_) in enumerate(FUNCTIONS.values())]
    model = Model("functions", {"only": sp.Piecewise(*arms)}, max_density=1.79e308)
    _, exact, arguments = FUNCTIONS[name]
    eos = eosgen.load(model, choice=list(FUNCTIONS).index(name))
    got = eos.derivatives(1.0, arguments, order=0).Ar00
    with mpmath.workdps(40):
        expected = np.array([float(exact(mpmath.mpf(u))) for u in arguments])
    assert (np.abs(got - expected) <= 3 * np.abs(np.spacing(expected))).all()


@pytest.mark.parametrize("name", ["exp", "expm1", "log", "log1p"])
@pytest.mark.parametrize("narrowing", ["", "#define EOS_LANES 2\n"])
def test_the_edges_of_the_domain_agree_with_numpy(name, narrowing):
    edges = np.array([0, 5e-324, 1e-310, 1, 2, 709.79, 746, 1e18, 1.79e308, np.inf, np.nan])
    values = np.concatenate([edges, -edges, np.zeros(2)])
    with np.errstate(all="ignore"):
        expected = getattr(np, name)(values)
    files = {"apply.c": narrowing + APPLY.read_text()}
    library = ctypes.CDLL(cache.compiled(sources.amalgamate(["apply.c"], files)))
    getattr(library, f"apply_{name}")(values.ctypes, len(values))
    np.testing.assert_allclose(values, expected, rtol=1e-15, atol=5e-324)
