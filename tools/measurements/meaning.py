"""Decides which properties a table's columns are, from what stands beside them.

Some readings rest on what a table lacks: T, p and x1 are bubble points only because no property
stands beside them. Such a reading is refused if an unused column or the title speaks against it.
"""

from __future__ import annotations

import re

import numpy as np

from eosgen.errors import InputError
from eosgen.measurements import headings
from eosgen.measurements.data import CRITICAL, PHASES
from eosgen.measurements.table import Table, agree, rivals

_CALORIC = ("cv", "cp", "w")
_OF_ONE_PHASE = ("rho", *_CALORIC)
_PHASED = [f"{quantity}_{phase}" for phase in PHASES for quantity in _OF_ONE_PHASE]


def interpret(table: Table, topic: str = "") -> None:
    """Fills the table's series. `topic` is that of its title."""
    if table.is_mixture:
        _binary(table, topic)
    else:
        _pure(table, topic)


def _check_inference(table: Table, meaning: str, name: str, topic: str) -> None:
    """That nothing contradicts the reading of a bare pressure as the property `name`."""
    p = table.columns["p"]
    rename = f"--column '{p.name}={name}/{p.heading.unit}'"
    for other in table.bystanders():
        raise InputError(
            f"{table.source}: {p.name!r} may be {meaning}, or the pressure at which "
            f"{other.name!r} was measured. If it is the former, say so with "
            + (f"--column '{other.name}='" if p.is_stated else rename)
        )
    if topic:
        raise InputError(
            f"{table.source}: {p.name!r} would be read as {meaning}, but the title says "
            f"{topic!r}. Name the columns as what they are, as with {rename}"
        )


def _binary(table: Table, topic: str) -> None:
    composition = table.first_of("z", "x", "y")
    for name in CRITICAL:
        table.add(f"{name}_mixture", name, [composition])
    table.add("h_excess", "h_excess", ("T", "p", table.first_of("z", "x")))
    _two_liquids(table, topic)
    pressures = [key for key in ("p", "p_sat", "p_bubble", "p_dew") if key in table]
    if pressures[1:] and pressures != ["p_bubble", "p_dew"]:
        first, second = (table.columns[key] for key in pressures[:2])
        raise rivals(table.source, first, second, "may both be the mixture's pressure")
    coexist = "x" in table and "y" in table
    said = any(
        column.heading.words & {"saturated", "bubble", "dew"} for column in table.columns.values()
    )
    _mixture_in_one_phase(table, coexist)
    if coexist or said or not table.series:
        _phase_boundary(table)
        if "p" in table and table.series and not (coexist or said):
            is_dew = table.series[0].property == "p_dew" or "phase" in table
            meaning, name = ("dew", "p_dew") if is_dew else ("bubble", "p_bubble")
            contrary = "" if is_dew and topic.lower() == "dew" else topic
            _check_inference(table, f"a {meaning} pressure", name, contrary)


def _mixture_in_one_phase(table: Table, coexist: bool) -> None:
    for key in (key for key in (*_OF_ONE_PHASE, *_PHASED) if key in table):
        quantity, _, phase = key.partition("_")
        if coexist and not phase:
            raise InputError(
                f"{table.source}: {table.columns[key].name!r} may be the liquid's or the "
                f"vapour's; name it {key}_liquid or {key}_vapor, with --column"
            )
        side = "dew" if phase == "vapor" else "bubble"
        x = table.first_of(*("yzx" if phase == "vapor" else "xzy"))
        needs = (table.first_of(f"T_{side}", "T"), table.first_of(f"p_{side}", "p_sat", "p"), x)
        hints = {"phase": phase} if phase else {}
        density = table[f"rho_{phase}" if phase else "rho"]
        table.add(f"{quantity}_mixture", key, needs, rho=density, **hints)


def _phase_boundary(table: Table) -> None:
    bubble, dew = (
        (table.first_of(f"p_{side}", "p_sat", "p"), table.first_of(f"T_{side}", "T"))
        for side in ("bubble", "dew")
    )
    names_bubble, names_dew = (f"p_{s}" in table or f"T_{s}" in table for s in ("bubble", "dew"))
    if names_dew:  # then a lone composition is that of both points
        if names_bubble:
            table.add("p_bubble", bubble[0], (bubble[1], table.first_of("x", "z", "y")))
        table.add("p_dew", dew[0], (dew[1], table.first_of("y", "z", "x")))
        return
    p, T = bubble
    x = table.first_of("x", "z") if names_bubble or "phase" in table else "x"
    if "z" in table and x not in table and "y" not in table and p in table:
        raise InputError(
            f"{table.source}: {table.columns[p].name!r} at {table.columns['z'].name!r} may be a "
            "bubble or a dew pressure; name it p_bubble or p_dew, with --column"
        )
    if x not in table and "y" not in table:
        return
    y = x if "phase" in table and "y" not in table else "y"
    is_liquid = table["phase"] != "vapor" if y == x else table.has(x)
    table.add("p_bubble", p, (T, x), is_liquid)
    table.add("y_bubble", "y", (T, x), is_liquid, p=table[p])
    table.add("p_dew", p, (T, y), ~is_liquid)


def _two_liquids(table: Table, topic: str) -> None:
    keys = [key for key in table.columns if key.startswith("x_")]
    names = [table.columns[key].name for key in keys]
    is_primed = {"x_prime", "x_second"} & set(keys)
    if is_primed and not re.match("liquid|LLE", topic, re.IGNORECASE):
        raise InputError(
            f"{table.source}: primes, as in {names[-1]!r}, may mark two liquids, or a liquid and "
            "its vapour; name the columns x1_alpha and x1_beta, or x1 and y1, with --column"
        )
    if keys and (others := [key for key in ("x", "y", *keys[2:]) if key in table]):
        first, second = table.columns[keys[0]], table.columns[others[0]]
        raise rivals(table.source, first, second, "do not make two liquids")
    for key, other in zip(keys, keys[::-1], strict=True):
        own, its = table[key], table[other]
        side = np.select([own > its, own < its], ["rich", "lean"], "")
        table.add("x_lle", key, ("T", "p"), x=own, phase=side)


def _pure(table: Table, topic: str) -> None:
    columns = table.columns
    for key in ("T_bubble", "T_dew", "p_bubble", "p_dew"):  # all one, for a pure fluid
        if key in columns:
            first = columns.setdefault(
                "T" if key[0] == "T" else "p_sat", column := columns.pop(key)
            )
            if not agree(first.values, column.values):
                raise rivals(table.source, first, column, "differ, and there is no mole fraction")
    for name in CRITICAL:
        table.add(name, name, ())
    homogeneous = [key for key in _OF_ONE_PHASE if key in table]
    phased = [key for key in _PHASED if key in table]
    said = any("saturated" in columns[key].heading.words for key in phased)
    is_rival = "p" in table and "p_sat" in table and not agree(table["p"], table["p_sat"])
    is_condition = "p" in table and (is_rival or columns["p"].is_stated or homogeneous)
    saturated = "p" not in table or (not is_condition and _is_vapour_pressure(table))
    is_alone = "p" in table and not homogeneous and not phased
    if is_alone and is_rival:
        raise rivals(table.source, columns["p_sat"], columns["p"], "may both be vapour pressures")
    if is_alone and not saturated and not {"h_vap", "surface_tension"} & set(columns):
        raise InputError(
            f"{table.source}: {columns['p'].name!r} does not rise with temperature as a vapour "
            "pressure does, and no property stands beside it; if it is one, name it p_sat"
        )
    table.add("p_sat", "p_sat" if "p_sat" in table or not saturated else "p", ["T"])
    for key in phased:
        quantity, phase = key.split("_")
        if saturated or said:
            table.add(key, key, ["T"])
        else:
            table.add(quantity, key, ("T", "p"), phase=phase, rho=table[f"rho_{phase}"])
    _enthalpy_of_vaporisation(table, saturated)
    table.add("surface_tension", "surface_tension", ["T"], table["surface_tension"] > 0)
    for key in homogeneous:
        _homogeneous(table, key)
    if is_alone and saturated and "p_sat" not in table and len(table.series) == 1:
        _check_inference(table, "a vapour pressure", "p_sat", topic * (topic.lower() != "dew"))
    if phased and not said and "p" not in table and "p_sat" not in table:
        for other in (c for c in table.bystanders() if headings.has_unit_of(c.name, "p")):
            raise InputError(
                f"{table.source}: {columns[phased[0]].name!r} may be saturated, or at the pressure "
                f"{other.name!r}; rename that with --column '{other.name}=NEW', or leave it out "
                "with an empty NEW"
            )


def _homogeneous(table: Table, key: str) -> None:
    column = table.columns[key]
    said = "saturated" in column.heading.words
    if "p" in table and not said:
        by_density = ~table.has("p") & table.has("rho") & (key != "rho")
        table.add(key, key, ("T", "p"), ~by_density, rho=table["rho"])
        table.add(key, key, ("T", "rho"), by_density)
    elif "phase" in table and all(table["phase"]) and (said or "p_sat" in table):
        for phase in PHASES:
            table.add(f"{key}_{phase}", key, ["T"], table["phase"] == phase)
    elif key != "rho" and "rho" in table:
        table.add(key, key, ("T", "rho"))
    elif key != "rho" or not set(_CALORIC) & set(table.columns):
        raise InputError(
            f"{table.source}: {column.name!r} does not say at which state it holds; add a column "
            f"for the pressure or --condition p=1bar, or name it {key}_liquid or {key}_vapor if "
            "saturated"
        )


def _enthalpy_of_vaporisation(table: Table, saturated: bool) -> None:
    columns = table.columns
    liquid, vapor = columns.get("h_liquid"), columns.get("h_vapor")
    # Beside h_liq, h_vap is the vapour's enthalpy.
    if liquid and not vapor and "h_vap" in columns and columns["h_vap"].heading.phase:
        vapor = columns.pop("h_vap")
    if saturated and liquid and vapor and "h_vap" not in columns:
        difference = vapor.values - liquid.values
        columns["h_vap"] = vapor._replace(values=np.where(difference > 0, difference, np.nan))
        table.note(liquid, "subtracted from the vapour's, for h_vap", difference > 0)
    table.add("h_vap", "h_vap", ["T"])


def _is_vapour_pressure(table: Table) -> bool:
    """Whether ln p falls with 1/T, roughly in a line."""
    both = table.rows & table.has("T") & table.has("p")
    T, log_p = table["T"][both], np.log(table["p"][both])
    temperatures, pressures = len(np.unique(T)), len(np.unique(log_p))
    if pressures < 2 or temperatures < 2:
        return len(log_p) < 2 or pressures == temperatures
    with np.errstate(all="ignore"):
        return bool(np.corrcoef(1 / T, log_p)[0, 1] < -0.97)
