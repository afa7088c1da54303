"""``eosgen isotherm``, ``isobar``, ``envelope`` and ``critical-line``: a mixture's curves."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from eosgen import Diagram, EquationOfState
from eosgen.cli import conditions as given
from eosgen.cli.tables import Column, OutputTable
from eosgen.cli.tabulating import by_component, table_command


@table_command
def isotherm(
    eos: EquationOfState, T: given.Temperature = None, p_max: given.PressureLimit = None
) -> OutputTable:
    """A binary's coexisting phases at -T: its p-x-y diagram."""
    given.require({"T": T}, "T")
    limit = given.value("--p-max", p_max, "Pa")
    return _table(eos, (eos.isotherm(each, p_max=limit) for each in given.values("T", str(T))))


@table_command
def isobar(eos: EquationOfState, p: given.Pressure = None) -> OutputTable:
    """A binary's coexisting phases at -p: its T-x-y diagram."""
    given.require({"p": p}, "p")
    return _table(eos, map(eos.isobar, given.values("p", str(p))))


@table_command
def envelope(
    eos: EquationOfState,
    z: given.Compositions = None,
    p_max: given.PressureLimit = None,
    whole: given.Whole = False,
) -> OutputTable:
    """The bubble and dew curve at composition -z. x is the feed, and y the phase that appears."""
    limit, feeds = (
        given.value("--p-max", p_max, "Pa"),
        given.compositions(z, eos.n_components, "-z"),
    )
    return _table(eos, (eos.envelope(feed, p_max=limit, whole=whole) for feed in feeds))


@table_command
def critical_line(eos: EquationOfState, p_max: given.PressureLimit = None) -> OutputTable:
    """A binary's critical points, from each component's own."""
    return _table(eos, [eos.critical_line(p_max=given.value("--p-max", p_max, "Pa"))])


def _table(eos: EquationOfState, diagrams: Iterable[Diagram]) -> OutputTable:
    found = list(diagrams)
    curves = [curve for diagram in found for curve in diagram]

    def joined(name: str, *tail: int) -> np.ndarray:
        return np.concatenate([getattr(curve, name) for curve in curves] or [np.empty((0, *tail))])

    x, y = (joined(name, eos.n_components) for name in "xy")
    branch = np.repeat(np.arange(1, len(curves) + 1), [len(curve.T) for curve in curves])
    columns = [
        Column("branch", "", branch, main=len(curves) > 1),
        Column("T", "K", joined("T")),
        Column("p", "Pa", joined("p")),
        *by_component("x", x),
        *by_component("y", y),
        Column("rho_x", "mol/m3", joined("rho_x"), given.molar_masses(eos, x)),
        Column("rho_y", "mol/m3", joined("rho_y"), given.molar_masses(eos, y)),
        Column("critical", "", joined("critical")),
        Column("stable", "", joined("stable"), main=not joined("stable").all()),
    ]
    return OutputTable(columns, [diagram.description for diagram in found])
