"""Gives PC-SAFT a crossover, and fits the new model to carbon dioxide."""

import numpy as np

import eosgen
from eosgen.fitting import compare, fit, reference_data
from eosgen.spec import crossover

classical = eosgen.load("pcsaft", "carbon dioxide")
start = eosgen.load(
    crossover(classical.model, "sine"), **classical.parameters, g=5, v1=0.005, delta_eta=1
)

data = reference_data("carbon dioxide", objective="global", T=np.linspace(217, 303, 25))
vary = ["m", "sigma", "epsilon_k", "g", "v1", "d1", "delta_eta", "delta_tau"]
result = fit(start, data, vary, objective="global")
print(result, end="\n\n")

print(f"{'AAD %':12}{'PC-SAFT':>10}{'crossover':>10}")
for each in compare(classical, data):
    name, before = each.series.property, abs(each.deviation).mean()
    print(f"{name:12}{100 * before:10.3f}{100 * result.deviations[name].mean_absolute:10.3f}")
