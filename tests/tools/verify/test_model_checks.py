"""Each check of the model itself can fail, or warn."""

import pytest
import sympy as sp

import eosgen
from eosgen.spec import Model, Named, Parameter, Requirement, Rewrite, Root, T, rho
from eosgen.verify import identities, limits, physics, properties, roots, verify
from eosgen.verify.comparator import Comparator
from eosgen.verify.seams import find_seams

eta = Named("eta", rho / 10_000)
VAN_DER_WAALS = {"repulsion": -sp.log(1 - eta), "attraction": -1000 * eta / T}
u = sp.Dummy("u")


def load(extra=0, base=VAN_DER_WAALS, **keywords):
    return eosgen.load(Model("toy", {**base, "extra": extra}, 10_000, **keywords))


def test_an_offset_at_zero_density_fails():
    report = verify(load(1 / T), order=2)
    assert (report.verdict, report.faults) == ("failed", ())
    (failure,) = (finding for finding in report.findings if finding.level == "failed")
    assert failure.check == "zero density"
    assert "the term 'extra' tends to" in failure.message


def test_a_missing_virial_coefficient_warns():
    comparator = Comparator(load(eta ** sp.Rational(3, 2)))
    assert limits.virial(comparator, 2)[0] == "passed"
    level, message = limits.virial(comparator, 3)
    assert (level, message[:17]) == ("warning", "B3 does not exist")


def test_a_wrong_virial_coefficient_fails(monkeypatch):
    monkeypatch.setattr(eosgen.EquationOfState, "virial", lambda _, T, *rest: (1 - 999.9 / T) / 1e4)
    assert limits.virial(Comparator(load()), 2)[0] == "failed"


@pytest.mark.parametrize(
    ("extra", "level", "first_jump"),
    [
        (sp.Piecewise((0, eta <= 0.37), ((eta - 0.37) ** 3, True)), "failed", "Ar03"),
        (eta * sp.Piecewise((0, T < 400), ((T / 400 - 1) ** 3, True)), "failed", "Ar30"),
        (sp.Max(0, eta - 0.37) ** 3, "warning", "Ar03"),
    ],
)
def test_a_seam_must_be_as_smooth_as_the_order(extra, level, first_jump):
    comparator = Comparator(load(extra))
    seams = find_seams(comparator.space(()))
    assert limits.smoothness(comparator, seams, 2)[0] == "passed"
    found, message = limits.smoothness(comparator, seams, 3)
    assert found == level
    assert message.startswith(f"{first_jump} jumps")
    assert "'extra'" in message


def test_a_series_that_is_cut_too_early_fails_next_to_its_seam():
    exact = sp.exp(eta) - 1
    form = sp.Piecewise((eta + eta**2 / 2, eta < 0.002), (exact, True))
    report = verify(load(Rewrite(exact, form)), order=0)
    (fault,) = report.faults
    assert (fault.cause, fault.terms) == ("a wrong formula", ("extra",))
    assert report.worst["Ar02"].case.point.rho == pytest.approx(20, rel=1e-6)


def test_a_wrong_parameter_derivative_is_named():
    c, d = Parameter("c", 0.0), Parameter("d", 2.0)
    shortcut = sp.Piecewise((0, sp.Eq(c, 0)), (c * eta, True))
    (fault,) = verify(load(shortcut + d * eta**2), order=2, at=(300, 1000)).faults
    assert fault.derivatives == ("Ar00_p",)
    assert "the derivative in 'c' is wrong" in fault.evidence


def test_a_parameter_that_is_a_switch_is_left_out_and_named():
    c = Parameter("c", 0.0)
    report = verify(load(sp.Piecewise((c * eta, c > 0), (0, True))), order=2, at=(300, 1000))
    assert report.ok
    assert "No derivative in c was checked" in str(report)


@pytest.mark.parametrize(
    ("residual", "bounds", "level"),
    [
        ((u - eta) * (u - 2), (-1, 1.5), "passed"),
        ((u - eta) / (u - 1.3), (-1, 1.5), "passed"),
        ((u - eta) * (u - 2), (-1, 3), "failed"),
        ((u - eta) * (u - 2), (-1, None), "warning"),
    ],
)
def test_a_root_must_be_alone_within_its_bounds(residual, bounds, level):
    assert roots.roots(Comparator(load(Root(u, residual, bounds=bounds, guess=0))))[0] == level


def test_a_root_that_misses_its_residual_fails():
    level, message = roots.roots(Comparator(load(Root(u, u - Rewrite(eta, 1.001 * eta)))))
    assert (level, message[:11]) == ("failed", "the C gives")


def test_odd_physics_only_warns():
    ripple, cooling = eta * sp.sin(40 * eta) / 10, eta * (1000 / T) ** 2
    report = verify(load(ripple + cooling, {"attraction": VAN_DER_WAALS["attraction"]}), order=2)
    assert report.ok, report
    warned = {finding.check for finding in report.findings if finding.level == "warning"}
    assert warned == {"loops", "heat capacity", "close packing"}


def test_van_der_waals_has_no_oddity():
    space = Comparator(load()).space(())
    assert space.temperature() == pytest.approx(8000 / 27, rel=1e-3)
    checks = (physics.loops, physics.heat_capacity, physics.close_packing, identities.differentials)
    assert [check(space)[0] for check in checks] == ["passed"] * 4


def test_inconsistent_derivatives_break_an_identity(monkeypatch):
    space = Comparator(load()).space(())
    right = eosgen.EquationOfState.derivatives

    def wrong(*arguments, **keywords):
        result = right(*arguments, **keywords)
        result.Ar20 = result.Ar20 + 1e-5
        return result

    monkeypatch.setattr(eosgen.EquationOfState, "derivatives", wrong)
    level, message = identities.differentials(space)
    assert (level, message[:10]) == ("failed", "cv = du/dT")


def test_the_solvers_properties_are_compared_with_the_reference():
    assert (
        properties.properties(Comparator(eosgen.load("peng-robinson", ["methane", "decane"])))[0]
        == "passed"
    )
    assert properties.properties(Comparator(load(Rewrite(eta, 1.001 * eta))))[0] == "failed"


def test_a_model_without_a_critical_point_and_with_a_narrow_range_passes():
    limited = [Requirement((T > 500) & (T < 700), "T must be from 500 to 700 K")]
    report = verify(load(base={"repulsion": VAN_DER_WAALS["repulsion"]}, requires=limited), order=2)
    assert report.ok, report
    assert "critical" not in report.checked


def test_states_without_a_value_are_counted_and_too_many_are_inconclusive():
    report = verify(load(eta * sp.sqrt(sp.Rational(1, 10**6) - eta)), order=2)
    assert report.unchecked["the declaration has no value"] > sum(report.checked.values())
    assert report.verdict == "inconclusive"
    assert not report


def test_a_wrong_closed_form_for_one_component_is_not_trusted():
    assert not verify(load(Rewrite(eta, 1.000001 * eta, pure=True)), order=2, at=(300, 5000)).ok


def test_a_model_without_a_critical_point_is_queried():
    space = Comparator(load(0, {"repulsion": VAN_DER_WAALS["repulsion"]})).space(())
    assert physics.loops(space) == (
        "warning",
        "no loop closes, so there is no critical point; check signs and units",
    )


def test_a_model_without_values_is_explained_by_the_verifier_and_the_solvers():
    eos = load(Root(u, u**3 + u - eta, bounds=(1, 2)))
    report = verify(eos, order=2)
    (finding,) = report.findings
    assert (report.verdict, finding.check) == ("failed", "values")
    assert "does not change sign within its bounds" in finding.message
    with pytest.raises(eosgen.NoSolutionError, match="does not change sign within its bounds"):
        eos.saturation(T=250)
