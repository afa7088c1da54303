"""``eosgen generate --watch``. Each round runs in new processes, so no old module lingers."""

from __future__ import annotations

import contextlib
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import typer

from eosgen.cli.main import USER_ERROR
from eosgen.export import dependencies, watch
from eosgen.native.model_code import is_bundled


def arguments(context: typer.Context, but: str) -> list[str]:
    """The options of the running command, as they would be typed."""
    words = []
    for option in context.command.params:
        flag, value = option.opts[0], context.params.get(str(option.name))
        if option.name == but or not flag.startswith("-") or value is None or value is False:
            continue
        values = value if isinstance(value, list | tuple) else [value]
        words += [flag if each is True else f"{flag}={each}" for each in values]
    return words


def run(model: str, folder: Path, files: Sequence[Path], options: Sequence[str]) -> None:
    watched = {path.expanduser().absolute() for path in files}
    with tempfile.TemporaryDirectory() as scratch, contextlib.suppress(KeyboardInterrupt):
        depfile = Path(scratch) / "sources.d"
        while True:
            # Taken first, so that a save during the round starts another.
            before = watch.snapshot(watched | _beside(model))
            if _succeeds("generate", *options, f"--depfile={depfile}", "--", model):
                watched = set(dependencies.listed_in(depfile.read_text("utf-8")))
                before = {
                    **watch.snapshot(watched),
                    **{p: before[p] for p in watched & set(before)},
                }
                _succeeds("verify", f"--c={folder}", "--", model)
            elif not before:  # No save could mend this.
                raise typer.Exit(USER_ERROR)
            print("watching for changes; Ctrl-C stops", flush=True)
            changed = watch.wait_for_change(before)
            print(f"changed: {', '.join(path.name for path in changed)}", flush=True)


def _beside(model: str) -> set[Path]:
    """What a declaration that does not run might be importing."""
    if is_bundled(model):
        return set()
    path = Path(model).resolve()
    return {path, *path.parent.glob("*.py"), *path.parent.glob("*/*.py")}


def _succeeds(*words: str) -> bool:
    return not subprocess.run(
        [sys.executable, "-P", "-m", "eosgen.cli", *words], check=False
    ).returncode
