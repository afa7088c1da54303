"""Reads the cells under each heading into numbers in SI units."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from eosgen.common import textfiles, units
from eosgen.errors import InputError
from eosgen.measurements import headings
from eosgen.measurements.blocks import Block, is_missing
from eosgen.measurements.data import FitWarning
from eosgen.measurements.fluid_names import Fluids
from eosgen.measurements.headings import FRACTIONS, QUANTITIES, Heading
from eosgen.measurements.sheets import Sheet
from eosgen.measurements.titles import Condition
from eosgen.spec import substances

_PHASES = {
    **dict.fromkeys(("l", "liq", "liquid", "bubble", "bubble point"), "liquid"),
    **dict.fromkeys(("v", "g", "vap", "vapor", "vapour", "gas", "dew", "dew point"), "vapor"),
    **dict.fromkeys(("", "sc", "supercritical", "fluid", "supercritical fluid"), ""),
}
# Under such a heading a plain word may be a fluid, in any language; "A" or "batch 2" is a label.
_SAMPLE = re.compile("sample|material|name|system|mixture", re.IGNORECASE)
_WORDS = re.compile(r"[^\W\d_]{3,}(?:[ +-]+[^\W\d_]{3,})*")
_TEXT = ("phase", "fluid", "unused", "other")
_SIGNED = ("h", "h_excess")
_OF_A_STATE = {"rho", "v", "cv", "cp", "w", "h_excess", *FRACTIONS}
_EXAMPLES = {"T": "T=300K", "p": "p=1bar", "x": "x1=0.5"}


class Context(NamedTuple):
    """What a file may leave unsaid."""

    fluids: Fluids
    molar_masses: Sequence[float | None] = ()
    """In kg/mol, one for each fluid."""
    decimal: str | None = None
    conditions: Mapping[str, Condition] = {}
    """These outrank the titles'."""


class Column(NamedTuple):
    name: str
    """Empty for a gap between columns."""
    heading: Heading
    values: Any
    """Floats, with NaN for an empty cell; or text."""
    mass_power: int = 0
    """The values are molar once they are multiplied by this power of the molar mass."""
    is_stated: bool = False
    """Whether it comes from a title."""


def read_columns(block: Block, sheet: Sheet, context: Context) -> list[Column]:
    width = max(len(row.cells) for row in block.rows)
    names = block.names + [""] * (width - len(block.names))
    lines = [row.line for row in block.rows]
    cells = [
        [row.cells[k] if k < len(row.cells) else "" for row in block.rows]
        for k in range(len(names))
    ]
    found = [
        _heading(name, k, cells[k], lines, block, sheet, context.fluids)
        if any(cells[k])
        else Heading("unused")
        for k, name in enumerate(names)
    ]
    numeric = [cells[k] for k, heading in enumerate(found) if heading.quantity not in _TEXT]
    try:
        placed = (each for column in numeric for each in zip(lines, column, strict=True))
        mark = context.decimal or textfiles.decimal_mark(placed, sheet.delimiter, sheet.source)
    except InputError as error:
        raise InputError(f"{error}; say which with --decimal, or decimal=") from None
    columns = [
        _Reader(name, lines, sheet.source).read(heading, texts, mark)
        for name, heading, texts in zip(names, found, cells, strict=True)
    ]
    _check_caveats(columns, block.title.caveats, sheet.source)
    conditions = block.title.conditions
    return [*columns, *stated(columns, conditions, lines, sheet.source, context, mark)]


def in_si(name: str, heading: Heading, numbers: Any, lines: Sequence[int], source: str) -> Column:
    """The column of these numbers, which are checked to be possible ones."""
    return _Reader(name, lines, source).converted(heading, np.asarray(numbers, float))


def stated(
    columns: Sequence[Column],
    conditions: Mapping[str, Condition],
    lines: Sequence[int],
    source: str,
    context: Context,
    mark: str = ".",
) -> Iterator[Column]:
    """A column for each condition that the table lacks and a title or an option states."""
    place = f"{source}, line {lines[0]}"
    lacking = _lacking([each.heading for each in columns if not each.heading.is_uncertainty])
    for quantity, condition in {**conditions, **context.conditions}.items():
        if quantity not in lacking:
            continue
        settle = f"add a column for it, or give it as in --condition {_EXAMPLES[quantity]}"
        number = _number(condition.number, "." if quantity in context.conditions else mark)
        if not condition.heading or number is None:
            raise InputError(f"{place}: {quantity} is unclear from {condition.place}; {settle}")
        for other in (c for c in columns if c.heading.quantity == "other" and quantity != "x"):
            if headings.has_unit_of(other.name, quantity):
                raise InputError(
                    f"{place}: both {condition.place} and the column {other.name!r} may give "
                    f"{quantity}; rename the column with --column '{other.name}=NEW', or leave it "
                    "out with an empty NEW"
                )
        numbers = np.full(len(lines), number)
        column = in_si(condition.place, condition.heading, numbers, lines, source)
        yield column._replace(is_stated=True)


def _number(text: str, mark: str) -> float | None:
    """A title may use the other decimal mark, so 1.013 above decimal commas is unclear."""
    point, comma = (textfiles.number(text, each) for each in ".,")
    if point is None or comma is None:
        return comma if point is None else point
    return point if mark == "." else None if "." in text else comma


def _lacking(found: Sequence[Heading]) -> set[str]:
    """The conditions that a title may supply. A pure fluid's saturated states need only T."""
    given = {"x" if each.quantity in FRACTIONS else each.quantity for each in found}
    words = {word for each in found for word in each.words}
    is_saturated = "x" not in given and ("saturated" in words or {"liquid", "vapor"} <= words)
    needs_p = given & _OF_A_STATE and not is_saturated
    return ({"T", "p", "x"} if needs_p else {"T", "x"}) - given


def _heading(
    name: str,
    position: int,
    cells: list[str],
    lines: list[int],
    block: Block,
    sheet: Sheet,
    fluids: Fluids,
) -> Heading:
    place = f"{sheet.source}, line {block.head.line}" if block.head.line else sheet.source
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
        if not any(numbers):
            return _by_content(name, cells, fluids)
        message = f"{place}: the column {name!r} is not used, as its heading is unknown"
        warnings.warn(message, FitWarning, stacklevel=2)
        return Heading("other")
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


def _by_content(heading: str, cells: Sequence[str], fluids: Fluids) -> Heading:
    """Text under an unknown heading may yet tell the rows' fluids or phases apart."""
    written = {cell for cell in cells if not is_missing(cell)}
    texts, firsts = {cell.lower() for cell in written}, {cell.split(" + ")[0] for cell in written}
    if any(fluids.is_name(name) or (len(name) > 2 and substances.find(name)) for name in firsts):
        return Heading("fluid")
    if texts and all(text in _PHASES for text in texts) and max(map(len, texts)) > 1:
        return Heading("phase")
    if _SAMPLE.match(heading) and any(_WORDS.fullmatch(text) for text in texts):
        return Heading("fluid")
    return Heading("other" if any(re.search(r"\bdew\b", text) for text in texts) else "unused")


def _check_caveats(columns: Sequence[Column], caveats: Mapping[str, str], source: str) -> None:
    """A title that speaks of mass fractions or gauge pressures needs headings that are explicit."""
    for name, heading, *_ in columns:
        quantity = "x" if heading.quantity in FRACTIONS else heading.quantity
        is_explicit = heading.by_mass or heading.is_uncertainty or re.search("(?i)mol|%|abs", name)
        if quantity in caveats and not is_explicit:
            mended = [f"{name}/(kg/kg)", f"{name}/(mol/mol)", f"{name}/mol%"]
            choices = mended if quantity == "x" else [f"p/{heading.unit} abs"]
            raise InputError(
                f"{source}: {caveats[quantity]} casts doubt on the column {name!r}; say what it "
                f"holds with --column '{name}=NEW', where NEW is {' or '.join(choices)}"
            )


class _Reader(NamedTuple):
    name: str
    lines: Sequence[int]
    source: str

    def read(self, heading: Heading, cells: list[str], mark: str) -> Column:
        if heading.quantity == "phase":
            texts = ["" if is_missing(cell) else cell.lower() for cell in cells]
            self._require([t in _PHASES for t in texts], cells, "liquid, vapor or supercritical")
            return Column(self.name, heading, np.array([_PHASES[text] for text in texts]))
        if heading.quantity in _TEXT:
            return Column(self.name, heading, np.array(cells, object))
        numbers = np.array([textfiles.number(cell, mark) for cell in cells], float)
        read = ~np.isnan(numbers)
        read[~read] = [is_missing(cells[k]) for k in np.flatnonzero(~read)]
        self._require(read, cells, "a number")
        return self.converted(heading, numbers)

    def converted(self, heading: Heading, numbers: Any) -> Column:
        power = 0
        with np.errstate(over="ignore"):
            values = numbers * heading.factor
            if heading.quantity in QUANTITIES and heading.unit != "relative":
                both = heading.unit, QUANTITIES[heading.quantity].unit
                values = units.convert(values, *both, molar_mass=1.0)
                one, two = (units.convert(1.0, *both, molar_mass=mass) for mass in (1.0, 2.0))
                power = round(math.log2(two / one))
        absent = np.isnan(values)
        self._require(~np.isinf(values), numbers, "a number of ordinary size")
        if heading.quantity in FRACTIONS and not heading.is_uncertainty:
            kind = f"a {'mass' if heading.by_mass else 'mole'} fraction, 0 to 1"
            self._require(absent | (values >= 0) & (values <= 1), numbers, kind)
        elif heading.quantity in ("weight", "surface_tension") and not heading.is_uncertainty:
            self._require(absent | (values >= 0), numbers, "zero or more")
        elif heading.is_uncertainty or heading.quantity not in _SIGNED:
            zero = "above absolute zero" if heading.quantity == "T" else "positive"
            self._require(absent | (values > 0), numbers, zero)
        return Column(self.name, heading, values, power)

    def _require(self, holds: Any, cells: Any, wanted: str) -> None:
        for k in np.flatnonzero(~np.asarray(holds, bool))[:1]:
            place = f"{self.source}, line {self.lines[k]}"
            shown = cells[k] if isinstance(cells[k], str) else float(cells[k])
            raise InputError(f"{place}: {self.name} must be {wanted}, not {shown!r:.60}")
