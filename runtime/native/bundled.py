"""Keeps ``generated/`` in step with the bundled declarations."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from eosgen.common import files
from eosgen.native.model_code import COMMITTED, bundled_code, committed_names

REFRESH = "eosgen generate --bundled"


def regenerate(names: Iterable[str]) -> dict[str, str]:
    """What the files of these models and of the ideal gas should hold, by file name."""
    texts = _ideal_gas()
    for name in names:
        code = bundled_code(name)
        for mixture in (False, True)[: 1 + code.model.mixtures]:
            header, source, manifest = code.generate(mixture)
            contents = (header, source, json.dumps(manifest.as_json(), indent=1) + "\n")
            texts.update(zip(committed_names(name, mixture), contents, strict=True))
    return texts


def _ideal_gas() -> dict[str, str]:
    """Its one kernel, under names that let it stand beside any model's C."""
    from eosgen.generator import generate
    from eosgen.spec.ideal_gas import declare

    header, source, _ = generate(declare(), request=("derivatives", 2))
    # Facts about phases, and the tables behind messages, are the residual model's business.
    header = re.sub(r"(/\*.*\*/\n)?#define EOS_(?!MODEL_H|PARAMETERS )\w+ .*\n", "", header)
    header = re.sub(r"\n{3,}", "\n\n", header)
    source = re.sub(r"(?s)static const [^\n]*_table\[.*?\n};\n\n", "", source)
    source = source.replace('"model.h"', '"generated/ideal_gas.h"')
    own = re.compile(r"\b(eos_|EOS_)(?=model(?!_head)|MODEL|derivatives|DERIVATIVES|PARAMETERS)")
    return {
        f"ideal_gas.{suffix}": own.sub(
            lambda m: m[1] + ("ideal_" if m[1].islower() else "IDEAL_"), text
        )
        for suffix, text in (("h", header), ("c", source))
    }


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
