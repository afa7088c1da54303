"""``eosgen verify``."""

from __future__ import annotations

import typer

from eosgen.cli import options
from eosgen.cli.app import app, err, out


@app.command()
def verify(
    model: options.ModelName,
    fluids: options.Fluids = None,
    settings: options.Settings = None,
    files: options.ParameterFiles = None,
    source: options.Source = None,
) -> None:
    """Check the compiled derivatives against the declaration."""
    from eosgen.verify import verify

    with err.status("verifying"):
        report = verify(options.load_model(model, fluids, settings, files, source))
    out.print(str(report))
    if not report.ok:
        raise typer.Exit(1)
