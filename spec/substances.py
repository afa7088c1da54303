"""The names by which a substance is known."""

from __future__ import annotations

import csv
import functools
import re
from pathlib import Path
from typing import NamedTuple

from eosgen.spec import listings
from eosgen.spec.listings import folded as folded

_MORE = Path(__file__).with_name("data") / "more-substances.tsv"


class Substance(NamedTuple):
    name: str
    cas: str
    formula: str
    molar_mass: float
    """In g/mol."""
    synonyms: tuple[str, ...]


@functools.cache
def _index() -> dict[str, list[Substance]]:
    index: dict[str, list[Substance]] = {}
    with (Path(__file__).with_name("data") / "substances.csv").open(encoding="utf-8") as file:
        for name, cas, formula, molar_mass, synonyms in list(csv.reader(file))[1:]:
            others = tuple(filter(None, synonyms.split("|")))
            substance = Substance(name, cas, formula, float(molar_mass), others)
            for key in {folded(each) for each in (name, cas, formula, *others) if each}:
                index.setdefault(key, []).append(substance)
    return index


def find(query: str) -> list[Substance]:
    """The substances with this name, synonym, CAS number or formula; a formula may fit several.

    A formula finds only the common substances, so that C6H6 means benzene.
    """
    return _index().get(folded(query)) or _listed(folded(query), by_formula=False)


def candidates(query: str) -> list[Substance]:
    """As `find`, with every isomer of a formula."""
    return list(dict.fromkeys([*find(query), *_listed(folded(query), by_formula=True)]))


@functools.lru_cache(maxsize=1 << 14)
def _listed(key: str, by_formula: bool) -> list[Substance]:
    """From the long list, which repeats common substances under its own names."""
    found = []
    for row in listings.read(_MORE).find(key):
        name, cas, formula = row["name"], row["cas"], row["formula"]
        others = tuple(filter(None, row.get("synonyms", "").split("|")))
        if key in map(folded, [formula] if by_formula else [name, cas, *others]):
            own = Substance(name, cas, formula, float(row["molar_mass"]), others)
            found += _index().get(folded(cas), [own])
    return found


@functools.lru_cache(maxsize=1 << 14)
def identity(name: str) -> str:
    """A key that is the same for every unambiguous name of a substance."""
    found = find(name)
    if not found and (carbons := carbon_number(name)):
        return folded(alkane_name(carbons))
    return folded(found[0].name if len(found) == 1 else name)


def carbon_number(name: str) -> int | None:
    """The chain length, if `name` is a normal alkane: by name, by formula, or as in "C50"."""
    found = find(name)
    for label in found[0].synonyms if len(found) == 1 else (name,):
        match = re.fullmatch(r"n?c([1-9]\d{0,3})(?:h(\d+))?", folded(label))
        if match and (not match[2] or int(match[2]) == 2 * int(match[1]) + 2):
            return int(match[1])
    return None


def alkane_name(carbons: int) -> str:
    found = find(f"n-C{carbons}")
    return found[0].name if found else f"n-C{carbons}"
