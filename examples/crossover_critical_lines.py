"""Critical lines of two mixtures from PC-SAFT, without and with the sine crossover.

Each model has one k_ij, fitted to every other point of the reference mixture's line. The figures
are for all the points. The first run takes a few minutes to compile the mixture.
"""

import numpy as np
from matplotlib.figure import Figure

import eosgen
from eosgen import plot
from eosgen.fitting import compare, fit, fit_crossover
from eosgen.measurements.data import Data, series_of
from eosgen.spec import crossover

host = eosgen.load("pcsaft", "ethane").model
# Nothing here associates, and without that term the C is much shorter.
terms = {name: term for name, term in host.terms.items() if name != "association"}
model = crossover(host.replace(terms=terms, outputs={}, requires=[]), "sine")
pure = {name: fit_crossover(model, name) for name in ("carbon dioxide", "methane", "ethane")}
print({name: "sound" if each.sound else "not sound" for name, each in pure.items()})


def critical_points(x, T, p):
    return Data(
        (series_of("Tc_mixture", T, "reference", x=x), series_of("pc_mixture", p, "reference", x=x))
    )


figure = Figure(figsize=(12, 4.6), layout="constrained")
print(f"{'':26}{'model':12}{'k_ij':>8}{'T: mean %':>11}{'worst':>7}{'p: mean %':>11}{'worst':>7}")
for ax, first in zip(figure.subplots(1, 2), ("carbon dioxide", "methane"), strict=True):
    pair, x = [first, "ethane"], np.linspace(0.05, 0.95, 19)
    real = eosgen.load("multiparameter", pair).critical_point(np.stack([x, 1 - x], axis=-1))
    data, half = (critical_points(x[k], real.T[k], real.p[k]) for k in (np.s_[:], np.s_[1::2]))
    values = {
        key: [pure[name].eos.parameters[key] for name in pair]
        for key in pure[first].eos.parameters
        if key != "k_ij"
    }
    starts = {
        "PC-SAFT": eosgen.load("pcsaft", pair, k_ij=0.05),
        "crossover": eosgen.load(model, pair, **values, k_ij=0.05),
    }
    weights = {"Tc_mixture": 9}  # 1 % in T counts as 3 % in p
    fitted = {label: fit(eos, half, ["k_ij"], weights=weights).eos for label, eos in starts.items()}
    for label, eos in fitted.items():
        T, p = (100 * abs(each.deviation) for each in compare(eos, data))
        figures = f"{T.mean():11.2f}{T.max():7.2f}{p.mean():11.2f}{p.max():7.2f}"
        print(f"{' + '.join(pair):26}{label:12}{eos.parameters['k_ij'][0][1]:8.4f}{figures}")
    plot.critical_line(fitted, data=data, ax=ax)
figure.savefig("critical-lines.png")
