"""Joins the C that Python compiles into one header and one source, under the prefix."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from eosgen.export import entries
from eosgen.export.constants import Constant
from eosgen.export.prefix import code_only, rename, rename_code
from eosgen.export.rendering import render
from eosgen.native import sources
from eosgen.native.model_code import Code

_SYSTEM_INCLUDE = re.compile(r"^#include <.*>\n", re.MULTILINE)
_GUARD = re.compile(r"^#ifndef (EOS_\w+_H)\n#define \1\n(.*)#endif\n\Z", re.MULTILINE | re.DOTALL)
# A file's opening comment moves below its includes, to stay with its own text.
_TITLE = re.compile(r'\A(/\*(?:(?!\*/).)*\*/\n)((?:\n*#include "[^"]+"\n)+)', re.DOTALL)
_COUNT_CHECK = re.compile(r"^#ifndef EOS_COMPONENTS\n#error.*\n#endif\n", re.MULTILINE)
_INTERNAL = re.compile(r"^EOS_INTERNAL [^;(]*?(\w+)\([^;{]*\)\n\{", re.MULTILINE)
_INTERNAL_PROTOTYPE = re.compile(r"^EOS_INTERNAL [^;({]*?(\w+)(?:\([^;{]*\))?;\n", re.MULTILINE)


class Joined(NamedTuple):
    declarations: str
    """The header's own part: C without conditionals."""
    header: str
    source: str


def join(
    code: Code, components: int, roots: Sequence[str], constants: Sequence[Constant], prefix: str
) -> Joined:
    """`roots` are files in ``c/export``. Their headers, and all that those include, are public."""
    generated = code.files(components)
    generated["model.h"] = _COUNT_CHECK.sub("", generated["model.h"])
    generated["higher_orders.h"] = _higher_orders(code)
    kind = "pure" if components == 1 else "mixture"
    users = sources.amalgamate(roots, dict.fromkeys(generated, ""))
    used = [name for name in code.manifest.kernels if f"eos_{name}_kernel" in users]
    generated["model.c"] = code.with_kernels(used).source
    public = [name[:-1] + "h" for name in roots]
    units, undefined = _link(users, [*sources.units("shared"), *sources.units(kind)])

    includes: set[str] = set()

    def edit(name: str, text: str) -> str:
        includes.update(line.strip() for line in _SYSTEM_INCLUDE.findall(text))
        text = _SYSTEM_INCLUDE.sub("", _GUARD.sub(r"\2", text))
        text = _INTERNAL_PROTOTYPE.sub(lambda match: match[0] * (match[1] not in undefined), text)
        text = _TITLE.sub(r"\2\n\1\n", text)
        return (rename_code if name in generated else rename)(text, prefix) + "\n"

    seen: set[str] = set()
    pragmas = rename(sources.read("export/pragmas.h"), prefix)
    context: dict[str, Any] = {"constants": constants, "pragmas": pragmas}
    declarations = _tidy(sources.amalgamate(["model.h", *public], generated, seen, edit))
    public_includes = sorted(includes)
    definitions = _tidy(sources.amalgamate([*roots, *units], generated, seen, edit))
    further, wrappers = entries.write(declarations, definitions, prefix)
    declarations, definitions = f"{declarations}\n\n{further}", f"{definitions}\n\n{wrappers}"
    header = render("header.h", prefix, body=declarations, includes=public_includes, **context)
    source = render("source.c", prefix, body=definitions, includes=sorted(includes), **context)
    return Joined(declarations, header, source)


def _higher_orders(code: Code) -> str:
    """Continues the enumeration of the derivatives, as far as the kernel "higher" goes."""
    if (kernel := code.manifest.kernels.get("higher")) is None:
        return ""
    skipped = len(code.manifest.kernels["derivatives"].ranks)
    places = [*enumerate([*kernel.ranks, "HIGHER_COUNT"])][skipped:]
    members = ",\n".join(f"    EOS_{name.upper()} = {place}" for place, name in places)
    return f"enum eos_higher_derivative {{\n{members}\n}};\n"


def _link(users: str, units: Sequence[str]) -> tuple[list[str], set[str]]:
    """As a linker does: the units that `users` need, and the functions that the others define."""
    homes = {name: unit for unit in units for name in _INTERNAL.findall(sources.read(unit))}
    needed: set[str] = set()
    while missing := {homes.get(word) for word in _words(users)} - needed - {None}:
        needed.update(filter(None, missing))
        users = sources.amalgamate(sorted(needed), {})
    return [unit for unit in units if unit in needed], {n for n in homes if homes[n] not in needed}


def _words(text: str) -> set[str]:
    return set(re.findall(r"\beos_\w+", _INTERNAL_PROTOTYPE.sub("", code_only(text))))


def _tidy(text: str) -> str:
    return re.sub(r"\n{3,}", "\n\n", text).strip()
