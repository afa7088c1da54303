"""Decides which properties a table's columns are, from what stands beside them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.errors import InputError
from eosgen.measurements.columns import Column
from eosgen.measurements.data import PHASES, PROPERTIES, Series, series_of
from eosgen.measurements.headings import QUANTITIES
from eosgen.spec import substances

_CALORIC = ("cv", "cp", "w")
_BY_PHASE = ("rho", "h", *_CALORIC)
_ROLES = {"x": "liquid mole fraction", "y": "vapour mole fraction"}
# Two columns for one quantity, such as T in K and in °C, agree to their rounding.
_SAME = 2e-3


def side_by_side(columns: Sequence[Column]) -> list[list[Column]]:
    """Splits the columns where a temperature that differs from the first starts another table."""
    tables: list[list[Column]] = [[]]
    for column in columns:
        earlier = [each for each in tables[-1] if _key(each) == "T"]
        if _key(column) == "T" and earlier and not _agree(earlier[0].values, column.values):
            tables.append([])
        tables[-1].append(column)
    return tables


def _key(column: Column) -> str:
    """The column's name in our own terms."""
    heading = column.heading
    quantity = "rho" if heading.quantity == "v" else heading.quantity
    if heading.is_uncertainty or quantity == "unused":
        return ""
    if quantity == "fluid":
        return f"fluid{heading.component}"
    if "critical" in heading.words:
        return f"{quantity}c"
    if quantity == "p" and heading.words & {"saturated", "vapor"}:
        return "p_sat"
    return f"{quantity}_{heading.phase}" if heading.phase and quantity in _BY_PHASE else quantity


def _agree(first: Any, second: Any) -> bool:
    if first.dtype.kind != "f":
        return bool(np.array_equal(first, second))
    return bool(np.allclose(first, second, rtol=_SAME, atol=0, equal_nan=True))


class MeasuredTable:
    """`series` is what the columns hold; `uses` says, by column, what became of it."""

    def __init__(
        self, columns: Sequence[Column], lines: Sequence[int], source: str, fluids: Sequence[str]
    ) -> None:
        self._all, self._source, self._lines = columns, source, np.asarray(lines)
        self._columns: dict[str, Column] = {}
        self._uses: dict[str, str] = {}
        self.series: list[Series] = []
        for column in (_as_density(column) for column in columns if _key(column)):
            first = self._columns.setdefault(_key(column), column)
            if not _agree(first.values, column.values):
                raise InputError(
                    f"{source}: the columns {first.name!r} and {column.name!r} give one quantity "
                    "different values"
                )
        named_in_pairs = {"fluid1", "fluid2"} <= set(self._columns)
        self._wanted = self._rows_of_pair(fluids) if named_in_pairs else self._rows_of(fluids)
        for name in ("Tc", "pc", "rhoc"):
            self._add(name, name, ())
        if "x" in self._columns or "y" in self._columns:
            self._binary()
        else:
            self._pure()

    def use(self, column: Column) -> str:
        use = self._uses.get(column.name, "not used")
        return (
            f"{use}, in {column.heading.unit}" if column.heading.unit and use != "not used" else use
        )

    def _rows_of(self, fluids: Sequence[str]) -> Any:
        """A table of several fluids gives only the rows of the one that is wanted."""
        names = self._values("fluid") if "fluid" in self._columns else []
        if len({substances.identity(name) for name in names if name}) < 2:
            return np.ones(len(self._lines), bool)
        wanted = substances.identity(fluids[0]) if len(fluids) == 1 else None
        rows = np.array([substances.identity(name) == wanted for name in names])
        if not rows.any() or not all(names):
            listed = ", ".join(dict.fromkeys(filter(None, names)))
            raise InputError(
                f"{self._source} holds several fluids ({listed:.200}); each row must name its "
                "own, and the fluid that is wanted must be among them"
            )
        self._uses[self._columns["fluid"].name] = f"picks the rows of {fluids[0]}"
        return rows

    def _rows_of_pair(self, fluids: Sequence[str]) -> Any:
        """Likewise. Rows that name the two in the other order have their fractions turned."""
        names = list(zip(self._values("fluid1"), self._values("fluid2"), strict=True))
        pairs = [[*map(substances.identity, pair)] for pair in names]
        wanted = [*map(substances.identity, fluids or names[0])]
        same, turned = (
            np.array([pair == each for pair in pairs]) for each in (wanted, wanted[::-1])
        )
        rows = same | turned
        if not rows.any() or not all(map(all, names)) or not (fluids or rows.all()):
            listed = "; ".join(dict.fromkeys(" + ".join(pair) for pair in names))
            raise InputError(
                f"{self._source} holds {listed:.200}; each row must name its two fluids, and "
                "those that are wanted must be among them"
            )
        for key in {"x", "y"} & set(self._columns):
            column = self._columns[key]
            if column.heading.component in ("1", "2"):
                values = np.where(turned, 1 - column.values, column.values)
                self._columns[key] = column._replace(values=values)
        for key in ("fluid1", "fluid2"):
            self._uses[self._columns[key].name] = "picks the rows of the pair"
        return rows

    def _binary(self) -> None:
        pressure = "p_sat" if "p_sat" in self._columns else "p"
        if "h_excess" in self._columns:
            self._add("h_excess", "h_excess", ("T", "p", "x"))
            return
        dew = pressure in self._columns and "dew" in self._columns[pressure].heading.words
        has_liquid = ~np.isnan(self._values("x")) & (not dew)
        self._add("p_bubble", pressure, ("T", "x"), has_liquid)
        self._add("y_bubble", "y", ("T", "x"), has_liquid)
        self._add("p_dew", pressure, ("T", "y"), ~has_liquid)

    def _pure(self) -> None:
        columns = self._columns
        homogeneous = [key for key in ("rho", *_CALORIC) if key in columns]
        phased = [f"{q}_{phase}" for phase in PHASES for q in ("rho", *_CALORIC)]
        phased = [key for key in phased if key in columns]
        said = any("saturated" in columns[key].heading.words for key in phased)
        if "p" in columns and not homogeneous and not phased and not self._is_vapour_pressure():
            raise InputError(
                f"{self._source}: {columns['p'].name!r} does not rise with temperature as a vapour "
                "pressure does, and no property stands beside it; if it is one, name it p_sat"
            )
        saturated = "p" not in columns or (not homogeneous and self._is_vapour_pressure())
        self._add("p_sat", "p_sat" if "p_sat" in columns or not saturated else "p", ("T",))
        for key in phased:
            quantity, phase = key.split("_")
            if saturated or said:
                self._add(key, key, ("T",))
            else:
                self._add(quantity, key, ("T", "p"), phase=phase)
        self._enthalpy_of_vaporisation(saturated)
        for key in homogeneous:
            self._homogeneous(key)

    def _homogeneous(self, key: str) -> None:
        columns = self._columns
        if "p" in columns and "saturated" not in columns[key].heading.words:
            by_density = np.isnan(self._values("p")) & ~np.isnan(self._values("rho"))
            self._add(key, key, ("T", "p"), ~by_density | (key == "rho"))
            self._add(key, key, ("T", "rho"), by_density & (key != "rho"))
        elif "phase" in columns and all(self._values("phase")) and self._says_saturated(key):
            for phase in PHASES:
                self._add(f"{key}_{phase}", key, ("T",), self._values("phase") == phase)
        elif key != "rho" and "rho" in columns:
            self._add(key, key, ("T", "rho"))
        elif key != "rho" or not set(_CALORIC) & set(columns):
            raise InputError(
                f"{self._source}: {columns[key].name!r} does not say at which state it holds; add "
                f"a column for the pressure, or name it {key}_liquid or {key}_vapor if saturated"
            )

    def _says_saturated(self, key: str) -> bool:
        return "p_sat" in self._columns or "saturated" in self._columns[key].heading.words

    def _enthalpy_of_vaporisation(self, saturated: bool) -> None:
        columns = self._columns
        liquid, vapor = columns.get("h_liquid"), columns.get("h_vapor")
        # Beside h_liq, h_vap is the vapour's enthalpy.
        if liquid and not vapor and "h_vap" in columns and columns["h_vap"].heading.phase:
            vapor = columns.pop("h_vap")
        if saturated and liquid and vapor and "h_vap" not in columns:
            difference = vapor.values - liquid.values
            columns["h_vap"] = vapor._replace(values=np.where(difference > 0, difference, np.nan))
            self._uses[liquid.name] = "subtracted from the vapour's, for h_vap"
        self._add("h_vap", "h_vap", ("T",))

    def _is_vapour_pressure(self) -> bool:
        """Whether ln p falls with 1/T, roughly in a line."""
        T, p = self._values("T"), self._values("p")
        both = self._wanted & ~np.isnan(T + p)
        inverse_T, log_p = 1 / T[both], np.log(p[both])
        if len(set(log_p)) < 2 or len(set(inverse_T)) < 2:
            return len(log_p) < 2 or len(set(log_p)) == len(set(inverse_T))
        return bool(np.corrcoef(inverse_T, log_p)[0, 1] < -0.97)

    def _values(self, key: str) -> Any:
        absent = np.full(len(self._lines), np.nan)
        return self._columns[key].values if key in self._columns else absent

    def _add(
        self, name: str, key: str, needs: Sequence[str], rows: Any = True, phase: str = ""
    ) -> None:
        """Takes the column `key` as the property `name`, at the states that `needs` give."""
        values = self._values(key)
        rows = self._wanted & rows & ~np.isnan(values)
        if not rows.any():
            return
        column = self._columns[key]
        for need in needs:
            role = _ROLES.get(need) or QUANTITIES[need].label
            for line in self._lines[rows & np.isnan(self._values(need))][:1]:
                raise InputError(f"{self._source}, line {line}: {column.name} has no {role}")
            self._uses.setdefault(self._columns[need].name, role)
        self._uses[column.name] = f"{PROPERTIES[name].label} ({name})"
        if not needs:  # A constant that is repeated on every row is still one measurement.
            rows &= np.isin(np.arange(len(values)), np.unique(values, return_index=True)[1])
        states = {("x" if need == "y" else need): self._values(need) for need in needs}
        if "p" in needs and name != "h_excess":
            states["rho"] = self._values(f"rho_{phase}" if phase else "rho")
        if "phase" in self._columns and needs:
            self._uses[self._columns["phase"].name] = "phase"
        phases = self._values("phase") if "phase" in self._columns and not phase else phase
        if "weight" in self._columns:
            self._uses[self._columns["weight"].name] = "weight"
        series = series_of(
            name,
            values,
            self._source,
            **states,
            uncertainty=self._uncertainty(column, values),
            weight=np.nan_to_num(self._values("weight"), nan=1.0),
            phase=phases,
            line=self._lines,
        )
        self.series.append(series[rows])

    def _uncertainty(self, column: Column, values: Floats) -> Any:
        own = column.heading
        for other in (each for each in self._all if each.heading.is_uncertainty):
            heading = other.heading
            # A bare u(p) belongs to p_sat as well, but never to a critical constant.
            bare = not heading.words and "critical" not in own.words
            same = heading.quantity == own.quantity and (bare or heading.words == own.words)
            if same and own.quantity not in ("T", "v"):
                self._uses[other.name] = f"uncertainty of {column.name}"
                return other.values * (abs(values) if heading.unit == "relative" else 1)
        return np.nan


def _as_density(column: Column) -> Column:
    return column._replace(values=1 / column.values) if column.heading.quantity == "v" else column
