"""The bundled ideal-gas heat capacities, in the form that `eosgen.spec.ideal_gas` declares."""

from __future__ import annotations

import csv
import functools
from pathlib import Path
from typing import NamedTuple

from eosgen.spec import substances

_TRC = "the TRC tables (Kabo and Roganov, 1994), as distributed with chemicals 1.5.2"
_SOURCES = {
    "trc": _TRC,
    "monatomic": "5R/2, for a monatomic gas",
    "janaf": "our fit, within 0.04 %, to the JANAF tables of 1998 in chemicals 1.5.2",
    "ester": "an estimate by groups: ethyl ethanoate and CH2 groups, from the TRC tables",
    "styrene": "an estimate by groups: ethylbenzene + propylene - propane, from the TRC tables",
}
# From decane to eicosane, cp - 4R of the TRC tables grows as the carbon number less this.
_CHAIN_ENDS = 0.6


class HeatCapacity(NamedTuple):
    c0: float
    a: tuple[float, ...]
    """a1 to a7."""
    T_range: tuple[float, float]
    source: str


@functools.cache
def _table() -> dict[str, HeatCapacity]:
    table = {}
    with (Path(__file__).with_name("data") / "heat-capacities.csv").open(encoding="utf-8") as file:
        for name, source, *cells in list(csv.reader(file))[1:]:
            lowest, highest, c0, *a = map(float, cells)
            record = HeatCapacity(c0, tuple(a), (lowest, highest), _SOURCES[source])
            table[substances.folded(name)] = record
    return table


def find(name: str) -> HeatCapacity | None:
    """For any unambiguous name of a substance, and for every normal alkane."""
    if found := _table().get(substances.identity(name)):
        return found
    carbons = substances.carbon_number(name)
    if carbons is None:
        return None
    eicosane, growth = _table()["eicosane"], (carbons - _CHAIN_ENDS) / (20 - _CHAIN_ENDS)
    a1, a2, a3, a4, a5, a6, a7 = eicosane.a
    return eicosane._replace(
        a=(a1 * growth, a2, a3 * growth, a4 * growth, a5 * growth, a6, a7),
        source="an estimate by groups: eicosane and CH2 groups, from the TRC tables",
    )
