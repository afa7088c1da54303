"""Three mixtures whose liquids split. It writes build/liquid-liquid.png."""

from pathlib import Path

from matplotlib.figure import Figure

import eosgen
from eosgen import plot

figure = Figure(figsize=(14, 4.4), layout="constrained")
first, second, third = figure.subplots(1, 3)

plot.txy(eosgen.load("pcsaft", ["water", "1-butanol"], k_ij=-0.01), 101325, ax=first)
plot.txy(eosgen.load("pcsaft", ["methanol", "hexane"], k_ij=0.04), 101325, ax=second)

# Hexane with a tenth of its mass of polyethylene, in g/mol.
hexane, polymer = 86.18, 1e5
solution = eosgen.load(
    "pcsaft", m=[3.0576, 0.0263 * polymer], sigma=[3.7983, 4.0217], epsilon_k=[236.77, 252]
)
x = 0.1 / polymer / (0.1 / polymer + 0.9 / hexane)
plot.envelope(solution, [1 - x, x], p_max=1.2e7, whole=True, ax=third)
third.set(xlim=(380, 540), ylim=(0, 12), title="Cloud curve of 10 % polyethylene in hexane")

Path("build").mkdir(exist_ok=True)
figure.savefig("build/liquid-liquid.png", dpi=80)
