"""Correlations that are published beside a fluid's equation, for what that cannot say itself."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats


class Series(NamedTuple):
    """The sum of n (1 - T/T_r)^t. With a `p_r`, it is (T/T_r) ln(p/p_r), and gives that p."""

    T_r: float
    n: Sequence[float]
    t: Sequence[float]
    p_r: float | None = None
    reference: str = ""

    def __call__(self, T: Any) -> Floats:
        """NaN above T_r."""
        theta = np.where(np.less_equal(T, self.T_r), 1 - np.divide(T, self.T_r), np.nan)
        total = np.power.outer(theta, self.t) @ self.n
        return np.asarray(self.p_r * np.exp(total / (1 - theta)) if self.p_r else total)


class Melting(NamedTuple):
    """p = p0 + the sum of a ((T/T0 - shift)^t - (1 - shift)), from `T_min` to `T_max`."""

    T_min: float
    T_max: float
    T0: float
    p0: float
    shift: float
    a: Sequence[float]
    t: Sequence[float]

    def __call__(self, T: Any) -> Floats:
        """NaN outside its range."""
        inside = np.greater_equal(T, self.T_min) & np.less_equal(T, self.T_max)
        return np.asarray(self._pressure(np.where(inside, T, np.nan)))

    def lies_below(self, T: float, p: float) -> bool:
        """``self(T) < p`` for one state, without the cost of arrays."""
        return self.T_min <= T <= self.T_max and bool(self._pressure(T) < p)

    def _pressure(self, T: Any) -> Any:
        base = np.maximum(T / self.T0 - self.shift, 0.0)
        terms = zip(self.a, self.t, strict=True)
        return self.p0 + sum(a * (base**t - (1 - self.shift)) for a, t in terms)


class Curves(NamedTuple):
    """In K, Pa and N/m. A blend that is fitted as one fluid has `bubble` and `dew` pressures."""

    melting: Sequence[Melting] = ()
    """The parts that rise with T, so that the solid lies above them."""
    bubble: Series | None = None
    dew: Series | None = None
    surface_tension: Series | None = None

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Curves:
        """Raises TypeError or ValueError unless each curve gives numbers."""
        series: dict[str, Any] = {k: Series(**v) for k, v in data.items() if k != "melting"}
        melting = tuple(Melting(**part) for part in data.get("melting", ()))
        for curve in (*melting, *series.values()):
            float(curve(curve[0]))
        if ("bubble" in series) != ("dew" in series):
            raise ValueError("bubble and dew go together")
        return cls(melting, **series)

    def as_json(self) -> dict[str, Any]:
        series = {k: v._asdict() for k, v in self._asdict().items() if isinstance(v, Series)}
        melting = [part._asdict() for part in self.melting]
        return {"melting": melting, **series} if melting else series
