"""The names by which a substance is known."""

from __future__ import annotations

import csv
import functools
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple


class Substance(NamedTuple):
    name: str
    cas: str
    formula: str
    molar_mass: float
    """In g/mol."""
    synonyms: tuple[str, ...]


def folded(name: str) -> str:
    """A name without what people vary: case, spaces, hyphens, and subscript digits."""
    return re.sub(r"[\s_\-\u2010-\u2015]+", "", unicodedata.normalize("NFKC", name).casefold())


@functools.cache
def _index() -> dict[str, list[Substance]]:
    index: dict[str, list[Substance]] = {}
    with (Path(__file__).with_name("data") / "substances.csv").open(encoding="utf-8") as file:
        for name, cas, formula, molar_mass, synonyms in list(csv.reader(file))[1:]:
            others = tuple(filter(None, synonyms.split("|")))
            substance = Substance(name, cas, formula, float(molar_mass), others)
            for key in {folded(each) for each in (name, cas, formula, *others)}:
                index.setdefault(key, []).append(substance)
    return index


def find(query: str) -> list[Substance]:
    """The substances with this name, synonym, CAS number or formula; a formula may fit several."""
    return _index().get(folded(query), [])


def identity(name: str) -> str:
    """A key that is the same for every unambiguous name of a substance."""
    found = find(name)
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
