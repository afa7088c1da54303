"""``eosgen fit-crossover``."""

from __future__ import annotations

import json
import warnings
from pathlib import Path
from typing import Annotated

import typer

from eosgen.cli import options, reading
from eosgen.cli.app import app, err
from eosgen.cli.commands import fit
from eosgen.cli.reading import Text, Texts, option
from eosgen.native.model_code import code_of

Fluid = Annotated[str, option("--fluid", "NAME", "Without --data, its reference equation is used.")]
Form = Annotated[str, option("--form", "NAME", "sine or asn, for a model without a crossover.")]
Fixed = Annotated[Texts, option("--set", "NAME=VALUE", "Hold a parameter at this value.")]
Vary = Annotated[Texts, option("--vary", "NAMES", "Parameters of the host that have defaults.")]
Associating = Annotated[
    bool | None,
    typer.Option("--associating/--no-associating", help="Fit epsilon_k_ab and kappa_ab, or not."),
]
IdealGas = Annotated[Text, option("--ideal-gas", "NAME", "Take that of this substance.")]
MolarMass = Annotated[Text, option("--molar-mass", "M", "Of a new fluid, as in 44.1g/mol.")]


@app.command("fit-crossover")
def fit_crossover(
    model: options.ModelName,
    fluid: Fluid,
    data_files: fit.DataFiles = None,
    out: fit.Out = None,
    plot: fit.Plot = None,
    as_json: options.Json = False,
    form: Form = "sine",
    settings: Fixed = None,
    vary: Vary = None,
    associating: Associating = None,
    ideal_gas: IdealGas = None,
    molar_mass: MolarMass = None,
    columns: reading.Columns = None,
    decimal: reading.Decimal = None,
    encoding: reading.Encoding = None,
    sheets: reading.Sheets = None,
    conditions: reading.Conditions = None,
    aliases: reading.Aliases = None,
) -> None:
    """Fit a crossover model with no start, and check its soundness.

    A model that has no crossover is given one. The exit status is 1 if the set is not sound.
    """
    from eosgen import IdealGas, fitting
    from eosgen.fluids.ideal_gas import bundled, overlay

    fit.check_targets(out, plot, [*(data_files or ()), Path(model)], ())
    (gas,) = overlay(ideal_gas, [bundled(fluid)])
    if molar_mass:
        (gas,) = overlay(IdealGas(molar_mass=fit.parse_molar_mass(molar_mass)), [gas])
    data = None
    if data_files:
        how = reading.keywords(columns, decimal, encoding, sheets, conditions, aliases)
        data = fitting.read_data(data_files, [fluid], molar_mass=[gas.molar_mass], **how)
        err.print(repr(data), soft_wrap=True)
    with warnings.catch_warnings():
        if not as_json:
            warnings.simplefilter("ignore", fitting.FitWarning)  # the result prints them
        result = fitting.fit_crossover(
            model,
            fluid,
            data,
            form=form,
            associating=associating,
            fixed=options.parse_settings(model, settings),
            vary=",".join(vary) if vary else (),
            ideal_gas=gas if ideal_gas or molar_mass else None,
            progress=True,
        )
    print(json.dumps(result.as_dict(), indent=2) if as_json else result)
    fit.check_same_subject(out, result.eos)
    for path, write in ((out, result.save), (plot, result.plot)):
        if path:
            write(path)
            err.print(f"wrote {path}", soft_wrap=True)
    if out and result.eos.name != (host := code_of(model).manifest.name):
        err.print(f"load it with a .py file that sets model = crossover({host}'s Model, {form!r})")
    if not result.sound:
        raise typer.Exit(fit.INCOMPLETE)
