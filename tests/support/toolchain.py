"""Runs the tools that embedders use."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from eosgen.cli.main import main

WARNINGS = ["-pedantic", "-Wall", "-Wextra", "-Werror"]
C99 = ["-std=c99", *WARNINGS]
CXX17 = ["-x", "c++", "-std=c++17", *WARNINGS]
EOSGEN = Path(sys.executable).with_name("eosgen")


def lacking(reason):
    """CI installs every tool, so there nothing may be skipped."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def tool(name):
    """The command that runs a tool."""
    if name == "zig":
        if not importlib.util.find_spec("ziglang"):
            lacking("zig is missing: install eosgen with its 'compiler' extra")
        return [sys.executable, "-m", "ziglang"]
    if not shutil.which(name):
        lacking(f"{name} is not on the PATH: install it with your system's package manager")
    return [name]


def attempt(*command, cwd=None):
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=cwd, capture_output=True, text=True, timeout=900, check=False)


def run(*command, cwd=None):
    """The standard output of a command that must succeed."""
    result = attempt(*command, cwd=cwd)
    assert result.returncode == 0, (result.stdout + result.stderr)[-4000:]
    return result.stdout


def generate(folder, *arguments):
    """Runs ``eosgen generate`` in this process."""
    with pytest.raises(SystemExit) as stop:
        main(["generate", *map(str, arguments), "--out", str(folder)])
    assert stop.value.code == 0
    return folder


def run_c(folder, *sources, flags=(), compiler="gcc"):
    """Builds a program strictly in `folder`, runs it, and gives what it prints."""
    run(*tool(compiler), *C99, *flags, "-I.", *sources, "-lm", "-o", "program", cwd=folder)
    return run(folder / "program")
