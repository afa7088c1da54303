"""The prefix, which takes the place of ``eos`` in every name of the exported C."""

from __future__ import annotations

import re

from eosgen.errors import InputError

# Fortran allows names of 63 characters, and ours are up to 32 long after the prefix.
MAX_LENGTH = 30

_VALID = re.compile(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*")
# With the folder on the include path, PREFIX.h would hide the system's header of that name.
_SYSTEM_HEADERS = re.compile(
    "alloca|assert|complex|ctype|endian|errno|f(cntl|eatures|env|loat)|inttypes|iso646|limits"
    "|locale|malloc|math|memory|pthread|sched|setjmp|signal|strings?|tgmath|threads|time|uchar"
    "|std(align|arg|atomic|bool|def|int|io|lib|noreturn)|unistd|wchar|wctype|windows"
)
_OURS = re.compile(r"(?:\b|(?<=-D))(eos|EOS)_")
_TEXT = re.compile(r"""(/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')""", re.DOTALL)
# The generator's comments list positions in arrays, as in " *   [2 * EOS_COMPONENTS] sigma".
_POSITION = re.compile(
    r"^ \*   (?:out)?\[(?:[0-9 +*.]|EOS_COMPONENTS|EOS_ROWS_\w+)+\]", re.MULTILINE
)


def choose(given: str | None, model: str) -> str:
    """The prefix that was asked for, or else the one that follows from the model's name."""
    prefix = model.replace("-", "_") if given is None else given
    if not _VALID.fullmatch(prefix):
        fault = "must be ASCII letters and digits, with a letter first and single _ between them"
    elif len(prefix) > MAX_LENGTH:
        fault = f"must be at most {MAX_LENGTH} characters long"
    elif _SYSTEM_HEADERS.fullmatch(prefix.lower()):
        fault = f"would hide the system's <{prefix.lower()}.h>"
    elif prefix.lower() == "fp":
        fault = "would redefine the system's FP_NAN"
    else:
        return prefix
    advice = "; it comes from the model's name, so give --prefix" if given is None else ""
    raise InputError(f"the prefix {prefix!r} {fault}{advice}")


def rename(text: str, prefix: str) -> str:
    """For text that is wholly ours, where comments should name things as the code does."""
    return _OURS.sub(lambda match: f"{prefix if match[1] == 'eos' else prefix.upper()}_", text)


def rename_code(text: str, prefix: str) -> str:
    """For generated C, whose comments and strings hold users' text."""
    pieces = _TEXT.split(text)
    pieces[::2] = [rename(code, prefix) for code in pieces[::2]]
    pieces[1::2] = [_POSITION.sub(lambda m: rename(m[0], prefix), each) for each in pieces[1::2]]
    return "".join(pieces)


def code_only(text: str) -> str:
    """C without its comments and strings."""
    return _TEXT.sub(" ", text)
