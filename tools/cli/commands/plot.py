"""``eosgen plot``."""

from __future__ import annotations

import functools
import inspect
from pathlib import Path
from typing import Annotated, Any

import typer

from eosgen import EquationOfState
from eosgen.cli import conditions as given
from eosgen.cli import options, reading
from eosgen.cli.app import app, err
from eosgen.cli.spellings import OWN_FLUID
from eosgen.cli.tabulating import Mass, Units, wanted_units
from eosgen.common import pictures
from eosgen.errors import InputError, suggestion

PURE_KINDS = (
    *("coexistence", "vapor-pressure", "vaporization-enthalpy", "surface-tension"),
    *("isotherms", "ph", "ts", "deviations"),
)
MIXTURE_KINDS = ("pxy", "txy", "prho", "envelope", "critical-line", "excess")
KINDS = (*PURE_KINDS, *MIXTURE_KINDS)


@app.command()
def plot(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="See above.")],
    models: Annotated[
        list[str], typer.Argument(metavar="MODEL", help="Bundled names, or .py files.")
    ],
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="A .png, .svg, .pdf or .jpg.")],
    fluids: options.Fluids = None,
    T: given.Temperature = None,
    p: given.Pressure = None,
    z: given.Compositions = None,
    data: Annotated[
        list[Path] | None,
        typer.Option("--data", metavar="FILE", help="Measurements. May be repeated."),
    ] = None,
    reference: options.Reference = None,
    T_min: Annotated[
        str | None, typer.Option("--T-min", metavar="VALUE", help="Where saturation curves start.")
    ] = None,
    p_max: given.PressureLimit = None,
    whole: given.Whole = False,
    loops: Annotated[bool, typer.Option("--loops", help="isotherms: show the loops.")] = False,
    inverse: Annotated[bool, typer.Option("--inverse", help="vapor-pressure: ln p, 1/T.")] = False,
    kappa0: Annotated[
        float | None, typer.Option("--kappa0", help="surface-tension: 0 if unset.")
    ] = None,
    quantity: Annotated[
        str | None, typer.Option("--quantity", metavar="h|v|g|s", help="excess: h if unset.")
    ] = None,
    phase: given.PhaseChoice = None,
    settings: options.Settings = None,
    files: options.ParameterFiles = None,
    source: options.Source = None,
    ideal_gas: options.IdealGases = None,
    unit: Units = None,
    mass: Mass = False,
    columns: reading.Columns = None,
    decimal: reading.Decimal = None,
    encoding: reading.Encoding = None,
    sheets: reading.Sheets = None,
    conditions: reading.Conditions = None,
    aliases: reading.Aliases = None,
) -> None:
    """Draw one model or several, with data on top.

    \b
    KIND, for pure fluids (each --fluid gets its own curves):
      coexistence, vapor-pressure, vaporization-enthalpy, surface-tension,
      isotherms [-T], ph [-T], ts [-p], deviations
    KIND, for the mixture of all the fluids:
      pxy -T, txy -p, prho -T, envelope -z, critical-line, excess -T -p

    \b
    A MODEL may carry settings of its own, which override the common ones:
      ssaft@source=pakravesh2022@hard_sphere=K   pcsaft@parameters=fit.json
    """
    if kind not in KINDS:
        raise InputError(
            f"there is no plot {kind!r}.{suggestion(kind, KINDS)} The kinds are {', '.join(KINDS)}"
        )
    with err.status("drawing (a model's first use compiles it)"):
        import eosgen.plot
        from eosgen.fitting import read_data
        from eosgen.plot import chart

        pictures.check_path(out)
        draw = getattr(eosgen.plot, kind.replace("-", "_"))
        how = reading.keywords(columns, decimal, encoding, sheets, conditions, aliases)
        if how and not data:
            raise InputError("the options that say how to read data go with --data")
        reader = functools.partial(read_data, data, **how) if data else None
        asked = {
            "T": None if T is None else given.values("T", T),
            "p": None if p is None else given.values("p", p),
            "z": z,
            "data": reader,
            "reference": True if reference == OWN_FLUID else reference,
            "T_min": given.value("--T-min", T_min, "K"),
            "p_max": given.value("--p-max", p_max, "Pa"),
            "whole": whole,
            "loops": loops,
            "inverse": inverse,
            "kappa0": kappa0,
            "quantity": quantity,
            "phase": phase and phase.value,
        }
        keywords: dict[str, Any] = {
            k: v for k, v in asked.items() if v is not None and v is not False
        }
        for name in (name for name in keywords if name not in inspect.signature(draw).parameters):
            raise InputError(f"the {kind} plot has no use for {given.flag(name)}")

        mixed = kind in MIXTURE_KINDS or _is_binary_data(kind, reader, fluids)
        loaded = [
            (
                model,
                _load(model, names, settings, files, source).replace(ideal_gas=ideal_gas or None),
            )
            for model in dict.fromkeys(models)
            for names in ([fluids] if mixed or not fluids else [[name] for name in fluids])
        ]
        if kind == "envelope":
            keywords["z"] = given.compositions(z, loaded[0][1].n_components, "-z")
        figure = chart.new_figure()
        draw(_labelled(loaded), ax=figure.gca(), units=wanted_units(unit, mass), **keywords)
        pictures.save(figure, out)
    for note in figure.gca().texts:
        if note.get_gid() == chart.NOTES:
            err.print(f"eosgen: {' '.join(note.get_text().split())}", soft_wrap=True)
    print(f"wrote {out}")


def _load(
    text: str,
    fluids: list[str] | None,
    settings: list[str] | None,
    files: list[Path] | None,
    source: str | None,
) -> EquationOfState:
    """For ``MODEL@NAME=VALUE@...``."""
    model, *own = [text] if Path(text).is_file() else text.split("@")
    merged = {setting.partition("=")[0].strip(): setting for setting in own}
    if len(merged) < len(own):
        raise InputError(f"{text} gives a setting twice")
    if "source" in merged:
        files, source = None, merged.pop("source").partition("=")[2]
    elif "parameters" in merged:
        source = None
    if "parameters" in merged:
        files = [Path(merged.pop("parameters").partition("=")[2])]
    common = [each for each in settings or () if each.partition("=")[0].strip() not in merged]
    return options.load_model(model, fluids, [*merged.values(), *common], files, source)


def _labelled(loaded: list[tuple[str, EquationOfState]]) -> Any:
    """Models with settings of their own are labelled as they were typed, if that is enough."""
    by_text = {text.replace("@", ", "): eos for text, eos in loaded}
    typed = len(by_text) == len(loaded) and any("@" in text for text, _ in loaded)
    return by_text if typed else [eos for _, eos in loaded]


def _is_binary_data(kind: str, reader: Any, fluids: list[str] | None) -> bool:
    """Deviations are those of a mixture when the data are."""
    from eosgen.fitting import PROPERTIES

    if kind != "deviations" or not reader or len(fluids or ()) != 2:
        return False
    return any(PROPERTIES[name].components == 2 for name in reader(fluids).properties)
