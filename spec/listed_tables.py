"""Parameter tables that are kept as listings, because they are long.

``SOURCE.tsv`` has a fluid's CAS number and its values in each row, and ``SOURCE.pairs.tsv`` two CAS
numbers and a pair's values.
"""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from eosgen.spec import listings, substances
from eosgen.spec.tables import FluidRecord, PairRecord, ParameterTable


def read(path: Path, model: str, fluids: Iterable[str] | None = None) -> ParameterTable:
    """The whole table, or only the records that these names could mean and their pairs."""
    pure = listings.read(path)
    wanted = {each.cas: None for name in fluids or () for each in substances.candidates(name)}
    rows = list(pure) if fluids is None else [row for cas in wanted for row in pure.find(cas)]
    named = {row["cas"]: substances.find(row["cas"])[0] for row in rows}
    records = tuple(
        FluidRecord(
            named[row["cas"]].name,
            _values(row),
            path.stem,
            pure.facts["reference"],
            molar_mass=named[row["cas"]].molar_mass,
        )
        for row in rows
    )
    if len(records) < 2:
        return ParameterTable(path.stem, model, records)
    binary = listings.read(path.with_suffix(".pairs.tsv"))
    own = (row for cas in named for row in binary.find(cas) if row["cas1"] == cas)
    pairs = tuple(
        PairRecord(
            (named[row["cas1"]].name, named[row["cas2"]].name),
            {key: (value, value) for key, value in _values(row).items()},
            binary.facts["reference"],
        )
        for row in (binary if fluids is None else own)
        if row["cas2"] in named
    )
    return ParameterTable(path.stem, model, records, pairs)


def _values(row: listings.Row) -> dict[str, float]:
    return {key: float(cell) for key, cell in row.items() if not key.startswith("cas")}
