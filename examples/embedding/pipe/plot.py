"""Draws the profiles that pipe.c prints: plot.py PROFILES.csv PICTURE.png"""

import sys

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

t, x, _, v, _, p, T, vapor, *_ = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T
panels = {"p / MPa": p / 1e6, "T / K": T, "velocity / (m/s)": v, "vapour / (kg/kg)": vapor}

figure = Figure(figsize=(9, 6), layout="constrained")
figure.suptitle("CO2 with 3% nitrogen by mass, in a pipe that is opened at its right end")
for axes, (label, values) in zip(figure.subplots(2, 2).flat, panels.items(), strict=True):
    for time in np.unique(t):
        color = colormaps["viridis"](0.9 * time / t.max())
        # The last cell is left out: its flux is too rough to show that the flow is choked.
        axes.plot(x[t == time][:-1], values[t == time][:-1], color=color, label=f"{time:g} s")
    axes.set(xlabel="x / m", ylabel=label)
axes.legend()
figure.savefig(sys.argv[2], dpi=100)
