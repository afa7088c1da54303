"""A table's columns as molar quantities, with an account of what became of every number."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import InputError
from eosgen.measurements.columns import Column, Context
from eosgen.measurements.data import PROPERTIES, Series, series_of
from eosgen.measurements.headings import FRACTIONS, QUANTITIES
from eosgen.measurements.subject import Subject

_BY_PHASE = ("rho", "h", "cv", "cp", "w")
# Two columns for one quantity, such as T in K and in °C, agree to their rounding.
_SAME = 2e-3


def key_of(column: Column) -> str:
    """The column's name in our own terms; empty if it holds no property or condition."""
    heading, words = column.heading, column.heading.words
    quantity = "rho" if heading.quantity == "v" else heading.quantity
    if heading.is_uncertainty or quantity in ("unused", "other", "fluid"):
        return ""
    if quantity in FRACTIONS:
        return "_".join([quantity, *words])
    if "critical" in words:
        return f"{quantity}c"
    if quantity in ("T", "p") and (side := words & {"bubble", "dew"}):
        return f"{quantity}_{min(side)}"
    if quantity == "p" and words & {"saturated", "vapor"}:
        return "p_sat"
    return f"{quantity}_{heading.phase}" if heading.phase and quantity in _BY_PHASE else quantity


def agree(first: Any, second: Any) -> bool:
    if first.dtype.kind != "f" or second.dtype.kind != "f":
        return bool(np.array_equal(first, second))
    return bool(np.allclose(first, second, rtol=_SAME, atol=0, equal_nan=True))


def rivals(source: str, first: Column, second: Column, what: str) -> InputError:
    return InputError(
        f"{source}: the columns {first.name!r} and {second.name!r} {what}; leave one out, as "
        f"with --column '{second.name}='"
    )


def side_by_side(columns: Sequence[Column]) -> list[list[Column]]:
    """Splits the columns where the first heading comes again, or any does after a gap."""
    stated = [column for column in columns if column.is_stated]
    tables: list[list[Column]] = [[]]
    for before, column in zip([None, *columns], columns, strict=False):
        keyed = [each for each in tables[-1] if key_of(each)]
        twin = next((each for each in keyed if key_of(each) == key_of(column)), None)
        if twin and not agree(twin.values, column.values):
            starts_again = twin.heading == column.heading and twin is keyed[0]
            is_temperature = twin.heading == column.heading and key_of(twin) == "T"
            if starts_again or is_temperature or (before and not before.name):
                tables.append([])
        if column.name and not column.is_stated:
            tables[-1].append(column)
    return [table + stated for table in tables]


class Table:
    """`add` takes columns as properties, into `series`."""

    def __init__(
        self, columns: Sequence[Column], lines: Any, source: str, subject: Subject, context: Context
    ) -> None:
        self.source, self.rows, self._lines = source, subject.rows, np.asarray(lines)
        self.subject, self._context = subject, context
        self._fractions = {
            key_of(each): self._mole_fraction(each)
            for each in columns
            if each.heading.quantity in FRACTIONS and key_of(each)
        }
        self.all = [self._molar(column) for column in columns]
        self.columns: dict[str, Column] = {}
        """By `key_of`."""
        for column in filter(key_of, self.all):
            first = self.columns.setdefault(key_of(column), column)
            if not agree(first.values[self.rows], column.values[self.rows]):
                raise rivals(source, first, column, "give one quantity different values")
        self.series: list[Series] = []
        self._uses: dict[str, dict[str, None]] = {}
        self._taken: dict[str, Any] = {}

    @property
    def is_mixture(self) -> bool:
        return bool(self._fractions)

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    def __getitem__(self, key: str) -> Any:
        """A column's values, which are NaN if there is no such column."""
        return self.columns[key].values if key in self else np.full(len(self._lines), np.nan)

    def has(self, key: str) -> Any:
        return ~np.isnan(self[key])

    def first_of(self, *keys: str) -> str:
        """The first that the table has, or else the last."""
        return next((key for key in keys if key in self), keys[-1])

    def add(
        self, name: str, key: str, needs: Sequence[str], rows: Any = True, **hints: Any
    ) -> None:
        """Takes the column `key` as the property `name`, at the states that `needs` give.

        `hints` are further fields of the series, which help to choose a root.
        """
        values = self[key]
        rows = self.rows & rows & self.has(key)
        if not rows.any():
            return
        column, states = self.columns[key], {}
        for need in needs:
            quantity = need.partition("_")[0]
            which = "z" if quantity in FRACTIONS and name.endswith("_mixture") else quantity
            role = FRACTIONS.get(which) or QUANTITIES[which].label
            for line in self._lines[rows & ~self.has(need)][:1]:
                option = "" if need in self else "; add a column, or give it with --condition"
                raise InputError(f"{self.source}, line {line}: {column.name} has no {role}{option}")
            self.note(self.columns[need], role, rows)
            states["x" if quantity in FRACTIONS else quantity] = self[need]
        self.note(column, f"{PROPERTIES[name].label} ({name})", rows)
        if not needs:  # A constant that is repeated on every row is still one measurement.
            firsts = np.unique(np.where(rows, values, np.inf), return_index=True)[1]
            rows = rows & np.isin(np.arange(len(values)), firsts)
        if "phase" in self and needs:
            hints.setdefault("phase", self["phase"])
            self.note(self.columns["phase"], "phase")
        if "weight" in self:
            self.note(self.columns["weight"], "weight")
        series = series_of(
            name,
            values,
            self.source,
            **{**hints, **states},
            uncertainty=self._uncertainty(column, values),
            weight=np.nan_to_num(self["weight"], nan=1.0),
            line=self._lines,
        )
        self.series.append(series[rows])

    def note(self, column: Column, use: str, rows: Any = True) -> None:
        self._uses.setdefault(column.name, {})[use] = None
        self._taken[column.name] = self._taken.get(column.name, False) | rows

    def bystanders(self) -> list[Column]:
        """The columns of numbers that went unused, and may tell what kind of table this is."""
        twins = {key_of(each) for each in self.all if each.name in self._uses} - {""}
        return [
            each
            for each in self.all
            if each.name not in self._uses and key_of(each) not in twins and not each.is_stated
            if each.heading.quantity in ("other", *QUANTITIES) and not each.heading.is_uncertainty
        ]

    def account(self) -> Iterator[tuple[str, str]]:
        """Each column's name, and what became of it."""
        for column in self.all:
            name, unit = " ".join(column.name.removeprefix("unused ").split()), column.heading.unit
            if column.heading.quantity == "fluid":
                others = np.count_nonzero(~self.rows)
                yield name, f"picks the rows{f'; {others} are of other fluids' * bool(others)}"
            elif column.name not in self._uses:
                yield name, "not used"
            else:
                use = ", ".join(self._uses[column.name]) + f", in {unit}" * bool(unit)
                yield name, use + self._remarks(column)

    def _remarks(self, column: Column) -> str:
        heading, remarks = column.heading, ""
        if heading.quantity in FRACTIONS and not heading.is_uncertainty:
            remarks += "; from the mass fraction" * heading.by_mass
            remarks += "; given for the second fluid" * bool(np.all(self._is_second(column)))
        if column.values.dtype.kind == "f":
            left = self.rows & ~np.isnan(column.values) & ~np.asarray(self._taken[column.name])
            remarks += f"; not used on {lines_text(self._lines[left])}" if left.any() else ""
        return remarks

    def _is_second(self, column: Column) -> Any:
        component, fluids = column.heading.component, self._context.fluids
        if component in ("1", "2"):
            if self.subject.doubt:
                raise InputError(
                    f"{self.source}: {self.subject.doubt} may count the fluids in another order "
                    f"than {fluids}; say whose fraction {column.name!r} is, as with --column "
                    f"'{column.name}={'w' if column.heading.by_mass else column.heading.quantity}"
                    f"_{fluids.names[-1]}'"
                )
            return np.not_equal(component == "2", self.subject.turned)
        if fluids.key(component) not in fluids.keys:
            raise InputError(
                f"{self.source}: the column {column.name!r} is for {component!r}, but the fluids "
                f"are {', '.join(fluids.names) or 'not named'}; x1 and y1 mean the first"
            )
        return fluids.keys.index(fluids.key(component)) == 1

    def _mole_fraction(self, column: Column) -> Floats:
        """Of the first fluid."""
        first = np.where(self._is_second(column), 1 - column.values, column.values)
        if not column.heading.by_mass:
            return np.asarray(first)
        one, two = self._masses(column, 2)
        return np.asarray(first / one / (first / one + (1 - first) / two))

    def _masses(self, column: Column, count: int) -> list[float]:
        masses = [mass for mass in self._context.molar_masses if mass]
        if len(masses) != count:
            whose = ("the fluid, or give its molar mass", "both fluids, or give their molar masses")
            raise InputError(
                f"{self.source}: the column {column.name!r} is per mass; name {whose[count - 1]}"
            )
        return masses

    def _molar(self, column: Column) -> Column:
        heading, values = column.heading, column.values
        if heading.quantity in FRACTIONS and not heading.is_uncertainty:
            return column._replace(values=self._mole_fraction(column))
        if column.mass_power and self._fractions:
            order = "yzx" if heading.phase == "vapor" else "xzy"
            x = next((self._fractions[k] for k in order if k in self._fractions), np.nan)
            one, two = self._masses(column, 2)
            for line in self._lines[self.rows & np.isnan(x) & ~np.isnan(values)][:1]:
                raise InputError(f"{self.source}, line {line}: {column.name} has no mole fraction")
            values = values * (x * one + (1 - x) * two) ** column.mass_power
        elif column.mass_power:
            values = values * self._masses(column, 1)[0] ** column.mass_power
        is_volume = heading.quantity == "v" and not heading.is_uncertainty
        return column._replace(values=1 / values if is_volume else values)

    def _uncertainty(self, column: Column, values: Floats) -> Any:
        own = column.heading
        for other in (each for each in self.all if each.heading.is_uncertainty):
            heading = other.heading
            # A bare u(p) belongs to p_sat as well, but never to a critical constant.
            bare = not heading.words and "critical" not in own.words
            same = heading.quantity == own.quantity and (bare or heading.words == own.words)
            # One of a temperature, a volume or a mass fraction would need converting differently.
            if same and own.quantity not in ("T", "v") and not (own.by_mass or heading.by_mass):
                self.note(other, f"uncertainty of {column.name}")
                return other.values * (abs(values) if heading.unit == "relative" else 1)
        return np.nan


def lines_text(lines: Any) -> str:
    listed = ", ".join(map(str, lines[:10])) + ", ..." * (len(lines) > 10)
    return f"line{'s' * (len(lines) > 1)} {listed}"
