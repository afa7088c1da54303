"""Prefixes, users' text, and the choice of what an export holds."""

import json
from pathlib import Path

import pytest
from toolchain import CXX17, generate, run, run_c, tool

from eosgen.export.banner import read_exports

BARE = ("--only", "derivatives")
AWKWARD = 'eos_real EOS_OK */ /* "%s" ??/ \\ \u03c1 {{ x }}'


@pytest.mark.parametrize(
    "prefix",
    ["", "2x", "a-b", "_a", "a_", "a__b", "../a", "a b", "\u00e9", "a\n", "Math", "fp", "a" * 31],
)
def test_a_bad_prefix_is_refused(cli, tmp_path, prefix):
    status, _, said = cli("generate", "peng-robinson", "--prefix", prefix, "--out", tmp_path / "a")
    assert status == 2
    assert f"the prefix {prefix!r}" in said
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("peng-robinson --only derivative", "Did you mean 'derivatives'"),
        ("peng-robinson --fluid CO2 --components 2", "--components is 2"),
        ("peng-robinson --components 0", "1 to 200 components"),
        ("peng-robinson --pure --components 2", "--pure takes"),
        ("peng-robinson --set Tc=300", "needs a value for"),
        ("peng-robinson --set source=1", "no parameter 'source'"),
        ("peng-robinson --fluid CO2 --ideal-gas unobtainium", "unobtainium"),
        ("saft-vrx --components 2", "no mixing rules"),
        ("peng-robinson --watch --check", "--watch cannot go with"),
        ("peng-robinson --order 5", "must be 2, 3 or 4"),
        ("peng-robinson --bundled", "--bundled takes no MODEL"),
        ("nowhere.py", "cannot be read"),
        ("", "give MODEL and --out"),
    ],
)
def test_mistakes_get_one_clear_message(cli, tmp_path, arguments, message):
    status, _, said = cli("generate", *arguments.split(), "--out", tmp_path)
    assert status == 2
    assert message in said
    assert not list(tmp_path.iterdir())


def test_users_text_stays_text(cli, project):
    Path("odd.py").write_text(
        "import sympy as sp\n"
        "from eosgen.spec import Model, Parameter, Requirement, T, rho\n"
        f"text = {AWKWARD!a}\n"
        "b = Parameter('eos_b', unit=text, description=text)\n"
        "model = Model(text, {text: -sp.log(1 - b * rho)}, max_density=1 / b, description=text,\n"
        "              requires=[Requirement(T > 1, text)])\n"
    )
    names = [AWKWARD, "R 1", "r_1!", "\u6c34"]
    fluids = [{"name": name, "parameters": {"eos_b": 1e-5}, "note": AWKWARD} for name in names]
    Path("odd.json").write_text(
        json.dumps({"format": "eosgen-parameters", "version": 1, "fluids": fluids})
    )
    command = ["odd.py", "--parameters", "odd.json", *BARE, "--fortran"]
    command += [f"--fluid={name}" for name in names]
    assert "give --prefix" in cli("generate", *command, "--out", ".")[2]
    prefix = "A_prefix_of_the_greatest_size1"
    generate(project, *command, "--prefix", prefix)

    banner = read_exports(project)[0]
    assert (banner.model, list(banner.fluids)) == (AWKWARD, names)
    assert "eos_real EOS_OK" in Path(f"{prefix}.h").read_text("utf-8").partition("#ifndef")[2]
    main = """
        #include <stdio.h>
        #include "P.h"
        int main(void) {
            double b;
            P_parameter_get(P_parameters_of_r_1_2, "eos_b", 0, 0, &b);
            printf("%g|%s|%s", b, UPPER_MODEL_NAME, P_status_message(UPPER_OUTSIDE_DOMAIN));
        }
    """
    main = main.replace("P_", f"{prefix}_").replace("P.h", f"{prefix}.h")
    Path("main.c").write_text(main.replace("UPPER", prefix.upper()).rstrip() + "\n")
    assert run_c(project, f"{prefix}.c", "main.c") == f"1e-05|{AWKWARD}|{AWKWARD}"
    assert "checks passed" in run_c(project, f"{prefix}.c", f"{prefix}_selftest.c")
    run(*tool("g++"), *CXX17, "-fsyntax-only", f"{prefix}.c", f"{prefix}_selftest.c")
    run(*tool("gfortran"), "-std=f2018", "-Wall", "-Werror", "-fsyntax-only", f"{prefix}.f90")


def test_a_model_without_parameters(project):
    Path("bare.py").write_text(
        "import sympy as sp\nfrom eosgen.spec import Model, T, rho\n"
        "model = Model('bare', {'all': -sp.log(1 - rho / 3) - 9 * rho / (8 * T)}, max_density=3)\n"
    )
    generate(project, "bare.py", *BARE, "--fortran")
    assert "checks passed" in run_c(project, "bare.c", "bare_selftest.c")
    run(*tool("gfortran"), "-std=f2018", "-Wall", "-Werror", "-fsyntax-only", "bare.f90")


@pytest.mark.parametrize(
    ("arguments", "components", "labels"),
    [
        ("--fluid CO2 --fluid CH4", 2, ["carbon dioxide + methane"]),
        ("--fluid CO2 --fluid CH4 --pure", 1, ["carbon dioxide", "methane"]),
        ("--set Tc=300,200 --set pc=7e6,4e6 --set omega=0.1", 2, ["fluid"]),
        ("--set Tc=300 --set pc=7e6 --set omega=0.1 --components 2", 2, ["fluid"]),
    ],
)
def test_the_banner_records_what_was_chosen(tmp_path, arguments, components, labels):
    generate(tmp_path, "peng-robinson", *arguments.split(), *BARE)
    (banner,) = read_exports(tmp_path)
    assert (banner.prefix, banner.options["kappa"]) == ("peng_robinson", "1978")
    assert (banner.components, list(banner.fluids)) == (components, labels)


def test_a_model_of_your_own_takes_an_ideal_gas_or_says_that_it_has_none(cli, project):
    command = ("generate", "vdw.py", "--only=flash", "--prefix=eos_EOS_vdw", "--out=.")
    assert "give --ideal-gas" in cli(*command)[2]
    without = run_c(project, "eos_EOS_vdw.c", "eos_EOS_vdw_selftest.c")
    assert cli(*command, "--ideal-gas=CO2")[2] == ""
    with_gas = run_c(project, "eos_EOS_vdw.c", "eos_EOS_vdw_selftest.c")
    assert int(with_gas.split()[2]) > int(without.split()[2])  # the flashes at h, s and u
