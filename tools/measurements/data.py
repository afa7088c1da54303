"""Measurements, in molar SI units, sorted by property."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eosgen.common.arrays import Floats
from eosgen.errors import InputError, suggestion


class FitWarning(UserWarning):
    """Data were left out, or a fit's result should not be taken at face value."""


class Property(NamedTuple):
    label: str
    unit: str
    components: int = 1


_CALORIC = {
    "cv": Property("isochoric heat capacity", "J/(mol K)"),
    "cp": Property("isobaric heat capacity", "J/(mol K)"),
    "w": Property("speed of sound", "m/s"),
}
PHASES = ("liquid", "vapor")
CRITICAL = ("Tc", "pc", "rhoc")
PROPERTIES = {
    "p_sat": Property("vapour pressure", "Pa"),
    "rho_liquid": Property("density of the saturated liquid", "mol/m3"),
    "rho_vapor": Property("density of the saturated vapour", "mol/m3"),
    "h_vap": Property("enthalpy of vaporisation", "J/mol"),
    **{
        f"{name}_{phase}": each._replace(label=f"{each.label} of the saturated {word}")
        for phase, word in zip(PHASES, ("liquid", "vapour"), strict=True)
        for name, each in _CALORIC.items()
    },
    "surface_tension": Property("surface tension", "N/m"),
    "rho": Property("density at T and p", "mol/m3"),
    "p": Property("pressure at T and rho", "Pa"),
    "T": Property("temperature at p and rho", "K"),
    **_CALORIC,
    "Tc": Property("critical temperature", "K"),
    "pc": Property("critical pressure", "Pa"),
    "rhoc": Property("critical density", "mol/m3"),
    "p_bubble": Property("bubble pressure", "Pa", 2),
    "y_bubble": Property("vapour mole fraction at the bubble point", "", 2),
    "p_dew": Property("dew pressure", "Pa", 2),
    "h_excess": Property("excess enthalpy", "J/mol", 2),
    "x_lle": Property("mole fraction in coexisting liquids", "", 2),
}
PROPERTIES |= {
    f"{name}_mixture": Property(f"{label} of the mixture", PROPERTIES[name].unit, 2)
    for name in ("rho", *_CALORIC, *CRITICAL)
    for label in [PROPERTIES[name].label.removesuffix(" at T and p")]
}


@functools.lru_cache(maxsize=16)
def _unknown(count: int) -> dict[str, Any]:
    """The columns of a series that says nothing but its values. They are read-only."""
    fillers = dict.fromkeys(("T", "p", "rho", "x", "uncertainty"), np.nan)
    others: dict[str, Any] = {"weight": 1.0, "phase": "", "line": 0}
    return {key: np.broadcast_to(each, count) for key, each in {**fillers, **others}.items()}


@dataclass(frozen=True, eq=False, repr=False)
class Series:
    """The points of one property from one table. The arrays are alike in length."""

    property: str
    """A key of `PROPERTIES`."""
    value: Floats
    T: Floats
    """NaN where the table does not give it; likewise p, rho, x and uncertainty."""
    p: Floats
    rho: Floats
    x: Floats
    """The first component's mole fraction: in the vapour for `p_dew`, in the liquid for a bubble
    point, and otherwise in the phase that was measured."""
    uncertainty: Floats
    """In the unit of the value."""
    weight: Floats
    phase: NDArray[np.str_]
    """"liquid", "vapor", or empty where the table does not say. Of two coexisting liquids,
    "rich" or "lean" in the first component."""
    line: NDArray[np.int_]
    source: str

    def __len__(self) -> int:
        return len(self.value)

    def __repr__(self) -> str:
        source = f", from {self.source}" if self.source else ""
        return f"<Series of {len(self)} points of {self.property}{source}>"

    def __getitem__(self, where: Any) -> Series:
        arrays = {k: v[where] for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        return dataclasses.replace(self, **arrays)

    def _describe(self, index: int) -> str:
        """One point, for a message."""
        state = (("T", self.T, " K"), ("p", self.p, " Pa"), ("x1", self.x, ""))
        known = [f"{n} = {v[index]:.6g}{unit}" for n, v, unit in state if np.isfinite(v[index])]
        place = f" ({self.source}, line {self.line[index]})" if self.line[index] else ""
        return f"{self.property}{' at ' if known else ''}{', '.join(known)}{place}"


def series_of(name: str, value: ArrayLike, source: str = "", **columns: Any) -> Series:
    """With the columns that are left out filled in."""
    values = np.atleast_1d(np.asarray(value, float))
    arrays = dict(_unknown(len(values)))
    for key, each in columns.items():
        whole = getattr(each, "shape", None) == values.shape
        arrays[key] = each if whole else np.full(values.shape, each)
    return Series(name, values, source=source, **arrays)


@dataclass(frozen=True, eq=False)
class Data:
    """Any number of `Series`. Two of these add up; printed, it says how each column was read."""

    series: tuple[Series, ...] = ()
    reading: tuple[str, ...] = ()
    citations: tuple[str, ...] = ()
    """The publications that the files name as their sources."""

    def __iter__(self) -> Iterator[Series]:
        return iter(self.series)

    def __len__(self) -> int:
        return sum(map(len, self.series))

    def __add__(self, other: Data) -> Data:
        cited = tuple(dict.fromkeys(self.citations + other.citations))
        return Data(self.series + other.series, self.reading + other.reading, cited)

    @property
    def properties(self) -> tuple[str, ...]:
        present = {series.property for series in self.series}
        return tuple(name for name in PROPERTIES if name in present)

    def select(self, properties: Iterable[str]) -> Data:
        """Only these properties, all of which must be there."""
        wanted = [properties] if isinstance(properties, str) else list(properties)
        self._check_names(wanted)
        return dataclasses.replace(self, series=tuple(s for s in self if s.property in wanted))

    def _check_names(self, names: Iterable[str]) -> None:
        for name in (name for name in names if name not in self.properties):
            raise InputError(
                f"the data hold no {name!r}.{suggestion(str(name), self.properties)} "
                f"They hold: {', '.join(self.properties)}"
            )

    def __repr__(self) -> str:
        counts = {p: sum(len(s) for s in self if s.property == p) for p in self.properties}
        listed = ", ".join(f"{count} {name}" for name, count in counts.items())
        return "\n".join([*self.reading, f"{len(self)} points: {listed}"])
