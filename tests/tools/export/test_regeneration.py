"""What ``eosgen generate`` does to a folder, and what it tells a build system."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from toolchain import EOSGEN, attempt, run, tool

from eosgen.export.banner import read_exports
from eosgen.export.dependencies import listed_in
from eosgen.native import bundled

COMMAND = ("generate", "vdw.py", "--out", "out", "--only", "derivatives")


def state(folder="out"):
    return {p.name: (p.read_bytes(), p.stat().st_mtime_ns) for p in Path(folder).iterdir()}


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def test_check_says_what_is_stale_and_writes_nothing(cli, project):
    status, said, _ = cli(*COMMAND, "--check")
    assert (status, Path("out").exists()) == (1, False)
    assert "vdw.c is missing" in said
    cli(*COMMAND)
    assert sorted(state()) == ["vdw.c", "vdw.h", "vdw_selftest.c"]
    assert cli(*COMMAND, "--check")[0] == 0

    before = state()
    edit("vdw_terms.py", "* rho", "* 1.1 * rho")
    status, said, _ = cli(*COMMAND, "--check")
    assert status == 1
    assert "vdw.c is out of date" in said
    assert state() == before


def test_unchanged_files_keep_their_timestamps(cli, project):
    cli(*COMMAND)
    before = state()
    Path("out/vdw.h").unlink()
    edit("vdw.py", "import sympy", "# A remark.\nimport sympy")
    assert cli(*COMMAND)[1].splitlines() == [f"wrote {Path('out/vdw.h')}"]
    assert state()["vdw.c"] == before["vdw.c"]


def test_line_ends_of_a_windows_checkout_are_no_change(cli, project):
    cli(*COMMAND)
    for path in Path("out").iterdir():
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert cli(*COMMAND, "--check")[0] == 0
    assert read_exports("out")[0].fluids == {"fluid": {"a": 0.364, "b": 4.27e-5}}


@pytest.mark.parametrize("fault", ["attraction = (", "attraction = 1 / 0", "raise SystemExit"])
def test_a_failed_generation_leaves_the_earlier_files(cli, project, fault):
    cli(*COMMAND)
    before = state()
    Path("vdw_terms.py").write_text(fault)
    status, _, complaint = cli(*COMMAND, "--stamp", "out/stamp")
    assert status == 2
    assert "line " in complaint
    assert state() == before


def test_a_full_disk_leaves_the_earlier_files(cli, project, monkeypatch):
    cli(*COMMAND)
    before, write = state(), Path.write_bytes

    def write_all_but_the_last(path, data):
        if "selftest" in path.name:
            write(path, data[:10])
            raise OSError(28, "No space left on device")
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", write_all_but_the_last)
    status, _, complaint = cli(*COMMAND, "--set", "a=0.4")
    assert status == 2
    assert "No space" in complaint
    assert state() == before


@pytest.mark.parametrize("name", ["vdw.c", "vdw.d"])
def test_other_peoples_files_are_replaced_only_when_asked(cli, project, name):
    Path("out").mkdir()
    Path("out", name).write_text("my work")
    before, command = state(), (*COMMAND, "--depfile", "out/vdw.d")
    status, _, complaint = cli(*command)
    assert status == 2
    assert f"{name} was not written by eosgen" in complaint
    assert state() == before
    assert cli(*command, "--force")[0] == 0
    assert cli(*command)[0] == 0


def test_a_depfile_never_replaces_a_source(cli, project):
    before = Path("vdw.py").read_text()
    assert cli(*COMMAND, "--depfile", "vdw.py", "--force")[0] == 2
    assert Path("vdw.py").read_text() == before


def test_edits_by_hand_are_reported_and_kept(cli, project):
    cli(*COMMAND)
    original = Path("out/vdw.c").read_text()
    for backup in ("vdw.c.edited", "vdw.c.edited1"):
        Path("out/vdw.c").write_text(f"{original}/* {backup} */\n")
        assert "vdw.c was edited by hand" in cli(*COMMAND, "--check")[1]
        assert backup in cli(*COMMAND)[1]
        assert Path("out/vdw.c").read_text() == original
    assert Path("out/vdw.c.edited").read_text().endswith("/* vdw.c.edited */\n")


def test_only_our_own_fortran_module_is_removed(cli, project):
    cli(*COMMAND, "--fortran")
    assert "vdw.f90 is left from an earlier run" in cli(*COMMAND, "--check")[1]
    cli(*COMMAND)
    assert "vdw.f90" not in state()
    Path("out/vdw.f90").write_text("! mine")
    assert cli(*COMMAND)[0] == 0
    assert Path("out/vdw.f90").read_text() == "! mine"


def write_parameters(path):
    fluids = [{"name": "argon", "parameters": {"a": 0.1355, "b": 3.2e-5}}]
    path.write_text(json.dumps({"format": "eosgen-parameters", "version": 1, "fluids": fluids}))
    return path


def test_the_depfile_lists_all_that_was_read(cli, project, tmp_path, monkeypatch):
    library = tmp_path / "lib #1 $x"
    (library / "far_away").mkdir(parents=True)
    monkeypatch.syspath_prepend(library)
    (library / "far_away/__init__.py").write_text("from far_away.inner import factor")
    (library / "far_away/inner.py").write_text("factor = float(open('factor.txt').read())")
    Path("factor.txt").write_text("1.0")
    edit("vdw_terms.py", "attraction = ", "from far_away import factor\nattraction = factor * ")
    parameters = write_parameters(project / "argon.json")

    for _ in range(2):  # The second run must find the modules again.
        assert cli(*COMMAND, "--parameters", "argon.json", "--depfile", "vdw.d")[0] == 0
        listed = listed_in(Path("vdw.d").read_text())
        assert {path for path in listed if path.is_relative_to(tmp_path)} == {
            *(project / name for name in ("vdw.py", "vdw_terms.py", "factor.txt")),
            *(library / "far_away").glob("*.py"),
            parameters,
        }
    assert {"simd.h", "taylor.py", "model.c.jinja"} <= {path.name for path in listed}
    assert Path("vdw.d").read_text().startswith("out/vdw.h out/vdw.c out/vdw_selftest.c:")


def test_the_bytes_depend_on_neither_place_nor_hash_seed_nor_flags(cli, project, tmp_path):
    write_parameters(project / "argon.json")
    cli("generate", "vdw.py", "--parameters", "argon.json", "--fortran", "--out", "out")
    environment = {**os.environ, "PYTHONHASHSEED": "7", "CFLAGS": "-O0"}
    command = [EOSGEN, "generate", project / "vdw.py", "--parameters", project / "argon.json"]
    command += ["--fortran", "--out", "elsewhere"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    here, there = state(), state(tmp_path / "elsewhere")
    assert {name: here[name][0] for name in here} == {name: there[name][0] for name in there}


def test_the_make_rule(cli, project):
    rules = cli("generate", "--rules-dir")[1].strip()
    Path("Makefile").write_text(
        f"include {rules}/eosgen.mk\n"
        "$(eval $(call eosgen_model,out,vdw,vdw.py --only derivatives))\n"
        "vdw.o: out/vdw.c out/vdw.h\n\t$(CC) -c $< -o $@\n"
    )

    def steps():
        said = run(*tool("make"), "--no-silent", f"EOSGEN={EOSGEN}")
        return " generate " in said, "-o vdw.o" in said

    assert steps() == (True, True)
    assert steps() == (False, False)
    edit("vdw_terms.py", "* rho", "* 1.1 * rho")
    assert steps() == (True, True)
    # A module that is no longer there must not stop the build, and the C stays the same.
    Path("vdw_terms.py").rename("renamed.py")
    edit("vdw.py", "vdw_terms", "renamed")
    assert steps() == (True, False)
    assert steps() == (False, False)
    Path("out/vdw.c").unlink()
    assert steps() == (True, True)


@pytest.mark.slow
def test_the_make_rule_takes_commas_and_paths_with_an_equals_sign(cli, project, monkeypatch):
    monkeypatch.chdir(project.rename(project.with_name("a=b")))
    rules = cli("generate", "--rules-dir")[1].strip()
    cubic = "peng-robinson --set Tc=190,425 --set pc=4.6e6,3.8e6 --set omega=0.011,0.2"
    Path("Makefile").write_text(
        f"include {rules}/eosgen.mk\n"
        "OUT := n=1\n"
        "$(eval $(call eosgen_model,$(OUT),vdw,vdw.py --only derivatives))\n"
        f"$(eval $(call eosgen_model,out,pr,{cubic} --only derivatives --fortran))\n"
        "FILES := $(OUT)/vdw.c\nall: $(FILES)\n"
    )
    make = (*tool("make"), "--no-silent", f"EOSGEN={EOSGEN}")
    assert f"generate {cubic} --only derivatives --fortran --out" in run(*make, "-n", "out/pr.f90")
    assert [" generate " in run(*make) for _ in range(2)] == [True, False]
    Path("vdw_terms.py").rename("renamed.py")
    Path("vdw_terms.py").write_text("from renamed import attraction as half\nattraction = 2 * half")
    before = Path("n=1/vdw.c").read_text()
    run(*make)
    assert Path("n=1/vdw.c").read_text() != before
    Path("renamed.py").unlink()
    assert "No module named 'renamed'" in attempt(*make).stderr


def test_generating_ignores_a_cross_compiler(cli, project, monkeypatch):
    monkeypatch.setenv("CC", "arm-none-eabi-gcc")
    monkeypatch.setenv("CFLAGS", "-O0 -mcpu=cortex-m7 -ffast-math")
    assert cli(*COMMAND)[0] == 0
    assert os.environ["CC"] == "arm-none-eabi-gcc"
    monkeypatch.setenv("CC_FOR_BUILD", "no-such-compiler")
    assert "'no-such-compiler' cannot be run" in cli(*COMMAND)[2]


@pytest.mark.slow
def test_watch_regenerates_and_verifies_and_outlasts_a_mistake(project):
    command = [EOSGEN, *COMMAND, "--watch"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, **pipes) as process:

        def next_round():
            lines = []
            for line in process.stdout:
                if line.startswith("watching"):
                    return "".join(lines)
                lines.append(line)
            raise AssertionError("".join(lines))

        try:
            good = Path("vdw_terms.py").read_text()
            assert "passed" in next_round()
            first = read_exports("out")[0].declaration
            Path("vdw_terms.py").write_text("attraction = (")
            assert "vdw_terms.py, line 1" in next_round()
            assert read_exports("out")[0].declaration == first
            Path("vdw_terms.py").write_text(good.replace("* rho", "* 1.1 * rho"))
            assert "passed" in next_round()
            assert read_exports("out")[0].declaration != first
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_stale_bundled_files_say_how_to_refresh(cli, monkeypatch):
    monkeypatch.setattr(bundled, "regenerate", lambda names: {"pcsaft.c": "something else"})
    status, said, _ = cli("generate", "--bundled", "--check")
    assert status == 1
    assert "stale: pcsaft.c" in said
    assert "eosgen generate --bundled" in said


def test_watch_stops_if_there_is_nothing_to_watch(cli, project):
    assert cli("generate", "no-such-model", "--out", "out", "--watch")[0] == 2
