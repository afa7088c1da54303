"""Plots of one loaded model or of several, with measurements on top.

Every function returns Matplotlib's `Axes`, and takes:

models
    A loaded model, a list of them, or a mapping from labels to models.
ax
    Axes to draw on; by default, those of a new figure.
units
    Units to show, such as ``["bar", "degC", "kg/m3"]``. Arguments are always in molar SI.

Most also take:

data
    A file of measurements, or anything else that `eosgen.fitting.read_data` takes or gives.
reference
    True for the reference values of the models' fluids, or the name of a fluid.

Where a model has no curve to draw, the plot says why.
"""

from eosgen.plot.deviation import deviations
from eosgen.plot.isolines import isotherms, ph, ts
from eosgen.plot.mixtures import critical_line, envelope, excess, prho, pxy, txy
from eosgen.plot.saturation import (
    coexistence,
    surface_tension,
    vapor_pressure,
    vaporization_enthalpy,
)

__all__ = [
    "coexistence",
    "critical_line",
    "deviations",
    "envelope",
    "excess",
    "isotherms",
    "ph",
    "prho",
    "pxy",
    "surface_tension",
    "ts",
    "txy",
    "vapor_pressure",
    "vaporization_enthalpy",
]
