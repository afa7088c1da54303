"""Operation counts are held, so that a change which makes kernels dearer is noticed.

A count covers every branch of a kernel. Lower a budget when the generator improves.
"""

import json

import pytest

from eosgen.native.model_code import COMMITTED

BUDGETS = {
    "eoscf": {"derivatives": 540, "isotherm": 540},
    "eoscf_rg": {"derivatives": 670, "isotherm": 640},
    "hr_saft": {"derivatives": 660, "isotherm": 350},
    "hr_saft_mixture": {"derivatives": 1680, "isotherm": 810, "fugacity": 820, "hessian": 4970},
    "hrx_saft": {"derivatives": 10950, "isotherm": 8590},
    "hrx_saft_mixture": {
        "derivatives": 6400,
        "isotherm": 5580,
        "fugacity": 10160,
        "hessian": 30610,
    },
    "pcsaft": {"derivatives": 475, "isotherm": 530},
    "pcsaft_mixture": {"derivatives": 1320, "isotherm": 900, "fugacity": 990, "hessian": 4440},
    "peng_robinson": {"derivatives": 90, "isotherm": 90},
    "peng_robinson_mixture": {"derivatives": 100, "isotherm": 90, "fugacity": 90, "hessian": 220},
    "qlf": {"derivatives": 360, "isotherm": 500},
    "qlf_cluster": {"derivatives": 440, "isotherm": 650},
    "saft_vr": {"derivatives": 520, "isotherm": 660},
    "saft_vrx": {"derivatives": 4810, "isotherm": 3980},
    "ssaft": {"derivatives": 320, "isotherm": 270},
}


@pytest.mark.parametrize("manifest", sorted(COMMITTED.glob("*.json")), ids=lambda path: path.stem)
def test_each_kernel_is_within_its_budget(manifest):
    for name, kernel in json.loads(manifest.read_text())["kernels"].items():
        assert kernel["operations"] <= BUDGETS[manifest.stem][name], name
