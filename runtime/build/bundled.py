"""Keeps ``generated/`` in step with the bundled declarations."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from eosgen.build import files
from eosgen.build.blueprint import COMMITTED, bundled_blueprint, committed_names

REFRESH = "eosgen generate --bundled"


def regenerate(names: Iterable[str]) -> dict[str, str]:
    """What the files of these models should hold, by file name."""
    texts: dict[str, str] = {}
    for name in names:
        blueprint = bundled_blueprint(name)
        for mixture in (False, True)[: 1 + blueprint.model.mixtures]:
            header, source, manifest = blueprint.generate(mixture)
            contents = (header, source, json.dumps(manifest, indent=1) + "\n")
            texts.update(zip(committed_names(name, mixture), contents, strict=True))
    return texts


def leftovers(texts: Mapping[str, str], folder: Path = COMMITTED) -> list[str]:
    """Generated files in `folder` that no model gives any more."""
    present = (path.name for path in folder.iterdir() if path.suffix in (".h", ".c", ".json"))
    return sorted(set(present) - set(texts))


def stale(texts: Mapping[str, str], folder: Path = COMMITTED) -> list[str]:
    return files.stale(folder, texts) + leftovers(texts, folder)


def refresh(texts: Mapping[str, str], folder: Path = COMMITTED) -> list[str]:
    """Returns the names of the files that were written or removed."""
    removed = leftovers(texts, folder)
    for name in removed:
        (folder / name).unlink()
    return files.update(folder, texts) + removed
