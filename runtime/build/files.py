"""Writes generated files so that builds see only real changes, and never half of one."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path


def stale(folder: Path, files: Mapping[str, str]) -> list[str]:
    """The names of the files that are missing from `folder`, or differ there."""
    return [
        name
        for name, text in files.items()
        if not (folder / name).is_file() or (folder / name).read_bytes() != text.encode("utf-8")
    ]


def update(folder: Path, files: Mapping[str, str]) -> list[str]:
    """Writes the stale files and returns their names. The others keep their timestamps."""
    folder.mkdir(parents=True, exist_ok=True)
    # Resolved, so that a symbolic link stays one.
    paths = {name: (folder / name).resolve() for name in stale(folder, files)}
    drafts = {name: path.with_name(f".{name}.{os.getpid()}.tmp") for name, path in paths.items()}
    try:
        for name, draft in drafts.items():
            draft.write_bytes(files[name].encode("utf-8"))
        for name, draft in drafts.items():
            draft.replace(paths[name])
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
    return list(drafts)
