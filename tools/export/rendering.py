"""Fills the templates. They get the prefix first, so that what goes into them is left alone."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import jinja2

from eosgen.export.prefix import rename
from eosgen.generator import ctext

_TEMPLATES = Path(__file__).with_name("templates")


def render(
    name: str, prefix: str, filters: Mapping[str, Callable[..., str]] = {}, **context: Any
) -> str:
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        c_string=ctext.string, numbers=lambda values: rename(_numbers(values), prefix), **filters
    )
    template = rename((_TEMPLATES / f"{name}.jinja").read_text("utf-8"), prefix)
    return environment.from_string(template).render(prefix=prefix, **context)


def _numbers(values: Iterable[float]) -> str:
    return textwrap.fill(", ".join(map(ctext.literal, values)), 88, break_on_hyphens=False)
