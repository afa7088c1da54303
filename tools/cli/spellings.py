"""Other ways to write the arguments, which become the ones that the commands declare."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from eosgen.spec import catalog, substances

OWN_FLUID = ""
"""The value of a bare ``--reference``, which means the fluids that ``--fluid`` names."""

_BRITISH = {
    word.replace("vapor", "vapour"): word
    for word in ("--vapor-fraction", "--phase=vapor", "vapor-pressure", "vaporization-enthalpy")
} | {"vaporisation-enthalpy": "vaporization-enthalpy"}


def standard(arguments: Sequence[str], kinds: Sequence[str]) -> Iterator[str]:
    """`kinds` are those of plots, which like models may follow a bare ``--reference``."""
    words = [_BRITISH.get(word, word) for word in arguments]
    for before, word, after in zip([None, *words], words, [*words[1:], "-"], strict=False):
        if word == "--reference" and (after[:1] == "-" or after in kinds or _is_model(after)):
            yield f"--reference={OWN_FLUID}"
        elif (before, word) == ("--phase", "vapour"):
            yield "vapor"
        else:
            yield word.replace("--vapour-fraction=", "--vapor-fraction=", 1)


def _is_model(word: str) -> bool:
    name = word.partition("@")[0]
    known = map(substances.folded, catalog.names())
    return name.lower().endswith(".py") or substances.folded(name) in known
