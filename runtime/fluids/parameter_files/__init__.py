"""Reads users' parameter files: our own JSON, FeOs's and CoolProp's JSON, and Clapeyron's CSV.

Other libraries' files hold hundreds of fluids. What is wrong with one record, or what a model lacks
for it, is reported when that fluid is loaded, and leaves the others usable.
"""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from eosgen.common import textfiles
from eosgen.errors import InputError
from eosgen.fluids.parameter_files import clapeyron, coolprop, feos
from eosgen.spec import tables
from eosgen.spec.tables import ParameterTable


def read_tables(
    files: Iterable[str | os.PathLike[str] | ParameterTable], units: Mapping[str, str] = {}
) -> list[ParameterTable]:
    """Each file's format is told from its contents. Clapeyron's files together make one table,
    and so do CoolProp's.

    `units` has those of the model's parameters, on which the meaning of their columns depends.
    """
    found, sheets, equations = [], [], {}
    for file in files:
        if isinstance(file, ParameterTable):
            found.append(file)
            continue
        source = os.fspath(file)
        content = textfiles.read_bytes(Path(file).expanduser(), "parameter file")
        text = textfiles.decode(content, source)
        if not text.strip():
            raise InputError(f"the parameter file {source} is empty")
        if text.lstrip()[0] not in "[{" and not source.lower().endswith(".json"):
            sheets.append(clapeyron.read_sheet(text, source, units))
            continue
        document = _json(text, source)
        if coolprop.recognises(document):
            equations[source] = document
            continue
        found.append((feos.parse if feos.recognises(document) else tables.parse)(document, source))
        if not found[-1].fluids and not found[-1].pairs:
            raise InputError(f"{source} holds no records")
    found += [coolprop.join(equations)] if equations else []
    return [*found, clapeyron.join(sheets)] if sheets else found


def _json(text: str, source: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key in (key for key, count in Counter(key for key, _ in pairs).items() if count > 1):
            raise InputError(f"{source} gives {key!r} twice in one object")
        return dict(pairs)

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"the parameter file {source} is not valid JSON: {error}") from None
