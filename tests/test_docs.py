"""Every snippet of the manual runs, and every link in it leads somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import toolchain
from paths import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SNIPPET = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
FILE_NAME = re.compile(r"(?:#|/\*) (\w+\.\w+|Makefile)(?: \*/)?\n")
SLOW = {"fitting.md": pytest.mark.slow}


def every_page(marks):
    cases = [
        pytest.param(page, id=str(page.relative_to(ROOT)), marks=marks.get(page.name, ()))
        for page in PAGES
    ]
    return pytest.mark.parametrize("page", cases)


@every_page(SLOW)
@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
def test_the_snippets_run(page, tmp_path, monkeypatch, cli):
    """In order, in one folder. A block that starts with a file's name as a comment is that file."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    namespace = {"__name__": "__main__"}
    for language, code in SNIPPET.findall(page.read_text("utf-8")):
        if name := FILE_NAME.match(code):
            (tmp_path / name[1]).write_text(code)
        if language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif language == "console":
            run_commands(code, cli)
        else:
            assert name or language == "text", f"nothing runs this snippet:\n{code}"


def run_commands(code, cli):
    for command in re.findall(r"^\$ (.*)", code.replace("\\\n", " "), re.MULTILINE):
        program, *arguments = shlex.split(command, comments=True)
        if program == "eosgen":
            status, _, message = cli(*arguments)
            assert status == 0, f"{command}: {message}"
        else:
            if program == "cmake":
                toolchain.tool("cmake")
            subprocess.run(command, shell=True, check=True)


@every_page({})
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+\.\w+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
