"""The compiler and the cache, when things go wrong."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from declaring import model_of

import eosgen
from eosgen.spec import rho

PROGRAM = "import eosgen; print(eosgen.load('peng-robinson', 'argon').derivatives(300, 100).Ar00)"


@pytest.fixture
def expected():
    return eosgen.load("peng-robinson", "argon").derivatives(300, 100).Ar00


@pytest.fixture
def cache_folder(expected, tmp_path, monkeypatch):
    monkeypatch.setenv("EOSGEN_CACHE_DIR", str(tmp_path / "a cache"))
    return tmp_path / "a cache"


def start(**keywords):
    command = [sys.executable, "-c", PROGRAM]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **keywords)


def result(process):
    return float(process.communicate(timeout=300)[0])


def wrap_compiler(folder, monkeypatch, on_first_build):
    """Sets CC to the real compiler, except that a shell command replaces its first build."""
    script = folder / "wrapped-cc"
    script.write_text(
        f'#!/bin/sh\ncase "$*" in *-shared*) mkdir "{folder}/tried" 2>/dev/null && '
        f'{on_first_build};; esac\nexec {shutil.which("cc")} "$@"\n'
    )
    script.chmod(0o755)
    monkeypatch.setenv("CC", str(script))


def test_a_missing_compiler(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(eosgen.BuildError, match="'no-such-compiler' cannot be run"):
        eosgen.load("peng-robinson", "argon")


def test_a_compiler_that_fails_once(cache_folder, tmp_path, monkeypatch, expected):
    wrap_compiler(tmp_path, monkeypatch, "{ echo out of luck >&2; exit 3; }")
    with pytest.raises(eosgen.BuildError, match=r"status 3\nout of luck\nThe source is kept as"):
        eosgen.load("peng-robinson", "argon")
    assert "eos_prepare" in next(cache_folder.rglob("failed.c")).read_text()
    assert eosgen.load("peng-robinson", "argon").derivatives(300, 100).Ar00 == expected


def test_a_build_that_is_killed(cache_folder, tmp_path, monkeypatch, expected):
    wrap_compiler(tmp_path, monkeypatch, "sleep 300")
    victim = start(start_new_session=True)
    while not (tmp_path / "tried").exists():
        assert victim.poll() is None
        time.sleep(0.02)
    os.killpg(victim.pid, signal.SIGKILL)
    victim.communicate()
    assert result(start()) == expected


def test_four_processes_and_then_a_truncated_entry(cache_folder, expected):
    assert [result(process) for process in [start() for _ in range(4)]] == [expected] * 4
    libraries = list(cache_folder.rglob("*.so"))
    assert libraries
    for library in libraries:
        library.write_bytes(library.read_bytes()[:4000])
    assert result(start()) == expected


def test_a_cache_that_cannot_be_written(cache_folder, expected):
    # Permissions do not stop root, but a file in the folder's place does.
    cache_folder.write_text("")
    assert result(start()) == expected


def test_versions_in_one_process_each_call_their_own_code(cache_folder, tmp_path, monkeypatch):
    first, second = (eosgen.load(model_of(factor * rho)) for factor in (2, 3))
    monkeypatch.setenv("CFLAGS", "-DEOS_LANES=1")
    scalar = eosgen.load(first.model)
    wrap_compiler(tmp_path, monkeypatch, "true")
    eosgen.load(first.model)
    assert [eos.derivatives(300, 1).Ar00 for eos in (first, second, scalar)] == [2, 3, 2]
    assert first.lanes > scalar.lanes == 1
    # Four parameter stages, and the kernels of the three that were called.
    assert len(list(cache_folder.rglob("*.so"))) == 4 + 3


def test_fast_math_is_refused(monkeypatch):
    monkeypatch.setenv("CFLAGS", "-ffast-math")
    with pytest.raises(eosgen.BuildError, match="without -ffast-math"):
        eosgen.load("peng-robinson", "argon")


@pytest.mark.parametrize("watched", [True, False])
def test_a_slow_build_is_announced_only_to_a_person(
    cache_folder, tmp_path, monkeypatch, capsys, watched
):
    wrap_compiler(tmp_path, monkeypatch, "sleep 1.2")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: watched)
    eosgen.load("peng-robinson", "argon")
    assert ("compiling the parameter stage of peng" in capsys.readouterr().err) == watched


def test_a_model_keeps_the_compiler_that_it_was_loaded_with(monkeypatch):
    eos = eosgen.load("peng-robinson", Tc=150.0, pc=4.9e6, omega=0.0)
    monkeypatch.setenv("CC", "no-such-compiler")
    assert pytest.approx(150.0) == eos.critical_point().T
