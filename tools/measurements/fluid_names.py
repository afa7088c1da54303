"""The fluids that are wanted, and the names that a file has for them and for others."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from eosgen.errors import InputError
from eosgen.spec import substances

_WORD = re.compile(r"[^\W_](?:[^\W_]|(?<=\d),(?=\d)|-(?=[^\W_]))*")
_LONGEST_NAME = 4
_STEM = "(?:meth|eth|prop|but|pent|hex|hept|oct|non|dec|cos)"
_WELL_SPELT = re.compile(rf"[\d,]*(?:iso|neo|cyclo)?{_STEM}(?:[aey]ne|an[oa]l|anone)")
_NO_NAME = re.compile("vapou?r|liquid|solid|gas|fluid|[xw][12]$", re.IGNORECASE)
_PLUS_BEFORE, _PLUS_AFTER = re.compile(r"[\w)] \+ $"), re.compile(r" ?(?:\([12]\))? \+ [^\W\d]")
# What marks a word as a fluid's name, although the table of substances lacks it.
_CHEMICAL = re.compile(
    rf"{_STEM}(?:[aey]ne|an[oa]l|anone|yl|anoic|adiene)"
    r"|benz[eoy]|tolu[ei]|xyle|phen[oy]l|fluor[oi]|chlor[oi]|brom[oi]|silox|acet[aoiy]|glyc[eo]"
    r"|naphth|pyrid|furan|sulf[iou]|amine$|nitrile|^(?:R|HF[CO]|H?CFC)-?\d{2,4}[a-z]{0,3}$",
    re.IGNORECASE,
)
# Formulas that are also words or initials, so that only their place makes them names.
_LABELS = ("D2", "F2", "NO")
_SHORT = ("Ar", "CO", "He", "HF", "Kr", "Ne", "Xe", *_LABELS)
_BEFORE_SHORT = re.compile(r"(?:^\W*|[:.] |\b(?:of|for|pure|liquid|gaseous) )$", re.IGNORECASE)
_AFTER_SHORT = re.compile(r"\W*$|,? \(?(?:at|from|data|T|p|[12]\))(?!\w)")
_JOINED = re.compile(r"\s*(?:[(\[][12][)\]])?\s*(?:[+/&,-]|and|in|with)\s*")
_INCIDENTAL = re.compile(
    r"(?:\b(?:by|under|against|from|than|to)|(?<!measur)(?<!obtain)ed (?:with|in|using))"
    r"\s+(?:\w+\s+)?$"
    r"|(?:impurit|calibrat|contain|trace|purg|flush)[^.;]*$",
    re.IGNORECASE,
)
_APPARATUS = re.compile(r"\s*(?:bath|content|jacket|free|purge)", re.IGNORECASE)
_NUMBER_AFTER = re.compile(r"\s*[(\[](?:component )?([12])[)\]]|\s+(?:is|as|=) component ([12])")
_NUMBER_BEFORE = re.compile(
    r"(?:\b[xyzw]_?([12]?)\b[^.;+]{0,50}fractions? of|(?:\b|[xyz])([12])\s*(?:=|:|is|\)))\s*$",
    re.IGNORECASE,
)
_COEFFICIENT = re.compile(
    r"(?:^|[{(\[+:]|\bof|\bfor)\s*(?P<rest>\(1 ?- ?)?[xw]_?(?P<number>[12]?)(?(rest)\))\s*$"
)
"""As in "(1 - x) methanol + x water"."""
_AMOUNT_BEFORE = re.compile(r"(?:fractions?|%|solubilit\w+|concentrations?) of\s*$", re.IGNORECASE)
_AMOUNT_AFTER = re.compile(r" (?:mole|mass|weight) (?:fraction|%)|\s+solubilit", re.IGNORECASE)
_SLIP = 0.75
"""Names at least this alike may be one."""


class Mention(NamedTuple):
    name: str
    key: str
    """Empty for a word that may be no fluid at all."""
    number: str
    """"1" or "2", if the text says which component it is."""
    has_amount: bool = False
    """Whether the text speaks of its fraction, which the table may then hold."""


class Fluids:
    """`aliases` gives the fluid that a name in a file means; an empty one disowns the name."""

    def __init__(self, names: Sequence[str], aliases: Mapping[str, str]) -> None:
        self.names = list(names)
        self._aliases = {substances.folded(old): new for old, new in aliases.items()}
        self.keys = [substances.identity(name) for name in names]

    def __str__(self) -> str:
        return " + ".join(self.names)

    def key(self, name: str) -> str:
        """The same for every name of one fluid."""
        return substances.identity(self._aliases.get(substances.folded(name), name))

    def check_other(self, name: str, place: str) -> None:
        """Refuses to leave out rows whose name may be a wanted fluid's, misspelt."""
        own, meanings = substances.folded(name), substances.find(name)
        if own in self._aliases or self.key(name) in self.keys or len(meanings) == 1:
            return
        for wanted, key in zip(self.names, self.keys, strict=True):
            spellings = {key, substances.folded(wanted)}
            others = [*(each.name for each in meanings), *name.split()]
            if key in map(substances.identity, others) or any(
                _is_slip(own, spelling) for spelling in spellings
            ):
                raise InputError(
                    f"{place}: {name!r} may be {wanted} or another fluid; say which with "
                    f"--alias '{name}={wanted}' or --alias '{name}='"
                )

    def is_named(self, name: str) -> bool:
        """Whether the user has said what this name means."""
        return substances.folded(name) in (*self._aliases, *map(substances.folded, self.names))

    def is_name(self, text: str) -> bool:
        """Whether a whole cell or line is some fluid's name."""
        is_chemical = " " not in text and _CHEMICAL.search(text)
        return bool(self._is_known(text) or is_chemical or (text in _SHORT and text not in _LABELS))

    def mentions(self, text: str) -> list[Mention]:
        """The fluids that a title is about; not those of "calibrated with water"."""
        found: list[Mention] = []
        last, incidental = 0, False
        for start, end in self._names_in(text):
            before, name, after = text[last:start], text[start:end], text[end:]
            if not (last and _JOINED.fullmatch(before)):
                incidental = bool(_INCIDENTAL.search(before))
            number = _number(before, after)
            if self.key(name) and (number or not (incidental or _APPARATUS.match(after))):
                has_amount = _AMOUNT_BEFORE.search(before) or _AMOUNT_AFTER.match(after)
                found.append(Mention(name, self.key(name), number, bool(has_amount)))
            last = end
        return found

    def _names_in(self, text: str) -> Iterator[tuple[int, int]]:
        spans = [span for word in _WORD.finditer(text) for span in self._parts(word)]
        while spans:
            ends = (n for n in range(min(_LONGEST_NAME, len(spans)), 0, -1))
            count = next(
                (n for n in ends if self._is_known(text[spans[0][0] : spans[n - 1][1]])), 0
            )
            if count or _looks_like_a_name(text, *spans[0]):
                yield spans[0][0], spans[max(count, 1) - 1][1]
            del spans[: max(count, 1)]

    def _parts(self, word: re.Match[str]) -> list[tuple[int, int]]:
        """ "ethanol-water" is two names, but "n-butane" is one."""
        cuts = [] if self._is_known(word[0]) else re.finditer("-", word[0])
        for cut in cuts:
            if self._is_known(word[0][: cut.start()]):
                middle = word.start() + cut.start()
                return [(word.start(), middle), (middle + 1, word.end())]
        return [word.span()]

    def _is_known(self, name: str) -> bool:
        if self.is_named(name):
            return True
        # "No", "He" and "Table C1" are no fluids, nor are digits that lack a CAS number's hyphens.
        found = substances.find(name)
        is_word = len(name) > 3 or bool(re.fullmatch(r"[A-Z][A-Z\d]{2}|[NOH]2", name))
        is_number = re.fullmatch(r"C\d+|[\d -]+", name) and not re.fullmatch(r"\d+-\d\d-\d", name)
        return is_word and len(found) == 1 and not is_number


def _number(before: str, after: str) -> str:
    """Which component the text around a name says that it is."""
    if not (found := _NUMBER_AFTER.match(after)) and (factor := _COEFFICIENT.search(before)):
        return "2" if (factor["number"] == "2") != bool(factor["rest"]) else "1"
    found = found or _NUMBER_BEFORE.search(before)
    return (found[1] or found[2] or "1") if found else ""


def _looks_like_a_name(text: str, start: int, end: int) -> bool:
    """By its spelling, or by its place in "ethanol + MEG"."""
    word = text[start:end]
    if word in _SHORT and _BEFORE_SHORT.search(text[:start]) and _AFTER_SHORT.match(text, end):
        return True
    is_added = _PLUS_BEFORE.search(text[:start][-4:]) or _PLUS_AFTER.match(text, end)
    is_term = is_added and len(word) > 1 and word[0].isalpha() and not _NO_NAME.match(word)
    return bool(_CHEMICAL.search(word) or (is_term and "=" not in text))


def _is_slip(name: str, wanted: str) -> bool:
    if sorted(name) == sorted(wanted):
        return True
    # R123 is not R124, nor propanal propane.
    if re.sub(r"\d", "", name) == re.sub(r"\d", "", wanted) or _WELL_SPELT.fullmatch(name):
        return False
    is_decorated = wanted in name and not re.fullmatch(r"[\w,]+", name)
    return is_decorated or difflib.SequenceMatcher(None, name, wanted).ratio() >= _SLIP
