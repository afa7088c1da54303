"""Reads the cells under each heading into molar SI numbers."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eosgen.common import textfiles, units
from eosgen.errors import InputError
from eosgen.measurements import headings
from eosgen.measurements.blocks import Block, is_missing
from eosgen.measurements.data import FitWarning
from eosgen.measurements.headings import QUANTITIES, Heading
from eosgen.measurements.sheets import Sheet
from eosgen.spec import substances

_PHASES = {
    **dict.fromkeys(("l", "liq", "liquid"), "liquid"),
    **dict.fromkeys(("v", "g", "vap", "vapor", "vapour", "gas"), "vapor"),
    **dict.fromkeys(("", "sc", "supercritical", "fluid", "supercritical fluid"), ""),
}
_TEXT = ("phase", "fluid", "unused")
_SIGNED = ("h", "h_excess")


class Context(NamedTuple):
    """What a file may leave unsaid."""

    fluids: Sequence[str] = ()
    molar_mass: float | None = None
    """In kg/mol."""
    decimal: str | None = None


class Column(NamedTuple):
    name: str
    heading: Heading
    values: Any
    """Floats, with NaN for an empty cell; or text."""


def read_columns(block: Block, sheet: Sheet, context: Context) -> list[Column]:
    width = max(len(row.cells) for row in block.rows)
    names = block.names + [""] * (width - len(block.names))
    lines = [row.line for row in block.rows]
    cells = [
        [row.cells[k] if k < len(row.cells) else "" for row in block.rows]
        for k in range(len(names))
    ]
    found = [
        _heading(name, k, cells[k], lines, block, sheet) if any(cells[k]) else Heading("unused")
        for k, name in enumerate(names)
    ]
    given = {heading.quantity for heading in found}
    for name, (value, unit) in block.conditions.items():
        if name not in given and given & {"x", "y", "rho", "v", "cv", "cp", "w"} and _lacks(found):
            names.append(f"{name} = {value} {unit}")
            found.append(_heading(f"{name}/{unit}", 0, [], lines, block, sheet))
            cells.append([value] * len(lines))
    numeric = [cells[k] for k, heading in enumerate(found) if heading.quantity not in _TEXT]
    try:
        placed = (each for column in numeric for each in zip(lines, column, strict=True))
        mark = context.decimal or textfiles.decimal_mark(placed, sheet.delimiter, sheet.source)
    except InputError as error:
        raise InputError(f"{error}; say which with --decimal, or decimal=") from None
    return [
        Column(
            name, heading, _Reader(name, lines, sheet.source).read(heading, texts, mark, context)
        )
        for name, heading, texts in zip(names, found, cells, strict=True)
        if name
    ]


def _lacks(found: Sequence[Heading]) -> bool:
    """Whether a title may supply a condition: saturated states need none but their T."""
    return not any("saturated" in heading.words for heading in found)


def _heading(
    name: str, position: int, cells: list[str], lines: list[int], block: Block, sheet: Sheet
) -> Heading:
    place = f"{sheet.source}, line {block.line}" if block.line else sheet.source
    numbers = (
        (n, cell) for n, cell in zip(lines, cells, strict=False) if textfiles.is_number(cell)
    )
    if not name:
        # A first column without a name is a data frame's index.
        for line, cell in numbers if position else ():
            comma = "; is a decimal comma not in quotes?" if sheet.delimiter == "," else ""
            raise InputError(f"{sheet.source}, line {line}: {cell!r} is under no heading{comma}")
        return Heading("unused")
    try:
        heading = headings.parse(name)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    if heading is None:
        if any(numbers):
            message = f"{place}: the column {name!r} is not used, as its heading is unknown"
            warnings.warn(message, FitWarning, stacklevel=2)
        return Heading("unused")
    if heading.quantity in QUANTITIES and not heading.unit:
        usual = QUANTITIES[heading.quantity].unit
        if not sheet.bare_names_are_si:
            example = f"{name}/({usual})" if "/" in usual else f"{name}/{usual}"
            raise InputError(
                f"{place}: the column {name!r} has no unit; write it as in {example!r}, "
                f"or say so with --column '{name}={example}'"
            )
        return heading._replace(unit=usual)
    return heading


class _Reader(NamedTuple):
    name: str
    lines: list[int]
    source: str

    def read(self, heading: Heading, cells: list[str], mark: str, context: Context) -> Any:
        if heading.quantity == "phase":
            texts = ["" if is_missing(cell) else cell.lower() for cell in cells]
            self._require([t in _PHASES for t in texts], cells, "liquid, vapor or supercritical")
            return np.array([_PHASES[text] for text in texts])
        if heading.quantity in _TEXT:
            return np.array(cells, object)
        numbers = np.array([textfiles.number(cell, mark) for cell in cells], float)
        read = [not np.isnan(n) or is_missing(c) for n, c in zip(numbers, cells, strict=True)]
        self._require(read, cells, "a number")
        values = self._converted(numbers * heading.factor, heading, context)
        shown, absent = numbers.tolist(), np.isnan(values)
        if heading.quantity in ("x", "y") and not heading.is_uncertainty:
            self._require(absent | (values >= 0) & (values <= 1), shown, "a mole fraction, 0 to 1")
            return 1 - values if self._is_second(heading.component, context.fluids) else values
        if heading.quantity == "weight":
            self._require(absent | (values >= 0), shown, "zero or more")
        elif heading.is_uncertainty or heading.quantity not in _SIGNED:
            zero = "above absolute zero" if heading.quantity == "T" else "positive"
            self._require(absent | (values > 0), shown, zero)
        return values

    def _converted(self, numbers: Any, heading: Heading, context: Context) -> Any:
        if heading.quantity not in QUANTITIES or heading.unit == "relative":
            return numbers
        wanted, mass = QUANTITIES[heading.quantity].unit, context.molar_mass
        try:
            return units.convert(numbers, heading.unit, wanted, molar_mass=mass)
        except InputError as error:
            hint = (
                ""
                if mass or len(context.fluids) > 1
                else "; name the fluid, or give its molar mass"
            )
            raise InputError(f"{self.source}, column {self.name!r}: {error}{hint}") from None

    def _is_second(self, component: str, fluids: Sequence[str]) -> bool:
        if component in ("1", "2"):
            return component == "2"
        known = [substances.identity(fluid) for fluid in fluids]
        if substances.identity(component) not in known:
            raise InputError(
                f"{self.source}: the column {self.name!r} is for {component!r}, but the fluids "
                f"are {', '.join(fluids) or 'not named'}; x1 and y1 mean the first"
            )
        return known.index(substances.identity(component)) == 1

    def _require(self, holds: Any, cells: Sequence[Any], wanted: str) -> None:
        for k in np.flatnonzero(~np.asarray(holds, bool))[:1]:
            place = f"{self.source}, line {self.lines[k]}"
            raise InputError(f"{place}: {self.name} must be {wanted}, not {cells[k]!r:.60}")
