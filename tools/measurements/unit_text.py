"""Units as headings and titles spell them: ``kJ/kgK``, ``kg·m⁻³``, ``mol_m3``, ``Psi Abs.``."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from eosgen.common import units

_SYMBOLS = str.maketrans(
    {
        "\N{GREEK SMALL LETTER RHO}": "rho",
        "\N{GREEK CAPITAL LETTER RHO}": "rho",
        "\N{GREEK SMALL LETTER SIGMA}": "sigma",
        "\N{GREEK SMALL LETTER GAMMA}": "gamma",
        "\N{GREEK SMALL LETTER ALPHA}": "alpha",
        "β": "beta",
        "θ": "theta",
        **dict.fromkeys("Δδ∆", "delta"),
        "\N{PRIME}": "'",
        **dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{FIGURE DASH}", "-"),
        **dict.fromkeys("$\\{}", ""),
    }
)
_NAMES = (
    "K degC degF degR kelvin Pa hPa kPa MPa GPa µPa bar mbar kbar atm psi torr mmHg mol mmol kmol "
    "g kg lb m dm cm ft L mL cc J kJ MJ cal kcal Btu s km mph N mN dyn lbf kgf inHg"
)
_KNOWN = {
    **{name.casefold(): name for name in _NAMES.split()},
    **dict.fromkeys(("c", "celsius", "degcelsius"), "degC"),
    **dict.fromkeys(("f", "fahrenheit", "degfahrenheit"), "degF"),
    "r": "degR",
    "degk": "K",
    "mole": "mol",
    "lbm": "lb",
    "sec": "s",
    "in": "inch",
    "dyne": "dyn",
}
# Where nothing but the case tells milli from mega.
_EXACT = {"mPa": "mPa", "mJ": "mJ", "Mbar": "Mbar", "Mmol": "Mmol"}
_RESPELT = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"^[\s_,:/)]*(?:in\s)?", ""),
        (r"(?:°|deg(?:rees?)?)[\s_.]*", "deg"),
        (r"\b(psi|bar|atm|[km]?pa)[\s_,]*\(?(?:absolute|abs\.?|a)(?![a-z])", r"\1"),
        (r"(?<![a-z])(K|degC)[\s,(_-]*(?:ITS-?)?90\b", r"\1"),
        (r"\bmm[ _]Hg", "mmHg"),
        (r"(?<![a-z])lb[-_ ]?mole?", "lbmol"),
        (r"(?<![a-z])(k?)g-?mole?(?!\^?-1)", r"\1mol"),
        (r"(kg|(?<![a-z])g|mole?|lbm?)(?=(?:K|deg[CFRK])(?![a-z]))", r"\1 "),
    )
]
_TERM = re.compile(r"([^\W\d_]+)(?:(?:\^|\*\*)?\(?([+-]?[1-3]))?")
_POWER_OF_TEN = re.compile(r"[(\[ ]*(?:10\^|1e)\(?([+-]?\d\d?)\)?(?=\D)")
_POUND_MOLE = 453.59237


class Unit(NamedTuple):
    name: str
    """As `units.convert` takes it."""
    factor: float = 1.0
    """Takes numbers to that unit."""


def plain(text: str) -> str:
    """Without typography: Greek letters by name, one kind of minus, single spaces."""
    text = re.sub("(?<=10)(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "^", re.sub("[º˚]", "°", text))
    return " ".join(unicodedata.normalize("NFKC", text).translate(_SYMBOLS).split())


def parse(text: str, like: str) -> Unit | None:
    """The unit, if the whole of `text` is one of the same quantity as `like`.

    All that follows a slash divides.
    """
    for pattern, replacement in _RESPELT:
        text = pattern.sub(replacement, text)
    factor = 1.0
    if scale := _POWER_OF_TEN.match(text):
        text, factor = text[scale.end() :], 10.0 ** int(scale[1])
    # In rho_kg_m3, nothing but the underscore divides.
    divides = "/|_per_|_| per " if "/" not in text and not re.search(r"-\d", text) else "/| per "
    sides: tuple[list[str], list[str]] = ([], [])
    for count, part in enumerate(re.split(divides, text, flags=re.IGNORECASE)):
        if re.search(r"[^\s_.*·⋅()\[\]-]", _TERM.sub("", part)):
            return None
        for name, digits in _TERM.findall(part):
            power = int(digits or 1) * (-1 if count else 1)
            if name == "lbmol":
                name, factor = "mol", factor * _POUND_MOLE**power
            known = _EXACT.get(name) or _KNOWN.get(name.casefold())
            if not known:
                return None
            known = "lbf" if (known, like) == ("lb", "N/m") else known
            sides[power < 0].append(known + (str(abs(power)) if abs(power) > 1 else ""))
    above, below = (" ".join(side) for side in sides)
    name = f"{above}/({below})" if " " in below else f"{above}/{below}" if below else above
    return Unit(name, factor) if above and _measures(name, like) else None


def _measures(unit: str, like: str) -> bool:
    """A molar mass converts only quantities that are per amount: K kg/mol is no temperature."""
    return units.measures(unit, like) and ("mol" in like or "mol" not in unit)
