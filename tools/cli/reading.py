"""The options that say how to read data files, which ``fit`` and ``plot`` share."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from eosgen.errors import InputError

Text = str | None
Texts = list[str] | None


def option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


Columns = Annotated[Texts, option("--column", "OLD=NEW", "Read a heading as another, or not.")]
Decimal = Annotated[Text, option("--decimal", "MARK", "'.' or ',', if the data do not show it.")]
Encoding = Annotated[Text, option("--encoding", "NAME", "Of the data, if it is misjudged.")]
Sheets = Annotated[Texts, option("--sheet", "NAME", "Of a workbook; every visible one if unset.")]
Conditions = Annotated[Texts, option("--condition", "p=1bar", "T, p or x1, if a table lacks it.")]
Aliases = Annotated[Texts, option("--alias", "NAME=FLUID", "What a name in the data means.")]


def keywords(
    columns: Texts, decimal: Text, encoding: Text, sheets: Texts, conditions: Texts, aliases: Texts
) -> dict[str, Any]:
    """Those of `read_data`, for the options that were given."""
    found = {
        "columns": assignments("--column", "OLD=NEW", columns),
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheets,
        "conditions": assignments("--condition", "NAME=VALUE", conditions),
        "aliases": assignments("--alias", "NAME=FLUID", aliases),
    }
    return {name: value for name, value in found.items() if value}


def assignments(flag: str, form: str, texts: Texts) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = (part.strip() for part in text.rpartition("="))
        if not equals or not name or name in found:
            raise InputError(f"{flag} takes {form}, once for each name; not {text!r}")
        found[name] = value
    return found
