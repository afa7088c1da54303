"""Reads text as people and spreadsheets save it: in any encoding, delimiter and decimal mark."""

from __future__ import annotations

import codecs
import contextlib
import csv
import io
import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from eosgen.errors import InputError

MAX_BYTES = 10_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "mac_roman", "cp850", "cp1253", "gb18030", "cp932", "cp949", "cp950")
_SYMBOLS = re.compile(
    "°\\s?[CFKcf]|℃|m[²³]|[µ\N{GREEK SMALL LETTER MU}]Pa|(?<=[ -~])·(?=[ -~])"
    "|(?<![^\\W_])[\N{GREEK SMALL LETTER RHO}Δ](?=[ -~])"
)
_WHITESPACE = " "
_DELIMITERS = ("\t", ";", ",", "|", _WHITESPACE)
_SAMPLE = 100_000
# A word with any unit that follows it, such as "rho [kg / m3]" or "T / K".
_SPACED_CELL = re.compile(r'"([^"]*)"|((?:\s*/\s*|\s*\([^)]*\)|\s*\[[^\]]*\]|\S)+)')
_TWO_NUMBERS = re.compile(r"[\d+eE-]+(?: +-?\d+|[|;\t].*)")
_NUMBERS = {
    mark: re.compile(
        rf"([+-]?)((?:[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d*)(?:[{mark}]\d*(?: \d{{1,3}})*)?)"
        r"(?:[eEdD]([+-]?\d+)| ?[x\u00d7*·] ?10\^?([+-]?\d+))?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}
# Nearly every number is this simple, and is read the short way.
_PLAIN = {
    mark: re.compile(rf"-?\d{{1,30}}(?:[{mark}]\d{{0,30}})?(?:[eE][+-]?\d\d?)?", re.ASCII)
    for mark in ".,"
}
_TYPOGRAPHY = str.maketrans(
    "\u2010\u2011\u2012\u2212\u2013\u00a0\u202f\u2009\u2019⁻\uff0e\uff0d"
    + "".join(map(chr, range(0xFF10, 0xFF1A))),
    "-----   '-.-0123456789",
)
_RAISED_POWER = re.compile("(?<=10)[⁻-]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+$")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str = ""
    """The line itself, where spaces divide it and so a cell's position may matter."""


def read_bytes(path: Path, kind: str, limit: int = MAX_BYTES) -> bytes:
    """`kind` is what messages call the file, such as "data file"."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"the {kind} {path} cannot be read: {error.strerror}") from None
    if len(content) > limit:
        raise InputError(f"{path} is larger than {limit // 10**6} MB, the limit for a {kind}")
    return content


def decode(content: bytes, source: str, encoding: str | None = None) -> str:
    stated, encoding = encoding, encoding or _encoding_of(content)
    try:
        text = content.decode(encoding, "replace" if encoding == "utf-8" != stated else "strict")
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{source} is not text in {encoding}: {error.reason}") from None
    # DOS programs end a file with Ctrl-Z, and files that were joined keep their byte-order marks.
    text = text.rstrip("\x1a\0").replace("\ufeff", "").replace("\u200b", "")
    if "\0" in text:
        raise InputError(f"{source} is not a text file")
    return text


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = (content[start:400:2].count(0) for start in (0, 1))
    if abs(even - odd) > len(content[:400]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A stray byte does not spoil what is otherwise UTF-8.
    attempt = content.decode("utf-8", "replace")
    beyond_ascii = len(attempt) - len(attempt.encode("ascii", "ignore"))
    if 3 * attempt.count("\ufffd") <= beyond_ascii:
        return "utf-8"
    # A few symbols in a header are too little for statistics, but they make sense in one code page.
    symbols = {}
    for page in _CODE_PAGES:
        with contextlib.suppress(UnicodeDecodeError):
            symbols[page] = len(_SYMBOLS.findall(content.decode(page)))
    best = max(symbols, key=symbols.__getitem__)
    western = not re.search(rb"[\x80-\xff]{3}", content)
    if symbols[best] or western:
        return best
    from charset_normalizer import from_bytes

    guess = from_bytes(content).best()
    return guess.encoding if guess else best


def split_rows(text: str, source: str) -> tuple[list[Row], str]:
    """The rows that are not blank, with their cells trimmed; and the delimiter."""
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    if declared:
        return _split(text, declared[1], source)[1:], declared[1]
    counts = dict.fromkeys(_DELIMITERS, 0)
    for delimiter in _DELIMITERS:
        with contextlib.suppress(InputError):
            rows = [row for row in _split(text[:_SAMPLE], delimiter, source) if len(row.cells) > 1]
            numbers = [(sum(map(is_number, row.cells)), len(row.cells)) for row in rows]
            # Spaces divide sentences too, whose numbers say nothing of the table.
            share = 0.5 if delimiter == _WHITESPACE else 0
            counts[delimiter] = sum(found for found, cells in numbers if found >= share * cells)
            # Between two decimal commas stands the end of one number and the start of the next.
            broken = (cell for row in rows for cell in row.cells if _TWO_NUMBERS.fullmatch(cell))
            counts[delimiter] -= sum(not is_number(cell) for cell in broken) * (delimiter == ",")
    most = max(counts.values())
    delimiter = next(d for d, count in counts.items() if count >= 0.75 * most) if most > 0 else ","
    return _split(text, delimiter, source), delimiter


def _split(text: str, delimiter: str, source: str) -> list[Row]:
    lines = io.StringIO(text, newline=None)
    if delimiter == _WHITESPACE:
        rows = [Row(number, _words(line), line) for number, line in enumerate(lines, start=1)]
        return [row for row in rows if any(row.cells)]
    rows, line = [], 1
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            # A quotation mark that is never closed would swallow the rows after it.
            swallowed = (re.search(rf"\n.*\d[{re.escape(delimiter)}]\d", cell) for cell in cells)
            if reader.line_num > line and any(swallowed):
                raise csv.Error("a quotation mark is not closed")
            rows.append(Row(line, [cell.strip() for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {line}: {error}") from None
    return [row for row in rows if any(row.cells)]


def _words(line: str) -> list[str]:
    if len(line) > 2000 or not re.search(r'[/(\["]', line):
        return line.split()
    return [quoted or plain.strip() for quoted, plain in _SPACED_CELL.findall(line.strip())]


def number(text: str, mark: str = ".") -> float | None:
    """The finite number that `text` spells with this decimal mark, if it spells one."""
    if _PLAIN[mark].fullmatch(text):
        return float(text.replace(",", "."))
    plain = text.translate(_TYPOGRAPHY).removeprefix("'")
    plain = _RAISED_POWER.sub(lambda power: power[0].translate(_LOWERED), plain)
    match = _NUMBERS[mark].fullmatch(plain) if len(plain) < 100 else None
    if not match or match[2] in ("", mark):
        return None
    digits = re.sub(rf"[^\d{mark}]", "", match[2]).replace(mark, ".")
    value = float(f"{match[1]}{digits}e{match[3] or match[4] or 0}")
    return value if math.isfinite(value) else None


def is_number(text: str) -> bool:
    if _PLAIN["."].fullmatch(text) or _PLAIN[","].fullmatch(text):
        return True
    return number(text) is not None or number(text, ",") is not None


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str, source: str) -> str:
    """The one decimal mark of these cells, each with its line. "1,234" alone does not say."""
    proofs: dict[str, tuple[int, str]] = {}
    doubts: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        if all(mark in proofs or mark not in cell for mark in ".,") and (
            "," not in cell or _PLAIN[","].fullmatch(cell)
        ):
            continue
        fitting = [mark for mark in ".," if number(cell, mark) is not None]
        if len(fitting) == 1:
            proofs.setdefault(fitting[0], (line, cell))
        elif fitting:
            doubts.setdefault("," if "," in cell else ".", (line, cell))
    if len(proofs) == 2:
        (first, a), (second, b) = sorted(proofs.values())
        raise InputError(
            f"{source} mixes decimal points and commas: {a!r} on line {first}, "
            f"but {b!r} on line {second}"
        )
    if proofs:
        return next(iter(proofs))
    usual = "," if delimiter == ";" else "."
    for line, cell in (place for mark, place in doubts.items() if mark != usual):
        raise InputError(
            f"{source}, line {line}: {cell!r} could be {number(cell):g} or {number(cell, ','):g}, "
            "and no other number shows which mark is the decimal one"
        )
    return usual
