"""Reads the tables of a file's sheets, and leaves out those that are about other fluids."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from eosgen.errors import InputError
from eosgen.measurements.blocks import Block, find_blocks
from eosgen.measurements.columns import Context, read_columns
from eosgen.measurements.data import Data
from eosgen.measurements.headings import FRACTIONS
from eosgen.measurements.meaning import interpret
from eosgen.measurements.sheets import Sheet
from eosgen.measurements.subject import OtherFluids, by_title, subject_of
from eosgen.measurements.table import Table, key_of, lines_text, rivals, side_by_side


def read(opened: Sequence[Sheet], context: Context, renamed: Mapping[str, str]) -> Data:
    found = [(sheet, *find_blocks(sheet, renamed, context.fluids)) for sheet in opened]
    count = len(context.fluids.keys)
    has_wanted_kind = count in {_components(block) for _, blocks, _ in found for block in blocks}
    tables: list[Table] = []
    refusals: list[OtherFluids] = []
    reading: list[str] = []
    for sheet, blocks, skipped in found:
        parts: dict[tuple[str, ...], None] = {}
        for block in blocks:
            place = f"  lines {block.rows[0].line} to {block.rows[-1].line} are not used"
            if has_wanted_kind and _components(block) != count:
                parts[(f"{place}: they are for {('a mixture', 'a pure fluid')[count - 1]}",)] = None
                continue
            try:
                tables += (own := _tables(block, sheet, context))
            except OtherFluids as refusal:
                refusals.append(refusal)
                parts[(f"{place}: they are for other fluids",)] = None
                continue
            parts.update({_account(table): None for table in own})
        reading += [f"{sheet.source}:", *(line for part in parts for line in part)]
        reading += [f"  text that was skipped: {lines_text(skipped)}"] if skipped else []
    _check_subjects(tables, refusals, context)
    if not any(table.series for table in tables):
        source = opened[0].source if opened else "the workbook"
        raise InputError(
            f"{source} holds no data that can be fitted; it needs a row of headings, such as T/K "
            "and p_sat/Pa, with numbers under them" + "".join(f"\n{line}" for line in reading[:30])
        )
    return Data(tuple(series for table in tables for series in table.series), tuple(reading))


def _components(block: Block) -> int:
    return 2 if block.quantities & set(FRACTIONS) or "x" in block.title.conditions else 1


def _tables(block: Block, sheet: Sheet, context: Context) -> list[Table]:
    if "fluid" not in block.quantities:  # first, so that another fluid's faults do not matter
        by_title(block.title, sheet.source, context.fluids)
    lines = np.array([row.line for row in block.rows])
    parts = side_by_side(read_columns(block, sheet, context))
    # A column of names may serve all the tables beside it.
    shared = [column for column in parts[0] if column.heading.quantity == "fluid"]
    if any(column.heading.quantity == "fluid" for part in parts[1:] for column in part) or (
        len({column.heading.component for column in shared}) < len(shared)
    ):
        raise InputError(f"{sheet.source}: tables of different fluids must not stand side by side")
    subject = subject_of(shared, block.title, lines, sheet.source, context.fluids)
    tables = [Table(part, lines, sheet.source, subject, context) for part in parts]
    for table in tables:
        interpret(table, block.title.topic)
    if len(tables) > 1 and not all(table.series for table in tables):
        second = parts[1][0]
        first = next(column for column in parts[0] if key_of(column) == key_of(second))
        raise rivals(sheet.source, first, second, "give one quantity different values")
    return tables


def _account(table: Table) -> tuple[str, ...]:
    uses = list(table.account())
    width = max(len(name) for name, _ in uses)
    return tuple(f"  {name:{width}}  {use}" for name, use in uses)


def _check_subjects(
    tables: Sequence[Table], refusals: Sequence[OtherFluids], context: Context
) -> None:
    """Other fluids' tables are left out only where a table is known to be the wanted one."""
    named = {table.subject.keys: table for table in tables if table.subject.keys and table.series}
    if refusals and not named:
        raise InputError(str(refusals[0]))
    is_pair = len(context.fluids.keys) == 2 and all(table.is_mixture for table in tables)
    if len(named) > 1 and not is_pair:
        listed = "; ".join(" + ".join(sorted(keys)) for keys in named)
        raise InputError(f"{tables[0].source} holds several fluids: {listed:.200}; name one")
