"""Refits simplified SAFT with each hard-sphere term to the same data, to compare them fairly."""

import eosgen
from eosgen.fitting import compare, fit_many, reference_data

TERMS = ["SPT", "CS", "K", "MCS", "YK", "RNSK", "SCWJ", "L"]
VARY = ["m", "u0_k", "v00"]

for fluid in ("ethane", "butane", "hexane"):
    data = reference_data(fluid, ["p_sat", "rho_liquid", "rho"])
    published = [eosgen.load("ssaft", fluid, source="pakravesh2022", hard_sphere=t) for t in TERMS]
    results = fit_many({"eos": eos, "data": data, "vary": VARY} for eos in published)

    print(f"\n{fluid}: AAD % in {', '.join(data.properties)}")
    print(f"{'':6}{'published':>21}{'refitted':>24}{'m':>11}{'u0_k':>9}{'v00':>9}")
    for term, eos, result in zip(TERMS, published, results, strict=True):
        before = "".join(f"{100 * abs(each.deviation).mean():7.2f}" for each in compare(eos, data))
        after = "".join(f"{100 * each.mean_absolute:7.2f}" for each in result.deviations.values())
        values = "".join(f"{value:9.3f}" for value in result.parameters.values())
        print(f"{term:6}{before}   {after}  {values}")
