"""The public interface is frozen: it may grow, but a program written for it must keep working."""

import importlib
import re

import interface
from paths import ROOT


def test_the_interface_is_the_recorded_one():
    recorded, present = interface.RECORD.read_text("utf-8"), interface.listing()
    assert present.splitlines() == recorded.splitlines(), (
        "If this only adds to the interface, run python tests/support/interface.py"
    )


def test_the_reference_names_all_that_is_public():
    import eosgen

    modules = map(importlib.import_module, interface.MODULES)
    names = [name for module in modules for name in module.__all__]
    names += [name for name in dir(eosgen.EquationOfState) if not name.startswith("_")]
    mentioned = set(re.findall(r"\w+", (ROOT / "docs" / "api.md").read_text("utf-8")))
    assert [name for name in names if name not in mentioned] == []
