"""What SAFT-VR and SAFT-VRX reproduce: check values, and CoolProp's reference equations."""

import numpy as np
import pytest
from vrx_cases import ALKANES, CASES, load

import eosgen
from eosgen.reference import ReferenceFluid


def percent(ours, theirs):
    return 100 * np.mean(np.abs(np.divide(ours, theirs) - 1))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['variant']} {case['fluid']}")
def test_check_values(case):
    eos = load(case)
    point = eos.critical_point()
    assert {"T": point.T, "rho": point.rho, "p": point.p} == pytest.approx(case["critical"], 1e-9)
    for expected in case["saturation"]:
        both = eos.saturation(expected["T"])
        ours = {"T": both.T, "p": both.p, "h_vap": both.h_vap}
        ours |= {"rho_liquid": both.liquid.rho, "rho_vapor": both.vapor.rho}
        assert ours == pytest.approx(expected, rel=1e-7 if both.T > 0.99 * point.T else 1e-9)


@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
@pytest.mark.parametrize("row", ALKANES, ids=lambda row: row["carbon_number"])
def test_critical_points_of_the_alkanes(row):
    point = eosgen.load("saft-vrx", f"n-C{row['carbon_number']}").critical_point()
    expected = [float(row[name]) for name in ("Tc_K", "rhoc_mol_per_m3", "pc_Pa")]
    assert [point.T, point.rho, point.p] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("fluid", "Tc", "rhoc"), [("water", 647.096, 322.0 / 0.0180152), ("CO2", 304.12, 10762.5)]
)
def test_the_authors_avogadro_constant_gives_their_critical_points(fluid, Tc, rhoc):
    eos = eosgen.load("saft-vrx", fluid)
    point = eos.replace(sigma=eos.parameters["sigma"] * 1.00004755779).critical_point()
    assert (point.T, point.rho) == pytest.approx((Tc, rhoc), rel=1e-7)


@pytest.mark.parametrize(
    ("fluid", "measured", "limits"),
    [
        ("water", (647.096, 322 / 0.018015268, 22.064e6), (0.01, 0.05, 0.6)),
        ("CO2", (304.136, 467.6 / 0.0440098, 7.3773e6), (0.02, 1.5, 0.3)),
        # The constants that heptane's equation states. Its own critical density is 3 % lower.
        ("n-C7", (540.13, 2315.323, 2.736e6), (0.4, 2, 2)),
        *((f"n-C{n}", None, (0.4, 2, 2)) for n in (2, 3, 4, 5, 6, 8, 9, 10, 12)),
    ],
)
def test_critical_constants(fluid, measured, limits):
    point = eosgen.load("saft-vrx", fluid).critical_point()
    if measured is None:
        reference = ReferenceFluid(fluid).critical_point()
        measured = (reference.T, reference.rho, reference.p)
    np.testing.assert_array_less([*map(percent, (point.T, point.rho, point.p), measured)], limits)


@pytest.mark.parametrize(
    ("fluid", "limits"),
    [
        ("water", (1, 1.3, 3, 3, 2)),
        ("CO2", (0.6, 1, 2, 3, 3)),
        *((f"n-C{n}", (2.5, 1.7, 3.5, 3.5, 8)) for n in range(2, 11)),
    ],
)
def test_mean_deviations(fluid, limits):
    """Of the vapour pressure, both densities, h_vap and supercritical pressures, in per cent."""
    eos, reference = eosgen.load("saft-vrx", fluid), ReferenceFluid(fluid)
    point = reference.critical_point()
    T = np.linspace(max(0.5 * point.T, reference.T_triple), 0.99 * point.T, 15)
    ours, theirs = eos.saturation(T), reference.saturation(T)
    hot, rho = (
        point.T * np.array([[1.02], [1.05], [1.1], [1.2]]),
        point.rho * np.linspace(0.2, 2.1, 8),
    )
    deviations = [
        percent(ours.p, theirs.p),
        percent(ours.liquid.rho, theirs.liquid.rho),
        percent(ours.vapor.rho, theirs.vapor.rho),
        percent(ours.h_vap, theirs.h_vap),
        percent(eos.state(T=hot, rho=rho).p, reference.state(hot, rho=rho).p),
    ]
    np.testing.assert_array_less(deviations, limits)


def test_classical_water():
    T = np.linspace(324, 573, 15)
    ours, theirs = (
        eosgen.load("saft-vr", "water").saturation(T),
        ReferenceFluid("water").saturation(T),
    )
    assert percent(ours.p, theirs.p) < 1
    assert percent(ours.liquid.rho, theirs.liquid.rho) < 1.5


@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
def test_the_plateaus_of_long_chains():
    chains = {n: eosgen.load("saft-vrx", f"n-C{n}").parameters for n in range(30, 51)}
    assert chains[40]["lam"] == pytest.approx(1.653, abs=5e-4)
    assert chains[40]["epsilon_k"] == pytest.approx(215, abs=0.5)
    assert min(chains, key=lambda n: chains[n]["g"]) == 40


def test_methane_is_the_labelled_refit_and_long_chains_warn():
    methane = eosgen.load("saft-vrx", "methane")
    assert "not a published set" in repr(methane)
    assert pytest.approx(190.564, abs=0.05) == methane.critical_point().T
    with pytest.raises(eosgen.InputError, match="methane"):
        eosgen.load("saft-vrx", "methane", source="correlations")
    eosgen.load("saft-vrx", "n-C40")
    with pytest.warns(eosgen.ValidityWarning, match="C40"):
        eosgen.load("saft-vrx", "n-C41")


@pytest.mark.parametrize(("fluid", "beta"), [("CO2", 0.3262), ("water", 0.3283)])
def test_critical_exponents(fluid, beta):
    slopes = eosgen.load("saft-vrx", fluid).critical_exponents(1e-6)
    assert slopes.beta == pytest.approx(0.325, abs=0.005)
    assert slopes.beta == pytest.approx(beta, abs=2e-4)
    assert slopes.gamma == pytest.approx(1.238, abs=0.003)
    assert slopes.delta == pytest.approx(4.809, abs=0.01)


def test_the_kernel_term_gives_cv_its_exponent():
    eos = eosgen.load("saft-vrx", "CO2", a20=10)
    assert eos.critical_exponents(1e-9).alpha == pytest.approx(0.112, abs=0.02)


@pytest.mark.parametrize(
    ("fluid", "T", "expected"),
    [
        ("hexane", 300, 0.02107005),
        ("hexane", 450, 0.004146579),
        ("CO2", 250, 0.009921546),
        ("CO2", 300, 0.0003321087),
    ],
)
def test_surface_tension_check_values(fluid, T, expected):
    """The values are snapshots; see tests/data/README.md."""
    assert eosgen.load("saft-vrx", fluid).surface_tension(T) == pytest.approx(expected, rel=3e-7)


@pytest.mark.parametrize(("fluid", "kappa0"), [("hexane", 0.160), ("decane", 0.202)])
def test_surface_tension_from_one_measurement(fluid, kappa0):
    eos, reference = eosgen.load("saft-vrx", fluid), ReferenceFluid(fluid)
    T = reference.critical_point().T * np.array([0.6, 0.5, 0.7, 0.8, 0.9])
    measured = reference.saturation(T).surface_tension
    fitted = eos.kappa0(T[0], measured[0])
    assert fitted == pytest.approx(kappa0, abs=2e-3)
    np.testing.assert_allclose(eos.surface_tension(T, fitted), measured, rtol=0.07)
