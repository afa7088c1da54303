"""The entry point."""

from __future__ import annotations

import importlib
import pkgutil
import sys
import warnings
from collections.abc import Sequence

import typer
from typer.models import CommandInfo

from eosgen.cli import commands
from eosgen.cli.app import app, err
from eosgen.cli.commands.plot import KINDS
from eosgen.cli.spellings import standard
from eosgen.errors import Error

USER_ERROR = 2


def application() -> typer.Typer:
    """With every command registered."""
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}")
    app.registered_commands.sort(key=_name)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
        try:
            words = sys.argv[1:] if arguments is None else arguments
            application()(list(standard(words, KINDS)), prog_name="eosgen")
        except (Error, OSError) as error:
            _say(f"error: {error}")
            sys.exit(USER_ERROR)


def _name(command: CommandInfo) -> str:
    return command.name or getattr(command.callback, "__name__", "")


def _say(text: str) -> None:
    err.print(f"eosgen: {text}", soft_wrap=not err.is_terminal)
