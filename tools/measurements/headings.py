"""What a column's heading means: ``T/K``, ``p_sat (bar)``, ``Density (l, mol/l)``, ..."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import NamedTuple

from eosgen.common import units
from eosgen.errors import InputError


class Quantity(NamedTuple):
    label: str
    unit: str
    names: str
    """A pattern for its names, in lower case and without spaces or punctuation."""


_VAPORISATION = "(?:vapou?ri[sz]ation|evaporation)"
QUANTITIES = {
    "T": Quantity("temperature", "K", "t|temp|temperature?|theta"),
    "p": Quantity("pressure", "Pa", "p|press?|pressure"),
    "rho": Quantity("density", "mol/m3", "rho|d|dens|density"),
    "v": Quantity("volume", "m3/mol", "v|vol|volume"),
    "h_vap": Quantity(
        "enthalpy of vaporisation",
        "J/mol",
        rf"(?:d|delta)(?:h(?:v|vap|lv)|vaph)m?|hfg|hlv|latentheat(?:of{_VAPORISATION})?"
        rf"|(?:heat|enthalpy)(?:of)?{_VAPORISATION}|{_VAPORISATION}(?:heat|enthalpy)",
    ),
    "h_excess": Quantity(
        "excess enthalpy",
        "J/mol",
        "hm?(?:e|ex|excess)|excess(?:molar)?enthalpy|(?:d|delta)?hmix|(?:heat|enthalpy)ofmixing",
    ),
    "h": Quantity("enthalpy", "J/mol", "h|enthalpy"),
    "cv": Quantity("isochoric heat capacity", "J/(mol K)", "cv|isochoricheatcapacity"),
    "cp": Quantity("isobaric heat capacity", "J/(mol K)", "cp|isobaricheatcapacity"),
    "w": Quantity(
        "speed of sound", "m/s", "w|u|c|sos|(?:speed|velocity)ofsound|sound(?:spd|speed)"
    ),
}
_WORDS = {
    "saturated": ("sat|satd|saturated|saturation|boiling", "s"),
    "liquid": ("liq|liquid", "l|'"),
    "vapor": ("vap|vapor|vapour|gas", "v|g|''"),
    "critical": ("crit|critical", "c|cr"),
    "bubble": ("bub|bubble|bubblepoint", "b"),
    "dew": ("dew|dewpoint", "dew"),
    "": ("exp|expt|exptl|experimental|measured|obs|molar|mass|specific|absolute|abs|total", "m"),
}
"""The words that qualify a quantity, and the letters that do so after its name."""
_BEFORE = "|".join(words for words, _ in _WORDS.values())
_AFTER = "|".join(f"{words}|{letters}" for words, letters in _WORDS.values())
_LABELS = {
    "phase": "phase|state",
    "weight": "weights?",
    "fluid": "(?:fluid|compound|substance|component|species)[ _]?([12])?",
}
_NOT_FITTED = re.compile(
    r"(?:internal energy|entropy|joule|viscosity|therm|surf|quality|ref|source|year|index|id\b|no\b"
    r"|[su]\s*[/(\[_]|#|unnamed|unused )",
    re.IGNORECASE,
)
_FRACTION = re.compile(
    r"(?:([xy])[\s_(\[]*(?:([12])|(?<=[\s_(\[])((?!mol|exp)[^\W_][\w ,-]*?))?[)\]]?"
    r"|(liquid|vapou?r)[\s_]mole[\s_]fraction)(?:[\s_,]*exp)?"
    r"(?:[\s_/(\[]+(mol/mol|mole? ?frac(?:tion)?|-|(?:mole?)? ?%)[)\]]?)?",
    re.IGNORECASE,
)
_UNCERTAINTY = re.compile(
    r"(?:u_?(r)?|sigma|sd)(?:\(([^()]+)\)|[_ ]([^/(\[]+))(.*)"
    r"|([^/(\[]+?)[_ ](?:err|error|unc|uncertainty|sd|std)\b(.*)",
    re.IGNORECASE,
)
_SYMBOLS = {
    "\N{GREEK SMALL LETTER RHO}": "rho",
    "\N{GREEK CAPITAL LETTER RHO}": "rho",
    "\N{GREEK SMALL LETTER SIGMA}": "sigma",
    "θ": "theta",
    "Δ": "delta",
    "δ": "delta",
    "∆": "delta",
    "\N{PRIME}": "'",
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    **dict.fromkeys("$\\{}", ""),
}
_UNIT_NAMES = (
    "K degC degF degR kelvin Pa hPa kPa MPa GPa µPa bar mbar kbar atm psi torr mmHg mol mmol kmol "
    "g kg lb m dm cm ft L mL cc J kJ MJ cal kcal Btu s km"
)
_UNITS = {
    **{name.casefold(): name for name in _UNIT_NAMES.split()},
    "c": "degC",
    "celsius": "degC",
    "f": "degF",
    "fahrenheit": "degF",
    "r": "degR",
    "degk": "K",
    "psia": "psi",
    "bara": "bar",
    "mole": "mol",
    "lbm": "lb",
    "sec": "s",
}
_POUND_MOLE = 453.59237


class Heading(NamedTuple):
    quantity: str
    """A key of `QUANTITIES`; "x", "y", "phase", "weight" or "fluid"; or "unused"."""
    unit: str = ""
    words: frozenset[str] = frozenset()
    """Keys of `_WORDS`."""
    component: str = ""
    """Whose mole fraction or name it is: "1", "2" or a name."""
    is_uncertainty: bool = False
    factor: float = 1.0
    """Takes the numbers to `unit`."""

    @property
    def phase(self) -> str:
        return next(iter(self.words & {"liquid", "vapor"}), "")


def parse(text: str) -> Heading | None:
    """None if the name is unknown. A known name with an unfitting unit is an error."""
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text))
    text = " ".join(text.translate(str.maketrans(_SYMBOLS)).split())
    if len(text) > 100:
        return None
    if (match := _UNCERTAINTY.fullmatch(text)) and (heading := _uncertainty(match)):
        return heading
    for label, names in _LABELS.items():
        if match := re.fullmatch(names, text, re.IGNORECASE):
            return Heading(label, component="".join(match.groups("")))
    if match := _FRACTION.fullmatch(text):
        letter = match[1] or ("x" if match[4].lower() == "liquid" else "y")
        factor = 0.01 if "%" in (match[5] or "") else 1.0
        return Heading(letter.lower(), component=match[2] or match[3] or "1", factor=factor)
    return _measured(text) or (Heading("unused") if _NOT_FITTED.match(text) else None)


def _uncertainty(match: re.Match[str]) -> Heading | None:
    name, unit = match[2] or match[3] or match[5], match[4] or match[6] or ""
    if not _names(name) and not _FRACTION.fullmatch(name):
        return None
    relative = match[1] or "%" in unit
    heading = parse(name if relative else name + unit)
    if heading and relative:
        heading = heading._replace(unit="relative", factor=0.01 if "%" in unit else 1.0)
    return heading and heading._replace(is_uncertainty=True)


def _measured(text: str) -> Heading | None:
    """Tries each place where the name could end, since l may be a liquid or a litre."""
    ends = [match.end() for match in re.finditer(r"[^\W_]+'*|\)", text)]
    # T_C is in degrees Celsius, but T_c is critical.
    for end in reversed([] if text == "T_c" else ends):
        for quantity, words in _names(text[:end]):
            unit, factor = _unit(text[end:])
            if unit and units.measures(unit, QUANTITIES[quantity].unit):
                return Heading(quantity, unit, words, factor=factor)
    if whole := _names(text):
        return Heading(whole[0][0], "", whole[0][1])
    name, *unit_text = re.split(r"[/(\[]", text, maxsplit=1)
    # The short names mean other things too: u is an energy, and d a diameter.
    meant = [each for each, _ in _names(name) if name.strip().lower() not in "ucdvw"]
    if meant and unit_text:
        label, usual, _ = QUANTITIES[meant[0]]
        raise InputError(f"{text!r} has no known unit of {label}, such as {usual}")
    return None


@functools.lru_cache(maxsize=1024)
def _names(text: str) -> list[tuple[str, frozenset[str]]]:
    """The quantities that `text` could name, each with the words that qualify it."""
    squashed = re.sub(r"[\s_.,^*()\[\]-]", "", text.lower())
    found = []
    for quantity, (_, _, names) in QUANTITIES.items():
        pattern = f"({_BEFORE})?({_BEFORE})?({_BEFORE})?(?:{names})({_AFTER})??({_AFTER})??"
        if match := re.fullmatch(pattern, squashed):
            words = {_meaning(word) for word in match.groups() if word} - {""}
            if quantity == "h" and squashed == "hvap":
                found.append(("h_vap", frozenset({"vapor"})))
            elif not {"liquid", "vapor"} <= words:
                found.append((quantity, frozenset(words)))
    return found


def _meaning(word: str) -> str:
    return next(key for key, spellings in _WORDS.items() if word in "|".join(spellings).split("|"))


def _unit(text: str) -> tuple[str, float]:
    """A unit in plain form, with a factor; or nothing. All that follows a slash divides."""
    text = re.sub(r"^[\s_,:/)]*(?:in\s)?", "", text, flags=re.IGNORECASE)
    text = re.sub(r"(?:°|deg(?:rees?)?)[\s_.]*", "deg", text, flags=re.IGNORECASE)
    text = re.sub(r"lb-?mole?", "lbmol", text, flags=re.IGNORECASE)
    # In rho_kg_m3, nothing but the underscore divides.
    divides = "/|_per_|_| per " if "/" not in text and not re.search(r"-\d", text) else "/| per "
    factor = 1.0
    sides: tuple[list[str], list[str]] = ([], [])
    for count, part in enumerate(re.split(divides, text, flags=re.IGNORECASE)):
        term = r"([^\W\d_]+)(?:(?:\^|\*\*)?\(?([+-]?[1-3]))?"
        if re.search(r"[^\s_.*·⋅()\[\]-]", re.sub(term, "", part)):
            return "", 1.0
        for name, digits in re.findall(term, part):
            power = int(digits or 1) * (-1 if count else 1)
            if name == "lbmol":
                name, factor = "mol", factor * _POUND_MOLE**power
            # Only the case tells a millipascal from a megapascal.
            known = name if name == "mPa" else _UNITS.get(name.casefold())
            if not known:
                return "", 1.0
            sides[power < 0].append(known + (str(abs(power)) if abs(power) > 1 else ""))
    above, below = (" ".join(side) for side in sides)
    below = f"({below})" if " " in below else below
    return f"{above}/{below}" if above and below else above, factor
