"""Clapeyron's CSV: a banner, a title and a table of "like", "unlike" or "assoc" parameters."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from eosgen.common import textfiles
from eosgen.errors import InputError
from eosgen.fluids.parameter_files.clapeyron_forms import Form, form_of, in_form, mie_corrections
from eosgen.spec.substances import folded
from eosgen.spec.tables import CROSS_ASSOCIATION, NO_BOND, FluidRecord, PairRecord, ParameterTable

_OUR_NAMES = {
    "segment": "m",
    "sigma": "sigma",
    "epsilon": "epsilon_k",
    "lambda": "lam",
    "lambdar": "lr",
    "lambdaa": "la",
    "vol": "v00",
    "nh": "na",
    "ne": "nb",
    "na": "na",
    "nb": "nb",
    "epsilonassoc": "epsilon_k_ab",
    "bondvol": "kappa_ab",
    "k": "k_ij",
    "tc": "Tc",
    "pc": "pc",
    "acentricfactor": "omega",
    "mw": "Mw",
}
_IN_SOME_MODELS = {
    "epsilon": "u0_k",
    "c": "e_k",
    "w": "omega",
    "a": "a0",
    "bondvol": "beta",
    "dipole": "mu",
    "quadrupole": "q",
    "b": "b",
    "c1": "c1",
}
"""These hold for a model that has the second name and lacks the usual one."""
_NOT_PARAMETERS = ("vc",)
"""Unless the model has one of that name."""
_CUBIC_ANGSTROM = 1e-30
# A bonding volume in m3 is far below this, and one relative to the segment's is far above.
_LARGEST_VOLUME = 1e-20
_LABELS = re.compile(r"(species|site|smiles|cas|inchi(key)?|dipprnumber)[12]?|sources?|notes?")
_ALWAYS_KEPT = ("m", "sigma", "epsilon_k", "u0_k", "e_k", "Tc", "pc", "omega", "c1", "k_ij")
_DONORS = {"H": "e", "a": "b"}
"""The names of site A, each with that of its site B."""
_OF_SITES = {"na", "nb", "epsilon_k_ab"}
_UNLISTED = "cross association that no file lists follows the model's rule; Clapeyron has none"


class Entry(NamedTuple):
    """One line. `refusal` says what is wrong with it, if anything."""

    place: str
    labels: Mapping[str, str]
    values: Mapping[str, float]
    refusal: str

    def names(self, which: str = "") -> tuple[str, ...]:
        texts = (self.labels.get(column + which, "") for column in ("species", "cas"))
        return tuple(filter(None, (name.strip() for text in texts for name in text.split("~|~"))))

    def keys(self, which: str = "") -> set[str]:
        return set(map(folded, self.names(which)))


class Sheet(NamedTuple):
    source: str
    kind: str
    """One of "like", "unlike" and "assoc"."""
    entries: list[Entry]
    form: Form


def read_sheet(text: str, source: str, units: Mapping[str, str]) -> Sheet:
    """`units` has those of the model's parameters."""
    rows, delimiter = textfiles.split_rows(text, source)
    starts = [
        k for k, row in enumerate(rows) if {"species", "species1"} & {*map(folded, row.cells)}
    ]
    if not starts:
        raise InputError(
            f"{source} is not a parameter file: it is neither JSON nor a table of Clapeyron's, "
            "which has a column 'species' or 'species1'"
        )
    header = rows[starts[0]]
    keys = [folded(cell) for cell in header.cells]
    names = [_our_name(key, cell, units) for key, cell in zip(keys, header.cells, strict=True)]
    for name in (name for name, count in Counter(names).items() if name and count > 1):
        raise InputError(f"{source}, line {header.line}: two columns give {name}")
    title = " ".join(cell for row in rows[: starts[0]] for cell in row.cells)
    form = form_of(source, title, units)
    body = [row for row in rows[starts[0] + 1 :] if [*map(folded, row.cells)] != keys]
    body = [row for row in body if not row.cells[0].startswith("#")]
    counted = {k for row in body for k, cell in enumerate(row.cells) if textfiles.is_number(cell)}
    numeric = [
        k
        for k, key in enumerate(keys)
        if key in _OUR_NAMES or (k in counted and not _LABELS.fullmatch(key))
        if key not in _NOT_PARAMETERS or names[k] in units
    ]
    cells = ((row.line, row.cells[k]) for row in body for k in numeric if k < len(row.cells))
    mark = textfiles.decimal_mark(cells, delimiter, source)

    def entry(row: textfiles.Row) -> Entry:
        place, labels, values, refusal = f"{source}, line {row.line}", {}, {}, ""
        for k, cell in ((k, cell) for k, cell in enumerate(row.cells) if cell):
            if k >= len(keys) or not keys[k]:
                refusal = f"{place}: {cell!r} stands under no heading"
            elif k not in numeric:
                labels[keys[k]] = cell
            elif (value := textfiles.number(cell, mark)) is None:
                refusal = f"{place}: {header.cells[k]} must be a number, not {cell!r}"
            else:
                values[names[k]] = value
        if volume := values.get("kappa_ab"):
            wants_volume = units.get("kappa_ab") == "angstrom^3" or "kernel" in form
            if (wants_volume or "kappa_ab" in units) and wants_volume != (volume < _LARGEST_VOLUME):
                kind = "a volume in m3" if wants_volume else "a pure number"
                refusal = f"{place}: this model takes bondvol as {kind}, and {volume:g} is none"
            values["kappa_ab"] /= _CUBIC_ANGSTROM if wants_volume else 1
        return Entry(place, labels, values, refusal)

    entries = [each for each in map(entry, body) if each.values or each.refusal]
    if not entries and "species" in keys:
        raise InputError(f"{source} holds no records")
    for each in entries:
        if not (each.names() if "species" in keys else each.names("1") and each.names("2")):
            raise InputError(f"{each.place} names no species")
    kind = "like" if "species" in keys else "assoc" if "site1" in keys else "unlike"
    return Sheet(source, kind, entries, form)


def _our_name(key: str, heading: str, known: Collection[str]) -> str:
    usual, other = _OUR_NAMES.get(key, heading), _IN_SOME_MODELS.get(key, "")
    return other if other in known and usual not in known else usual


def join(sheets: Sequence[Sheet]) -> ParameterTable:
    """A fluid's association is in another file than its sites, so the files are read together."""

    def entries(kind: str) -> list[Entry]:
        return [entry for sheet in sheets if sheet.kind == kind for entry in sheet.entries]

    own, cross = [], defaultdict(list)
    forms = {sheet.source: sheet.form for sheet in sheets if sheet.kind != "unlike"}
    mie = any("kernel" in sheet.form for sheet in sheets)
    for entry in entries("assoc"):
        if entry.keys("1") & entry.keys("2"):
            own.append((entry.keys("1"), entry))
        else:
            cross[frozenset(folded(entry.names(which)[0]) for which in "12")].append(entry)
    fluids = [
        _fluid(entry, [bond for keys, bond in own if not keys.isdisjoint(entry.keys())])
        for entry in entries("like")
    ]
    fluids = [
        in_form(each, forms) if each.parameters.keys() & _OF_SITES else each for each in fluids
    ]
    if not fluids and entries("assoc"):
        source = next(sheet.source for sheet in sheets if sheet.kind == "assoc")
        raise InputError(f"{source} needs the 'like' file too, which counts each fluid's sites")
    pairs = [
        mie_corrections(_pair(entry), *(_named(entry.keys(which), fluids) for which in "12"))
        if mie
        else _pair(entry)
        for entry in entries("unlike")
    ]
    pairs += [_cross_association(bonds, () if mie else fluids) for bonds in cross.values()]
    return ParameterTable(
        ", ".join(sheet.source for sheet in sheets), None, tuple(fluids), tuple(pairs)
    )


def _fluid(entry: Entry, bonds: Sequence[Entry]) -> FluidRecord:
    name, *aliases = entry.names()
    values = {k: v for k, v in entry.values.items() if v or k in _ALWAYS_KEPT}
    molar_mass = values.pop("Mw", None)
    refusal = entry.refusal or _disagreement(bonds)
    if bonds:
        values.update(bonds[0].values)
    elif "na" in values and "nb" in values and not refusal:
        refusal = (
            f"{entry.place}: {name} has association sites, but no file gives their energy and "
            "volume; add the 'assoc' file that has them"
        )
    return FluidRecord(
        name,
        values,
        entry.place,
        _reference(entry),
        aliases=tuple(aliases),
        molar_mass=molar_mass,
        note=_UNLISTED if bonds else "",
        refusal=refusal,
    )


def _fault_of(bond: Entry) -> str:
    sites = {bond.labels.get("site1"), bond.labels.get("site2")}
    other = f"{bond.place}: only bonds between the sites 'H' and 'e', or 'a' and 'b', are read"
    if bond.refusal or not any(sites == {*each} for each in _DONORS.items()):
        return bond.refusal or other
    is_whole = "epsilon_k_ab" in bond.values and bond.values.keys() & {"kappa_ab", "beta"}
    return "" if is_whole else f"{bond.place}: a bond needs both epsilon_assoc and bondvol"


def _disagreement(bonds: Sequence[Entry]) -> str:
    for bond in bonds:
        if fault := _fault_of(bond):
            return fault
        if bond.values != bonds[0].values:
            return f"{bonds[0].place} and {bond.place} give one bond different values"
    return ""


def _cross_association(bonds: Sequence[Entry], fluids: Sequence[FluidRecord]) -> PairRecord:
    """All the lines of one pair. The diameters of `fluids` convert PC-SAFT's volume."""
    first = bonds[0]
    ways: tuple[list[Entry], list[Entry]] = ([], [])
    for bond in bonds:
        donor = "1" if bond.labels.get("site1") in _DONORS else "2"
        ways[first.keys("1").isdisjoint(bond.keys(donor))].append(bond)
    # Clapeyron multiplies the volume by the cube of the arithmetic mean diameter, and we by that
    # of the geometric mean.
    s1, s2 = (_diameter(first.keys(which), fluids) for which in "12")
    factors = {"kappa_ab": ((s1 + s2) / 2 / math.sqrt(s1 * s2)) ** 3 if min(s1, s2) > 0 else 1.0}
    forth, back = (
        {k: v or NO_BOND for k, v in way[0].values.items()} if way else {} for way in ways
    )
    values = {
        CROSS_ASSOCIATION.get(key, key): (
            forth.get(key, 0.0) * factors.get(key, 1.0),
            back.get(key, 0.0) * factors.get(key, 1.0),
        )
        for key in {**forth, **back}
    }
    refusal = _disagreement(ways[0]) or _disagreement(ways[1])
    return _pair(first)._replace(parameters=values, refusal=refusal)


def _named(keys: set[str], fluids: Sequence[FluidRecord]) -> FluidRecord | None:
    return next((f for f in fluids if keys & {*map(folded, (f.name, *f.aliases))}), None)


def _diameter(keys: set[str], fluids: Sequence[FluidRecord]) -> float:
    fluid = _named(keys, fluids)
    return fluid.parameters.get("sigma", 0.0) if fluid else 0.0


def _pair(entry: Entry) -> PairRecord:
    first, second = entry.names("1"), entry.names("2")
    return PairRecord(
        (first[0], second[0]),
        {key: (value, value) for key, value in entry.values.items()},
        _reference(entry) or entry.place,
        (first[1:], second[1:]),
        entry.refusal,
    )


def _reference(entry: Entry) -> str:
    text = entry.labels.get("source", "")
    return f"doi:{text}" if text.startswith("10.") else text
