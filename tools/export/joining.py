"""Joins the C that Python compiles into one header and one source, under the prefix."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from eosgen.export.constants import Constant
from eosgen.export.prefix import code_only, rename, rename_code
from eosgen.export.rendering import render
from eosgen.native import sources
from eosgen.native.blueprint import Code

_SYSTEM_INCLUDE = re.compile(r"^#include <.*>\n", re.MULTILINE)
_GUARD = re.compile(r"^#ifndef (EOS_\w+_H)\n#define \1\n(.*)#endif\n\Z", re.MULTILINE | re.DOTALL)
# A file's opening comment moves below its includes, to stay with its own text.
_TITLE = re.compile(r'\A(/\*(?:(?!\*/).)*\*/\n)((?:\n*#include "[^"]+"\n)+)', re.DOTALL)
_COUNT_CHECK = re.compile(r"^#ifndef EOS_COMPONENTS\n#error.*\n#endif\n", re.MULTILINE)
_PROTOTYPE = re.compile(
    r"^(?:/\*(?:(?!\*/).)*\*/\n)?int (\w+)\([^;]*\);\n*", re.MULTILINE | re.DOTALL
)
_KERNEL = re.compile(r'^(?=/\* Kernel "\w+": .*\n(?: \*.*\n)*#define EOS_)', re.MULTILINE)


class Joined(NamedTuple):
    declarations: str
    """The header's own part: C without conditionals."""
    header: str
    source: str


def join(
    code: Code, components: int, roots: Sequence[str], constants: Sequence[Constant], prefix: str
) -> Joined:
    """`roots` are files in ``c/``. A header is public if it has a source of the same name."""
    generated = code.files(components)
    generated["model.h"] = _COUNT_CHECK.sub("", generated["model.h"])
    order: list[str] = []

    def note(name: str, text: str) -> str:
        order.append(name)
        return "" if name == "model.c" else text

    users = sources.amalgamate(roots, generated, edit=note)
    generated["model.c"] = _without_unused_kernels(code.source, code_only(users))
    public = [name for name in order if name.endswith(".h") and sources.exists(name[:-1] + "c")]

    includes: set[str] = set()

    def edit(name: str, text: str) -> str:
        includes.update(line.strip() for line in _SYSTEM_INCLUDE.findall(text))
        text = _SYSTEM_INCLUDE.sub("", _GUARD.sub(r"\2", text))
        text = _TITLE.sub(r"\2\n\1\n", text)
        return (rename_code if name in generated else rename)(text, prefix) + "\n"

    seen: set[str] = set()
    pragmas = rename(sources.read("export/pragmas.h"), prefix)
    context: dict[str, Any] = {"constants": constants, "pragmas": pragmas}
    declarations = _tidy(
        sources.amalgamate(["model.h", "status.h", *public], generated, seen, edit)
    )
    public_includes = sorted(includes)
    definitions = _tidy(sources.amalgamate(roots, generated, seen, edit))
    declarations = _without_undefined_functions(declarations, code_only(definitions))
    header = render("header.h", prefix, body=declarations, includes=public_includes, **context)
    source = render("source.c", prefix, body=definitions, includes=sorted(includes), **context)
    return Joined(declarations, header, source)


def _without_unused_kernels(source: str, users: str) -> str:
    shared, *kernels = _KERNEL.split(source)
    named = ((text.split('"')[1], text) for text in kernels)
    used = (text for name, text in named if re.search(rf"(?i)\beos_{name}_", users))
    return shared + "".join(used)


def _without_undefined_functions(declarations: str, definitions: str) -> str:
    defined = set(re.findall(r"^int (\w+)\(", definitions, re.MULTILINE))
    return _PROTOTYPE.sub(lambda match: match[0] if match[1] in defined else "", declarations)


def _tidy(text: str) -> str:
    return re.sub(r"\n{3,}", "\n\n", text).strip()
