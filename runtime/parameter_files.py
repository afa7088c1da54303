"""Reads users' parameter files."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

from eosgen.errors import InputError
from eosgen.spec import tables


def read_tables(paths: list[str | os.PathLike[str]]) -> list[tables.Table]:
    return [tables.parse(_read_json(Path(path)), str(path)) for path in paths]


def _read_json(path: Path) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        keys = [key for key, _ in pairs]
        for key in (key for key in keys if keys.count(key) > 1):
            raise InputError(f"{path} gives {key!r} twice in one object")
        return dict(pairs)

    try:
        return json.loads(path.read_bytes(), object_pairs_hook=without_repeats)
    except OSError as error:
        raise InputError(f"the parameter file {path} cannot be read: {error.strerror}") from None
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"the parameter file {path} is not valid JSON: {error}") from None
