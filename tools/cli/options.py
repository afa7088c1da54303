"""The arguments by which every command names a model and its fluids."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import eosgen
from eosgen.common import units
from eosgen.errors import InputError
from eosgen.native.model_code import code_of, is_bundled
from eosgen.spec import catalog

ModelName = Annotated[
    str, typer.Argument(metavar="MODEL", help="A bundled model's name, or a .py file.")
]
Fluids = Annotated[
    list[str] | None,
    typer.Option("--fluid", metavar="NAME", help="A name, formula or CAS number. May be repeated."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="A parameter or an option of the model; m=1,2.3 gives one value per component.",
    ),
]
ParameterFiles = Annotated[
    list[Path] | None,
    typer.Option("--parameters", metavar="FILE", help="A parameter file. May be repeated."),
]
Source = Annotated[
    str | None, typer.Option("--source", metavar="NAME", help="A bundled parameter table.")
]
IdealGases = Annotated[
    list[str] | None,
    typer.Option(
        "--ideal-gas",
        metavar="NAME",
        help="Take the heat capacity and molar mass of this substance. One for each component.",
    ),
]
Reference = Annotated[
    str | None,
    typer.Option(
        "--reference",
        metavar="[FLUID]",
        help="Take data from the reference equation of this fluid, or else of --fluid.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def parse_settings(model: str, settings: Sequence[str] | None) -> dict[str, Any]:
    """The keywords for `eosgen.load` that ``--set`` gives."""
    options: dict[str, Any] = {"reference_state": []}
    if is_bundled(model):
        options |= {**catalog.entry(model).options, **catalog.entry(model).settings}
    keywords: dict[str, Any] = {}
    for setting in settings or ():
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not equals or not name:
            raise InputError(f"--set takes NAME=VALUE, not {setting!r}")
        if name in keywords:
            raise InputError(f"--set gives {name} twice")
        keywords[name] = text if isinstance(options.get(name), list) else _value(model, name, text)
    return keywords


def _value(model: str, name: str, text: str) -> Any:
    try:
        return _numbers(name, text)
    except InputError:
        info = code_of(model).manifest.parameters.get(name)
        unit = info and info.unit
        if not unit or ":" in text:
            raise
    try:
        values = units.quantities(text, unit).tolist()
    except InputError as error:
        raise InputError(f"--set {name}: {error}") from None
    return values if len(values) > 1 else values[0]


def _numbers(name: str, text: str) -> Any:
    try:
        if text.startswith("["):
            return json.loads(text)
        values = [
            int(part) if part.strip().isdecimal() else float(part) for part in text.split(",")
        ]
    except ValueError:
        raise InputError(f"--set {name} needs a number or a list of them, not {text!r}") from None
    return values if len(values) > 1 else values[0]


def load_model(
    model: str,
    fluids: Sequence[str] | None,
    settings: Sequence[str] | None = None,
    files: Sequence[Path] | None = None,
    source: str | None = None,
) -> eosgen.EquationOfState:
    """Several fluids make a mixture."""
    keywords = parse_settings(model, settings)
    for reserved in sorted({"model", "fluid", "parameters", "source"} & set(keywords)):
        raise InputError(f"--set cannot give {reserved!r}, which has an argument of its own")
    return eosgen.load(model, fluids or None, parameters=files or None, source=source, **keywords)
