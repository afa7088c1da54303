"""Molecules of up to 1000 kg/mol, and traces down to 1e-300. The values are from teqp and FeOs."""

import numpy as np
import pytest
from hull import Oracle
from numpy.testing import assert_allclose

import eosgen

HEXANE, ETHYLENE = (3.0576, 3.7983, 236.77), (1.593, 3.445, 176.47)


def solution(solvent, polymer, k_ij=0.0):
    m, sigma, epsilon_k = zip(solvent, polymer, strict=True)
    return eosgen.load("pcsaft", m=m, sigma=sigma, epsilon_k=epsilon_k, k_ij=k_ij)


def polyethylene(grams_per_mole):
    return 0.0263 * grams_per_mole, 4.0217, 252


def with_polymer(x2):
    return [1 - x2, x2]


@pytest.mark.parametrize(("M", "x2", "p"), [(1e4, 9.566395e-4, 748594), (5e4, 1.914744e-4, 749318)])
def test_bubble_points(M, x2, p):
    point = solution(HEXANE, polyethylene(M)).bubble_point(with_polymer(x2), T=423.15)
    assert point.p == pytest.approx(p, abs=1)


@pytest.mark.parametrize(
    ("solvent", "polymer", "z2", "T", "p", "x2"),
    [
        (HEXANE, polyethylene(5e4), 1.914744e-4, 423.15, 1e5, 0.047844),
        (HEXANE, polyethylene(2e4), 4.785487e-4, 423.15, 6e5, 0.0082992),
        ((1.9597, 3.5356, 207.19), (3026.9, 4.1473, 298.64), 0.001, 343.15, 1e6, 0.0062543),
    ],
)
def test_flashes(solvent, polymer, z2, T, p, x2):
    flash = solution(solvent, polymer).flash(with_polymer(z2), T=T, p=p)
    assert max(phase.x[1] for phase in flash.phases) == pytest.approx(x2, rel=2e-5)


@pytest.mark.parametrize("M", [1e3, 2e4, 1e6])
@pytest.mark.parametrize(
    ("solvent", "k_ij", "temperatures"),
    [(HEXANE, 0, (400, 470, 520)), (ETHYLENE, -0.04, (443.15,))],
)
def test_flashes_lie_on_the_hull(solvent, k_ij, temperatures, M):
    eos = solution(solvent, polyethylene(M), k_ij)
    polymer = np.array([1e-6, 1e-3, 0.02, 0.1, 0.3, 0.6, 0.95])
    for T in temperatures:
        oracle = Oracle(eos, T)
        z = oracle.mole_fractions(np.column_stack([1 - polymer, polymer]))
        for p in np.geomspace(1e4, 2e8, 25):
            assert not np.any(oracle.judge(p, z)), (T, p)


@pytest.mark.parametrize("M", [1e4, 1e6])
def test_the_isotherm_of_ethylene_and_polyethylene_is_wide(M):
    eos = solution(ETHYLENE, polyethylene(M), -0.04)
    (curve,) = eos.isotherm(443.15)
    assert curve.p.min() < 1e4
    assert curve.p.max() > 1e7
    k = np.argmin(np.abs(curve.p - 1e7))
    flash = eos.flash(with_polymer(curve.x[k, 1] / 2), T=443.15, p=curve.p[k])
    assert max(phase.x[1] for phase in flash.phases) == pytest.approx(curve.x[k, 1], rel=1e-8)


@pytest.mark.parametrize("M", [2e4, 1e5, 1e6])
def test_a_cloud_curve_parts_one_liquid_from_two(M):
    eos, z = solution(HEXANE, polyethylene(M)), with_polymer(0.1 * 86 / M)
    (cloud,) = (c for c in eos.envelope(z, p_max=2e7, whole=True) if "three phases" in c.ends)
    T, p = (each[cloud.stable & (cloud.p > 4e6)] for each in (cloud.T, cloud.p))
    assert (eos.flash(z, T=T, p=1.01 * p).n_phases == 1).all()
    assert (eos.flash(z, T=T, p=0.99 * p).n_phases == 2).all()
    assert eos.bubble_point(z, T=T[len(T) // 2]).p == pytest.approx(p[len(T) // 2], rel=1e-7)


@pytest.mark.parametrize("trace", [1e-300, 1e-100, 1e-15, 1e-12, 1e-9])
def test_a_trace_leaves_a_pure_fluid_as_it_is(trace):
    eos = eosgen.load("peng-robinson", ["propane", "butane"])
    flash = eos.flash([1 - trace, trace], p=1e5, h=-15000)
    assert pytest.approx(230.662, abs=5e-4) == flash.T
    assert flash.fractions[0] == pytest.approx(0.4492, abs=5e-5)
    in_phases = [phase.x[1] for phase in flash.phases]
    assert_allclose(flash.fractions @ in_phases, trace, rtol=1e-11)


@pytest.mark.parametrize("trace", [1e-300, 1e-150, 1e-30])
def test_a_trace_is_shared_out_by_its_fugacity_at_infinite_dilution(trace):
    eos = eosgen.load("pcsaft", ["methane", "butane", "decane"])
    vapor, liquid = eos.flash([0.5, 0.5, trace], T=300, p=2e6).phases
    without = eos.flash([0.5, 0.5, 0], T=300, p=2e6).phases
    K = np.exp(without[1].ln_phi - without[0].ln_phi)
    assert_allclose(vapor.x / liquid.x, K, rtol=1e-10)


@pytest.mark.parametrize("trace", [1e-300, 1e-100, 1e-20])
def test_a_trace_of_polymer_falls_out_of_a_gas(trace):
    eos = solution(HEXANE, polyethylene(5e4))
    flash = eos.flash(with_polymer(trace), T=423.15, p=1e5)
    melt = int(np.argmax([phase.x[1] for phase in flash.phases]))
    assert flash.phases[melt].x[1] == pytest.approx(0.047844, rel=2e-5)
    assert flash.fractions[melt] == pytest.approx(trace / 0.047844, rel=2e-5, abs=0)
