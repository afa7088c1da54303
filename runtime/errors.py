"""The exceptions and warnings of eosgen."""

from collections.abc import Iterable
from difflib import get_close_matches


class Error(Exception):
    """The base of every error that eosgen raises."""


class InputError(Error, ValueError):
    """An argument, a parameter or a file is not valid."""


class SpecError(Error):
    """A declaration is not valid."""


class BuildError(Error):
    """The generated C could not be compiled or loaded."""


class NoSolutionError(Error):
    """What was asked for does not exist, such as saturation above the critical temperature."""


class ConvergenceError(Error):
    """A solver gave up, although a solution may exist."""


class ValidityWarning(UserWarning):
    """A model or a parameter set is used outside the range that its source supports."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, with a leading space, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    close = get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[close[0]]!r}?" if close else ""
