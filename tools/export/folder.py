"""Brings a user's folder up to date, and loses nothing in it that eosgen did not write."""

from __future__ import annotations

import itertools
import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from eosgen.common import files
from eosgen.errors import InputError
from eosgen.export import banner

Texts = Mapping[str, str | None]
"""By name, what each file should hold; None for one that should not be left from an earlier run."""

MISSING = "is missing"
OUTDATED = "is out of date"
EDITED = "was edited by hand"
FOREIGN = "was not written by eosgen"
UNWANTED = "is left from an earlier run"


class Change(NamedTuple):
    path: Path
    removed: bool
    backup: Path | None
    """Where hand edits were saved."""


def stale(folder: Path, texts: Texts) -> dict[str, str]:
    """What is wrong with each file that is not as it should be."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    faults = {name: _fault(folder / name, text) for name, text in texts.items()}
    return {name: fault for name, fault in faults.items() if fault}


def update(folder: Path, texts: Texts, *, force: bool = False) -> list[Change]:
    """Files that are right keep their timestamps. `force` allows replacing other people's."""
    faults = stale(folder, texts)
    for path in (folder / name for name, fault in faults.items() if fault == FOREIGN):
        if path.is_dir():
            raise InputError(f"{path} is a folder; choose another --out or --prefix")
        if not force:
            raise InputError(
                f"{path} {FOREIGN}; choose another --out or --prefix, or replace it with --force"
            )
    wanted = {name: text for name in faults if (text := texts[name]) is not None}
    edited = (name for name in faults if _was_edited(folder / name))
    backups = {name: _back_up(folder / name) for name in edited}
    files.update(folder, wanted)
    for name in faults.keys() - wanted.keys():
        (folder / name).unlink()
    return [Change(folder / name, name not in wanted, backups.get(name)) for name in faults]


def _fault(path: Path, text: str | None) -> str | None:
    if not os.path.lexists(path):
        return None if text is None else MISSING
    content = path.read_bytes() if path.is_file() else b""
    if text is None:
        return UNWANTED if banner.is_ours(content) else None
    if content.replace(b"\r\n", b"\n") == text.encode("utf-8"):
        return None
    if not banner.is_ours(content):
        return FOREIGN
    return OUTDATED if banner.is_untouched(content) else EDITED


def _was_edited(path: Path) -> bool:
    content = path.read_bytes() if path.is_file() else b""
    return banner.is_ours(content) and not banner.is_untouched(content)


def _back_up(path: Path) -> Path:
    candidates = (path.with_name(f"{path.name}.edited{k or ''}") for k in itertools.count())
    return Path(shutil.copy2(path, next(each for each in candidates if not os.path.lexists(each))))
