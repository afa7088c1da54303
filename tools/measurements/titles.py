"""What the text around a table says of it: its conditions, its fluids and its topic."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Mapping
from typing import NamedTuple

from eosgen.errors import InputError
from eosgen.measurements import headings, unit_text
from eosgen.measurements.fluid_names import Fluids, Mention
from eosgen.measurements.headings import FRACTIONS, QUANTITIES, Heading

_VALUE = re.compile(
    r"(?<![\w.^])(?P<number>10\^[+-]?\d+|[+-]?(?:\d{1,3}(?: \d{3})+(?= ?Pa)|\d+(?:[.,]\d+)*|\.\d+)"
    r"(?:[eE][+-]?\d+| ?[x\u00d7*·] ?10\^?[+-]?\d+)?)"
    r"(?: ?(?:±|\+/?-) ?[\d.,]*\d)?\)? ?"
    r"(?P<unit>(?:(?:° ?|deg(?:rees?)?\.? ?)?[A-Za-z]+(?:90)?"
    r"(?:/\w+| ?\(g\)| g\b| gauge| above atm\w*| Hg| ?%)?|%)?)"
)
_LOOSE_MINUS = re.compile(r"((?:[=≈@]|\bat) ?\(?-) (?=\.?\d)")
_GAUGE = re.compile(r"(?:m?bar|psi|atm|[kM]?Pa) ?(?:g|\(g\)|gauge|above \w+)", re.IGNORECASE)
_NAMED = re.compile(r"(.*?) ?(=|:|≈|\bof|\bwas|\bis|) ?\(?")
_AT = re.compile(r"(?:\bat|@) ?\(?$", re.IGNORECASE)
_INTRODUCES = re.compile(r"(?:^\W*|^,? ?and|iso(?:therm|bar)\w*|\D[,;]|[(:]|\D -) ?$", re.I)
_ASIDE = re.compile(
    r"uncertain|accura|precis|error|±|\+/?-|within|stab(?:le|il)|resolution|deviation|toleran"
    r"|delta|purity|(?:critical|boiling|triple|melting|freezing) (?:point|temp|press)",
    re.IGNORECASE,
)
_PREPARATION = re.compile("calibrat|dried|stored|degass", re.IGNORECASE)
_HINTS_AT_CHANGE = re.compile(r"\d|iso(?:therm|bar|pleth)", re.IGNORECASE)
_TOPIC = re.compile(
    r"\b(?:dew|liquid ?[-+/] ?liquid|LLE|cloud|critical (?:point|loc|line|curve)|solid|SLE|hydrate"
    r"|sublimation|melting (?:curve|line|press)|three-phase|VLLE)",
    re.IGNORECASE,
)
_CAVEATS = {
    "p": re.compile(r"gauge press|pressures? (?:are|is) gauge|overpressure", re.IGNORECASE),
    "x": re.compile(r"(?:mass|weight|wt\.?) ?(?:fraction|%|per ?cent)|\bin mole? ?%", re.I),
}
_ATMOSPHERIC = re.compile(r"(?:atmospheric|ambient) pressure(?! ?[(,=:]? ?(?:of |p\b|\d))", re.I)
_ORDINARY_WORD = re.compile(
    r"data|table|cont|densit|press|vapo|liquid|gas|satur|result|note|run|series|part|measure|ref"
    r"|source|experim|litera|enthalp|heat|sound|volum|critical|super|compress|iso[tb]|pvt|vle",
    re.IGNORECASE,
)
_LONGEST = 1000


class Condition(NamedTuple):
    place: str
    """The text that states it, for messages."""
    heading: Heading | None
    """None if the text only casts doubt on the quantity."""
    number: str = ""

    @property
    def value(self) -> tuple[Heading | None, str]:
        return self.heading, self.number


class Title(NamedTuple):
    """All that the text above some rows says of them."""

    conditions: Mapping[str, Condition] = {}
    """By "T", "p" or "x"."""
    fluids: tuple[Mention, ...] = ()
    fluids_place: str = ""
    topic: str = ""
    """Words such as "dew" or "liquid-liquid", which a bare pressure's reading may contradict."""
    caveats: Mapping[str, str] = {}
    """By "p" or "x", the text that says that it is not an absolute pressure or a mole fraction."""


def conditions_in(text: str, place: str) -> tuple[list[tuple[str, Condition]], str]:
    """What a line states or hints of T, p and x; and the text that is left without them."""
    text = _LOOSE_MINUS.sub(r"\1", _ATMOSPHERIC.sub("1 atm", unit_text.plain(text[:_LONGEST])))
    found, rest, last = [], "", 0
    for match in _VALUE.finditer(text):
        before = text[last : match.start()]
        lead, named, has_sign = _name_before(before)
        quantity, heading = _quantity(named, match["unit"])
        if _GAUGE.fullmatch(match["unit"]) and (named or _AT.search(lead)):
            quantity, heading = "p", None
        elif not quantity or not (heading or has_sign):
            continue
        sentence = re.split(r"\. ", text[: match.start()])[-1]
        if _AT.search(lead) and not (named and (named.words or named.is_uncertainty)):
            is_aside, is_stated = bool(_PREPARATION.search(sentence)), True
        else:
            is_aside = bool(_ASIDE.search(re.split(r"[,;]|\. ", before)[-1] if named else sentence))
            is_aside |= bool(named and (named.is_uncertainty or "critical" in named.words))
            is_stated = bool(named or _INTRODUCES.search(lead)) and not _ASIDE.search(sentence)
        # In "Isotherm - 10 °C", the dash may be a minus.
        is_stated &= not (before.endswith("- ") and heading and heading.unit in ("degC", "degF"))
        if not is_aside:
            number = match["number"].replace("10^", "1e", match["number"].startswith("10^"))
            found.append((quantity, Condition(place, heading if is_stated else None, number)))
        rest, last = rest + lead, match.end()
    return found, rest + text[last:]


def _name_before(text: str) -> tuple[str, Heading | None, bool]:
    """The text before a name such as "T/K =", that name, and whether a sign follows it."""
    name, sign = _NAMED.fullmatch(text).groups()  # type: ignore[union-attr]
    for start in [word.start() for word in re.finditer(r"(?<![^\s,;(])\w", name)][-4:]:
        with contextlib.suppress(InputError):
            heading = headings.parse(name[start:])
            if heading and heading.quantity in ("T", "p", *FRACTIONS):
                return name[:start], heading, sign in ("=", "≈")
    return text, None, False


def _quantity(named: Heading | None, unit: str) -> tuple[str, Heading | None]:
    """Which condition a number is, and its heading if that is whole."""
    if named and named.quantity in FRACTIONS:
        in_percent = named._replace(factor=0.01) if unit in ("%", "mol%", "mol %") else named
        return "x", None if "%" in unit and in_percent is named else in_percent
    for quantity in [named.quantity] if named else ["T", "p"]:
        is_letter = len(unit) == 1 and unit.islower() and not named
        if not is_letter and (found := unit_text.parse(unit, QUANTITIES[quantity].unit)):
            return quantity, Heading(quantity, found.name, factor=found.factor)
    if named:
        return named.quantity, named._replace(words=frozenset()) if named.unit else None
    return "", None


class Titles:
    """Reads the lines of text of one sheet, from the top down."""

    def __init__(self, fluids: Fluids) -> None:
        self._fluids = fluids
        self._title = Title()
        self._caveats: dict[str, str] = {}
        # What the lines since the last row of numbers have said.
        self._conditions: dict[str, Condition] = {}
        self._mentions: list[Mention] = []
        self._mentions_place = self._topic = self._unexplained = ""

    def read(self, text: str, place: str) -> bool:
        """Whether the line states a condition."""
        place = f"{text.strip()!r:.80} ({place})"
        found, rest = conditions_in(text, place)
        # A bare "T = 300 K" is a subheading, and outranks the prose above it.
        if not re.search(r"\w", re.sub(r"(?i)\b(?:iso\w+|at|and)\b", "", rest)):
            for quantity, _ in found:
                self._conditions.pop(quantity, None)
        for quantity, condition in found:
            earlier = self._conditions.setdefault(quantity, condition)
            if earlier.value != condition.value:
                places = " and ".join(dict.fromkeys((earlier.place, place)))
                self._conditions[quantity] = Condition(f"{places:.300}", None)
        mentions = self._fluids.mentions(unit_text.plain(text[:_LONGEST]))
        if mentions:
            self._name(mentions, place)
        elif word := self._stranger(text):
            self._name([Mention(word, "", "")], place)
        elif _HINTS_AT_CHANGE.search(rest) and not _ASIDE.search(text):
            self._unexplained = place
        if topic := _TOPIC.search(unit_text.plain(text[:_LONGEST])):
            self._topic = topic[0]
        if re.search("compressed liquid", text, re.IGNORECASE):
            self._conditions.setdefault("p", Condition(place, None))
        if not _ASIDE.search(text) and not re.search("mole fraction", text, re.IGNORECASE):
            self._caveats |= {k: place for k, words in _CAVEATS.items() if words.search(text)}
        return any(condition.heading for _, condition in found)

    def _stranger(self, text: str) -> str:
        """A lone word between tables, where an earlier title named a fluid, may name another."""
        word = text.strip("#%/! \t\n")
        is_lone = re.fullmatch(r"[^\W\d][\w-]{1,40}", word) and not _ORDINARY_WORD.match(word)
        return word if is_lone and self._title.fluids and not self._fluids.is_named(word) else ""

    def _name(self, mentions: list[Mention], place: str) -> None:
        """A line narrows the fluids above it, replaces the last table's, or adds to them."""
        new, run, old = (
            {m.key for m in ms} for ms in (mentions, self._mentions, self._title.fluids)
        )
        is_note_on_pair = len(self._fluids.keys) == 2 and len(new) == 1
        if is_note_on_pair and new < (run or old):
            self._mentions = [*(self._mentions or self._title.fluids), *mentions]
        elif new < run or (run == old != new):
            self._mentions = mentions
        else:
            self._mentions = [*self._mentions, *mentions]
        self._mentions_place = place

    def title(self) -> Title:
        """That of the rows which follow the lines read so far."""
        old = self._title
        conditions = {**old.conditions, **self._conditions}
        if self._unexplained and not self._conditions:
            conditions = {
                quantity: Condition(f"{each.place:.200} and {self._unexplained}", None)
                for quantity, each in conditions.items()
            }
        fluids = (tuple(self._mentions), self._mentions_place) if self._mentions else old[1:3]
        topic = self._topic or ("" if self._mentions else old.topic)
        self._title = Title(conditions, *fluids, topic, dict(self._caveats))
        self._conditions, self._mentions, self._topic, self._unexplained = {}, [], "", ""
        return self._title
