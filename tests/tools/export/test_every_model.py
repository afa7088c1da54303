import subprocess
from pathlib import Path

import own_gas
import pytest
from iapws import TABLE_6, TABLE_7, TABLE_8, to_every_digit
from marks import some_slow
from toolchain import C99, CXX17, generate, run, run_c, tool

from eosgen.native.model_code import bundled_code
from eosgen.spec import catalog

MIXTURES = [name for name in catalog.names() if bundled_code(name).manifest.mixtures]


def check(folder, *arguments):
    generate(folder, *arguments, "--prefix=model", "--fortran")
    flags = ["-DMODEL_LANES=1"]
    assert "checks passed" in run_c(folder, "model.c", "model_selftest.c", flags=flags)
    run(*tool("clang"), *C99, "-fsyntax-only", "model.c", cwd=folder)
    run(*tool("clang++"), *CXX17, "-fsyntax-only", "model.c", cwd=folder)
    run(
        *tool("gfortran"),
        "-std=f2018",
        "-Wall",
        "-Werror",
        "-fsyntax-only",
        "model.f90",
        cwd=folder,
    )


@pytest.mark.parametrize("name", some_slow(catalog.names(), ["eoscf-rg"]))
def test_a_pure_fluid(tmp_path, name):
    check(tmp_path, name)


@pytest.mark.parametrize("name", MIXTURES)
def test_a_mixture(tmp_path, name):
    """The solvers are the same text for every model, and other tests build them."""
    check(tmp_path, name, "--components=2", "--only=derivatives")


def test_tables_an_own_ideal_gas_and_a_range(tmp_path):
    check(tmp_path, own_gas.__file__, "--set=theta=[[960,2000],[300,500]]", "--only=state")
    program = Path(__file__).with_name("programs") / "own_gas.c"
    run_c(tmp_path, "model.c", program, flags=["-DMODEL_LANES=1"])


def test_water_gives_the_tables_of_iapws(tmp_path):
    generate(tmp_path, "multiparameter", "--fluid=water", "--prefix=water")
    assert "checks passed" in run_c(tmp_path, "water.c", "water_selftest.c")
    program = Path(__file__).with_name("programs") / "water.c"
    run(*tool("gcc"), *C99, "-I.", "water.c", program, "-lm", "-o", "tables", cwd=tmp_path)
    asked = ["parts 500 838.025", *(f"state {row[0]} {row[1]}" for row in TABLE_7)]
    asked += [f"saturation {row[0]}" for row in TABLE_8]
    printed = subprocess.check_output([tmp_path / "tables"], input="\n".join(asked), text=True)
    expected = [TABLE_6, *(row[2:] for row in TABLE_7), *(row[1:] for row in TABLE_8)]
    found = [[*map(float, line.split())] for line in printed.splitlines()]
    assert found == [*map(to_every_digit, expected)]


def test_an_empty_table(tmp_path):
    check(tmp_path, own_gas.__file__, "--set=theta=[]", "--only=state")
