"""Parameters as formulas in shared coefficients and in what tells one fluid from another."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from eosgen.common import textfiles
from eosgen.eos import EquationOfState, internals
from eosgen.errors import InputError
from eosgen.fitting import storage
from eosgen.fitting.formulas import Formulas
from eosgen.fitting.varied import moved, resolve
from eosgen.fluids import lookup
from eosgen.fluids.ideal_gas import bundled
from eosgen.fluids.parameter_files import read_tables
from eosgen.loading import load
from eosgen.native.model_code import is_bundled
from eosgen.spec import catalog, substances
from eosgen.spec.tables import FluidRecord, ParameterTable, finite_number

VERSION = 1
_CREDIT: dict[str, Any] = {
    "reference": "from a fitted correlation",
    "published": False,
    "note": "",
    "validity": {},
}


def system_key(fluids: Sequence[str]) -> str:
    return " + ".join(map(substances.identity, fluids))


def descriptors_of(fluids: Sequence[str], masses: Sequence[float | None]) -> dict[str, float]:
    """M in g/mol and a normal alkane's carbon number n; for a pair, M1, M2, n1 and n2."""
    found: dict[str, float | None] = {}
    for k, (name, mass) in enumerate(zip(fluids, masses, strict=True), start=1):
        which = str(k) * (len(fluids) > 1)
        found |= {f"M{which}": mass and 1000 * mass, f"n{which}": substances.carbon_number(name)}
    return {name: float(value) for name, value in found.items() if value}


@dataclass(frozen=True, eq=False)
class Correlation:
    """What `fit_series` found. It gives a parameter set for any member of the series."""

    model: Any
    """As `eosgen.load` takes it."""
    formulas: Mapping[str, str]
    """By parameter, as text."""
    coefficients: Mapping[str, float]
    members: Mapping[str, Mapping[str, float]]
    """The descriptors of the fluids or pairs that were fitted."""
    table: ParameterTable
    """Their parameter sets."""

    @classmethod
    def read(cls, path: str | os.PathLike[str], model: Any = None) -> Correlation:
        """From the file of a series fit. A model of your own must be given again."""
        (table,) = read_tables([path])
        content = textfiles.read_bytes(Path(path).expanduser(), "parameter file")
        try:
            stored = json.loads(content)["fit"]["correlation"]
            if stored["version"] != VERSION:
                raise InputError(
                    f"{path} has a correlation of version {stored['version']!r}; this eosgen "
                    f"reads version {VERSION}"
                )
            texts = {label: str(text) for label, text in stored["formulas"].items()}
            coefficients = checked_numbers(stored["coefficients"], str(path))
            members = {
                key: checked_numbers(each, str(path)) for key, each in stored["members"].items()
            }
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError):
            raise InputError(f"{path} does not hold the correlation of a series fit") from None
        if not (table.fluids and texts and members):
            raise InputError(f"{path} has a correlation without formulas or without members")
        if model is None and not is_bundled(table.model):
            raise InputError(f"{path} is for {table.model}, a model of your own; give it as model=")
        return cls(table.model if model is None else model, texts, coefficients, members, table)

    def as_dict(self) -> dict[str, Any]:
        stored = {"formulas": self.formulas, "coefficients": self.coefficients}
        return {"version": VERSION, **stored, "members": self.members}

    def load(self, fluid: str | Sequence[str], **keywords: Any) -> EquationOfState:
        """The model for a fluid or a pair, which need not have been fitted.

        The keywords are descriptors, such as ``M=282.5``; others go to `eosgen.load`.
        """
        names = [fluid] if isinstance(fluid, str) else list(fluid)
        if len(names) != (count := next(iter(self.members), "").count(" + ") + 1):
            raise InputError(f"this correlation is for {count} fluid(s) at a time, not for {names}")
        formulas = Formulas(self.formulas, list(self.coefficients))
        given = {name: keywords.pop(name) for name in formulas.descriptors if name in keywords}
        records = [self._record(name, count, keywords) for name in names]
        masses = [r.molar_mass and r.molar_mass / 1000 for r in records]
        known = descriptors_of(names, masses) | {**self.members.get(system_key(names), {})}
        known |= checked_numbers(given, "the descriptors")
        values, _ = formulas(formulas.arguments(known, names), [*self.coefficients.values()])
        if count == 1:
            own = {
                **records[0].parameters,
                **dict(zip(self.formulas, values.tolist(), strict=True)),
            }
            own = {name: value for name, value in own.items() if "[" not in name}
            mass = given.get("M", records[0].molar_mass)
            records = [records[0]._replace(parameters=own, molar_mass=mass, **_CREDIT)]
        table = self.table._replace(fluids=tuple(records))
        eos = load(self.model, names, parameters=table, **keywords)
        varied = resolve(eos, list(self.formulas))
        kept = [k for k, each in enumerate(varied) if each.name not in keywords]
        return storage.as_fitted(moved(eos, [varied[k] for k in kept], values[kept]))

    def _record(self, name: str, count: int, keywords: Mapping[str, Any]) -> FluidRecord:
        """A fitted fluid's own; else what the members share, or else the bundled one."""
        key, fitted = substances.identity(name), self.table.fluids
        if own := [record for record in fitted if substances.identity(record.name) == key]:
            return own[0]
        first, mass = fitted[0], bundled(name).molar_mass
        differing = [
            parameter
            for parameter, value in first.parameters.items()
            if parameter not in (*self.formulas, *keywords)
            if count > 1 or any(record.parameters.get(parameter) != value for record in fitted)
        ]
        if not differing:
            return FluidRecord(
                name,
                first.parameters,
                "a correlation",
                options=first.options,
                molar_mass=mass and 1000 * mass,
            )
        if not is_bundled(self.model):
            raise InputError(f"no formula gives {', '.join(differing)} of {name}; give the values")
        return lookup.find_bundled(name, catalog.entry(self.model), None, first.options)

    def __repr__(self) -> str:
        formulas = [f"{label} = {text}" for label, text in self.formulas.items()]
        return "\n".join([*formulas, *(f"{k} = {v!r}" for k, v in self.coefficients.items())])


def model_of(eos: EquationOfState) -> Any:
    """What `eosgen.load` needs to make this model again."""
    return eos.name if is_bundled(eos.name) else internals(eos).code.model


def checked_numbers(values: Mapping[str, Any], place: str) -> dict[str, float]:
    plain = {k: v.item() if isinstance(v, np.generic) else v for k, v in values.items()}
    return {name: finite_number(value, name, place) for name, value in plain.items()}
