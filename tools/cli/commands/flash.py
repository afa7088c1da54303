"""``eosgen flash``."""

from __future__ import annotations

from typing import Any

import numpy as np

from eosgen import EquationOfState, Flash
from eosgen.cli import conditions as given
from eosgen.cli.tables import Column, OutputTable
from eosgen.cli.tabulating import (
    by_component,
    property_columns,
    state_columns,
    table_command,
    tabulate,
)

MAIN = ("T", "p", "rho", "h")


@table_command
def flash(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    rho: given.Density = None,
    h: given.Enthalpy = None,
    s: given.Entropy = None,
    u: given.Energy = None,
    z: given.Compositions = None,
) -> OutputTable:
    """The equilibrium of one or two phases.

    Give -T -p, -p --h or -p --s; for a pure fluid, also -T --rho or --rho --u. Of two phases, the
    less dense is 'light' and the other 'heavy'; y and x are their mole fractions.
    """
    texts = {"T": T, "p": p, "rho": rho, "h": h, "s": s, "u": u}
    given.require(texts, "T p", "p h", "p s", *(("T rho", "rho u") * (eos.n_components == 1)))
    conditions = given.grid(eos, z, **texts)
    mass = given.molar_masses(eos, conditions.get("x", np.ones((1, 1))))

    def solve(x: Any = None, **arguments: Any) -> Flash:
        return eos.flash(x, **arguments)

    def columns(result: Flash) -> list[Column]:
        overall = property_columns(result, (*MAIN, "u", "s"), MAIN, mass)
        return [*overall, Column("n_phases", "", result.n_phases), *_split(result)]

    return tabulate(eos, solve, conditions, columns, "z")


def _split(result: Flash) -> list[Column]:
    """Empty wherever there is one phase."""
    light, heavy = result.phases
    columns = [
        Column("fraction_light", "", result.fractions[:, 0]),
        *state_columns(light, ["rho"], ["rho"], "_light"),
        *state_columns(heavy, ["rho"], ["rho"], "_heavy"),
    ]
    if light.x.shape[-1] > 1:
        columns += [*by_component("y", light.x), *by_component("x", heavy.x)]
    return [c._replace(values=np.where(result.n_phases == 2, c.values, np.nan)) for c in columns]
