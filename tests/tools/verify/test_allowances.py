"""Allowances come from the declaration, so that noise in the code under test excuses nothing."""

import runpy

import pytest
import sympy as sp
from paths import ROOT

import eosgen
from eosgen.spec import Model, Named, Rewrite, T, rho
from eosgen.verify import verify
from eosgen.verify.cases import Case, Point, Quantity
from eosgen.verify.comparator import TOO_WIDE, Comparator
from eosgen.verify.verification import prepare

MUTANTS = runpy.run_path(str(ROOT / "benchmarks" / "mutants.py"))
eta = Named("eta", rho / 10_000)


@pytest.fixture(scope="module")
def crossover():
    return prepare(eosgen.load("saft-vrx", "water"), None, order=2)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "noisy"), [(1e-6, False), (1e-6, True), (0.3, True)])
def test_an_error_next_to_the_critical_point_is_caught(crossover, size, noisy):
    comparator, subjects, _ = crossover
    mutant = MUTANTS["near_critical"](subjects[0], "Ar20", size, noisy=noisy)
    assert MUTANTS["is_caught"](comparator, [mutant], MUTANTS["UNSCREENED"])


def cancelling(offset):
    """The term is eta, by way of a sum that loses as many digits as `offset` has."""
    term = Rewrite(eta, Named("raised", offset * sp.exp(eta / offset)) - offset)
    return eosgen.load(Model("toy", {"all": term * 300 / T}, 10_000))


def test_the_bound_on_rounding_follows_the_digits_that_cancel():
    for offset in (10**4, 10**10):
        bound = Comparator(cancelling(offset)).rounding(Case(Point(300.0, 3000.0)), Quantity(0, 0))
        assert 1 < bound / (offset * 2.0**-53) < 100


def off_by(error):
    return lambda T, rho: {"Ar00": rho / 10_000 * 300 / T + error}


def test_a_wider_allowance_is_reported_and_is_the_same_for_any_result():
    eos = cancelling(3 * 10**6)
    near, far, wrong = (verify(eos, off_by(e), at=(300, 3000)) for e in (1.1e-9, 2e-9, 9e-8))
    assert (near.ok, far.ok, wrong.verdict) == (True, True, "failed")
    assert near.widened == far.widened == 1
    assert near.widest.allowance == far.widest.allowance == wrong.worst["Ar00"].allowance
    assert f"1 state. The widest was {near.widest.allowance:.1e}" in " ".join(str(near).split())
    assert verify(eos, off_by(0), at=(300, 3000)).widest is None


def test_a_few_runs_that_agree_by_chance_fail_no_result():
    comparator, (subject,), _ = prepare(cancelling(3 * 10**6), off_by(2e-9), order=0)
    space, case = comparator.space(()), Case(Point(300.0, 3000.0))
    drawn = space.rounded_reference
    space.rounded_reference = lambda seed: drawn(max(seed, 3))
    assert comparator.rounding(case, Quantity(0, 0)) == 0
    (found,) = comparator.measure(subject, case)
    assert 1e-9 < found.error < found.allowance < 1e-7


def test_an_allowance_that_is_too_wide_leaves_the_state_unchecked():
    report = verify(cancelling(10**12), off_by(1e-8), at=(300, 3000))
    assert (report.verdict, report.unchecked) == ("inconclusive", {TOO_WIDE: 1})
    assert "Ar00 is off by 1.0e-08" in str(report)
