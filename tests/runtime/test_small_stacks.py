"""No call needs much of its thread's stack. Each runs in a new process, which a fault would end."""

import subprocess
import sys

import pytest

PROGRAM = """
import sys, threading
import numpy as np
import eosgen
from eosgen.spec import catalog

ALKANES = [record.name for record in catalog.entry("pcsaft").tables[0].fluids[:20]]

def flashes(count):
    eos = eosgen.load("pcsaft", ALKANES[:count])
    T = np.linspace(240, 260, 40 if count == 20 else 2)
    assert (eos.flash(np.full(count, 1 / count), T=T, p=4.5e6 / count).n_phases == 2).all()

def everything():
    for name in ("saft-vrx", "hrx-saft", "eoscf-rg"):
        eos = eosgen.load(name, "methane" if name == "eoscf-rg" else "CO2")
        point = eos.saturation(T=0.9 * eos.critical_point().T)
        assert eos.flash(rho=2 * point.vapor.rho, u=point.liquid.u + 1000).n_phases == 2
    mix = eosgen.load("hrx-saft", ["CO2", "methanol"])
    assert mix.bubble_point([0.2, 0.8], T=320).p > 0
    mix = eosgen.load("pcsaft", ["water", "1-butanol"], k_ij=-0.01)
    assert mix.isobar(1e5) and mix.envelope([0.5, 0.5]) and mix.three_phase_point(p=1e5).T
    assert mix.flash([0.8, 0.2], rho=100, u=-30000, max_phases=4).n_phases
    own = eosgen.load(catalog.entry("peng-robinson").declare(), Tc=300, pc=4e6, omega=0.1)
    assert eosgen.verify.verify(own).ok

done = []
threading.stack_size(int(sys.argv[1]) * 1024)
thread = threading.Thread(target=lambda: done.append(eval(sys.argv[2])))
thread.start()
thread.join()
sys.exit(not done)
"""


@pytest.mark.parametrize(
    ("kilobytes", "call"),
    [
        (128, "flashes(3)"),
        (256, "flashes(10)"),
        pytest.param(256, "flashes(20)", marks=pytest.mark.slow),
        pytest.param(256, "everything()", marks=pytest.mark.slow),
    ],
)
def test_a_thread_with_a_small_stack(kilobytes, call):
    subprocess.run([sys.executable, "-c", PROGRAM, str(kilobytes), call], check=True)
