"""Gives SAFT-VR Mie a crossover, and fits the new model to carbon dioxide, propane and water.

Each result is saved as FLUID.json. The first run takes some minutes to compile the model.
"""

import numpy as np

import eosgen
from eosgen.fitting import Data, compare, fit_crossover
from eosgen.spec import crossover

model = crossover(eosgen.load("saft-vr-mie", "water").model, "sine")
# Water keeps the four sites and the bonding volume of its published set. Left free, its g rises
# until beta is unsound.
WATER = {"na": 2, "nb": 2, "kappa_ab": 496.66, "g": 3}
FIXED = {"carbon dioxide": {}, "propane": {}, "water": WATER}

for fluid, fixed in FIXED.items():
    result = fit_crossover(model, fluid, fixed=fixed, vary=["lr"])
    result.save(f"{fluid.replace(' ', '-')}.json")
    print(result, end="\n\n")

    classical = eosgen.load("saft-vr-mie", fluid, kernel="mie")
    print(f"{'AAD %':12}{'classical':>10}{'crossover':>10}")
    for series, _, deviation, _ in result.comparisons:
        if series.property in ("p_sat", "rho_liquid", "p", "Tc", "pc"):
            (before,) = compare(classical, Data((series,)))
            both = (100 * np.nanmean(abs(each)) for each in (before.deviation, deviation))
            print(f"{series.property:12}", *(f"{each:9.3f}" for each in both))
    print()
