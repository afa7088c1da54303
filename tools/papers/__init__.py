"""Recomputes the tables of the papers behind the bundled models, beside their printed figures.

This is what ``eosgen reproduce`` runs.
"""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module

from eosgen.common.progress import Watcher
from eosgen.papers.table import ReproducedTable

PAPERS = {
    "saft-vrx": "McCabe and Kiselev, Ind. Eng. Chem. Res. 43 (2004) 2839",
    "hrx-saft": "Kiselev and Ely, J. Phys. Chem. C 111 (2007) 15969",
    "qlf-cluster": "Lee, Han, Breitholz, Yoo, Shin and Kim, Korean J. Chem. Eng. (2010)",
    "ssaft": "Pakravesh and Zarei, Phys. Chem. Res. 10 (2022) 45",
    "eoscf-rg": "Jiang and Prausnitz, J. Chem. Phys. 111 (1999) 5964",
}
"""Each paper's citation, by the name of its model."""


def tables(paper: str, progress: Watcher | None = None) -> Iterator[ReproducedTable]:
    """A paper's tables, each computed when it is reached."""
    module = import_module(f"{__name__}.{paper.replace('-', '_')}")
    return (recipe(progress) for recipe in module.TABLES)
