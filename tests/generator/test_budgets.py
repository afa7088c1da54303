"""Operation counts are held, so that a change which makes kernels dearer is noticed.

A count covers every branch of a kernel. Lower a budget when the generator improves.
"""

import json

import pytest

from eosgen.native.model_code import COMMITTED

BUDGETS = {
    "cpa": {"derivatives": 220, "isotherm": 250},
    "cpa_mixture": {"derivatives": 340, "fugacity": 235, "hessian": 550},
    "eoscf": {"derivatives": 540, "isotherm": 540},
    "eoscf_rg": {"derivatives": 670, "isotherm": 640},
    "gerg_2008": {"derivatives": 170, "isotherm": 170, "own_gas": 80},
    "gerg_2008_mixture": {"derivatives": 220, "fugacity": 260, "hessian": 710, "own_gas": 80},
    "hr_saft": {"derivatives": 660, "isotherm": 350},
    "hr_saft_mixture": {"derivatives": 1380, "fugacity": 680, "hessian": 2400},
    "hrx_saft": {"derivatives": 10950, "isotherm": 8590},
    "hrx_saft_mixture": {"derivatives": 5800, "fugacity": 8400, "hessian": 20400},
    "multiparameter": {"derivatives": 750, "isotherm": 680, "own_gas": 80},
    "multiparameter_mixture": {"derivatives": 870, "fugacity": 840, "hessian": 2370, "own_gas": 80},
    "pcp_saft": {"derivatives": 1500, "isotherm": 1080},
    "pcp_saft_mixture": {"derivatives": 2430, "fugacity": 2100, "hessian": 6140},
    "pcsaft": {"derivatives": 475, "isotherm": 530},
    "pcsaft_mixture": {"derivatives": 1080, "fugacity": 870, "hessian": 2340},
    "peng_robinson": {"derivatives": 90, "isotherm": 90},
    "peng_robinson_mixture": {"derivatives": 100, "fugacity": 90, "hessian": 215},
    "qlf": {"derivatives": 360, "isotherm": 500},
    "qlf_cluster": {"derivatives": 440, "isotherm": 650},
    "saft_vr": {"derivatives": 520, "isotherm": 660},
    "saft_vr_mie": {"derivatives": 2740, "isotherm": 2020},
    "saft_vr_mie_mixture": {"derivatives": 3370, "fugacity": 2570, "hessian": 8870},
    "saft_vrx": {"derivatives": 4810, "isotherm": 3980},
    "srk": {"derivatives": 65, "isotherm": 45},
    "srk_mixture": {"derivatives": 75, "fugacity": 60, "hessian": 155},
    "ssaft": {"derivatives": 320, "isotherm": 270},
}


@pytest.mark.parametrize("manifest", sorted(COMMITTED.glob("*.json")), ids=lambda path: path.stem)
def test_each_kernel_is_within_its_budget(manifest):
    for name, kernel in json.loads(manifest.read_text())["kernels"].items():
        assert kernel["operations"] <= BUDGETS[manifest.stem][name], name


@pytest.mark.parametrize(("model", "axes"), [("peng_robinson", 2), ("pcsaft", 3), ("hrx_saft", 3)])
def test_no_array_has_more_component_axes_than(model, axes):
    source = (COMMITTED / f"{model}_mixture.c").read_text()
    assert "[EOS_COMPONENTS]" * axes in source
    assert "[EOS_COMPONENTS]" * (axes + 1) not in source
