"""``eosgen state`` and ``eosgen excess``: the properties of one homogeneous phase."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from eosgen import EquationOfState, State
from eosgen.cli import conditions as given
from eosgen.cli.tables import Column, OutputTable
from eosgen.cli.tabulating import by_component, state_columns, table_command, tabulate
from eosgen.common.quantities import UNITS
from eosgen.errors import InputError

_FROZEN = 0.2
"""Of Tc. Hardly any fluid is a liquid below it."""
MAIN = ("T", "p", "rho", "Z", "h", "s", "cp", "w")
RESIDUALS = ("u", "h", "s", "a", "g", "cv", "cp")
PROPERTIES = (
    *("T", "p", "rho", "Z", *RESIDUALS, "w"),
    *("joule_thomson", "compressibility", "expansivity", "molar_mass"),
)


@table_command
def state(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    rho: given.Density = None,
    x: given.Compositions = None,
    phase: given.PhaseChoice = None,
) -> OutputTable:
    """The properties of one phase, from -T and -p or --rho."""
    texts = {"T": T, "p": p, "rho": rho}
    given.require(texts, "T p", "T rho")
    solve = functools.partial(eos.state, phase=phase and phase.value)  # type: ignore[arg-type]
    conditions = given.grid(eos, x, **texts)
    table = tabulate(eos, solve, conditions, _properties)
    if phase is None and _would_split(eos, conditions):
        table.notes.append("this is one phase even where it would split; 'eosgen flash' splits it")
    if T and not T[-1].isalpha() and _is_frozen(eos, conditions):
        table.notes.append(
            "this is far below the critical temperature; -T is in K unless it says degC"
        )
    if not all(gas.has_cp for gas in eos.ideal_gas):
        table.notes.append("h, s, cp, w and the like need an ideal gas; --ideal-gas NAME gives one")
    return table


def _is_frozen(eos: EquationOfState, conditions: given.Conditions) -> bool:
    pure = eos.n_components == 1
    return pure and bool(conditions["T"].min() < _FROZEN * eos.critical_point(errors="nan").T)


def _would_split(eos: EquationOfState, conditions: given.Conditions) -> bool:
    if eos.n_components > 1:
        p = eos.state(**conditions, errors="nan").p  # type: ignore[arg-type]
        test = eos.stability(conditions["T"], p, conditions["x"], errors="nan")
        return bool(np.any(test.distance < 0))
    if "rho" not in conditions:
        return False
    flash = eos.flash(T=conditions["T"], rho=conditions["rho"], errors="nan")
    return bool(np.any(flash.n_phases == 2))


def _properties(state: State) -> list[Column]:
    total = state_columns(state, PROPERTIES, MAIN)
    shown = {column.name for column in total}
    residual = [
        Column(
            f"{name}_residual",
            UNITS[name],
            getattr(state.residual, name),
            total[0].molar_mass,
            main=name in MAIN and name not in shown,
        )
        for name in RESIDUALS
    ]
    return [*total, *by_component("ln_phi", state.ln_phi, main=False), *residual]


@table_command
def excess(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    x: given.Compositions = None,
    phase: given.PhaseChoice = None,
) -> OutputTable:
    """A mixture's excess properties, from -T and -p."""
    given.require({"T": T, "p": p}, "T p")
    if eos.n_components == 1:
        raise InputError("excess properties are a mixture's; give --fluid at least twice")
    conditions = given.grid(eos, x or (["0:1"] if eos.n_components == 2 else None), T=T, p=p)

    def columns(result: Any) -> list[Column]:
        mass = given.molar_masses(eos, conditions["x"])
        kinds = {"h": "J/mol", "v": "m3/mol", "g": "J/mol", "s": "J/(mol K)"}
        return [
            *(Column(f"{k}_excess", unit, getattr(result, k), mass) for k, unit in kinds.items()),
            *by_component("ln_gamma", result.ln_gamma),
        ]

    solve = functools.partial(eos.excess, phase=phase and phase.value)  # type: ignore[arg-type]
    return tabulate(eos, solve, conditions, columns)
