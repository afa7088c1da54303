"""What the commands that compute a table share: their options, progress, failures and output."""

from __future__ import annotations

import contextlib
import inspect
import warnings
from collections.abc import Callable, Collection, Iterable
from typing import Annotated, Any

import numpy as np
import typer

from eosgen import EquationOfState, Flash, State, Status, ValidityWarning
from eosgen.cli import options
from eosgen.cli.app import app, err
from eosgen.cli.conditions import Conditions, molar_masses
from eosgen.cli.tables import PER_MASS, Column, OutputTable
from eosgen.common import units
from eosgen.common.quantities import UNITS
from eosgen.common.status import error_for
from eosgen.eos import internals
from eosgen.errors import Error, InputError

INCOMPLETE = 1
"""The exit status when some states of a range have no result."""

Units = Annotated[
    list[str] | None,
    typer.Option(
        "--unit", metavar="UNIT", help="Show its quantity in this unit: bar,degC. May be repeated."
    ),
]
Mass = Annotated[bool, typer.Option("--mass", help="Per kilogram rather than per mole.")]
Show = Annotated[
    str | None, typer.Option("--show", metavar="NAMES", help="Only these columns: T,p,cp.")
]
Csv = Annotated[bool, typer.Option("--csv", help="Print CSV.")]


def wanted_units(given: list[str] | None, mass: bool) -> list[str]:
    named = [unit.strip() for text in given or () for unit in text.split(",")]
    units.check(named)
    return [*(PER_MASS if mass else ()), *named]


def table_command(compute: Callable[..., OutputTable]) -> Callable[..., OutputTable]:
    """Makes a command of ``compute(eos, **its own options)``, adding the options that all share."""

    def command(
        *,
        model: options.ModelName,
        fluids: options.Fluids = None,
        settings: options.Settings = None,
        files: options.ParameterFiles = None,
        source: options.Source = None,
        ideal_gas: options.IdealGases = None,
        unit: Units = None,
        mass: Mass = False,
        show: Show = None,
        as_csv: Csv = False,
        as_json: options.Json = False,
        **own: Any,
    ) -> None:
        if as_csv and as_json:
            raise InputError("give --csv or --json, not both")
        wanted = wanted_units(unit, mass)
        with err.status("computing (a model's first use compiles it)"):
            eos = options.load_model(model, fluids, settings, files, source)
            table = compute(eos.replace(ideal_gas=ideal_gas or None), **own)
        table.notes += _unknown_pairs(eos)
        if show is not None:
            table.select([name.strip() for name in show.split(",")])
        table.convert(wanted)
        if as_json:
            table.print_json({"model": eos.name, "fluids": eos.fluids})
        elif as_csv:
            table.print_csv()
        else:
            table.print_text(_title(eos))
        caveats = table.caveats(as_text=not (as_csv or as_json))
        for note in [*(f"warning: {caveat}" for caveat in caveats), *table.notes]:
            err.print(f"eosgen: {note}", soft_wrap=True)
        if not table.complete:
            raise typer.Exit(INCOMPLETE)

    model, fluids, *shared, _ = inspect.signature(command, eval_str=True).parameters.values()
    _, *own = inspect.signature(compute, eval_str=True).parameters.values()
    merged = [model, fluids, *(each.replace(kind=each.KEYWORD_ONLY) for each in own), *shared]
    command.__signature__ = inspect.Signature(merged)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in merged}
    app.command(compute.__name__.replace("_", "-"), help=inspect.getdoc(compute))(command)
    return compute


def _unknown_pairs(eos: EquationOfState) -> list[str]:
    """A k_ij of zero can be far off, and a command never prints the model that would say so."""
    origin = internals(eos).origin
    pairs = origin.unknown_pairs(eos.n_components)
    if not pairs or "k_ij" not in eos.parameters or "k_ij" in origin.overridden:
        return []
    listed = "; ".join(pairs[:3]) + f" and {len(pairs) - 3} more" * (len(pairs) > 3)
    return [f"no k_ij is known for {listed}, so it is 0; --set k_ij= gives one"]


def _title(eos: EquationOfState) -> str:
    numbered = [f"{name} ({k})" for k, name in enumerate(eos.fluids, 1)]
    fluids = " + ".join(numbered if len(numbered) > 1 else eos.fluids)
    return f"{eos.name} for {fluids}" if fluids else eos.name


def tabulate(
    eos: EquationOfState,
    solve: Callable[..., Any],
    conditions: Conditions,
    columns_of: Callable[[Any], list[Column]],
    composition: str = "x",
) -> OutputTable:
    """The conditions, then the other columns of ``solve(**conditions)``.

    Invalid input is an error, and so is a call with no result at all. Otherwise a state without
    a result keeps its row, so that a range may run past a critical point.
    """
    result = solve(**conditions, errors="nan")
    count = len(next(iter(conditions.values()), [None]))
    status = np.broadcast_to(np.asarray(result.status, int), count)
    failed = (status != Status.OK) & (status != Status.SINGULAR)
    invalid = np.isin(status, [code for code in set(status[failed]) if _is_invalid(code)])
    notes = []
    if failed.any():
        first = np.argmax(invalid if invalid.any() else failed)
        try:
            solve(**{name: values[first] for name, values in conditions.items()})
        except Error as error:
            if invalid.any() or failed.all():
                raise
            notes.append(f"{failed.sum()} of {count} states have no result. The first: {error}")

    columns = _condition_columns(eos, conditions, composition)
    given = {column.name for column in columns}
    for column in columns_of(result):
        if column.name not in given:
            columns.append(column._replace(values=np.broadcast_to(column.values, count)))
    words = np.array([Status(code).name.lower().replace("_", " ") for code in status.tolist()])
    columns.append(Column("status", "", words, main=bool(failed.any())))
    return OutputTable(columns, notes, complete=not failed.any())


def _is_invalid(code: int) -> bool:
    return error_for(code) is InputError


def _condition_columns(eos: EquationOfState, conditions: Conditions, letter: str) -> list[Column]:
    x = conditions.get(
        "x", np.full((1, eos.n_components), 1.0 if eos.n_components == 1 else np.nan)
    )
    numbers = (
        Column(name, UNITS.get(name, ""), values, molar_masses(eos, x))
        for name, values in conditions.items()
        if name != "x"
    )
    return [
        *numbers,
        *(by_component(letter, x) if eos.n_components > 1 and "x" in conditions else ()),
    ]


def by_component(name: str, values: Any, main: bool = True) -> list[Column]:
    """x1, x2, ... from an array whose last axis runs over components."""
    parts = np.moveaxis(np.asarray(values), -1, 0)
    numbers = range(1, len(parts) + 1) if len(parts) > 1 else [""]
    return [
        Column(f"{name}{k}", "", part, main=main) for k, part in zip(numbers, parts, strict=True)
    ]


def property_columns(
    result: State | Flash,
    names: Iterable[str],
    main: Collection[str],
    molar_mass: Any,
    suffix: str = "",
) -> list[Column]:
    """Those of the named properties that the model has; some need an ideal gas."""
    columns = []
    for name in names:
        with contextlib.suppress(InputError), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ValidityWarning)
            values = getattr(result, name)
            caveat = "; ".join(str(warning.message) for warning in caught)
            column = Column(name + suffix, UNITS[name], values, molar_mass, name in main, caveat)
            columns.append(column)
    return columns


def state_columns(
    state: State, names: Iterable[str], main: Collection[str], suffix: str = ""
) -> list[Column]:
    mass = None
    with contextlib.suppress(InputError):
        mass = state.molar_mass
    return property_columns(state, names, main, mass, suffix)
