"""Faults planted in exported C are caught, and told apart."""

import re
import shutil

import pytest
from paths import EXAMPLES

import eosgen
from eosgen.cli.main import main
from eosgen.verify import verify

MODEL = EXAMPLES / "bonded_vdw.py"
WRONG, NO_VALUE = "a wrong formula", "no value"


def export(folder, part):
    with pytest.raises(SystemExit, match="0"):
        main(["generate", str(MODEL), "--out", str(folder), "--prefix", "m", "--only", part])
    return folder


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return export(tmp_path_factory.mktemp("export"), "derivatives")


@pytest.fixture(scope="module")
def with_solvers(tmp_path_factory):
    return export(tmp_path_factory.mktemp("export"), "state,saturation")


@pytest.fixture(scope="module")
def eos():
    return eosgen.load(MODEL)


@pytest.fixture
def mutant(original, tmp_path):
    shutil.copytree(original, tmp_path, dirs_exist_ok=True)

    def plant(pattern, replacement, function="m_derivatives_at_density"):
        """Edits the first match in or after a function."""
        head, mark, rest = (tmp_path / "m.c").read_text().partition(f"void {function}(")
        edited, count = re.subn(pattern, replacement, rest, count=1)
        assert count == 1
        (tmp_path / "m.c").write_text(head + mark + edited)
        return tmp_path

    return plant


def only_where(condition, value):
    return rf"\g<0> out[1] = m_select({condition}, {value}, out[1]);"


LAST_LINE = r"out\[5\] = .*;"
PACKING = "(rho / work->head.max_density)"


def test_the_untouched_export_passes(eos, original):
    report = verify(eos, original)
    assert report.ok, report
    assert {"m_derivatives_batch (vector)", "m_derivatives (scalar)"} <= set(report.code)


def test_a_sign(eos, mutant):
    (fault,) = verify(eos, mutant(r"out\[2\] = (.*);", r"out[2] = -(\1);")).faults
    assert (fault.derivatives, fault.cause, fault.terms) == (("Ar10",), WRONG, ("attraction",))
    assert "the error is -2 times the term 'attraction'" in fault.evidence
    assert all(value == float(f"{value:.1g}") for value in fault.example.case.point[:2])


def test_a_dropped_term(eos, mutant):
    (fault,) = verify(eos, mutant(LAST_LINE, r"\g<0> out[1] -= out[2];")).faults
    assert (fault.derivatives, fault.terms) == (("Ar01",), ("attraction",))


def test_a_constant_wrong_in_its_seventh_digit(eos, mutant):
    folder = mutant(r"0\.1202723", "0.1202724", "m_model_at_parameters")
    (fault,) = verify(eos, folder).faults
    assert (fault.cause, fault.terms) == (WRONG, ("attraction",))
    assert not verify(eos, folder, at=fault.example.case.point).ok


def test_the_derivative_of_a_root_ignored(eos, mutant):
    report = verify(eos, mutant(r"= 1\.0 / \(1\.0 \+ 2\.0 \*.*;", "= m_splat(0.0);"))
    (fault,) = report.faults
    assert (fault.derivatives, fault.terms) == (("Ar01", "Ar02"), ("bonds",))


def test_a_fault_only_in_the_dense_liquid(eos, mutant):
    (fault,) = verify(
        eos, mutant(LAST_LINE, only_where(f"{PACKING} > 0.9", "out[1] * 1.000001"))
    ).faults
    assert fault.cause == WRONG
    assert fault.example.case.point.rho > 0.9 * eos.max_density(300)


def test_a_fault_in_a_narrow_band(eos, mutant):
    band = f"({PACKING} > 0.40) & ({PACKING} < 0.41)"
    assert not verify(eos, mutant(LAST_LINE, only_where(band, "out[1] + 1e-7"))).ok


def test_a_nan_only_in_the_dilute_gas(eos, mutant):
    (fault,) = verify(
        eos, mutant(LAST_LINE, only_where(f"{PACKING} < 1e-9", "m_splat(M_NAN)"))
    ).faults
    assert fault.cause == NO_VALUE
    assert fault.example.case.point.rho < 1e-9 * eos.max_density(300)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("out[1] += 1e-7;", WRONG),
        ("out[1][1] = out[1][0];", "results that depend on the SIMD lane"),
    ],
)
def test_a_fault_only_in_the_vector_path(eos, mutant, code, cause):
    (fault,) = verify(eos, mutant(LAST_LINE, rf"\g<0>\n#if M_LANES > 1\n{code}\n#endif\n")).faults
    assert fault.cause == cause
    assert all("vector" in name for name in fault.code)


def test_a_fault_only_in_the_kernel_of_the_solvers(eos, mutant, tmp_path):
    export(tmp_path, "state")
    folder = mutant(r"out\[3\] = .*;", r"\g<0> out[3] *= 1.00001;", "m_isotherm_at_density")
    (fault,) = verify(eos, folder).faults
    assert fault.derivatives == ("Ar03",)
    assert fault.code == ("m_isotherm (vector)", "m_isotherm (scalar)")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ("", None),
        ("phases->liquid.rho *= 1.0000001;", "a pressure differs from the declaration's"),
        ("phases->liquid = phases->vapor;", "the two phases are one"),
        # Both phases at another pressure, where one of them is metastable.
        (
            "m_state_t_p(fluid, T, 1.000001 * phases->vapor.p, M_VAPOR, &phases->vapor);"
            "m_state_t_p(fluid, T, phases->vapor.p, M_LIQUID, &phases->liquid);",
            "the chemical potentials differ",
        ),
    ],
)
def test_a_fault_only_in_a_solver(eos, with_solvers, tmp_path, monkeypatch, edit, message):
    shutil.copytree(with_solvers, tmp_path, dirs_exist_ok=True)
    (tmp_path / "m.c").write_text(
        f"""{(tmp_path / "m.c").read_text()}
        static int edited(const m_fluid *fluid, double T, m_saturation *phases) {{
            const int status = m_saturation_t(fluid, T, phases); {edit} return status;
        }}
        #define m_saturation_t edited
        """
    )
    monkeypatch.setenv("CFLAGS", "-O0 -DM_LANES=1")
    report = verify(eos, tmp_path)
    (finding,) = report.findings
    assert (report.ok, report.faults) == (not message, ())
    assert (message or "12 of 12 calls") in finding.message


def test_the_export_is_built_with_the_users_flags(eos, mutant, monkeypatch):
    folder = mutant(LAST_LINE, r"\g<0>\n#ifdef FAST\nout[1] += 1e-3;\n#endif\n")
    assert verify(eos, folder, at=(300, 1000)).ok
    monkeypatch.setenv("CFLAGS", "-std=c99 -pedantic -Wall -Wextra -Werror -DFAST")
    assert not verify(eos, folder, at=(300, 1000)).ok


def test_an_edit_that_does_not_compile_is_a_build_error(eos, mutant):
    with pytest.raises(eosgen.BuildError, match="oops"):
        verify(eos, mutant(LAST_LINE, "oops;"))
