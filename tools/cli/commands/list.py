"""``eosgen list``."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from typing import Annotated

import typer
from rich.table import Table

from eosgen.cli.app import app, err, out
from eosgen.common.manifest import Manifest
from eosgen.errors import InputError
from eosgen.native.model_code import code_of
from eosgen.spec import catalog, substances

_MOST_SHOWN, _FIRST_SHOWN = 200, 20


@app.command("list")
def list_models(
    model: Annotated[
        str | None, typer.Argument(metavar="[MODEL]", help="A bundled name, or a .py file.")
    ] = None,
    search: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT", help="Find fluids by part of a name, a formula or a CAS number."
        ),
    ] = None,
) -> None:
    """List the models, or one's equations, parameters and fluids."""
    if search is not None:
        _print_found(search, catalog.names() if model is None else [model])
        return
    if model is None:
        _print_catalogue()
        return
    with err.status("reading the declaration"):
        from eosgen.spec.language.display import equations

        code = code_of(model)
        manifest, rows = code.manifest, equations(code.model)
    out.print(manifest.name, style="bold")
    out.print(manifest.description or "(no description)")
    out.print("Takes mixtures." if manifest.mixtures else "For pure fluids.")
    _heading("Equations")
    for left, right in rows:
        _print_indented(f"{left} = {right}")
    _heading("Parameters")
    out.print(_parameter_table(manifest))
    if code.bundled:
        _print_bundled(catalog.entry(code.bundled))


def _print_catalogue() -> None:
    table = _table("model", "fluids", "")
    for entry in map(catalog.entry, catalog.names()):
        count = len({record.name for each in entry.tables for record in each.fluids})
        table.add_row(entry.name, f"{count}{'+' if entry.correlation else ''}", entry.summary)
    out.print(table)
    out.print("\n+ and n-alkanes from correlations. 'eosgen list MODEL' shows one model in full.")


def _print_found(text: str, models: Iterable[str]) -> None:
    wanted = substances.folded(text)
    meant = {each.name for each in substances.candidates(text)}
    found: dict[substances.Substance, dict[str, None]] = {}
    for entry in map(catalog.entry, models):
        for record in (record for table in entry.tables for record in table.fluids):
            for each in substances.find(record.name):
                names = map(substances.folded, (each.name, *each.synonyms))
                if each.name in meant or any(wanted in name for name in names):
                    found.setdefault(each, {})[entry.name] = None
    if not found:
        raise InputError(f"no bundled fluid matches {text!r}")
    table = _table("fluid", "formula", "CAS", "models")
    table.columns[0].overflow = "fold"
    for each in sorted(found, key=lambda each: (each.name not in meant, each.name)):
        table.add_row(each.name, each.formula, each.cas, ", ".join(found[each]))
    out.print(table)


def _parameter_table(manifest: Manifest) -> Table:
    table = _table("name", "default", "unit", "")
    for info in manifest.parameters.values():
        default = "needed" if info.default is None else f"{info.default:g}"
        table.add_row(info.name, default, info.unit, info.description)
    return table


def _print_bundled(entry: catalog.Entry) -> None:
    if entry.options:
        _heading("Options, with the default first")
        for name, choices in entry.options.items():
            _print_indented(
                f"{name}: {', '.join(choices) if isinstance(choices, list) else choices}"
            )
    for table in entry.tables:
        _heading(f"Fluids in source {table.source}")
        references = {record.reference for record in table.fluids}
        if len(references) == 1:
            own = "" if table.fluids[0].published else "Not a published set: "
            _print_indented(own + references.pop())
        names = list(dict.fromkeys(record.name for record in table.fluids))
        if len(names) > _MOST_SHOWN:
            rest = len(names) - _FIRST_SHOWN
            names[_FIRST_SHOWN:] = [f"and {rest} more, which --search TEXT finds"]
        _print_indented("; ".join(names))
    if entry.correlation:
        _heading("Fluids in source correlations")
        _print_indented(entry.correlated)


def _table(*columns: str) -> Table:
    return Table(*columns, box=None, padding=(0, 0, 0, 2))


def _heading(text: str) -> None:
    out.print(f"\n{text}", style="bold")


def _print_indented(text: str) -> None:
    lines = textwrap.fill(
        text, out.width, initial_indent="  ", subsequent_indent="      ", break_on_hyphens=False
    )
    out.print(lines, soft_wrap=True)
