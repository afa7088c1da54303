"""Other people's code: right code passes, and known misprints are found."""

import math

import numpy as np
import pytest
import sympy as sp
from paths import DATA, EXAMPLES

import eosgen
from eosgen.spec import Model, Named, Parameter, rho
from eosgen.verify import assert_verified, plot_digits, verify

CANCELLATION = "digits lost to cancellation"


@pytest.mark.parametrize("fluids", [["propane"], ["methane", "decane"]])
def test_teqps_peng_robinson_passes(fluids):
    teqp = pytest.importorskip("teqp")
    eos = eosgen.load("peng-robinson", fluids)
    peer = teqp.canonical_PR(*(np.ravel(eos.parameters[name]) for name in ("Tc", "pc", "omega")))
    orders = [(a, b) for a in range(3) for b in range(3 - a)]

    def from_teqp(T, rho, x=(1.0,)):
        return {f"Ar{a}{b}": peer.get_Arxy(a, b, T, rho, np.array(x)) for a, b in orders}

    report = verify(eos, from_teqp)
    assert report.ok, report
    assert len(report.worst) == 6


def simplified_saft(eos, hard_sphere_excess):
    """A hand-written Ar01, term by term, from a function that gives Z - 1 of hard spheres."""
    m = eos.parameters["m"]

    def by_hand(T, rho):
        terms = {name: {"Ar01": d.Ar01} for name, d in eos.contributions(T, rho, order=1).items()}
        return {**terms, "hard_sphere": {"Ar01": m * hard_sphere_excess(rho / eos.max_density(T))}}

    return by_hand


def kolafa(sign):
    return lambda h: (1 + h + h**2 - 2 / 3 * h**3 * (1 + sign * h)) / (1 - h) ** 3 - 1


def liu(power):
    h = sp.Symbol("h")
    a = h * (188 - 126 * h - 13 * h**power) / (52 * (1 - h) ** 2) - 5 * sp.log(1 - h) / 13
    return sp.lambdify(h, h * a.diff(h), "math")


@pytest.mark.parametrize(
    ("term", "corrected", "printed"), [("K", kolafa(1), kolafa(-1)), ("L", liu(3), liu(2))]
)
def test_the_misprints_of_pakravesh_and_zarei_are_found(term, corrected, printed):
    eos = eosgen.load("ssaft", m=2.4, u0_k=90.0, v00=14.0, hard_sphere=term)
    assert_verified(eos, simplified_saft(eos, corrected))
    (fault,) = verify(eos, simplified_saft(eos, printed)).faults
    assert (fault.cause, fault.terms) == ("a wrong formula", ("hard_sphere",))


def test_the_printed_clustering_root_cancels_in_a_declaration():
    volume = Parameter("volume", 3.7e-5)
    packing = Named("packing", volume * rho)
    Delta = Named("Delta", 12 * packing**3.3 * (1 - packing) ** 9)
    X = Named("X", (2 * Delta + 1 - sp.sqrt(1 + 4 * Delta)) / (2 * Delta))
    terms = {"repulsion": -sp.log(1 - packing), "clustering": X + 2 * sp.log(1 - X)}
    report = verify(eosgen.load(Model("printed", terms, 1 / volume)), order=2)
    fault = report.faults[0]
    assert (fault.cause, fault.terms) == (CANCELLATION, ("clustering",))
    assert "digits cancel in 2*Delta - sqrt(4*Delta + 1) + 1" in fault.evidence[-1]


def test_the_printed_clustering_root_cancels_in_outside_code():
    eos = eosgen.load("qlf-cluster", "methane")
    host = eos.replace(chi=0)
    m, n, chi, r = (eos.parameters[name] for name in ("m", "n", "chi", "r"))

    def with_root(root):
        def by_hand(T, rho):
            x = rho / eos.max_density(T)
            X = root(chi / r * x**m * (1 - x) ** n)
            return {"Ar00": host.derivatives(T, rho).Ar00 + X + 2 * math.log1p(-X)}

        return by_hand

    assert_verified(eos, with_root(lambda D: 2 * D / (1 + 2 * D + math.sqrt(1 + 4 * D))))
    report = verify(eos, with_root(lambda D: (2 * D + 1 - math.sqrt(1 + 4 * D)) / (2 * D)))
    assert {fault.cause for fault in report.faults} - {"no value"} == {CANCELLATION}


@pytest.fixture(scope="module")
def eos():
    return eosgen.load(EXAMPLES / "bonded_vdw.py")


def test_a_wrong_composition_derivative_is_found():
    eos = eosgen.load("peng-robinson", ["methane", "decane"])
    report = verify(eos, lambda T, rho, x: {"Ar00_x": [0.0, 0.0]}, at=(300, 100, (0.5, 0.5)))
    assert report.faults[0].derivatives == ("Ar00_x",)


def test_an_exception_is_a_failure_that_names_it(eos):
    def fragile(T, rho):
        if rho > 20_000:
            raise OverflowError("too dense for me")
        return eos.derivatives(T, rho)

    with pytest.raises(AssertionError, match=r"(?s)no value.*too dense for me"):
        assert_verified(eos, fragile)


def test_no_value_at_zero_density_is_counted_and_not_passed(eos):
    def divides(T, rho):
        return {"Ar01": eos.derivatives(T, rho).Ar01 * rho / rho}

    report = verify(eos, divides)
    assert report.ok
    assert sum(report.unchecked.values()) == 1
    assert verify(eos, divides, at=(300, 0)).verdict == "inconclusive"


def test_a_seed_repeats_and_another_differs(eos):
    first, again, other = (verify(eos, eos.derivatives, seed=seed).as_dict() for seed in (1, 1, 2))
    assert first == again
    assert first["worst"] != other["worst"]


def test_the_picture_shows_where_digits_are_lost(eos):
    def in_single_precision_when_dense(T, rho):
        value = eos.derivatives(T, rho).Ar01
        return {"Ar01": float(np.float32(value)) if rho > 10_000 else value}

    digits = plot_digits(eos, in_single_precision_when_dense).axes[0].images[0].get_array()
    assert digits[:, :10].min() > 14
    assert 7 < np.median(digits[:, -3:].filled()) < 9


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"against": 3}, "a function or a folder"),
        ({"against": lambda T: {}}, r"a function of \(T, rho\)"),
        ({"against": lambda T, rho: 1.0}, "must return a dict"),
        ({"against": lambda T, rho: {}}, "must return a dict"),
        ({"against": lambda T, rho: {"p": 1.0}}, "returned 'p'; the names are"),
        ({"against": lambda T, rho: {"Ar00": None}}, "a number for Ar00"),
        ({"against": lambda T, rho: {"Ar00": [1, 2]}}, "a number for Ar00"),
        ({"against": lambda T, rho: {"bond": {"Ar00": 0}}}, "Did you mean 'bonds'"),
        ({"against": "no/such/folder"}, "is not a folder"),
        ({"order": 2.5}, "order must be"),
        ({"tolerance": math.nan}, "tolerance must be"),
        ({"seed": "one"}, "seed must be"),
        ({"at": 300}, "at must be"),
        ({"at": (-300, 1)}, "temperature must be positive"),
        ({"at": ([300, 400], 1)}, "one state"),
    ],
)
def test_bad_input_is_named(eos, arguments, message):
    with pytest.raises(eosgen.InputError, match=message):
        verify(eos, **arguments)


def test_an_export_of_the_first_release_can_still_be_verified():
    report = verify(eosgen.load("peng-robinson", "propane"), DATA / "released_export")
    assert report.ok, report
    assert len(report.worst) == 6
