"""``eosgen generate``."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eosgen.cli import options
from eosgen.cli.app import app, err
from eosgen.errors import InputError
from eosgen.native import bundled
from eosgen.native.compiler import for_this_machine
from eosgen.spec import catalog

if TYPE_CHECKING:
    from eosgen.export.folder import Texts

STALE = 1
_NO_IDEAL_GAS = (
    "no heat capacity is known for {!r}, so u, h, s, cp and w will be NaN; "
    "give --ideal-gas NAME, or pass your own numbers in C"
)


def _print_rules(asked: bool) -> None:
    if asked:
        from eosgen import export

        print(Path(export.__file__).with_name("rules").as_posix())
        raise typer.Exit


@app.command()
def generate(
    context: typer.Context,
    model: Annotated[
        str | None, typer.Argument(metavar="MODEL", help="A bundled model's name, or a .py file.")
    ] = None,
    folder: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Where the files go.")
    ] = None,
    fluids: options.Fluids = None,
    settings: options.Settings = None,
    files: options.ParameterFiles = None,
    source: options.Source = None,
    gases: options.IdealGases = None,
    pure: Annotated[
        bool, typer.Option("--pure", help="Take several fluids one at a time, not as a mixture.")
    ] = False,
    components: Annotated[
        int | None,
        typer.Option(metavar="N", help="The size of a mixture whose fluids are not named."),
    ] = None,
    prefix: Annotated[
        str | None, typer.Option(metavar="NAME", help="By default the model's name, with _ for -.")
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PART",
            help="Keep only derivatives, state, saturation, flash, surface (of a pure fluid) or "
            "diagrams (of a mixture). May be repeated.",
        ),
    ] = None,
    order: Annotated[
        int | None, typer.Option(metavar="N", help="Add the derivatives up to order 3 or 4.")
    ] = None,
    fortran: Annotated[bool, typer.Option("--fortran", help="Add a module, NAME.f90.")] = False,
    check: Annotated[
        bool,
        typer.Option("--check", help="Write nothing; say what is stale, and exit 1 if any is."),
    ] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Replace files that eosgen did not write.")
    ] = False,
    watch: Annotated[
        bool, typer.Option("--watch", help="Regenerate and verify on each save, until Ctrl-C.")
    ] = False,
    depfile: Annotated[
        Path | None, typer.Option(metavar="FILE", help="List the sources, in Make's syntax.")
    ] = None,
    stamp: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Touch this on success; it is the depfile's target."),
    ] = None,
    rules: Annotated[
        bool,
        typer.Option(
            "--rules-dir", callback=_print_rules, help="Print where the CMake and Make rules are."
        ),
    ] = False,
    refresh: Annotated[
        bool, typer.Option("--bundled", help="Refresh eosgen's own generated/ folder instead.")
    ] = False,
) -> None:
    """Write a model as stand-alone C, with a self-test."""
    if refresh:
        if any(value for name, value in context.params.items() if name not in ("refresh", "check")):
            raise InputError("--bundled takes no MODEL, and no option but --check")
        return _refresh_bundled(check)
    if model is None or folder is None:
        raise InputError("give MODEL and --out DIR, as in: eosgen generate pcsaft --out eos")
    if watch:
        if check or depfile or stamp:
            raise InputError("--watch cannot go with --check, --depfile or --stamp")
        from eosgen.cli import watching

        return watching.run(model, folder, files or [], watching.arguments(context, but="watch"))

    values = options.parse_settings(model, settings)
    if gases:
        values["ideal_gas"] = gases
    with err.status("generating"), for_this_machine():
        from eosgen.export import assembly, selection
        from eosgen.verify.reference import Reference

        chosen = selection.Selection(
            model, fluids or (), values, files or (), source, pure, components
        )
        sets, sources = chosen.load()
        texts = assembly.assemble(
            sets,
            Reference,
            prefix=prefix,
            only=only or (),
            with_fortran=fortran,
            order=2 if order is None else order,
        )
    if only != ["derivatives"]:
        for label, eos in sets.items():
            if not all(gas.has_cp for gas in eos.ideal_gas):
                warnings.warn(_NO_IDEAL_GAS.format(label), stacklevel=1)
    if check:
        return _check(folder, texts)
    return _write(folder, texts, sources, depfile, stamp, force)


def _check(folder: Path, texts: Texts) -> None:
    from eosgen.export.folder import stale

    faults = stale(folder, texts)
    for name, fault in faults.items():
        print(f"stale: {folder / name} {fault}")
    if faults:
        print("Run the same command without --check to refresh.")
        raise typer.Exit(STALE)
    print(f"up to date: {folder}")


def _write(
    folder: Path,
    texts: Texts,
    sources: list[Path],
    depfile: Path | None,
    stamp: Path | None,
    force: bool,
) -> None:
    from eosgen.export import dependencies
    from eosgen.export.folder import update

    outputs = [folder / name for name, text in texts.items() if text]
    notice = dependencies.Notice(outputs, sources, depfile, stamp, force=force)
    changes = update(folder, texts, force=force)
    notice.publish()
    for path, removed, backup in changes:
        saved = f" (your edits are kept in {backup.name})" if backup else ""
        print(f"{'removed' if removed else 'wrote'} {path}{saved}")
    if not changes:
        print(f"up to date: {folder}")


def _refresh_bundled(check: bool) -> None:
    with err.status("generating"):
        texts = bundled.regenerate(catalog.names())
    changed = bundled.stale(texts) if check else bundled.refresh(texts)
    for name in changed:
        print(f"{'stale:' if check else 'wrote'} {name}")
    if check and changed:
        print(f"Run '{bundled.REFRESH}' to refresh.")
        raise typer.Exit(STALE)
