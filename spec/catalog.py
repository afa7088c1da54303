"""The bundled models. Each has a folder in ``data``, with an ``index.toml`` and its tables.

Reading the catalogue does not import SymPy.
"""

from __future__ import annotations

import functools
import json
import pkgutil
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eosgen.errors import InputError, suggestion
from eosgen.spec import listed_tables, substances
from eosgen.spec.tables import FluidRecord, ParameterTable, parse

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

_DATA = Path(__file__).with_name("data")


@dataclass(frozen=True, eq=False)
class Entry:
    name: str
    summary: str
    declaration: str
    """``module:function``; the function takes the options and returns the `Model`."""
    sources: list[str]
    """The tables, the preferred one first."""
    tables_of: str = ""
    """Another model whose parameters this one shares."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """For each option, its choices with the default first; or the default of a whole number."""
    correlation: str | None = None
    """``module:function``; the function turns a fluid's name into a record, or gives None."""
    correlated: str = ""
    """The fluids that the correlation covers, in words."""
    additions: Sequence[str] = ()
    """Those of `sources` that are the default only where no other, nor the correlation, nor the
    user's own values, will do. They leave every earlier result as it was."""
    recommended: str = ""
    """An addition that is more accurate than the default sets, which then say so."""
    amends: Mapping[str, str] = field(default_factory=dict)
    """For a source that changes a few fluids of another, that other, which supplies the rest."""
    built_in: Mapping[str, float] = field(default_factory=dict)
    """What other models take as parameters and this one fixes, such as its numbers of sites."""
    combination: str | None = None
    """``module:function``; the function takes the records of a mixture's fluids and pairs, the
    names of the parameters that were given, and the settings. It gives the records to use."""
    settings: Mapping[str, list[str]] = field(default_factory=dict)
    """Like options, but for the combination: they leave the declaration as it is."""

    @property
    def defaults(self) -> dict[str, Any]:
        return {k: v[0] if isinstance(v, list) else v for k, v in self.options.items()}

    def check_options(self, options: Mapping[str, Any]) -> None:
        for name, value in options.items():
            if name not in self.options:
                raise InputError(
                    f"{self.name} has no option {name!r}.{suggestion(name, self.options)}"
                )
            choices = self.options[name]
            if not isinstance(choices, list):
                if not isinstance(value, int) or isinstance(value, bool) or value < 1:
                    raise InputError(f"{name} must be a positive whole number, not {value!r}")
            elif value not in choices:
                raise InputError(f"{name} must be one of {choices}, not {value!r}")

    def declare(self, **options: Any) -> Model:
        self.check_options(options)
        model: Model = pkgutil.resolve_name(self.declaration)(**{**self.defaults, **options})
        return model

    def combine(self, records: Any, pairs: Any, given: Any, settings: Mapping[str, Any]) -> Any:
        for name, value in settings.items():
            if value not in self.settings[name]:
                raise InputError(f"{name} must be one of {self.settings[name]}, not {value!r}")
        if self.combination is None or len(records) < 2:
            return records, pairs
        return pkgutil.resolve_name(self.combination)(records, pairs, given, **settings)

    def table_path(self, source: str) -> Path:
        return _DATA / (self.tables_of or self.name) / f"{source}.json"

    @functools.cached_property
    def tables(self) -> tuple[ParameterTable, ...]:
        return tuple(map(self.table, self.sources))

    def table(self, source: str, fluids: Iterable[str] | None = None) -> ParameterTable:
        """Given `fluids`, a long table leaves out what cannot concern them, and is not parsed."""
        listing = self.table_path(source).with_suffix(".tsv")
        if listing.exists():
            return listed_tables.read(listing, self.name, fluids)
        return _parsed(self.table_path(source), source)

    def fluids_for(self, options: Mapping[str, Any], source: str | None = None) -> list[str]:
        """The bundled fluids that were fitted for this form of the model, the preferred first."""
        form = {**self.defaults, **options}.items()
        records = (r for table in self.tables for r in table.fluids if source in (None, r.source))
        return list(dict.fromkeys(r.name for r in records if r.options.items() <= form))

    def correlate(self, fluid: str) -> FluidRecord | None:
        return pkgutil.resolve_name(self.correlation)(fluid) if self.correlation else None


@functools.cache
def names() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in _DATA.glob("*/index.toml")))


def entry(name: str) -> Entry:
    """The bundled model of this name, in any case and with or without its hyphens."""
    for known in names():
        if substances.folded(known) == substances.folded(name):
            return _read(known)
    advice = suggestion(name, names())
    if substances.find(name):
        advice += " That is a fluid: name a model first, such as multiparameter or pcp-saft."
    raise InputError(
        f"there is no bundled model {name!r}.{advice} "
        f"The models are {', '.join(names())}; the name of your own must end in .py"
    )


@functools.cache
def _read(name: str) -> Entry:
    return Entry(name, **tomllib.loads((_DATA / name / "index.toml").read_text("utf-8")))


@functools.cache
def _parsed(path: Path, source: str) -> ParameterTable:
    return parse(json.loads(path.read_bytes()), source)
