"""The named fluids' parameters, as arrays of the exported C."""

from __future__ import annotations

import itertools
import math
import re
import textwrap
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from eosgen.eos import EquationOfState, internals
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
    parameters: Constant
    ideal_gas: Constant | None


def name_fluids(
    sets: Mapping[str, EquationOfState], prefix: str, *, ideal_gas: bool
) -> list[Fluid]:
    fluids = []
    for (label, eos), word in zip(sets.items(), _words(sets, prefix), strict=True):
        vector = internals(eos).compiled.vector
        length = rename("EOS_PARAMETERS", prefix) if vector else "1"  # C has no empty arrays
        parameters = Constant(
            f"{prefix}_parameters_of_{word}", length, vector or [0.0], _notes(eos)
        )
        gas = _ideal_gas(eos, word, prefix) if ideal_gas else None
        fluids.append(Fluid(label, eos, parameters, gas))
    return fluids


def _ideal_gas(eos: EquationOfState, word: str, prefix: str) -> Constant:
    length = rename("EOS_COMPONENTS * EOS_IDEAL_GAS_PARAMETERS", prefix)
    lines = ["Its ideal gas"]
    for gas in eos.ideal_gas:
        span = "; from {:g} to {:g} K".format(*gas.T_range) if gas.T_range[1] < math.inf else ""
        known = f"{gas.source or 'as given'}{span}"
        lacking = "the model declares it" if gas.has_cp else "the heat capacity is not known"
        lines.append(f"  {lacking if gas.cp is None else known}")
    name = f"{prefix}_ideal_gas_of_{word}"
    return Constant(name, length, list(internals(eos).ideal_vector), _comment(lines))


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
    for record in internals(eos).origin.fluids:
        if "/" in record.source or "\\" in record.source:
            text = text.replace(record.source, re.split(r"[/\\]", record.source)[-1])
    return _comment(text.splitlines())


def _comment(paragraphs: Iterable[str]) -> list[str]:
    wrapped = (textwrap.wrap(each, 93, subsequent_indent="    ") for each in paragraphs)
    return [ctext.comment(line) for lines in wrapped for line in lines]
