"""The crossovers and the clustering term on hosts that they were not written for."""

import runpy

import numpy as np
import pytest
import sympy as sp
from paths import EXAMPLES

import eosgen
from eosgen.spec import Model, Parameter, R, T, clustering, crossover, rho, white_rg
from eosgen.spec.models import peng_robinson
from eosgen.verify.reference import Reference

a, b = Parameter("a", 0.364), Parameter("b", 4.27e-5)
VAN_DER_WAALS = Model(
    "vdw", {"repulsion": -sp.log(1 - b * rho), "attraction": -a * rho / (R * T)}, 1 / b
)
TC, RHOC = 8 * 0.364 / (27 * 8.31446261815324 * 4.27e-5), 1 / (3 * 4.27e-5)
ASN, CLUSTERED = crossover(VAN_DER_WAALS, "asn"), clustering(VAN_DER_WAALS)


@pytest.mark.parametrize(
    ("model", "values"), [(crossover(VAN_DER_WAALS, "sine"), {"g": 10}), (ASN, {"Gi": 0.1})]
)
def test_van_der_waals_keeps_its_critical_point_and_gains_the_true_beta(model, values):
    eos = eosgen.load(model, **values)
    point = eos.critical_point()
    assert (point.T, point.rho, point.Z) == pytest.approx((TC, RHOC, 3 / 8), rel=1e-12)
    dome = eos.saturation(T=TC * (1 - 1e-6 * np.array([1.1, 1 / 1.1])))
    wide, narrow = dome.liquid.rho - dome.vapor.rho
    assert np.log(wide / narrow) / np.log(1.1**2) == pytest.approx(0.325, abs=0.01)


@pytest.mark.parametrize(("tau", "phi"), [(1e-9, 1e-4), (-1e-7, 5e-3), (1e-6, 3e-3), (0, 2e-2)])
def test_temperature_derivatives_keep_their_digits_next_to_the_critical_point(tau, phi):
    eos = eosgen.load(ASN, Gi=0.1, Tc=300.0, rhoc=10000.0)
    state = 300.0 * (1 + tau), 10000.0 * (1 + phi)
    expected = Reference(ASN, eos.parameters).derivatives(*state, order=2)
    assert eos.derivatives(*state).as_dict() == pytest.approx(expected, rel=1e-7)


def test_the_host_returns_as_the_critical_region_shrinks():
    expected = eosgen.load(VAN_DER_WAALS).derivatives(350.0, 3000.0).as_dict()
    computed = eosgen.load(ASN, Gi=1e-20).derivatives(350.0, 3000.0).as_dict()
    assert computed == pytest.approx(expected, abs=1e-8)


def test_the_analytical_form_moves_the_critical_point_where_it_is_told():
    point = eosgen.load(ASN, Gi=0.1, Tc=300.0, rhoc=10000.0).critical_point()
    assert (point.T, point.rho) == pytest.approx((300.0, 10000.0), rel=1e-14)


def test_a_name_that_the_host_uses_gains_a_suffix():
    names = {p.name for p in crossover(peng_robinson.declare(), "asn").parameters}
    assert {"Tc", "Tc_crossover", "rhoc"} <= names
    host = VAN_DER_WAALS.replace(terms={"own": Parameter("m") * Parameter("g") * rho / T})
    assert {"m", "m_cluster", "n"} <= {p.name for p in clustering(host, "powers").parameters}
    assert {"g", "g_crossover"} <= {p.name for p in crossover(host, "sine").parameters}
    host = VAN_DER_WAALS.replace(terms={"own": Parameter("L") * rho / T})
    assert {"L", "L_rg", "Phi"} <= {p.name for p in white_rg(host).parameters}


def test_only_the_crossovers_keep_the_mixing_rules():
    host = peng_robinson.declare()
    assert crossover(host, "asn").mixtures
    assert crossover(host, "sine").mixtures
    assert not clustering(host).mixtures
    assert not ASN.mixtures


def test_the_peak_of_the_clustering_is_where_and_as_high_as_its_parameters_say():
    X = eosgen.load(CLUSTERED).outputs(300.0, 0.8 * RHOC, order=1)["bonds"]
    assert X.Ar00 / (1 - X.Ar00) ** 2 == pytest.approx(0.04, rel=1e-12)
    assert X.Ar01 == pytest.approx(0, abs=1e-13)


def test_both_forms_of_clustering_are_the_same_term():
    peak = 0.8 / 3
    n = 3.5 * (1 - peak) / peak
    chi = 0.04 / (peak**3.5 * (1 - peak) ** n)
    powers = eosgen.load(clustering(VAN_DER_WAALS, "powers"), m=3.5, n=n, chi=chi)
    expected = powers.derivatives(300.0, 5000.0).as_dict()
    assert eosgen.load(CLUSTERED).derivatives(300.0, 5000.0).as_dict() == pytest.approx(expected)


def test_clustering_lowers_the_critical_temperature():
    eos = eosgen.load(CLUSTERED)
    assert 0.85 * TC < eos.critical_point().T < 0.99 * TC
    assert pytest.approx(TC, rel=1e-10) == eos.replace(peak_height=0).critical_point().T


def test_parameters_outside_the_domain_are_refused():
    with pytest.raises(eosgen.InputError, match="too near close packing"):
        eosgen.load(CLUSTERED, peak_density=2.9)
    for model, values in ((CLUSTERED, {}), (ASN, {"Gi": 0.1})):
        with pytest.raises(eosgen.InputError, match="needs a critical point, and vdw has none"):
            eosgen.load(model, a=0, **values)


@pytest.mark.parametrize(
    ("transform", "arguments", "message"),
    [
        (crossover, ("pcsaft", "asn"), "needs a Model as its host"),
        (clustering, ("pcsaft",), "needs a Model as its host"),
        (crossover, (VAN_DER_WAALS, "sin"), "Did you mean 'sine'"),
        (clustering, (VAN_DER_WAALS, "power"), "Did you mean 'powers'"),
        (crossover, (Model("hard", {"a": b * rho}, 1 / b), "asn"), "hard does not depend on T"),
        (crossover, (ASN, "sine"), "already has a term named 'crossover'"),
        (clustering, (CLUSTERED,), "already has a term named 'clustering'"),
        (white_rg, (white_rg(VAN_DER_WAALS),), "already has a term named 'renormalisation'"),
    ],
)
def test_a_mistaken_call_is_explained(transform, arguments, message):
    with pytest.raises(eosgen.SpecError, match=message):
        transform(*arguments)


def run_example(name, capsys):
    """The numbers that it prints, three from the end of each line but the first."""
    runpy.run_path(str(EXAMPLES / name))
    lines = capsys.readouterr().out.splitlines()[1:]
    return np.array([line.split()[-3:] for line in lines], dtype=float).T


def test_the_crossover_example(capsys):
    Tc, rhoc, beta = run_example("crossover_peng_robinson.py", capsys)
    assert Tc == pytest.approx([304.128] * 4, abs=1e-3)
    assert rhoc.tolist() == [rhoc[0]] * 3 + [10625]
    assert beta == pytest.approx([0.5, 0.325, 0.325, 0.325], abs=0.01)


def test_the_clustering_example(capsys):
    Tc, pc, rho_liquid = run_example("clustering_pcsaft.py", capsys)
    assert Tc[0] > 304.13 > Tc[-1]
    assert pc[0] > 7.377 > pc[-1]
    assert rho_liquid == pytest.approx([rho_liquid[0]] * 4, rel=0.01)
