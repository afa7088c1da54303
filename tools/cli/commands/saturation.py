"""``eosgen saturation``, ``bubble``, ``dew``, ``azeotrope`` and ``three-phase``."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np
import typer

from eosgen import EquationOfState, Saturation, ThreePhases
from eosgen.cli import conditions as given
from eosgen.cli.tables import Column, OutputTable
from eosgen.cli.tabulating import by_component, state_columns, table_command, tabulate

Retrograde = Annotated[
    bool, typer.Option("--retrograde", help="The second crossing, where there are two.")
]
Kappa0 = Annotated[
    float | None,
    typer.Option("--kappa0", help="Add the square-gradient surface tension, with this kappa0."),
]


@table_command
def saturation(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    kappa0: Kappa0 = None,
) -> OutputTable:
    """A pure fluid's coexisting phases, from -T or -p.

    Without either, from 0.5 Tc to 0.99 Tc.
    """
    given.require_pure(eos, "'eosgen bubble' and 'eosgen dew' take mixtures")
    if T is None and p is None:
        conditions = {"T": eos.critical_point().T * np.array([*np.arange(10, 20) / 20, 0.99])}
    else:
        given.require({"T": T, "p": p}, "T", "p")
        conditions = given.grid(eos, None, T=T, p=p)

    def columns(result: Saturation) -> list[Column]:
        found = _phase_columns(result)
        found.append(Column("h_vap", "J/mol", result.h_vap, eos.ideal_gas[0].molar_mass))
        if kappa0 is not None:
            exists, tension = np.isfinite(result.p), np.full(np.shape(result.T), np.nan)
            tension[exists] = eos.surface_tension(np.asarray(result.T)[exists], kappa0)
            found.append(Column("surface_tension", "N/m", tension))
        return sorted(found, key=lambda column: not column.main)

    return tabulate(eos, eos.saturation, conditions, columns)


@table_command
def bubble(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    x: given.LiquidCompositions = None,
    retrograde: Retrograde = False,
    metastable: given.Metastable = False,
) -> OutputTable:
    """Where the liquid -x starts to boil, from -T or -p."""
    method = functools.partial(eos.bubble_point, retrograde=retrograde, metastable=metastable)
    return _boundary(eos, method, {"T": T, "p": p}, x, "x")


@table_command
def dew(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    y: given.VaporCompositions = None,
    retrograde: Retrograde = False,
    metastable: given.Metastable = False,
) -> OutputTable:
    """Where the vapour -y starts to condense, from -T or -p."""
    method = functools.partial(eos.dew_point, retrograde=retrograde, metastable=metastable)
    return _boundary(eos, method, {"T": T, "p": p}, y, "y")


@table_command
def azeotrope(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    metastable: given.Metastable = False,
) -> OutputTable:
    """A binary's liquid and vapour of one composition, from -T or -p."""

    def columns(result: Saturation) -> list[Column]:
        T, p, *phases = _phase_columns(result)
        return [T, p, *by_component("x", result.liquid.x), *phases]

    method = functools.partial(eos.azeotrope, metastable=metastable)
    return tabulate(eos, method, _temperatures_or_pressures(T, p), columns)


@table_command
def three_phase(
    eos: EquationOfState, T: given.Temperature = None, p: given.Pressure = None
) -> OutputTable:
    """A binary's three coexisting phases, from -T or -p. They are numbered by rising density."""

    def columns(result: ThreePhases) -> list[Column]:
        found = [Column("T", "K", result.T), Column("p", "Pa", result.p)]
        for k, phase in enumerate(result.phases, 1):
            found += by_component(f"x{k}_", phase.x)
            found += state_columns(phase, ("rho", "h", "s"), ["rho"], f"_{k}")
        return found

    return tabulate(eos, eos.three_phase_point, _temperatures_or_pressures(T, p), columns)


def _temperatures_or_pressures(T: str | None, p: str | None) -> given.Conditions:
    texts = {"T": T, "p": p}
    given.require(texts, "T", "p")
    return {name: given.values(name, text) for name, text in texts.items() if text is not None}


def _boundary(
    eos: EquationOfState,
    method: Callable[..., Saturation],
    texts: dict[str, str | None],
    fractions: list[str] | None,
    letter: str,
) -> OutputTable:
    given.require(texts, "T", "p")

    def solve(x: Any = (1.0,), **arguments: Any) -> Saturation:
        return method(x, **arguments)

    def columns(result: Saturation) -> list[Column]:
        T, p, *phases = _phase_columns(result)
        both = [*by_component("x", result.liquid.x), *by_component("y", result.vapor.x)]
        return [T, p, *both, *phases]

    return tabulate(eos, solve, given.grid(eos, fractions, f"-{letter}", **texts), columns, letter)


def _phase_columns(result: Saturation) -> list[Column]:
    names = ("rho", "h", "s", "cv", "cp", "w")
    liquid = state_columns(result.liquid, names, ["rho"], "_liquid")
    vapor = state_columns(result.vapor, names, ["rho"], "_vapor")
    paired = (column for pair in zip(liquid, vapor, strict=True) for column in pair)
    return [Column("T", "K", result.T), Column("p", "Pa", result.p), *paired]
