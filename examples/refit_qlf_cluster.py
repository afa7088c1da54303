"""Refits the clustering lattice fluid for methane, by Lee et al.'s global regression."""

import numpy as np

import eosgen
from eosgen.fitting import compare, fit, reference_data

published = eosgen.load("qlf-cluster", "methane")
data = reference_data("methane", objective="global", T=np.linspace(91, 190, 25))
result = fit(published, data, ["v_h", "r", "epsilon_k", "m", "n", "chi"], objective="global")
print(result, end="\n\n")

before = {each.series.property: abs(each.deviation).mean() for each in compare(published, data)}
print(f"{'AAD %':12}{'published':>10}{'refitted':>10}")
for name, after in result.deviations.items():
    print(f"{name:12}{100 * before[name]:10.3f}{100 * after.mean_absolute:10.3f}")
print(f"{'sum':12}{100 * sum(before.values()):10.3f}{100 * result.objective:10.3f}")
