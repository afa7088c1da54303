"""Every Python and console snippet of the manual runs, and every link in it leads somewhere."""

import re
import shlex
import shutil
import subprocess

import pytest
from paths import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SNIPPET = re.compile(r"^```(python|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


@every_page
@pytest.mark.filterwarnings("ignore::eosgen.ValidityWarning")
def test_the_snippets_run(page, tmp_path, monkeypatch, cli):
    """In order, in one folder. A block that starts with a file's name as a comment is that file."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for language, code in SNIPPET.findall(page.read_text("utf-8")):
        if language == "console":
            for command in re.findall(r"^\$ (.*)", code.replace("\\\n", " "), re.MULTILINE):
                program, *arguments = shlex.split(command, comments=True)
                if program == "eosgen":
                    status, _, message = cli(*arguments)
                    assert status == 0, f"{command}: {message}"
                else:
                    subprocess.run(command, shell=True, check=True)
            continue
        if name := re.match(r"# (\w+\.py)\n", code):
            (tmp_path / name[1]).write_text(code)
        exec(compile(code, page.name, "exec"), namespace)


@every_page
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+\.\w+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
