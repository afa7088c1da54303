"""Phase equilibria of pcp-saft, saft-vr-mie and cpa against FeOs and teqp."""

import numpy as np
import pytest
from saft_peers import R, cpa_in_teqp, in_feos

import eosgen

feos, si = pytest.importorskip("feos"), pytest.importorskip("si_units")

INDUCED = {"nb": [1, 1], "epsilon_k_ab_ij": 1500, "rc_ab_ij": 1.5}


@pytest.mark.parametrize(
    ("model", "fluid"),
    [("pcp-saft", "acetone"), ("pcp-saft", "water"), ("saft-vr-mie", "carbon dioxide")],
)
def test_saturation_agrees_with_feos(model, fluid):
    eos = eosgen.load(model, fluid)
    for T in eos.critical_point().T * np.array([0.5, 0.7, 0.9, 0.99]):
        ours, theirs = eos.saturation(T), feos.PhaseEquilibrium.pure(in_feos(eos), T * si.KELVIN)
        expected = theirs.vapor.pressure() / si.PASCAL, theirs.liquid.density * si.METER**3 / si.MOL
        assert (ours.p, ours.liquid.rho) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("model", "fluids", "keywords", "T"),
    [
        ("pcp-saft", ["acetone", "methanol"], {}, 320.0),
        ("pcp-saft", ["acetone", "butanone"], {}, 340.0),
        ("pcp-saft", ["water", "ethanol"], {}, 350.0),
        ("pcp-saft", ["carbon dioxide", "acetone"], {"source": "gross", "k_ij": 0.02}, 320.0),
        ("saft-vr-mie", ["carbon dioxide", "decane"], {"k_ij": 0.05, "gamma_ij": 0.1}, 400.0),
        ("saft-vr-mie", ["methanol", "ethanol"], {}, 340.0),
        ("saft-vr-mie", ["ethanol", "benzene"], INDUCED, 340.0),
    ],
)
def test_bubble_points_agree_with_feos(model, fluids, keywords, T):
    eos = eosgen.load(model, fluids, **keywords)
    for x in np.array([[0.1, 0.9], [0.6, 0.4]]):
        ours = eos.bubble_point(x, T=T)
        vapor = feos.PhaseEquilibrium.bubble_point(in_feos(eos), T * si.KELVIN, x).vapor
        expected = (vapor.pressure() / si.PASCAL, *vapor.molefracs)
        assert (ours.p, *ours.vapor.x) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("fluid", "radial"), [("water", "KG"), ("ethanol", "CS")])
def test_cpa_agrees_with_teqp(fluid, radial):
    """teqp's solvers start a percent away from our answers."""
    teqp = pytest.importorskip("teqp")
    T, one, x = 350.0, np.ones(1), np.array([0.4, 0.6])
    pure = eosgen.load("cpa", fluid, radial=radial)
    ours = pure.saturation(T)
    densities = np.array([ours.liquid.rho, ours.vapor.rho])
    theirs = cpa_in_teqp(pure, radial).pure_VLE_T(T, *(1.01 * densities), 50, one)
    np.testing.assert_allclose(densities, theirs, rtol=1e-6)

    mixture = eosgen.load("cpa", [fluid, "methanol"], radial=radial, k_ij=-0.05)
    ours, peer = mixture.bubble_point(x, T=T), cpa_in_teqp(mixture, radial)
    starts = (1.01 * phase.rho * phase.x for phase in (ours.liquid, ours.vapor))
    code, _, vapor = peer.mix_VLE_Tx(T, *starts, x, 1e-12, 1e-12, 1e-12, 1e-12, 50)
    assert code != teqp.VLE_return_code.maxiter_met
    rho, y = vapor.sum(), vapor / vapor.sum()
    expected = (rho * R * T * (1 + peer.get_Ar01(T, rho, y)), *y)
    assert (ours.p, *ours.vapor.x) == pytest.approx(expected, rel=1e-6)
