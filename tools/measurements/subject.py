"""Whose numbers a table holds: the rows of the wanted fluids, and the order of a pair."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eosgen.errors import InputError
from eosgen.measurements.columns import Column
from eosgen.measurements.fluid_names import Fluids
from eosgen.measurements.titles import Title


class OtherFluids(InputError):
    """The table is not about the wanted fluids. That is an error only if no table is."""


class Subject(NamedTuple):
    rows: Any
    """Where the table is about the wanted fluids."""
    turned: Any = False
    """Where its component 1 is their second."""
    doubt: str = ""
    """Why that order is unclear, if it is."""
    keys: frozenset[str] = frozenset()
    """The fluids of those rows, if the table names them."""


def subject_of(
    columns: Sequence[Column], title: Title, lines: Any, source: str, fluids: Fluids
) -> Subject:
    named = sorted(
        (each for each in columns if each.heading.quantity == "fluid"),
        key=lambda each: each.heading.component,
    )
    if named:
        return _by_columns(named, lines, source, fluids)
    return by_title(title, source, fluids)._replace(rows=np.ones(len(lines), bool))


def by_title(title: Title, source: str, fluids: Fluids) -> Subject:
    keys, wanted = frozenset(each.key for each in title.fluids), set(fluids.keys)
    if not keys or not wanted:
        return Subject(True, keys=keys)
    for other in (each.name for each in title.fluids if each.key not in wanted):
        fluids.check_other(other, f"{source}, {title.fluids_place}")
        raise (InputError if wanted < keys or "" in keys else OtherFluids)(
            f"{source}: {title.fluids_place} names {other}, but the data are wanted for {fluids}. "
            f"Say which fluid that is with --alias '{other}=FLUID', or that the table is not about "
            f"it with --alias '{other}='"
        )
    orders = {(m.key == fluids.keys[0]) != (m.number == "1") for m in title.fluids if m.number}
    firsts = {title.fluids[0].key, *(m.key for m in title.fluids if m.has_amount)}
    is_unclear = len(orders) > 1 or (not orders and firsts != {fluids.keys[0]})
    return Subject(True, True in orders, title.fluids_place if is_unclear else "", keys)


def _by_columns(named: Sequence[Column], lines: Any, source: str, fluids: Fluids) -> Subject:
    """Rows that name a pair in the other order are turned."""
    rows = list(zip(*(column.values for column in named), strict=True))
    first_lines = dict(zip(reversed(rows), lines[::-1], strict=True))
    systems = {names: [*map(fluids.key, _parts(names))] for names in dict.fromkeys(rows)}
    listed = "; ".join(" + ".join(filter(None, names)) for names in systems if any(names))
    for names in systems if len(systems) > 1 else ():
        if not names[0]:
            raise InputError(f"{source}, line {first_lines[names]}: the row names no fluid")
    distinct = {frozenset(keys) for keys in systems.values()}
    wanted = fluids.keys or next(iter(systems.values()))
    for names, keys in systems.items():
        for name in _parts(names) if fluids.keys and set(keys) != set(wanted) else ():
            fluids.check_other(name, f"{source}, line {first_lines[names]}")
    if frozenset(wanted) not in distinct or (len(distinct) > 1 and not fluids.keys):
        held = f"{source} holds {'several fluids: ' * (len(distinct) > 1 and len(wanted) == 1)}"
        if not fluids.keys:
            raise InputError(f"{held}{listed:.200}; name those that are wanted")
        raise OtherFluids(
            f"{held}{listed:.200}, and not {fluids}; if it has another name there, say so with "
            "--alias 'NAME=FLUID'"
        )
    same, turned = (
        np.array([systems[names] == order for names in rows]) for order in (wanted, wanted[::-1])
    )
    return Subject(same | turned, turned & ~same, keys=frozenset(wanted))


def _parts(names: Sequence[str]) -> list[str]:
    """A cell may name a pair, as in "CO2 + methanol"."""
    return [part for name in names for part in name.split(" + ") if part]
