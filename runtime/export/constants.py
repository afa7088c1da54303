"""The named fluids' parameters, as arrays of the exported C."""

from __future__ import annotations

import itertools
import re
import textwrap
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from eosgen.eos import EquationOfState
from eosgen.export.prefix import rename
from eosgen.generator import ctext

# The longest name that Fortran allows, less room for a number that makes it unique.
_MAX_NAME = 63 - 3


class Constant(NamedTuple):
    name: str
    length: str
    """A C expression."""
    values: list[float]
    notes: list[str]
    """The lines of its comment."""


class Fluid(NamedTuple):
    label: str
    eos: EquationOfState
    arrays: list[Constant]


def name_fluids(sets: Mapping[str, EquationOfState], prefix: str) -> list[Fluid]:
    fluids = []
    for (label, eos), word in zip(sets.items(), _words(sets, prefix), strict=True):
        vector = eos._compiled.vector
        length = rename("EOS_PARAMETERS", prefix) if vector else "1"  # C has no empty arrays
        arrays = [Constant(f"{prefix}_parameters_of_{word}", length, vector or [0.0], _notes(eos))]
        fluids.append(Fluid(label, eos, arrays))
    return fluids


def _words(labels: Iterable[str], prefix: str) -> list[str]:
    """For each label, a different ending for a C name."""
    room = _MAX_NAME - len(f"{prefix}_parameters_of_")
    taken: list[str] = []
    for label in labels:
        word = re.sub(r"[^a-z0-9]+", "_", label.lower()).strip("_")[:room].rstrip("_") or "fluid"
        numbered = (f"{word}_{k}" if k > 1 else word for k in itertools.count(1))
        taken.append(next(each for each in numbered if each not in taken))
    return taken


def _notes(eos: EquationOfState) -> list[str]:
    """As the model prints itself, but without the paths of files, which vary between machines."""
    text = repr(eos)
    for record in eos._origin.fluids:
        if "/" in record.source or "\\" in record.source:
            text = text.replace(record.source, re.split(r"[/\\]", record.source)[-1])
    wrapped = (textwrap.wrap(line, 93, subsequent_indent="    ") for line in text.splitlines())
    return [ctext.comment(line) for lines in wrapped for line in lines]
