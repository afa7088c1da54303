"""The solvers stay within the workspace that they ask for."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import numpy as np, eosgen

for name in ("pcsaft", "eoscf-rg"):
    eos = eosgen.load(name, "methane")
    eos.flash(rho=5000, u=eos.flash(T=180, rho=5000).u)
    eos.saturation(T=eos.critical_point().T - 1e-4)
mix = eosgen.load("pcsaft", ["water", "1-butanol"], k_ij=-0.01)
mix.isobar(1e5), mix.isotherm(600), mix.critical_line(), mix.three_phase_point(p=1e5)
mix.azeotrope(T=420), mix.envelope([0.8, 0.2], whole=True)
mix.flash([0.8, 0.2], p=1e5, vapor_fraction=[0.3, 0.99], max_phases=3)
for copies in (1, 6):
    k_ij = [[0, 0.1, 0.11, 0.5], [0.1, 0, 0.13, 0.19], [0.11, 0.13, 0, 0.48], [0.5, 0.19, 0.48, 0]]
    names = ["nitrogen", "carbon dioxide", "dodecane", "water"] * copies
    mix = eosgen.load("peng-robinson", names, k_ij=np.tile(k_ij, (copies, copies)))
    z = np.tile([0.05, 0.75, 0.05, 0.15], copies) / copies
    start = mix.flash(z, T=np.linspace(230, 300, 15), p=4.5e6, max_phases=4)
    assert 4 in start.n_phases
    mix.flash(z, rho=start.rho, u=start.u, max_phases=4)
    mix.flash(z, p=4.5e6, vapor_fraction=[0.02, 0.5], max_phases=4, errors="nan")
    mix.critical_point(z, errors="nan"), mix.envelope(z, whole=True)
    mix.fugacity(300, p=[1, 2], x=z)
"""


@pytest.mark.slow
def test_every_solver_with_each_allocation_checked():
    environment = {**os.environ, "CFLAGS": "-DEOS_CHECK_WORKSPACE"}
    subprocess.run([sys.executable, "-W", "ignore", "-c", PROGRAM], env=environment, check=True)
