"""Finds fluids and pairs in parameter tables."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from eosgen.errors import InputError, suggestion
from eosgen.spec import catalog, substances
from eosgen.spec.tables import CROSS_ASSOCIATION, FluidRecord, PairRecord, ParameterTable

_TERMS = {
    "mu": "a dipole moment",
    "dipole": "a dipole moment",
    "q": "a quadrupole moment",
    "quadrupole": "a quadrupole moment",
    "nc": "association sites that bond with their own kind",
    **dict.fromkeys(CROSS_ASSOCIATION.values(), "cross association of its own"),
}


def check_usable(place: str, names: Iterable[str], model: str, known: Collection[str]) -> None:
    """Refuses a record with a value that the model would otherwise leave out."""
    for name in (name for name in names if name not in known):
        if name in _TERMS:
            polar = "; pcp-saft has" if model == "pcsaft" and "moment" in _TERMS[name] else ""
            raise InputError(
                f"{place} has {_TERMS[name]} ({name}), and {model} has no such term{polar}"
            )
        raise InputError(
            f"{place} has a value for {name!r}, which {model} has no use for."
            f"{suggestion(name, known)}"
        )


def without_built_in(record: FluidRecord, entry: catalog.Entry) -> FluidRecord:
    """A file may state what the model fixes, such as its numbers of sites, if they agree."""
    if not entry.built_in.keys() & record.parameters.keys():
        return record
    stated = {name: record.parameters.get(name, 0) for name in entry.built_in}
    if stated != entry.built_in:
        theirs, ours = (
            ", ".join(f"{k} = {v:g}" for k, v in each.items()) for each in (stated, entry.built_in)
        )
        raise InputError(
            f"{record.name} in {record.source} has {theirs}, but {entry.name} always has {ours}"
        )
    own = {name: value for name, value in record.parameters.items() if name not in stated}
    return record._replace(parameters=own)


def _keys(record: FluidRecord) -> set[str]:
    return {substances.identity(name) for name in (record.name, *record.aliases)}


def _matches(
    query: str, tables: Sequence[ParameterTable], meant: Iterable[substances.Substance]
) -> list[FluidRecord]:
    records = [record for table in tables for record in table.fluids]
    exact = [r for r in records if substances.folded(r.name) == substances.folded(query)]
    wanted = {substances.folded(query), *(substances.folded(s.name) for s in meant)}
    wanted.add(substances.identity(query))
    found = [record for record in records if _keys(record) & wanted]
    isomers = sorted({r.name for r in found if not _keys(r) & _keys(found[0])})
    if isomers and not exact:
        listed = ", ".join([found[0].name, *isomers])
        raise InputError(f"{query!r} could mean any of {listed}; give one of these names")
    return exact if isomers else found


def _suits(record: FluidRecord, options: Mapping[str, Any]) -> bool:
    return all(options.get(name, value) == value for name, value in record.options.items())


def find_in_files(
    query: str, tables: Sequence[ParameterTable], defaults: Mapping[str, Any]
) -> FluidRecord | None:
    """The one record of a fluid in users' files; records that disagree are an error."""
    found = _matches(query, tables, substances.find(query))
    for record in found:
        if record.refusal:
            raise InputError(record.refusal)
        ours, theirs = ({**defaults, **each.parameters} for each in (record, found[0]))
        if (ours, record.options) != (theirs, found[0].options):
            first, second = (f"{r.source} ({_unlike(r, found)})" for r in (found[0], record))
            raise InputError(f"{query!r} has different parameters in {first} and in {second}")
    return found[0] if found else None


def _unlike(record: FluidRecord, others: Sequence[FluidRecord]) -> str:
    """The values of a record that some of the others do not share."""
    own, *rest = ({**each.parameters, **each.options} for each in (record, *others))
    names = {k: None for other in rest for k in (*own, *other) if own.get(k) != other.get(k)}
    return ", ".join(f"{k} = {own[k]}" if k in own else f"no {k}" for k in names)


def find_bundled(
    query: str, entry: catalog.Entry, source: str | None, options: Mapping[str, Any]
) -> FluidRecord:
    """The preferred bundled record that was fitted for the options that were asked for."""
    sources = [*entry.sources, *(["correlations"] if entry.correlation else [])]
    if source is not None and source not in sources:
        raise InputError(f"{entry.name} has no source {source!r}; it has {', '.join(sources)}")
    found = _in_sources(query, entry, source)
    for wanted in ({**entry.defaults, **options}, options):
        for record in found:
            if _suits(record, wanted):
                return record
    if found:
        raise InputError(
            f"the bundled {entry.name} parameters of {found[0].name} were fitted for "
            f"{dict(found[0].options)}, and do not carry over to {dict(options)}"
        )
    if "," in query and all(map(substances.find, query.split(","))):
        raise InputError(f"{query!r} is several fluids; give them as a list, or repeat --fluid")
    known = [r.name for table in entry.tables for r in table.fluids if source in (None, r.source)]
    raise InputError(
        f"{entry.name} has no parameters for {query!r}{f' in {source}' if source else ''}."
        f"{suggestion(query, known)} 'eosgen list {entry.name}' shows its fluids"
    )


def _in_sources(query: str, entry: catalog.Entry, source: str | None) -> list[FluidRecord]:
    def among(sources: Iterable[str]) -> list[FluidRecord]:
        tables = [entry.table(each, [query]) for each in sources if each in entry.sources]
        return _matches(query, tables, substances.candidates(query))

    usual = [each for each in entry.sources if each not in entry.additions]
    found = among([source, entry.amends.get(source, "")] if source else usual)
    if not found and source in (None, "correlations") and (record := entry.correlate(query)):
        found = [record]
    if source:
        return found
    if not found:
        return among(entry.additions)
    if entry.recommended and _matches(found[0].name, [entry.table(entry.recommended)], ()):
        advice = f"source={entry.recommended!r} is more accurate"
        found[0] = found[0]._replace(note="; ".join(filter(None, [found[0].note, advice])))
    return found


def find_pair(
    first: FluidRecord, second: FluidRecord, tables: Sequence[ParameterTable]
) -> PairRecord | None:
    """The pair's records joined into one, and turned so that `first` comes first."""
    wanted, found = (_keys(first), _keys(second)), []
    for pair in (pair for table in tables for pair in table.pairs):
        a, b = (
            {substances.identity(each) for each in (name, *aliases)}
            for name, aliases in zip(pair.fluids, pair.aliases, strict=True)
        )
        if a & wanted[0] and b & wanted[1]:
            found.append(pair)
        elif b & wanted[0] and a & wanted[1]:
            turned = {name: (back, forth) for name, (forth, back) in pair.parameters.items()}
            found.append(pair._replace(parameters=turned))
    joined: dict[str, tuple[float, float]] = {}
    for pair in found:
        if pair.refusal:
            raise InputError(pair.refusal)
        for name, values in pair.parameters.items():
            if joined.setdefault(name, values) != values:
                one, other = (a if a == b else (a, b) for a, b in (joined[name], values))
                raise InputError(
                    f"{first.name} + {second.name} has conflicting values of {name}: "
                    f"{one} and {other}"
                )
    return found[0]._replace(parameters=joined) if found else None
