"""What a type checker knows of the results."""

import subprocess
import sys

import pytest

PROGRAM = """
import eosgen

eos = eosgen.load("pcsaft", "propane")
reveal_type(eos.saturation(T=300.0).liquid.h)
reveal_type(eos.flash(T=300.0, p=1e5).phases[0].mass.cp)
reveal_type(eos.derivatives(300.0, 1.0).Ar01)
eos.saturation(T=300.0).liquid.enthalpy
"""


@pytest.mark.slow
def test_a_property_is_a_number_or_an_array():
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "-c", PROGRAM]
    *types, slip, _ = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    assert len(types) == 3
    assert all("float | numpy.ndarray" in line for line in types), types
    assert 'no attribute "enthalpy"' in slip
