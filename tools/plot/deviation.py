"""How far models lie from measurements."""

from __future__ import annotations

from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes

from eosgen.errors import InputError
from eosgen.fitting import PROPERTIES, Data, compare, reference_data
from eosgen.plot import measurements
from eosgen.plot.chart import REFERENCE, TEMPERATURE, Axis, Chart, Style
from eosgen.plot.measurements import Measured
from eosgen.plot.subjects import PURE, PURE_OR_BINARY, Models, subjects_of, title_of

_DEVIATION = Axis("Deviation", "%")
_SATURATED = ("p_sat", "rho_liquid", "rho_vapor", "h_vap")


def deviations(
    models: Models,
    *,
    T_min: float | None = None,
    data: Any = None,
    reference: bool | str = False,
    **style: Unpack[Style],
) -> Axes:
    """Relative deviations against temperature, from data or from saturated reference states."""
    if (data is None) == (not reference):
        raise InputError("deviations are measured from either data or the reference; give one")
    subjects = subjects_of(models, PURE if reference else PURE_OR_BINARY)
    points = measurements.read(data, subjects)
    for subject, fluid in measurements.reference_fluids(reference, subjects):
        given = reference_data(fluid.name, _SATURATED)
        points += [Measured(series, REFERENCE, subject) for series in given]
    named = isinstance(reference, str)
    sources = ", ".join(dict.fromkeys(measured.source for measured in points))
    title = f"{title_of(subjects, 'Deviations')} from {sources}"
    chart = Chart(title, TEMPERATURE, _DEVIATION, **style)
    for subject in subjects:
        own = [m.series for m in points if named or m.subject.fluid == subject.fluid]
        missing = 0
        for found in compare(subject.eos, Data(tuple(own))):
            series, percent = found.series, 100 * found.deviation
            T = series.value if series.property in ("T", "Tc", "Tc_mixture") else series.T
            if np.isnan(T).all():
                x = (
                    np.column_stack([series.x, 1 - series.x])
                    if subject.eos.n_components > 1
                    else None
                )
                T = np.full_like(T, subject.eos.critical_point(x, errors="nan").T)
            shown = (T_min or 0) <= T
            missing += int(np.isnan(percent[shown]).sum())
            look = "marked" if (np.diff(T) > 0).all() else "scattered"
            label = PROPERTIES[series.property].label
            chart.add(T[shown], percent[shown], subject.label, label, look)
        if missing:
            chart.note(f"{subject.label} has no value at {missing} of the points")
    ax = chart.draw()
    ax.axhline(0, color="0.5", linewidth=0.8, zorder=1)
    return ax
