"""Writes files so that builds see only real changes, and nobody sees half of one."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from eosgen.errors import InputError


def stale(folder: Path, files: Mapping[str, str | bytes]) -> list[str]:
    """The names of the files that are missing from `folder`, or differ there."""
    return [
        name
        for name, text in files.items()
        if not (folder / name).is_file() or (folder / name).read_bytes() != _encoded(text)
    ]


def update(folder: Path, files: Mapping[str, str | bytes]) -> list[str]:
    """Writes the stale files and returns their names. The others keep their timestamps."""
    folder.mkdir(parents=True, exist_ok=True)
    # Resolved, so that a symbolic link stays one.
    paths = {name: (folder / name).resolve() for name in stale(folder, files)}
    drafts = {name: path.with_name(f".{name}.{os.getpid()}.tmp") for name, path in paths.items()}
    try:
        for name, draft in drafts.items():
            draft.write_bytes(_encoded(files[name]))
        for name, draft in drafts.items():
            draft.replace(paths[name])
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
    return list(drafts)


def write(path: str | os.PathLike[str], content: str | bytes) -> None:
    """One file that the user has named, whole or not at all."""
    target = writable(path)
    try:
        update(target.parent, {target.name: content})
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from None


def writable(path: str | os.PathLike[str]) -> Path:
    """The file that `path` leads to, after the checks that can be made before long work."""
    target = Path(path).expanduser().resolve()
    folder = next(parent for parent in (*target.parents, target) if parent.exists())
    if target.exists() and not target.is_file():
        raise InputError(f"{path} cannot be written: it is not a regular file")
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{path} cannot be written: {folder} is not a writable folder")
    return target


def _encoded(content: str | bytes) -> bytes:
    return content.encode("utf-8") if isinstance(content, str) else content
