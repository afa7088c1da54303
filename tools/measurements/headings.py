"""What a column's heading means: ``T/K``, ``p_sat (bar)``, ``Density (l, mol/l)``, ..."""

from __future__ import annotations

import functools
import re
from typing import NamedTuple

from eosgen.errors import InputError
from eosgen.measurements import unit_text
from eosgen.spec import substances


class Quantity(NamedTuple):
    label: str
    unit: str
    names: str
    """A pattern for its names, in lower case and without spaces or punctuation."""


_VAPORISATION = "(?:vapou?ri[sz]ation|evaporation)"
QUANTITIES = {
    "T": Quantity("temperature", "K", "t|t90|temp|temperature?|theta"),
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
        "speed of sound", "m/s", "w|u|c|sos|(?:speed|velocity)ofsound|sound(?:spd|speed|velocity)"
    ),
    "surface_tension": Quantity("surface tension", "N/m", "surf(?:ace)?tension|sigma|gamma"),
}
FRACTIONS = {"x": "liquid mole fraction", "y": "vapour mole fraction", "z": "mole fraction"}
_WORDS = {
    "saturated": ("sat|satd|saturated|saturation|boiling", "s"),
    "liquid": ("liq|liquid", "l|'"),
    "vapor": ("vap|vapor|vapour|gas", "v|g|''"),
    "critical": ("crit|critical", "c|cr"),
    "bubble": ("bub|bubble|bubblepoint", "b"),
    "dew": ("dew|dewpoint", "d"),
    "": ("exp|expt|exptl|experimental|measured|obs|molar|mass|specific|absolute|abs|total", "m"),
}
"""The words that qualify a quantity, and the letters that do so after its name."""
_BEFORE = "|".join(words for words, _ in _WORDS.values())
_AFTER = "|".join(f"{words}|{letters}" for words, letters in _WORDS.values())
_LABELS = {
    "phase": "phase|state",
    "weight": "weights?",
    "fluid": "(?:fluid|compound|substance|component|species|refrigerant|solvent|chemical)"
    "[ _]?([12])?",
}
_OTHER_PROPERTY = re.compile(
    r"internal energy|entropy|joule|viscosity|therm|surf|quality|refr(?!ig)|[su]\s*[/(\[_]",
    re.IGNORECASE,
)
_BOOKKEEPING = re.compile(
    r"ref(?!r)|source|year|index|(?:id|no|run|point)$|(?:id|no)\b|#|unnamed|unused "
    r"|(?-i:[TtPp]_?r$)|t ?/ ?t_?c$|p ?/ ?p_?c$",
    re.IGNORECASE,
)
# These mean other things too: u is an energy, d a diameter, and gamma an activity coefficient.
_AMBIGUOUS = ("u", "c", "d", "v", "w", "sigma", "gamma")
_LIQUIDS = {
    "alpha": "alpha|I|L1|liq(?:uid)? ?1|org(?:anic)?|upper|top|lle",
    "beta": "beta|II|L2|liq(?:uid)? ?2|aq(?:ueous)?|lower|bottom",
    "prime": "'",
    "second": "''|\"",
}
"""The marks of two coexisting liquids. With primes, the second may also be a vapour."""
_FRACTION = re.compile(
    r"(?:(?P<letter>[xyzw])[\s_(\[]*"
    r"(?:(?P<number>[12])|(?<=[\s_(\[])(?P<name>(?!mol|exp|mass|wt)[^\W_][\w ,-]*?))??[)\]]?"
    r"|(?:(?P<phase>liquid|vapou?r)[\s_])?(?P<basis>mole|mass|weight)[\s_]fraction"
    r"(?:[\s_](?:of[\s_])?(?P<of>[^\W_][\w ,-]*?))??)"
    rf"(?:[\s_,^(]*(?:{'|'.join(f'(?P<{k}>{v})' for k, v in _LIQUIDS.items())})\)?)?"
    r"(?:[\s_,]*exp)?"
    r"(?:[\s_/(\[]+(?P<unit>mol/mol|kg/kg|g/g|(?:mole?|mass|wt\.?) ?frac(?:tion)?|-"
    r"|(?:mole?|mass|wt\.?|weight)? ?%)[)\]]?)?",
    re.IGNORECASE,
)
_UNCERTAINTY = re.compile(
    r"(?:u_?(r)?|sigma|sd)(?:\(([^()]+)\)|[_ ]([^/(\[]+))(.*)"
    r"|([^/(\[]+?)[_ ](?:err|error|unc|uncertainty|sd|std)\b(.*)",
    re.IGNORECASE,
)


class Heading(NamedTuple):
    quantity: str
    """A key of `QUANTITIES` or `FRACTIONS`; "phase", "weight" or "fluid"; "other" for a property
    that cannot be fitted; or "unused" for numbers that say nothing of the state."""
    unit: str = ""
    words: frozenset[str] = frozenset()
    """Keys of `_WORDS`, or of `_LIQUIDS`."""
    component: str = ""
    """Whose mole fraction or name it is: "1", "2" or a name."""
    is_uncertainty: bool = False
    factor: float = 1.0
    """Takes the numbers to `unit`."""
    by_mass: bool = False
    """Whether a fraction is one of the mass."""

    @property
    def phase(self) -> str:
        return next(iter(self.words & {"liquid", "vapor"}), "")


@functools.lru_cache(maxsize=1024)
def parse(text: str) -> Heading | None:
    """None if the name is unknown. A known name with an unfitting unit is an error."""
    if len(text) > 200 or len(text := unit_text.plain(text)) > 100:
        return None
    if (match := _UNCERTAINTY.fullmatch(text)) and (heading := _uncertainty(match)):
        return heading
    for label, names in _LABELS.items():
        if match := re.fullmatch(names, text, re.IGNORECASE):
            return Heading(label, component="".join(match.groups("")))
    if re.fullmatch(r"[xyz]_?[3-9]", text):
        raise InputError(f"{text!r} is for a third component, and only binaries can be fitted")
    if _BOOKKEEPING.match(text):
        return Heading("unused")
    other = Heading("other") if _OTHER_PROPERTY.match(text) else None
    return _fraction(text) or _measured(text) or other


def has_unit_of(text: str, quantity: str) -> bool:
    """Whether a heading whose name is unknown ends in a unit of this quantity."""
    unit = re.split(r"[/(\[]|[ _](?=\w+$)", unit_text.plain(text[:200]), maxsplit=1)[1:]
    return bool(unit and unit_text.parse(unit[0], QUANTITIES[quantity].unit))


def _fraction(text: str) -> Heading | None:
    if not (match := _FRACTION.fullmatch(text)):
        return None
    letter, unit = (match["letter"] or "").lower(), (match["unit"] or "").lower()
    component = match["number"] or match["name"] or match["of"]
    # Otherwise w is a speed of sound, and Z a compressibility factor.
    is_named = match["number"] or unit or substances.find(match["name"] or "")
    if (letter == "w" or match["letter"] == "Z") and not is_named:
        return None
    by_mass = letter == "w" or (match["basis"] or "mole").lower() != "mole"
    if by_mass and unit.startswith("mol"):
        raise InputError(f"{text!r} is a fraction both of the mass and of the amount")
    in_vapor = (match["phase"] or "").lower().startswith("v")
    return Heading(
        letter if letter in FRACTIONS else "y" if in_vapor else "x",
        words=frozenset(side for side in _LIQUIDS if match[side]),
        component=component or "1",
        factor=0.01 if "%" in unit else 1.0,
        by_mass=by_mass or unit.startswith(("mass", "w", "kg", "g")),
    )


def _uncertainty(match: re.Match[str]) -> Heading | None:
    name, unit = match[2] or match[3] or match[5], match[4] or match[6] or ""
    if not _names(name) and not _fraction(name):
        return None
    relative = match[1] or "%" in unit
    heading = parse(name if relative else name + unit)
    if heading and relative:
        heading = heading._replace(unit="relative", factor=0.01 if "%" in unit else 1.0)
    return heading and heading._replace(is_uncertainty=True)


def _measured(text: str) -> Heading | None:
    """The shortest name that leaves a whole unit, so that no part of a unit qualifies the name."""
    ends = [match.end() for match in re.finditer(r"[^\W_]+'*|\)", text)]
    # T_C is in degrees Celsius, but T_c is critical.
    for end in [] if text == "T_c" else ends:
        name, rest = text[:end], text[end:]
        # Within brackets, only a comma ends the name, as in "Density (l, mol/l)".
        if len(re.findall(r"[(\[]", name)) > len(re.findall(r"[)\]]", name)) and rest[:1] != ",":
            continue
        for quantity, words in _names(name):
            if unit := unit_text.parse(rest, QUANTITIES[quantity].unit):
                return Heading(quantity, unit.name, words, factor=unit.factor)
    if (whole := _names(text)) and text.lower() not in ("sigma", "gamma"):
        return Heading(whole[0][0], "", whole[0][1])
    name, *given = re.split(r"[/(\[]", text, maxsplit=1)
    meant = [each for each, _ in _names(name) if name.strip().lower() not in _AMBIGUOUS]
    if meant and given:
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
            elif not {"liquid", "vapor"} <= words and not squashed.endswith("lb"):
                found.append((quantity, frozenset(words)))
    return found


def _meaning(word: str) -> str:
    return next(key for key, spellings in _WORDS.items() if word in "|".join(spellings).split("|"))
