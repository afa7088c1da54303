"""SAFT-VR Mie, polar PC-SAFT, CPA and SRK against values from teqp 0.23.2 and FeOs 0.11.0."""

import numpy as np
import pytest

import eosgen

CO2_DECANE = ("saft-vr-mie", ["carbon dioxide", "decane"])
WATER_METHANOL = {
    "a0": [0.12277, 0.40531], "b": [1.4515e-5, 3.0978e-5], "c1": [0.67359, 0.43102],
    "Tc": [647.096, 512.64], "epsilon_k_ab": [2003.25, 2957.6], "beta": [0.0692, 0.0161],
    "na": [2, 1], "nb": [2, 1], "k_ij": -0.09,
}  # fmt: skip
METHANE_BUTANE = {"Tc": [190.564, 425.125], "pc": [4599200, 3796000], "omega": [0.011, 0.201]}

# The arguments of load; x_1, T and rho; Ar00, Ar01 and Ar10.
CASES = [
    (CO2_DECANE, {"k_ij": 0.05, "nodes": 10},
     (0.4, 400, 6500), (-3.202668470040, -0.293413894593, -8.223470846134)),
    (CO2_DECANE, {"k_ij": 0.05, "gamma_ij": 0.1, "nodes": 10},
     (0.4, 400, 6500), (-3.267033261321, -0.338619146551, -8.292043160296)),
    (("saft-vr-mie", ["methanol", "ethanol"]), {"nodes": 10},
     (0.4, 320, 19000), (-6.391100696006, -0.940172889328, -13.982070345490)),
    (("pcp-saft", "carbon dioxide"), {"source": "gross"},
     (1, 250, 24000), (-2.475490192367, -0.882179980668, -5.729904021296)),
    (("pcp-saft", ["carbon dioxide", "acetone"]), {"source": "gross", "k_ij": 0.02},
     (0.4, 320, 16000), (-3.522538177398, -0.370513404993, -7.994832112154)),
    (("cpa",), WATER_METHANOL,
     (0.4, 350, 30000), (-5.811759494830, -1.152995136282, -11.979876890100)),
    (("cpa",), {**WATER_METHANOL, "radial": "CS"},
     (0.4, 350, 30000), (-5.911618339930, -1.210449781494, -12.027665182773)),
    (("srk",), {**METHANE_BUTANE, "k_ij": 0.02},
     (0.2, 300, 10500), (-2.829192861395, -0.355926759925, -6.674843681371)),
]  # fmt: skip


@pytest.mark.parametrize(("arguments", "keywords", "state", "expected"), CASES)
def test_check_values(arguments, keywords, state, expected):
    x, T, rho = state
    found = eosgen.load(*arguments, **keywords).derivatives(T, rho, [x, 1 - x] if x < 1 else None)
    assert (found.Ar00, found.Ar01, found.Ar10) == pytest.approx(expected, rel=1e-10)


def test_the_mie_kernel_differs_from_teqp_by_its_ten_nodes_at_most():
    found = eosgen.load("saft-vr-mie", "water").derivatives(400, 52000)
    expected = (-5.615591538578, -0.954740296686, -10.913074616297)
    assert (found.Ar00, found.Ar01, found.Ar10) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("kernel", ["mie", "lennard-jones"])
def test_dufal_s_water_boils_as_water_does(kernel):
    """IAPWS-95 gives 932.2 kPa and 49,420 mol/m3 at 450 K."""
    found = eosgen.load("saft-vr-mie", "water", kernel=kernel).saturation(450.0)
    assert (found.p, found.liquid.rho) == pytest.approx((932.2e3, 49420), rel=0.02)


@pytest.mark.parametrize("trace", [0, 1e-300, 1e-40, 1e-20, 1e-13])
def test_a_dipole_at_infinite_dilution_among_quadrupoles(trace):
    eos = eosgen.load("pcp-saft", ["carbon dioxide", "acetone"], source="gross", k_ij=0.02)
    state = eos.state(T=320.0, rho=22000.0, x=[1 - trace, trace])
    assert state.ln_phi[1] == pytest.approx(-4.2240719466, abs=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solvent", "solutes", "rho"),
    [("carbon dioxide", ["acetone", "HCl"], 22000), ("acetone", ["CO2", "nitrogen"], 13500)],
)
def test_two_absent_solutes_each_have_their_own_limit(solvent, solutes, rho):
    def ln_phi(*present):
        eos = eosgen.load("pcp-saft", [solvent, *present], source="gross")
        return eos.state(T=320.0, rho=rho, x=[1] + [0] * len(present)).ln_phi[1:]

    np.testing.assert_allclose(ln_phi(*solutes), [ln_phi(each)[0] for each in solutes], rtol=1e-12)


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("saft-vr-mie", "water"), {"kernel": "hard-sphere"}, "do not carry over"),
        (("saft-vr-mie", ["water", "methanol"]), {}, "are for kernel='hard-sphere', not 'mie'"),
        (("saft-vr-mie", "water"), {"lr": 60}, "holds for lr from 8 to 50"),
        (("saft-vr-mie", "methane"), {"lr": 5}, "4 < la < lr"),
        (("cpa", "water"), {"radial": "CS"}, "do not carry over"),
        (("cpa", "methane"), {"beta": 0.1, "epsilon_k_ab": 2000}, "need sites"),
    ],
)
def test_what_does_not_belong_together_is_refused(arguments, keywords, message):
    with pytest.raises(eosgen.InputError, match=message):
        eosgen.load(*arguments, **keywords)


def test_a_fitted_kernel_is_refused_outside_its_range():
    water = eosgen.load("saft-vr-mie", "water")
    with pytest.raises(eosgen.Error, match="T/epsilon_k"):
        water.derivatives(4500.0, 100.0)
    with pytest.raises(eosgen.Error, match="density"):
        water.derivatives(418.0, 70000.0)
