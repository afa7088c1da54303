"""Gives PC-SAFT a crossover, and fits the new model to carbon dioxide."""

import numpy as np

import eosgen
from eosgen.fitting import compare, fit, reference_data
from eosgen.spec import crossover

classical = eosgen.load("pcsaft", "carbon dioxide")
model = crossover(classical.model, "asn")
# Gi stays fixed. Left free, it falls until the isotherms grow a second loop.
start = eosgen.load(model, **classical.parameters, Gi=0.1, Tc=304.0, rhoc=10600.0)

data = reference_data("carbon dioxide", objective="global", T=np.linspace(217, 303, 25))
result = fit(start, data, ["m", "sigma", "epsilon_k", "v1", "Tc", "rhoc"], objective="global")
print(result, end="\n\n")

print(f"{'AAD %':12}{'PC-SAFT':>10}{'crossover':>10}")
for each in compare(classical, data):
    name, before = each.series.property, abs(each.deviation).mean()
    print(f"{name:12}{100 * before:10.3f}{100 * result.deviations[name].mean_absolute:10.3f}")
