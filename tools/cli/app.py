"""The Typer application, and the consoles that commands print to."""

from __future__ import annotations

from typing import Annotated

import typer
from rich.console import Console

from eosgen.common.version import __version__

app = typer.Typer(
    name="eosgen",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

# Without markup, so that users' text stays text.
out = Console(markup=False, highlight=False, emoji=False)
err = Console(markup=False, highlight=False, emoji=False, stderr=True)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"eosgen {__version__}")
        raise typer.Exit


@app.callback()
def eosgen(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Equations of state: declared in SymPy, differentiated exactly, run as C.

    MODEL is a bundled model's name (see 'eosgen list') or a .py file that declares one.
    """
