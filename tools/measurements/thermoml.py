"""ThermoML, IUPAC's XML format for measurements: Frenkel et al., Pure Appl. Chem. 78 (2006) 541.

Each data set becomes columns, which mean what they would in any other table.
"""

from __future__ import annotations

import collections
import math
import re
import statistics
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from eosgen.errors import InputError
from eosgen.measurements import unit_text
from eosgen.measurements.columns import Column, Context, in_si, stated
from eosgen.measurements.data import Data, FitWarning, Series
from eosgen.measurements.fluid_names import Fluids
from eosgen.measurements.headings import QUANTITIES, Heading
from eosgen.measurements.meaning import interpret
from eosgen.measurements.subject import Subject
from eosgen.measurements.table import Table

Element = Any

_NAMES = {
    "T": "Temperature|Boiling temperature at pressure P|Normal boiling temperature"
    "|Liquid-liquid equilibrium temperature|Critical temperature",
    "p": "Pressure|Vapor or sublimation pressure|Phase boundary pressure|Critical pressure",
    "rho": "Mass density|Amount density|Critical density",
    "v": "Molar volume|Specific volume|Critical molar volume|Critical specific volume",
    "h_vap": "Molar enthalpy of vaporization or sublimation",
    "h_excess": r"Excess molar enthalpy \(molar enthalpy of mixing\)",
    "cp": "(?:Molar|Specific) heat capacity at constant pressure",
    "cv": "(?:Molar|Specific) heat capacity at constant volume",
    "w": "Speed of sound",
    "surface_tension": "Surface tension liquid-gas",
    "x": "Mole fraction|Mass fraction",
}
_AIR = "Air at 1 atmosphere"
_PHASES = {
    "Liquid": "liquid",
    "Gas": "vapor",
    "Fluid (supercritical or subcritical phases)": "",
    "Liquid mixture 1": "alpha",
    "Liquid mixture 2": "beta",
}
_PAIRS = ({"liquid", "vapor"}, {"alpha", "beta"})
_ATMOSPHERE = ("Pressure of the atmosphere", Heading("p", "Pa")), 101325.0

Label = tuple[str, Heading]


class _Unusable(Exception):
    """Why a data set cannot be fitted."""


class _Set(NamedTuple):
    """What the points of a data set have in common."""

    number: str
    components: tuple[str, ...]
    """In the order of the wanted fluids."""
    phases: frozenset[str]


class _Point(NamedTuple):
    line: int
    numbers: dict[Label, float]
    sets: dict[str, None]


def recognises(content: bytes) -> bool:
    return bool(re.match(rb"[\xef\xbb\xbf\xff\xfe\s]*<[?!\w]", content[:1000].replace(b"\0", b"")))


def read(content: bytes, source: str, context: Context) -> Data:
    root = _parse(content, source)
    compounds = {_registered(each): _names(each) for each in root.findall("Compound")}
    elements = root.findall("PureOrMixtureData")
    systems = [tuple(map(_registered, each.findall("Component"))) for each in elements]
    wanted = _wanted(systems, compounds, source, context.fluids)
    citation = _citation(root.find("Citation"))
    reading = [f"{source}: {citation}", f"  {' + '.join(compounds[k][0] for k in wanted)}"]
    points: dict[Any, _Point] = {}
    others = 0
    for count, (element, system) in enumerate(zip(elements, systems, strict=True), start=1):
        if sorted(system) != sorted(wanted):
            others += 1
            continue
        number = _text(element, "nPureOrMixtureDataNumber") or str(count)
        phases = frozenset(_text(each, "ePhase") for each in element.findall("PhaseID"))
        for measured in element.findall("Property"):
            try:
                _gather(points, element, measured, _Set(number, wanted, phases), source)
            except _Unusable as reason:
                reading.append(f"  set {number}: not used, as {reason}")
    series = list(_series(points, source, context, reading))
    reading += [f"  sets of other fluids that are not used: {others}"] if others else []
    if not series:
        raise InputError("\n".join([f"{source} holds no data that can be fitted", *reading[1:30]]))
    return Data(tuple(series), tuple(reading), (citation,) if citation else ())


def _parse(content: bytes, source: str) -> Element:
    from lxml import etree

    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(content.lstrip(), parser)
    except (etree.LxmlError, ValueError) as error:
        raise InputError(f"{source} is not well-formed XML: {error}") from None
    if root.getroottree().docinfo.doctype:
        raise InputError(
            f"{source} declares a DOCTYPE; ThermoML has none, and entities are not read"
        )
    for element in root.iter(etree.Element):
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "DataReport":
        raise InputError(f"{source} is XML, but not ThermoML: its root is <{root.tag:.60}>")
    return root


def _text(element: Element, path: str) -> str:
    return " ".join(element.findtext(path, "").split())


def _number(element: Element, path: str, source: str) -> float:
    """NaN if it is not given."""
    if (found := element.find(path)) is None:
        return math.nan
    text = (found.text or "").strip()
    if not re.fullmatch(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", text, re.ASCII):
        place = f"{source}, line {found.sourceline}"
        raise InputError(f"{place}: {found.tag} must be a number, not {text!r:.60}")
    return float(text)


def _registered(element: Element) -> str:
    """How the file refers to a compound."""
    tags = ("nCompIndex", "nOrgNum", "nCASRNum")
    return next((f"{tag} {n}" for tag in tags if (n := _text(element, f".//{tag}"))), "")


def _names(compound: Element) -> list[str]:
    """Not its formula, which isomers share."""
    tags = ("sCommonName", "sIUPACName", "sCASName")
    names = [" ".join((each.text or "").split()) for tag in tags for each in compound.findall(tag)]
    cas = _text(compound, ".//nCASRNum")
    names += [f"{cas[:-3]}-{cas[-3:-1]}-{cas[-1]}"] if cas else []
    return [*filter(None, names)] or [
        _text(compound, "sStandardInChI") or "a compound without a name"
    ]


def _wanted(
    systems: Sequence[tuple[str, ...]], compounds: dict[str, list[str]], source: str, fluids: Fluids
) -> tuple[str, ...]:
    """The file's compounds that are the wanted fluids; its only system, if none are named."""
    if not systems or not all(system and set(system) <= set(compounds) for system in systems):
        raise InputError(f"{source} has no data set, or one whose compounds it does not describe")
    distinct = list({frozenset(system): system for system in reversed(systems)}.values())[::-1]
    held = "; ".join(" + ".join(compounds[k][0] for k in system) for system in distinct)
    if not fluids.keys and len(distinct) == 1 and len(distinct[0]) <= 2:
        return distinct[0]
    found = [[k for k in compounds if key in map(fluids.key, compounds[k])] for key in fluids.keys]
    wanted = tuple(each[0] for each in found if len(each) == 1)
    if len(wanted) != len(found) or len(wanted) > 2 or set(wanted) not in map(set, distinct):
        raise InputError(
            f"{source} holds {held:.600}. Name one fluid or pair of these"
            + f", or say which is {fluids} with --alias 'NAME=FLUID'" * bool(fluids.keys)
        )
    return wanted


def _citation(citation: Element) -> str:
    if citation is None:
        return ""
    authors = [re.sub(r"\[.*", "", each.text or "").strip() for each in citation.findall("sAuthor")]
    year, doi = _text(citation, "yrPubYr"), _text(citation, "sDOI")
    where = [_text(citation, "sPubName"), _text(citation, "sVol"), year and f"({year})"]
    parts = [
        authors[0] + " et al." if len(authors) > 2 else " and ".join(authors),
        " ".join(filter(None, [*where, _text(citation, "sPage")])),
        doi and f"doi:{doi}",
    ]
    return ", ".join(filter(None, parts))


def _label(element: Element, name: str, phase: str, about: _Set) -> Label:
    """The column that a property, a variable or a constraint is."""
    what, _, unit = name.partition(", ")
    quantity = next((q for q, names in _NAMES.items() if re.fullmatch(names, what)), None)
    if quantity is None:
        raise _Unusable(f"it has {name!r}")
    phases = {_PHASES[each] for each in about.phases - {_AIR}}
    own = _PHASES.get(phase, "")
    if quantity == "x":
        whose = element.find(".//RegNum")
        compound = _registered(element if whose is None else whose.getparent())
        if compound not in about.components or (len(phases) > 1 and own not in phases):
            raise _Unusable(f"its {what.lower()} does not name a component and a phase")
        heading = Heading(
            "z" if len(phases) == 1 else "y" if own == "vapor" else "x",
            words=frozenset({own} & {"alpha", "beta"} if len(phases) > 1 else ()),
            component=str(about.components.index(compound) + 1),
            by_mass=what == "Mass fraction",
        )
        return f"{what} ({phase or 'overall'})", heading
    if not (parsed := unit_text.parse(unit, QUANTITIES[quantity].unit)):
        raise _Unusable(f"it has {name!r}")
    words = {"critical"} if what.startswith("Critical") else set()
    if phases == _PAIRS[0] and not words and quantity in ("p", "rho", "v", "cp", "cv", "w"):
        words = {"saturated"} if quantity == "p" else {"saturated", own}
    return name, Heading(quantity, parsed.name, frozenset(words))


def _conditions(element: Element, tag: str, about: _Set) -> Iterator[tuple[Element, Label]]:
    """Those of the set's variables or constraints that define its states."""
    for each in element.findall(tag):
        name = _text(each, f"{tag}ID/{tag}Type/*")
        phase = _text(each, ".//eVarPhase") or _text(each, ".//eConstraintPhase")
        if not name.startswith("Frequency"):
            yield each, _label(each, name, phase, about)


def _gather(
    points: dict[Any, _Point], element: Element, measured: Element, about: _Set, source: str
) -> None:
    """Adds a property's points. An equilibrium's T, p and y are often sets of their own."""
    name, fluid = _text(measured, ".//ePropName"), about.phases - {_AIR}
    phases = {_PHASES.get(each) for each in fluid}
    if None in phases or not (len(phases) == 1 or phases in _PAIRS):
        raise _Unusable(f"its phases are {', '.join(sorted(about.phases)) or 'not stated'}")
    if (form := _text(measured, "ePresentation")) not in ("", "Direct value, X"):
        raise _Unusable(f"it is given as {form!r}")
    label = _label(measured, name, _text(measured, ".//ePropPhase"), about)
    doubt = f"Uncertainty of {label[0]}", label[1]._replace(is_uncertainty=True)
    variables = {_text(e, "nVarNumber"): own for e, own in _conditions(element, "Variable", about)}
    fixed = {
        own: _number(each, "nConstraintValue", source)
        for each, own in _conditions(element, "Constraint", about)
    }
    has_pressure = any(own[1].quantity == "p" for own in (label, *variables.values(), *fixed))
    if name.startswith("Normal boiling"):
        fixed[_ATMOSPHERE[0][0], Heading("p", "Pa", frozenset({"saturated"}))] = _ATMOSPHERE[1]
    elif _AIR in about.phases and not has_pressure and label[1].quantity != "surface_tension":
        fixed.update([_ATMOSPHERE])
    joins = (
        len(phases) > 1
        and label[1].quantity in ("T", "p", "x", "y")
        and not label[1].words & {"critical"}
    )
    group = (frozenset(phases), "" if joins else (about.number, name))
    repeats: collections.Counter[Any] = collections.Counter()
    for row in element.findall("NumValues"):
        state = fixed | {
            variables[key]: _number(each, "nVarValue", source)
            for each in row.findall("VariableValue")
            if (key := _text(each, "nVarNumber")) in variables
        }
        for value in row.findall("PropertyValue"):
            if _text(value, "nPropNumber") != _text(measured, "nPropNumber"):
                continue
            where = frozenset((own[1], number) for own, number in state.items())
            while True:
                place = (group, where, repeats[where])
                point = points.setdefault(place, _Point(row.sourceline, dict(state), {}))
                if all(own[1] != label[1] for own in point.numbers) or not point.sets:
                    break
                repeats[where] += 1
            point.numbers[label] = _number(value, "nPropValue", source)
            point.numbers[doubt] = _uncertainty(value, measured, source)
            point.sets[about.number] = None


def _uncertainty(value: Element, measured: Element, source: str) -> float:
    """The standard one. Without a stated factor or level, an expanded one is twice that."""
    for tag, prefix in (("CombinedUncertainty", "nComb"), ("PropUncertainty", "n")):
        for given in value.findall(tag):
            assessment = f"{prefix}UncertAssessNum"
            methods = (
                m for m in measured.findall(tag) if _text(m, assessment) == _text(given, assessment)
            )
            method = next(methods, given)
            factor = _number(method, f"{prefix}CoverageFactor", source)
            level = _number(method, f"{prefix}UncertLevOfConfid", source)
            if not factor > 0:
                factor = (
                    statistics.NormalDist().inv_cdf(0.5 + level / 200) if 1 < level < 100 else 2
                )
            standard = _number(given, f"{prefix}StdUncertValue", source)
            expanded = _number(given, f"{prefix}ExpandUncertValue", source)
            if standard > 0 or expanded > 0:
                return standard if standard > 0 else expanded / factor
    return math.nan


def _series(
    points: dict[Any, _Point], source: str, context: Context, reading: list[str]
) -> Iterator[Series]:
    """Points with the same columns make a table."""
    tables = collections.defaultdict(list)
    for ((phases, _), *_), point in points.items():
        tables[phases, tuple(point.sets), tuple(point.numbers)].append(point)
    for (phases, sets, labels), rows in tables.items():
        lines = [point.line for point in rows]
        columns = [in_si(*own, [p.numbers[own] for p in rows], lines, source) for own in labels]
        if len(phases) == 1:
            phase = "vapor" if "vapor" in phases else "" if "" in phases else "liquid"
            columns.append(Column("Phase", Heading("phase"), np.full(len(rows), phase)))
        columns += stated(columns, {}, lines, source, context)
        place = f"set{'s' * (len(sets) > 1)} {' and '.join(sets)}"
        try:
            table = Table(columns, lines, source, Subject(np.ones(len(rows), bool)), context)
            interpret(table)
        except InputError as error:
            reason = str(error).removeprefix(source).lstrip(",: ")
            warnings.warn(f"{source}, {place} is not used: {reason}", FitWarning, stacklevel=2)
            reading.append(f"  {place}: not used: {reason}")
            continue
        reading.append(f"  {place}, {len(rows)} rows:")
        width = max(len(name) for name, _ in table.account())
        reading += [f"    {name:{width}}  {use}" for name, use in table.account()]
        yield from table.series
