"""PC-SAFT and Peng-Robinson against FeOs and teqp. FeOs has PC-SAFT's constants to more digits,
which moves its results by a few parts in 1e9."""

import numpy as np
import pytest
from mixture_checks import ALKANES, GAS, R, methane_butane, mixture
from numpy.testing import assert_allclose

import eosgen

feos, si, teqp = (pytest.importorskip(name) for name in ("feos", "si_units", "teqp"))
K, PA, MOLAR = si.KELVIN, si.PASCAL, si.MOL / si.METER**3

# Fluids, mole fractions, and a temperature at which they boil.
PLAIN = [
    (("methane", "butane"), (0.3, 0.7), 300),
    (("carbon dioxide", "propane", "decane"), (0.3, 0.3, 0.4), 400),
    (ALKANES, GAS, 260),
]
ASSOCIATING = [
    (("water", "ethanol"), (0.4, 0.6), 400),
    (("water", "methanol", "cyclohexane"), (0.1, 0.8, 0.1), 420),
    (("water", "methanol", "1-butanol", "methylamine", "hexane"), (0.1, 0.4, 0.3, 0.1, 0.1), 430),
]
K_IJ = 0.02


def in_feos(eos, components=None):
    names = [feos.Identifier(name=str(k)) for k in range(components or eos.n_components)]
    values, records = eos.parameters, []
    for k, name in enumerate(names):
        if eos.name == "pcsaft":
            own = {key: values[key][k] for key in ("m", "sigma", "epsilon_k")}
            site = {key: values[key][k] for key in ("na", "nb", "kappa_ab", "epsilon_k_ab")}
            own |= {"association_sites": [site]} if site["na"] else {}
        else:
            own = {
                "tc": values["Tc"][k],
                "pc": values["pc"][k],
                "acentric_factor": values["omega"][k],
            }
        records.append(feos.PureRecord(name, 1.0, **own))
    pairs = [
        feos.BinaryRecord(names[i], names[j], k_ij=values["k_ij"][i][j])
        for j in range(len(names))
        for i in range(j)
    ]
    make = (
        feos.EquationOfState.pcsaft if eos.name == "pcsaft" else feos.EquationOfState.peng_robinson
    )
    return make(feos.Parameters.from_records(records, pairs))


def in_teqp(eos):
    values, k_ij = eos.parameters, np.array(eos.parameters["k_ij"]).tolist()
    if eos.name == "pcsaft":
        rows = zip(values["m"], values["sigma"], values["epsilon_k"], strict=True)
        coefficients = [
            {
                "name": "",
                "BibTeXKey": "",
                "m": m,
                "sigma_Angstrom": sigma,
                "epsilon_over_k": epsilon,
            }
            for m, sigma, epsilon in rows
        ]
        return teqp.make_model({"kind": "PCSAFT", "model": {"coeffs": coefficients, "kmat": k_ij}})
    model = {"Tcrit / K": values["Tc"], "pcrit / Pa": values["pc"], "acentric": values["omega"]}
    return teqp.make_model({"kind": "PR", "model": {**model, "kmat": k_ij}})


def assert_agrees_with_feos(eos, x, T, tolerance):
    """`x` may leave out the last components, which are then absent here and unknown to FeOs."""
    n, x, z = len(x), np.array(x), np.pad(x, (0, eos.n_components - len(x)))
    peer, close = in_feos(eos, n), {"rtol": tolerance, "atol": tolerance}
    bubble, dew = eos.bubble_point(z, T=T), eos.dew_point(z, T=T)
    for ours, solve in ((bubble, "bubble_point"), (dew, "dew_point")):
        theirs = getattr(feos.PhaseEquilibrium, solve)(peer, T * K, x)
        assert ours.p == pytest.approx(theirs.vapor.pressure() / PA, rel=tolerance)
        for phase, other in ((ours.liquid, theirs.liquid), (ours.vapor, theirs.vapor)):
            assert phase.rho == pytest.approx(other.density / MOLAR, rel=tolerance)
            assert_allclose(phase.x[:n], other.molefracs, **close)
            assert_allclose(phase.ln_phi[:n], other.ln_phi(), **close)
            slopes = eos.fugacity(T, rho=phase.rho, x=phase.x)
            assert_allclose(T * slopes.d_dT[:n], T * (other.dln_phi_dt() * K), **close)
            assert_allclose(ours.p * slopes.d_dp[:n], ours.p * (other.dln_phi_dp() * PA), **close)

    p = np.sqrt(bubble.p * dew.p)
    theirs = feos.PhaseEquilibrium.tp_flash(peer, T * K, p * PA, x, tol=1e-12)
    assert_allclose(
        eos.flash(z, T=T, p=p).fractions[0], theirs.vapor_phase_fraction, 10 * tolerance
    )

    ours = eos.critical_point(z)
    theirs = feos.State.critical_point(peer, x, initial_temperature=1.01 * ours.T * K)
    assert_allclose([ours.T, ours.rho], [theirs.temperature / K, theirs.density / MOLAR], tolerance)


@pytest.mark.parametrize(("fluids", "x", "T"), PLAIN + ASSOCIATING)
def test_pcsaft_against_feos(fluids, x, T):
    assert_agrees_with_feos(mixture("pcsaft", *fluids, k_ij=K_IJ), x, T, 2e-7)


@pytest.mark.parametrize("x", [(0.4, 0.6), (0.3, 0.3, 0.4), GAS])
def test_peng_robinson_against_feos(x):
    k_ij = (K_IJ * (1 - np.eye(5))).tolist()
    eos = eosgen.load("peng-robinson", ALKANES, k_ij=k_ij, constants="rounded")
    assert_agrees_with_feos(eos, x, 240, 1e-8)


def test_a_dew_point_that_feos_needs_a_guess_for():
    eos, y = methane_butane(), np.array([0.5, 0.5])
    ours = eos.dew_point(y, p=9e6)
    theirs = feos.PhaseEquilibrium.dew_point(
        in_feos(eos), 9e6 * PA, y, 380 * K, np.array([0.4, 0.6])
    )
    assert_allclose(ours.T, theirs.vapor.temperature / K, rtol=1e-7)


@pytest.mark.parametrize("model", ["pcsaft", "peng-robinson"])
@pytest.mark.parametrize(("fluids", "x", "T"), PLAIN)
def test_against_teqp(model, fluids, x, T):
    eos = mixture(model, *fluids, k_ij=K_IJ)
    peer, point = in_teqp(eos), eos.bubble_point(x, T=T)
    fugacities = []
    for phase in (point.liquid, point.vapor):
        concentrations, ours = phase.rho * phase.x, eos.derivatives(T, phase.rho, phase.x)
        for a, b in ((0, 0), (0, 1), (1, 0), (0, 2), (1, 1), (2, 0)):
            theirs = peer.get_Arxy(a, b, T, phase.rho, np.array(phase.x))
            assert getattr(ours, f"Ar{a}{b}") == pytest.approx(theirs, rel=1e-10)
        phi = peer.get_fugacity_coefficients(T, concentrations)
        assert_allclose(phase.ln_phi, np.log(phi), atol=1e-10)
        fugacities.append(phi * phase.x)
        # The Hessian in the concentrations gives every derivative at constant temperature.
        F = peer.build_Psir_Hessian_autodiff(T, concentrations) * phase.rho / (R * T)
        P = 1 + F @ phase.x
        expected = F + 1 - np.outer(P, P) / (P @ phase.x)
        assert_allclose(eos.fugacity(T, rho=phase.rho, x=phase.x).d_dn, expected, atol=1e-9)
        volumes = peer.get_partial_molar_volumes(T, concentrations)
        assert_allclose(eos.partial_molar(T, rho=phase.rho, x=phase.x).v, volumes, rtol=1e-9)
    assert_allclose(*fugacities, rtol=1e-10)
    critical = eos.critical_point(x)
    least = peer.get_minimum_eigenvalue_Psi_Hessian(critical.T, critical.rho * critical.x)
    assert abs(least) * critical.rho / (R * critical.T) < 1e-9
