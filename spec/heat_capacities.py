"""The bundled ideal-gas heat capacities, in the form that `eosgen.spec.ideal_gas` declares."""

from __future__ import annotations

import csv
import functools
from pathlib import Path
from typing import NamedTuple

from eosgen.spec import listings, substances

_TRC = "the TRC tables (Kabo and Roganov, 1994), as distributed with chemicals 1.5.2"
_SOURCES = {
    "trc": _TRC,
    "monatomic": "5R/2, for a monatomic gas",
    "janaf": "our fit, within 0.04 %, to the JANAF tables of 1998 in chemicals 1.5.2",
    "reference": "our fit, within {} %, to the ideal gas of the fluid's reference equation",
    "ester": "an estimate by groups: ethyl ethanoate and CH2 groups, from the TRC tables",
    "styrene": "an estimate by groups: ethylbenzene + propylene - propane, from the TRC tables",
    "burkhardt": "our fit, within 1 %, to the correlation of Burkhardt et al., "
    "doi:10.1021/acs.jced.5c00573",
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
            kind, *details = source.split()
            record = HeatCapacity(c0, tuple(a), (lowest, highest), _SOURCES[kind].format(*details))
            table[substances.folded(name)] = record
    return table


def find(name: str) -> HeatCapacity | None:
    """For any unambiguous name of a substance, and for every normal alkane."""
    if found := _table().get(substances.identity(name)):
        return found
    carbons = substances.carbon_number(name)
    if carbons is None:
        return _listed(name)
    eicosane, growth = _table()["eicosane"], (carbons - _CHAIN_ENDS) / (20 - _CHAIN_ENDS)
    a1, a2, a3, a4, a5, a6, a7 = eicosane.a
    return eicosane._replace(
        a=(a1 * growth, a2, a3 * growth, a4 * growth, a5 * growth, a6, a7),
        source="an estimate by groups: eicosane and CH2 groups, from the TRC tables",
    )


def _listed(name: str) -> HeatCapacity | None:
    """From the long list, by CAS number."""
    found = substances.find(name)
    if len(found) != 1:
        return None
    listing = listings.read(Path(__file__).with_name("data") / "more-heat-capacities.tsv")
    # Without its hyphens, a CAS number may equal a coefficient of another row.
    for row in (row for row in listing.find(found[0].cas) if row["cas"] == found[0].cas):
        a = tuple(float(row.get(f"a{k}", 0)) for k in range(1, 8))
        T_range = (float(row["T_min_K"]), float(row["T_max_K"]))
        return HeatCapacity(float(row["c0"]), a, T_range, _SOURCES[row["source"]])
    return None
