"""Turns the blocks of terms in CoolProp's files into the tables of the model `multiparameter`."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from eosgen.errors import InputError, suggestion
from eosgen.spec.tables import finite_number

Block = Mapping[str, Any]

_BELL = ("n", "d", "t", "eta", "epsilon", "beta", "gamma")
# For each type, how its table's columns begin, and the fields that they are taken from.
_RESIDUAL = {
    "Power": ("", ("n", "d", "t", "l")),
    "Exponential": ("", ("n", "d", "t", "g", "l")),
    "Lemmon2005": ("double_", ("n", "d", "t", "l", "m")),
    "DoubleExponential": ("double_", ("n", "d", "t", "gd", "ld", "gt", "lt")),
    "Gaussian": ("gaussian_", _BELL),
    "GaoB": ("gao_", (*_BELL, "b")),
    "NonAnalytic": ("nonanalytic_", ("n", "a", "b", "beta", "A", "B", "C", "D")),
    "Associating": ("association_", ("m", "a", "epsilonbar", "kappabar", "vbarn")),
}


def column(block: Block, key: str) -> list[float]:
    values = block[key] if isinstance(block[key], list) else [block[key]]
    return [finite_number(value, key, block.get("type", "a field")) for value in values]


def _rows(block: Block, *keys: str) -> list[tuple[float, ...]]:
    columns = [column(block, key) for key in keys]
    if len({len(values) for values in columns}) > 1:
        raise InputError(f"the lists of {block['type']} differ in length")
    return list(zip(*columns, strict=True))


def residual_rows(block: Block) -> dict[str, list[float]]:
    kind = block["type"].removeprefix("ResidualHelmholtz")
    if kind not in _RESIDUAL:
        raise InputError(f"the term {block['type']!r} is not known.{suggestion(kind, _RESIDUAL)}")
    prefix, keys = _RESIDUAL[kind]
    rows = _rows(block, *keys)
    columns = {key: [row[k] for row in rows] for k, key in enumerate(keys)}
    # In these two types, an exponent of zero means that its exponential is left out.
    if kind == "Power":
        columns["g"] = [float(power != 0) for power in columns["l"]]
    for old, axis in (("l", "d"), ("m", "t")) if kind == "Lemmon2005" else ():
        columns[f"l{axis}"] = columns.pop(old)
        columns[f"g{axis}"] = [float(power != 0) for power in columns[f"l{axis}"]]
    return {prefix + name: values for name, values in columns.items()}


class IdealPart:
    """Collects a1 + a2 tau + (log + tau_log tau) ln tau, powers and Planck-Einstein terms."""

    def __init__(self) -> None:
        self._scalars: dict[str, float] = defaultdict(float)
        self._columns: dict[str, list[float]] = defaultdict(list)
        self._leads = 0

    def parameters(self) -> dict[str, Any]:
        if self._leads != 1:
            raise InputError("alpha0 must have one term of the type IdealGasHelmholtzLead")
        scalars = {f"ideal_{name}": value for name, value in self._scalars.items()}
        return scalars | {name: tuple(values) for name, values in self._columns.items()}

    def add(self, block: Block) -> None:
        match kind := block["type"].removeprefix("IdealGasHelmholtz"):
            case "Lead" | "EnthalpyEntropyOffset":
                self._leads += kind == "Lead"
                ((a1, a2),) = _rows(block, "a1", "a2")
                self._shift(a1=a1, a2=a2)
            case "LogTau":
                self._shift(log=sum(column(block, "a")))
            case "Power":
                for n, t in _rows(block, "n", "t"):
                    self._append("ideal_power", n=n, t=t)
            case "PlanckEinstein":
                for n, t in _rows(block, "n", "t"):
                    self._planck(n, 1, -1, -t)
            case "PlanckEinsteinFunctionT":
                for n, v in _rows(block, "n", "v"):
                    self._planck(n, 1, -1, -v / block["Tcrit"])
            case "PlanckEinsteinGeneralized":
                for row in _rows(block, "n", "c", "d", "t"):
                    self._planck(*row)
            case "CP0PolyT":
                for c, t in _rows(block, "c", "t"):
                    self._heat_capacity(block, c, t)
            case "CP0Constant":
                self._heat_capacity(block, sum(column(block, "cp_over_R")), 0)
            case "CP0AlyLee":
                c0, c1, c2, c3, c4 = column(block, "c")
                self._heat_capacity(block, c0, 0)
                self._planck(c1, 1, -1, -2 * c2 / block["Tc"])
                self._planck(-c3, 1, 1, -2 * c4 / block["Tc"])
            case _:
                raise InputError(f"the term {block['type']!r} is not known")

    def _shift(self, **changes: float) -> None:
        for name, change in changes.items():
            self._scalars[name] += change

    def _append(self, table: str, **row: float) -> None:
        for name, value in row.items():
            self._columns[f"{table}_{name}"].append(float(value))

    def _planck(self, n: float, c: float, d: float, t: float) -> None:
        """n ln(c + d exp(t tau)), with the part that grows taken out of the logarithm."""
        if n and t > 0:
            self._shift(a2=n * t)
            c, d, t = d, c, -t
        if n:
            self._shift(a1=n * math.log(c))
            self._append("planck", n=n, c=d / c, theta=-t)

    def _heat_capacity(self, block: Block, c: float, t: float) -> None:
        """Integrates a part c T^t of cp/R from the block's T0, where T is its own Tc over tau."""
        ((Tc, T0),) = _rows(block, "Tc", "T0")
        if t == 0:
            self._shift(a1=c * (1 - math.log(Tc / T0)), a2=-c * T0 / Tc, log=c)
        elif t == -1:
            self._shift(a1=-c / T0, a2=c * (1 + math.log(Tc / T0)) / Tc, tau_log=-c / Tc)
        else:
            self._shift(a1=c * T0**t / t, a2=-c * T0 ** (t + 1) / ((t + 1) * Tc))
            self._append("ideal_power", n=-c * Tc**t / (t * (t + 1)), t=-t)
