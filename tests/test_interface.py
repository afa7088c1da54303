"""The public interface is frozen: it may grow, but a program written for it must keep working."""

import re

import interface
import pytest
from paths import ROOT


def test_all_that_was_recorded_is_still_there():
    present = interface.listing()
    changed = [line for line in interface.recorded() if line not in present]
    assert [old for old in changed if not any(interface.keeps(new, old) for new in present)] == []


def test_all_that_is_there_is_recorded():
    new = set(interface.listing()) - set(interface.recorded())
    assert not new, "If this is meant to be public, run python tests/support/interface.py"


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("eosgen.f(a, b=1)", "eosgen.f(a, b=1, *, c=(1, 2), d=None)", True),
        ("eosgen.f(a, b=1)", "eosgen.f(a, b=10)", False),
        ("eosgen.f(a)", "eosgen.f(a, b)", False),
        ("eosgen.f(a, b)", "eosgen.f(b, a)", False),
        ("$ eosgen f --a", "$ eosgen f --a --b", True),
        ("$ eosgen f --a", "$ eosgen f --b", False),
        ("C: enum e { A, B };", "C: enum e { A, B, C };", True),
        ("C: enum e { A, B };", "C: enum e { A, C, B };", False),
    ],
)
def test_a_recorded_line_may_only_be_widened(old, new, kept):
    assert interface.keeps(new, old) == kept


def test_the_reference_covers_every_public_module():
    page = (ROOT / "docs" / "reference" / "python.md").read_text("utf-8")
    covered = re.findall(r"^::: (.*?)(?:\.vocabulary)?$", page, re.MULTILINE)
    assert [name for name in interface.MODULES if name not in covered] == []
