"""The verifier does not cry wolf, and the bundled models are right."""

import pytest
from check_values import load_quietly
from marks import some_slow

from eosgen.spec import catalog
from eosgen.verify import verify
from eosgen.verify.state_space import StateSpace

# Where a model has association, a fluid that uses it.
FLUIDS = {"pcsaft": "methanol", "saft-vr": "water", "saft-vrx": "water", "hr-saft": "methanol"}
FLUIDS |= {
    "cpa": "water",
    "pcp-saft": "acetone",
    "saft-vr-mie": "methanol",
    "multiparameter": "water",
}
# Their kernels of fourth order are the slowest to compile; benchmarks/bench_verify.py covers them.
ORDERS = {"hrx-saft": 2, "pcp-saft": 2, "saft-vr-mie": 2}
SLOW = ("eoscf-rg", "hrx-saft", "saft-vr-mie")


@pytest.mark.parametrize("model", some_slow(catalog.names(), SLOW))
def test_every_bundled_model_passes(model):
    fluid = FLUIDS.get(model) or catalog.entry(model).tables[0].fluids[0].name
    report = verify(load_quietly(model, fluid), order=ORDERS.get(model, 4))
    assert report.ok, report
    assert {"ordinary", "dilute", "dense", "critical"} <= set(report.checked)


@pytest.mark.parametrize(
    ("model", "fluids"),
    [("peng-robinson", ["methane", "propane", "decane"]), ("pcsaft", ["methanol", "water"])],
)
def test_mixtures_pass_in_composition_too(model, fluids):
    report = verify(load_quietly(model, fluids), order=2)
    assert report.ok, report
    assert {"Ar00_x", "Ar01_x", "Ar10_x", "Ar00_xx", "Ar00_x_p"} <= set(report.worst)
    assert report.checked["trace"]


def test_a_state_within_rounding_of_a_singular_critical_point_is_not_judged():
    eos = load_quietly("saft-vrx", "carbon dioxide")
    # The C's own critical point lies a few roundings from the declaration's.
    report = verify(eos, at=StateSpace(eos).critical_point(None))
    assert (report.verdict, report.faults) == ("inconclusive", ())
