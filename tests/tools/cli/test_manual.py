"""The reference page against the command itself."""

import runpy

from paths import ROOT


def test_the_reference_is_fresh_and_describes_every_option():
    script = runpy.run_path(ROOT / "scripts" / "command_reference.py")
    page = script["PAGE"].read_text("utf-8")
    assert page == script["text"](), "run make generated"
    assert "| `--fluid NAME` |" in page
    assert [line for line in page.splitlines() if line.endswith("|  |")] == []
