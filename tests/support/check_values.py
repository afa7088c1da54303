"""The cases of tests/data/*.values.json, loaded from the bundled tables by the fluids' names."""

import json
import warnings

import pytest
from paths import DATA

import eosgen


def load_quietly(*arguments, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", eosgen.ValidityWarning)
        return eosgen.load(*arguments, **keywords)


def _hrx(case):
    model = "hrx-saft" if case["variant"] == "crossover" else "hr-saft"
    return load_quietly(model, case.get("fluids") or case["fluid"])


def _qlf(case):
    return eosgen.load("qlf-cluster" if case["parameters"]["chi"] else "qlf", case["fluid"])


def _ssaft(case):
    source = "fu1995" if "Fu-Sandler" in case["variant"] else "pakravesh2022"
    term = case["parameters"]["hard_sphere"]
    return eosgen.load("ssaft", case["fluid"], source=source, hard_sphere=term)


# For each file: how to load a case, and the relative tolerances on derivatives and on equilibria.
_FILES = {
    "hrx-saft": (_hrx, 1e-9, 1e-7),
    "qlf-cluster": (_qlf, 1e-10, 1e-8),
    "ssaft": (_ssaft, 1e-10, 1e-8),
}


class Case(dict):
    def __init__(self, file, entries):
        super().__init__(entries)
        self._load, self.derivative_tolerance, self.equilibrium_tolerance = _FILES[file]

    def load(self):
        return self._load(self)


def cases(having):
    """Parameters for pytest: every case that has the entry `having`."""
    return [
        pytest.param(
            Case(file, case),
            id=f"{file}: {case.get('name') or case['fluid'] + ', ' + case['variant']}",
        )
        for file in _FILES
        for case in json.loads((DATA / f"{file}.values.json").read_text())["cases"]
        if having in case
    ]
