"""The check values of SAFT-VR and SAFT-VRX."""

import csv
import json

from paths import DATA

import eosgen

CASES = json.loads((DATA / "saft-vrx.values.json").read_text())["cases"]
ALKANES = list(csv.DictReader((DATA / "saft-vrx.alkane-checks.csv").read_text().splitlines()))[1:]
KEYWORDS = {
    "sigma_A": "sigma",
    "lambda": "lam",
    "epsilon_K": "epsilon_k",
    "epsilon_hb_K": "epsilon_k_ab",
    "kappa_A3": "kappa_ab",
}


def load(case):
    keywords = {KEYWORDS.get(name, name): value for name, value in case["parameters"].items()}
    if "g" not in keywords:
        return eosgen.load("saft-vr", **keywords)
    assert keywords.pop("eta_eff") == "pade"
    return eosgen.load("saft-vrx", **keywords)
