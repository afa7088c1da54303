"""``eosgen generate``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from eosgen.build import bundled, files, sources
from eosgen.build.blueprint import blueprint_of
from eosgen.cli.app import app, err, out
from eosgen.errors import InputError
from eosgen.spec import catalog


@app.command()
def generate(
    model: Annotated[str | None, typer.Argument(metavar="MODEL")] = None,
    folder: Annotated[Path | None, typer.Option("--out", metavar="DIR")] = None,
    refresh: Annotated[bool, typer.Option("--bundled", help="Refresh generated/.")] = False,
    check: Annotated[bool, typer.Option("--check", help="Only say what is stale.")] = False,
) -> None:
    """Write a model's C."""
    if refresh:
        with err.status("generating"):
            texts = bundled.regenerate(catalog.names())
        changed = bundled.stale(texts) if check else bundled.refresh(texts)
    elif model and folder:
        blueprint = blueprint_of(model)
        text = sources.amalgamate(["derivatives.c"], blueprint.generate().files())
        texts = {"model.c": text}
        changed = files.stale(folder, texts) if check else files.update(folder, texts)
    else:
        raise InputError("give MODEL and --out DIR, or --bundled")
    for name in changed:
        out.print(f"{'stale' if check else 'wrote'}: {name}")
    if check and changed:
        raise typer.Exit(1)
