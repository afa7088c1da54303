"""``eosgen reproduce``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from eosgen.cli.app import app, err
from eosgen.common import files, pictures
from eosgen.common.progress import progress_bar
from eosgen.errors import InputError, suggestion


@app.command()
def reproduce(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="PAPER",
            help="saft-vrx, hrx-saft, qlf-cluster, ssaft or eoscf-rg; all if unset.",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Draw the figures there, and keep the tables."),
    ] = None,
    no_tables: Annotated[bool, typer.Option("--no-tables", help="Only the figures.")] = False,
) -> None:
    """Recompute the papers' tables, and draw their figures."""
    from eosgen import papers

    chosen = list(dict.fromkeys(names or papers.PAPERS))
    for name in (name for name in chosen if name not in papers.PAPERS):
        raise InputError(
            f"there is no paper {name!r}.{suggestion(name, papers.PAPERS)} "
            f"The papers are {', '.join(papers.PAPERS)}"
        )
    if out is None and no_tables:
        raise InputError("--no-tables leaves only the figures, which need --out DIR")
    if out is not None:
        out.mkdir(parents=True, exist_ok=True)
    for name in chosen:
        print(f"{name}: {papers.PAPERS[name]}\n", flush=True)
        if not no_tables:
            _print_tables(name, out)
        if out is not None:
            _draw_figures(name, out)
    if out is None:
        err.print("eosgen: --out DIR draws the figures too")


def _print_tables(paper: str, out: Path | None) -> None:
    from eosgen import papers

    with progress_bar(logged=True) as steps:
        text = "".join(f"{table}\n\n" for table in papers.tables(paper, steps))
    print(text, end="", flush=True)
    if out is not None:
        path = out / f"{paper}-tables.txt"
        files.write(path, f"{papers.PAPERS[paper]}\n\n{text}")
        print(f"wrote {path}")


def _draw_figures(paper: str, out: Path) -> None:
    from eosgen.papers.figures import FIGURES

    paths = {out / f"{paper}-{figure.name}.png": figure for figure in FIGURES[paper]}
    with progress_bar(logged=True) as steps:
        for done, (path, figure) in enumerate(paths.items()):
            steps(f"drawing {path.name}", done / len(paths))
            pictures.save(figure.draw(), path)
    print("".join(f"wrote {path}\n" for path in paths), flush=True)
