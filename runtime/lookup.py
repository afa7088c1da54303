"""Finds fluids and pairs in parameter tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from eosgen.errors import InputError, suggestion
from eosgen.spec import catalog, substances
from eosgen.spec.tables import FluidRecord, PairRecord, Table


def _keys(record: FluidRecord) -> set[str]:
    return {substances.identity(name) for name in (record.name, *record.aliases)}


def _matches(query: str, tables: Sequence[Table]) -> list[FluidRecord]:
    records = [record for table in tables for record in table.fluids]
    exact = [r for r in records if substances.folded(r.name) == substances.folded(query)]
    wanted = {
        substances.folded(query),
        *(substances.folded(s.name) for s in substances.find(query)),
    }
    found = [record for record in records if _keys(record) & wanted]
    isomers = sorted({r.name for r in found if not _keys(r) & _keys(found[0])})
    if isomers and not exact:
        listed = ", ".join([found[0].name, *isomers])
        raise InputError(f"{query!r} could mean any of {listed}; give one of these names")
    return exact if isomers else found


def _suits(record: FluidRecord, options: Mapping[str, Any]) -> bool:
    return all(options.get(name, value) == value for name, value in record.options.items())


def find_in_files(query: str, tables: Sequence[Table]) -> FluidRecord | None:
    """The one record of a fluid in users' files; records that disagree are an error."""
    found = _matches(query, tables)
    for other in found[1:]:
        if (other.parameters, other.options) != (found[0].parameters, found[0].options):
            raise InputError(
                f"{query!r} has different parameters in {found[0].source} "
                f"({dict(found[0].parameters)}) and in {other.source} ({dict(other.parameters)})"
            )
    return found[0] if found else None


def find_bundled(
    query: str, entry: catalog.Entry, source: str | None, options: Mapping[str, Any]
) -> FluidRecord:
    """The preferred bundled record that was fitted for the options that were asked for."""
    sources = [*entry.sources, *(["correlations"] if entry.correlation else [])]
    if source is not None and source not in sources:
        raise InputError(f"{entry.name} has no source {source!r}; it has {', '.join(sources)}")
    tables = [table for table in entry.tables if source in (None, table.source)]
    found = _matches(query, tables)
    if not found and source in (None, "correlations") and (record := entry.correlate(query)):
        found = [record]
    for wanted in ({**entry.defaults, **options}, options):
        for record in found:
            if _suits(record, wanted):
                return record
    if found:
        raise InputError(
            f"the bundled {entry.name} parameters of {found[0].name} were fitted for "
            f"{dict(found[0].options)}, and do not carry over to {dict(options)}"
        )
    known = [record.name for table in tables for record in table.fluids]
    raise InputError(
        f"{entry.name} has no parameters for {query!r}{f' in {source}' if source else ''}."
        f"{suggestion(query, known)} 'eosgen list {entry.name}' shows its fluids"
    )


def find_pair(
    first: FluidRecord, second: FluidRecord, tables: Sequence[Table]
) -> PairRecord | None:
    """The pair's record, turned so that `first` comes first."""
    found = []
    for pair in (pair for table in tables for pair in table.pairs):
        a, b = map(substances.identity, pair.fluids)
        if a in _keys(first) and b in _keys(second):
            found.append(pair)
        elif b in _keys(first) and a in _keys(second):
            turned = {name: (back, forth) for name, (forth, back) in pair.parameters.items()}
            found.append(pair._replace(parameters=turned))
    if any(pair.parameters != found[0].parameters for pair in found):
        listed = " and ".join(str(dict(pair.parameters)) for pair in found)
        raise InputError(f"{first.name} + {second.name} has conflicting parameters: {listed}")
    return found[0] if found else None
