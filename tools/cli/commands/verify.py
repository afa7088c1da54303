"""``eosgen verify``."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from eosgen.cli import options
from eosgen.cli.app import app, err
from eosgen.common import pictures
from eosgen.errors import InputError


@app.command()
def verify(
    model: options.ModelName,
    fluids: options.Fluids = None,
    settings: options.Settings = None,
    files: options.ParameterFiles = None,
    source: options.Source = None,
    folder: Annotated[
        Path | None,
        typer.Option("--c", metavar="DIR", help="Check an export, built with your CC and CFLAGS."),
    ] = None,
    function: Annotated[
        str | None,
        typer.Option("--against", metavar="FILE.py:NAME", help="Check a function of (T, rho)."),
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="More states, parameter sets and kernels.")
    ] = False,
    order: Annotated[int, typer.Option(metavar="N", help="Of the derivatives in T and rho.")] = 4,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed draws other states.")] = 0,
    tolerance: Annotated[float, typer.Option(metavar="ERROR", help="The largest to pass.")] = 1e-9,
    at: Annotated[
        str | None,
        typer.Option(metavar="T,RHO[,X...]", help="Compare one state only, in K and mol/m3."),
    ] = None,
    picture: Annotated[
        Path | None,
        typer.Option("--plot", metavar="FILE", help="Draw the correct digits over T and rho."),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Check the derivatives, and the model itself.

    Exits with 1 unless all checks pass. Several fluids make a mixture, or are checked in turn if
    the model has no mixing rules.
    """
    with err.status("starting"):
        from eosgen import verify as verifier
        from eosgen.cli import verifying

    verifying.keep_folder_clean()
    if folder and function:
        raise InputError("give either --c or --against")
    against = verifying.read_function(function) if function else folder
    point = None if at is None else verifying.read_state(at)
    with err.status("loading the model"):
        asked = verifying.Job(model, fluids or [], settings or [], files or [], source)
        jobs = [(job, job.load()) for job in verifying.plan(asked, folder)]
    if picture:
        pictures.check_path(picture)
        if len(jobs) > 1:
            raise InputError(f"--plot draws one fluid or mixture, not {len(jobs)}; give --fluid")
    chosen: dict[str, Any] = {"order": order, "thorough": thorough, "tolerance": tolerance}
    flags = [f"--c={folder}"] if folder else [f"--against={function}"] if function else []
    flags += ["--thorough"] * thorough + [f"--order={order}"] * (order != 4)
    flags += [f"--tolerance={tolerance}"] * (tolerance != 1e-9)

    reports: list[verifier.Report] = []
    for job, eos in jobs:
        report = verifier.verify(eos, against, seed=seed, at=point, **chosen)
        report = job.as_typed(report, flags)
        if not as_json:
            print("\n" * bool(reports) + str(report), flush=True)
        reports.append(report)
    if as_json:
        document = {"ok": all(reports), "reports": [report.as_dict() for report in reports]}
        print(json.dumps(document, indent=2, allow_nan=False))
    if picture:
        pictures.save(verifier.plot_digits(eos, against, order=order), picture)
        err.print(f"wrote {picture}")
    if not all(reports):
        raise typer.Exit(1)
