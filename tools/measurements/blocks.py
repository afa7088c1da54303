"""Finds the tables in a sheet, among titles, notes and rows of units."""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from eosgen.common import textfiles
from eosgen.common.textfiles import Row
from eosgen.errors import InputError, suggestion
from eosgen.measurements import alignment, headings, unit_text
from eosgen.measurements.fluid_names import Fluids
from eosgen.measurements.headings import FRACTIONS, QUANTITIES, Heading
from eosgen.measurements.sheets import MAX_TEXT_LINES, Sheet
from eosgen.measurements.titles import Title, Titles, conditions_in

_MISSING = re.compile(
    r"[-\u2013\u2014\u2212.?\u2026]*|#?n[/.]?[ad]\.?|<na>|nan|null|none|undefined|infinite",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")
"""A spreadsheet's, which is no comment."""
_COMMENT = ("#", "%", "//", "!")


@dataclass
class Block:
    """A row of headings, with the rows under it that share a title."""

    head: Row
    """As the file has it."""
    names: list[str]
    title: Title = field(default_factory=Title)
    rows: list[Row] = field(default_factory=list)

    @property
    def quantities(self) -> set[str]:
        found = filter(None, map(_parsed, self.names))
        return {heading.quantity for heading in found if not heading.is_uncertainty}


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def find_blocks(
    sheet: Sheet, renamed: Mapping[str, str], fluids: Fluids
) -> tuple[list[Block], list[int]]:
    """The blocks that hold numbers, and the lines of text that belong to none."""
    blocks: list[Block] = []
    skipped: list[int] = []
    stray: Row | None = None
    titles, has_news, prose = Titles(fluids), True, 0
    titles.read(sheet.name, "the sheet's name")
    for row in sheet.rows:
        filled = [cell for cell in row.cells if not is_missing(cell)]
        if not filled:
            continue
        commented = row.cells[0].startswith(_COMMENT) and not _ERROR.fullmatch(row.cells[0])
        numbers = 0 if commented else sum(map(textfiles.is_number, filled))
        if 0 < numbers < len(filled) and blocks and _is_text(row, numbers, blocks[-1], sheet):
            numbers = 0
        if numbers and blocks:
            if stray:
                raise _neither(sheet, stray)
            if has_news or not blocks[-1].rows:
                title, has_news = titles.title(), False
                if blocks[-1].rows and title != blocks[-1].title:
                    blocks.append(Block(blocks[-1].head, blocks[-1].names))
                blocks[-1].title = title
            blocks[-1].rows.append(row)
        elif numbers == len(filled) > 1:
            raise _no_headings(sheet, row)
        elif not numbers and (block := _headed(row, sheet, renamed)):
            blocks.append(block)
            stray = None
        elif blocks and not blocks[-1].rows and (joined := _with_units(blocks[-1], row)):
            blocks[-1].names = joined
        else:
            skipped.append(row.line)
            text = _text(row, sheet)
            is_disabled_row = commented and not re.search(r"[^\W\d_eE]", text)
            states = not is_disabled_row and titles.read(text, f"line {row.line}")
            has_news, prose = True, prose + (not states)
            if prose > MAX_TEXT_LINES:
                raise InputError(
                    f"{sheet.source} has over {MAX_TEXT_LINES} lines that are not data"
                )
            if states and blocks and _is_row_with_units(filled, blocks[-1], sheet):
                raise _neither(sheet, row)
            is_title = commented or states or fluids.is_name(text.strip())
            if not is_title and _could_be_data(filled, sheet.delimiter):
                stray = stray or row
    blocks = [block for block in blocks if block.rows]
    _apply_footnotes(blocks, titles.title())
    for block in blocks if sheet.delimiter == " " else ():
        block.rows = alignment.aligned(block.head, block.rows, sheet.source)
    return blocks, skipped


def _apply_footnotes(blocks: list[Block], last: Title) -> None:
    """A note under the tables may say which component is which."""
    numbered = tuple(mention for mention in last.fluids if mention.number)
    for block in blocks if numbered else ():
        own = block.title.fluids
        is_same_pair = not own or {m.key for m in numbered} <= {m.key for m in own}
        if is_same_pair and blocks[-1].title.fluids != last.fluids:
            block.title = block.title._replace(
                fluids=own + numbered, fluids_place=last.fluids_place
            )


def _text(row: Row, sheet: Sheet) -> str:
    """The line as it was written, though a decimal comma may have divided it."""
    cells = [cell for cell in row.cells if cell]
    text = cells[0]
    for before, cell in itertools.pairwise(cells):
        if sheet.delimiter == "," and not sheet.name and before[-1].isdigit() and cell[0].isdigit():
            text += "," + cell
        else:
            text += (" " if any(map(textfiles.is_number, (before, cell))) else ", ") + cell
    return row.text or text


def _is_text(row: Row, numbers: int, block: Block, sheet: Sheet) -> bool:
    """Whether a line with numbers is a title or a note, as "Source: Smith, 1999" is."""
    starts_with_number = textfiles.is_number(row.cells[0])
    if numbers > 3 or (starts_with_number and (numbers > 1 or len(row.cells) > 2)):
        return False
    first = _parsed(block.names[0])
    starts_with_quantity = first and first.quantity in (*QUANTITIES, *FRACTIONS)
    if not starts_with_quantity and numbers > 1 and "=" not in "".join(row.cells):
        return False
    _, rest = conditions_in(text := _text(row, sheet), "")
    if rest != unit_text.plain(text) and not any(map(textfiles.is_number, rest.split())):
        return True
    is_prose = re.search(r"[^\W\d]{2}(:| +[^\W\d]{2})|^Table \d", row.text or row.cells[0])
    return bool(is_prose and starts_with_quantity and numbers == 1 and not starts_with_number)


def _is_row_with_units(cells: list[str], block: Block, sheet: Sheet) -> bool:
    """As "310 K, 2 MPa" is under the headings T and p."""
    are_numbers = sum(cell[0].isdigit() for cell in cells) == len(cells) > 1
    return sheet.delimiter != " " and are_numbers and bool(block.quantities & {"T", "p"})


def _neither(sheet: Sheet, row: Row) -> InputError:
    return InputError(
        f"{sheet.source}, line {row.line}: {sheet.delimiter.join(row.cells)!r:.80} is neither "
        "numbers nor headings that are known"
    )


def _could_be_data(cells: list[str], delimiter: str) -> bool:
    """Whether skipping this line could lose a point, or put the next ones under wrong headings."""
    several = len(cells) > 1 and (delimiter != " " or any("/" in cell for cell in cells))
    return several or not re.search(r"[^\W\d]{2}|[=_*~-]{3}", cells[0])


def _headed(row: Row, sheet: Sheet, renamed: Mapping[str, str]) -> Block | None:
    """The block that this row heads, if it is one of headings."""
    offers = []
    for first, *rest in [row.cells, alignment.widely_split(row).cells] if row.text else [row.cells]:
        if first.startswith(_COMMENT) and (len(first) > 1 or sheet.delimiter == " "):
            first = first.lstrip("#%/! ")
        cells = [first, *rest] if first or sheet.delimiter != " " else rest
        names = [renamed.get(cell, cell) for cell in cells]
        found = [heading for heading in map(_parsed, names) if heading]
        known = [h for h in found if h.quantity not in ("unused", "other", "fluid")]
        if len(known) > 1 or any("critical" in heading.words for heading in known):
            offers.append((len(names) - len(found), Block(row._replace(cells=cells), names)))
    # Spaces also divide a sentence, some of whose words may be names of quantities.
    if not offers or (row.text and re.search(r"=\s*[-(]?\d", row.text)):
        return None
    return min(offers, key=lambda offer: offer[0])[1]


def _parsed(name: str) -> Heading | None:
    try:
        return headings.parse(name)
    except InputError:  # reported if numbers follow
        return Heading("faulty")


def _with_units(block: Block, row: Row) -> list[str] | None:
    """The headings, if `row` gives units for those that have none."""
    joined, gained = [], False
    given = alignment.under(block.head, row)[: len(block.names)]
    for name, unit in itertools.zip_longest(block.names, given, fillvalue=""):
        before = _parsed(name)
        lacks = not before or (before.quantity in QUANTITIES and not before.unit)
        wanted = (lacks and name) or re.search("%|mass|wt|g/k?g", unit)
        joined.append(f"{name} [{unit.strip('#[] ')}]" if wanted and unit else name)
        after = _parsed(joined[-1])
        gained = gained or bool(after and (after.unit if lacks else wanted and after != before))
    return joined if gained else None


def _no_headings(sheet: Sheet, first: Row) -> InputError:
    above = [row for row in sheet.rows if row.line < first.line]
    place = f"{sheet.source}, line {(above or [first])[-1].line}"
    if not above:
        return InputError(f"{place}: the numbers need a row of headings, such as T/K and p_sat/Pa")
    unknown = [cell for cell in above[-1].cells if cell and not _parsed(cell)] or above[-1].cells
    usual = ("T/K", "p_sat/Pa", "rho_liquid/(kg/m3)", "temperature/K", "pressure/Pa")
    return InputError(
        f"{place}: {unknown[0]!r:.60} is not a known heading, and a table needs two, such as T/K "
        f"and p_sat/Pa.{suggestion(unknown[0], usual)}"
    )
