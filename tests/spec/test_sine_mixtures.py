"""The sine crossover with mixing rules."""

import numpy as np
import pytest

import eosgen
from eosgen.spec import crossover
from eosgen.spec.models import hr_saft, peng_robinson
from eosgen.verify.reference import Reference

pytestmark = pytest.mark.slow

VALUES = {
    "Tc": (309.0, 311.0),
    "pc": (7.9e6, 5.2e6),
    "omega": (0.2, 0.08),
    "g": (2.5, 3.7),
    "v1": (0.8, 0.6),
    "decay": (2.3, 3.1),
    "d1": (0.6, 0.4),
    "delta_eta": (0.4, 0.3),
    "delta_tau": (0.06, 0.08),
    "a20": (6.0, 8.0),
    "a21": (-1.4, -0.5),
    "wane": (1.5, 1.0),
}
MODEL = crossover(peng_robinson.declare(), "sine")


@pytest.fixture(scope="module")
def mixture():
    return eosgen.load(MODEL, **VALUES, k_ij=0.12)


@pytest.mark.parametrize("state", [(310.0, 8000.0), (250.0, 18000.0), (400.0, 1.0)])
def test_the_c_matches_the_declaration(mixture, state):
    expected = Reference(MODEL, mixture.parameters, 2).derivatives(*state, [0.3, 0.7], order=2)
    got = mixture.derivatives(*state, [0.3, 0.7]).as_dict()
    assert got == pytest.approx(expected, rel=1e-8, abs=1e-9)


def test_each_end_is_its_pure_fluid(mixture):
    for k, x in enumerate(np.eye(2)):
        pure = eosgen.load(MODEL, **{name: pair[k] for name, pair in VALUES.items()})
        expected = pure.derivatives(300.0, 9000.0).as_dict()
        assert mixture.derivatives(300.0, 9000.0, x).as_dict() == pytest.approx(expected, rel=1e-9)


def test_a_dilute_mixture_is_an_ideal_gas(mixture):
    assert abs(mixture.fugacity(300.0, p=1.0, x=[0.3, 0.7]).ln_phi).max() < 1e-5


def test_a_fluid_mixed_with_itself_has_the_pure_ones_fugacity():
    """On HR-SAFT, as in the earlier HRX-SAFT."""
    model = crossover(hr_saft.declare(), "sine")
    values = {"m": 2.5, "v00": 13.0, "u0_k": 180.0, "g": 3.0, "delta_eta": 0.5, "a20": 6.0}
    pure = eosgen.load(model, **values)
    T = 0.9 * pure.critical_point().T
    twice = eosgen.load(model, **{name: [value] * 2 for name, value in values.items()})
    both = pure.saturation(T)
    for phase in (both.liquid, both.vapor):
        mixed = twice.fugacity(T, rho=phase.rho, x=[0.3, 0.7]).ln_phi
        assert mixed == pytest.approx([np.ravel(both.vapor.ln_phi)[0]] * 2, rel=1e-8)
    # Unless the kernel wanes, this fluid is unstable again from 3.5 Tc, and the solvers fail.
    point = twice.replace(wane=[1.5, 1.5]).bubble_point([0.3, 0.7], T=T)
    assert point.p == pytest.approx(pure.replace(wane=1.5).saturation(T).p, rel=1e-8)
