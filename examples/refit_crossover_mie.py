"""Gives SAFT-VR Mie a crossover, and fits the new model to carbon dioxide, propane and water.

Each result is saved as FLUID.json. The first run takes some minutes to compile the model.
"""

import numpy as np

import eosgen
from eosgen.fitting import compare, fit, reference_data
from eosgen.spec import crossover

model = crossover(eosgen.load("saft-vr-mie", "water").model, "asn")


def refit(fluid, T, vary, objectives, **start):
    """Starts from the classical set, and minimises each objective in turn."""
    classical = eosgen.load("saft-vr-mie", fluid, kernel="mie")
    data = reference_data(fluid, objective="global", T=np.linspace(*T, 25))
    eos = eosgen.load(model, fluid, **classical.parameters, **start)
    for objective in objectives:
        result = fit(eos, data, ["sigma", "epsilon_k", "v1", *vary], objective=objective)
        eos = result.eos
    result.save(f"{fluid.replace(' ', '-')}.json")
    print(result, end="\n\n")

    print(f"{'AAD %':12}{'classical':>10}{'crossover':>10}")
    for each in compare(classical, data):
        name, before = each.series.property, np.nanmean(abs(each.deviation))
        print(f"{name:12}{100 * before:10.3f}{100 * result.deviations[name].mean_absolute:10.3f}")
    print()


refit("carbon dioxide", (217, 303.2), ["m", "lr"], ["global"], Gi=0.05, Tc=304.128, rhoc=10625)
refit("propane", (185, 368.8), ["m", "lr"], ["global"], Gi=0.05, Tc=369.89, rhoc=5000)
# Water's classical Tc is 5 % high, and so large a shift can give the isotherms a second loop. So
# the critical point stays the host's, and the fit moves that.
refit("water", (300, 645), ["epsilon_k_ab", "kappa_ab", "m0"], ["least-squares", "global"], Gi=0.1)
