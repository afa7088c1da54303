"""The part of a loaded model that needs no solver: its parameters and its derivatives."""

from __future__ import annotations

import operator
import textwrap
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import NUMBERS, Errors, unwrapped
from eosgen.common.status import Status
from eosgen.errors import InputError
from eosgen.fluids import parameters
from eosgen.fluids.ideal_gas import Given, IdealGas, overlay
from eosgen.fluids.origin import Origin
from eosgen.native import batch
from eosgen.native.batch import Outcome, Point
from eosgen.native.blueprint import Blueprint, Request
from eosgen.native.compiled import Compiled
from eosgen.results.derivatives import Derivatives, by_part, collect

if TYPE_CHECKING:
    from eosgen.solvers.precise import Declared
    from eosgen.spec.language.model import Model

MAX_ORDER = 12
_UNKNOWN_GAS = IdealGas()


class Helmholtz:
    """A model with one set of parameters. It is immutable, thread-safe and picklable."""

    def __init__(
        self,
        blueprint: Blueprint,
        values: Mapping[str, Any],
        components: int,
        origin: Origin,
        lanes: int | None = None,
        ideal_gas: Sequence[IdealGas] = (),
    ) -> None:
        self._ideal_gas = tuple(ideal_gas) or (_UNKNOWN_GAS,) * components
        self._blueprint, self._origin, self._lanes = blueprint, origin, lanes
        self._values = parameters.normalise(blueprint.manifest, values, components)
        vector = parameters.pack(blueprint.manifest, self._values)
        self._compiled = Compiled(blueprint, vector, components, lanes)
        second = self._compiled.kernel()
        self._second_order = second.routine.one if components == 1 else None
        self._second_order_names = tuple(second.ranks)

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = (self._blueprint, self._values, self.n_components, self._origin, self._lanes)
        return type(self), (*arguments, self._ideal_gas)

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a loaded model is immutable; use replace({name}=...) instead")
        super().__setattr__(name, value)

    @property
    def name(self) -> str:
        return str(self._blueprint.manifest["name"])

    @property
    def model(self) -> Model:
        """The declaration."""
        return self._blueprint.model

    @property
    def parameters(self) -> Mapping[str, Any]:
        """Floats in their declared units; for a mixture, tuples by component or by pair."""
        return MappingProxyType(self._values)

    @property
    def options(self) -> Mapping[str, Any]:
        return MappingProxyType(self._blueprint.options)

    @property
    def n_components(self) -> int:
        return self._compiled.components

    @property
    def fluids(self) -> tuple[str, ...]:
        """The fluids' names; empty if it was loaded from numbers alone."""
        return tuple(record.name for record in self._origin.fluids)

    @property
    def ideal_gas(self) -> tuple[IdealGas, ...]:
        """Each component's heat capacity and molar mass, as far as they are known."""
        return self._ideal_gas

    @property
    def _title(self) -> str:
        return self.name + (f" for {' + '.join(self.fluids)}" if self.fluids else "")

    @property
    def _ideal_vector(self) -> list[float]:
        return [value for gas in self._ideal_gas for value in gas._vector]

    @property
    def lanes(self) -> int:
        """How many states one instruction works on: 1 on the scalar path."""
        return int(self._compiled.kernel().routine.library.c.eos_lanes())

    def replace(self, /, ideal_gas: Given | Sequence[Given] = None, **changes: Any) -> Self:
        """The same model with some parameters, or the ideal gas, changed. Nothing is compiled."""
        origin = self._origin._replace(overridden=self._origin.overridden.union(changes))
        values = {**self._values, **changes}
        gases = overlay(ideal_gas, self._ideal_gas)
        return type(self)(self._blueprint, values, self.n_components, origin, self._lanes, gases)

    def portable(self) -> Self:
        """The same model on the scalar path, which other compilers and CPUs take."""
        arguments = (self._blueprint, self._values, self.n_components, self._origin)
        return type(self)(*arguments, 1, self._ideal_gas)

    def derivatives(
        self,
        T: ArrayLike,
        rho: ArrayLike,
        x: ArrayLike | None = None,
        order: int = 2,
        *,
        errors: Errors = "raise",
    ) -> Derivatives:
        """Every ``Arxy`` with x + y <= `order`, at T in K and rho in mol/m3."""
        fast = self._second_order
        plain = type(T) in NUMBERS and type(rho) in NUMBERS and x is None and errors == "raise"
        if plain and fast and order == 2 and (values := fast(T, rho)):  # type: ignore[arg-type]
            result = Derivatives()
            result.__dict__ = dict(zip(self._second_order_names, values))  # noqa: B905
            return result
        order = _whole("order", order, 0)
        named, outcome = self._evaluate(None if order == 2 else ("derivatives", order), T, rho, x)
        outcome.check(errors, self._explain)
        return collect(named, outcome, errors)

    def contributions(
        self,
        T: ArrayLike,
        rho: ArrayLike,
        x: ArrayLike | None = None,
        order: int = 2,
        *,
        errors: Errors = "raise",
    ) -> dict[str, Derivatives]:
        """The derivatives of each term, by its name."""
        named, outcome = self._evaluate(("contributions", _whole("order", order, 0)), T, rho, x)
        outcome.check(errors, self._explain)
        return by_part(self._blueprint.manifest["terms"], named, outcome, errors)

    def outputs(
        self,
        T: ArrayLike,
        rho: ArrayLike,
        x: ArrayLike | None = None,
        order: int | None = None,
        *,
        errors: Errors = "raise",
    ) -> dict[str, Any]:
        """The declaration's named outputs. Those that have an index gain a last axis.

        With an `order`, each is a `Derivatives`, scaled as alphar's are: ``.Ar00`` is its value.
        """
        names = self._blueprint.manifest["outputs"]
        if not names:
            return {}
        request = ("outputs", 0 if order is None else _whole("order", order, 0))
        named, outcome = self._evaluate(request, T, rho, x)
        outcome.check(errors, self._explain)
        parts = by_part(names, named, outcome, errors)
        return {name: part.Ar00 if order is None else part for name, part in parts.items()}

    def virial(
        self, T: ArrayLike, n: int = 2, x: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> Any:
        """The n-th virial coefficient, in (m3/mol)^(n - 1)."""
        n = _whole("n", n, 2)
        _, outcome = self._evaluate(("virial", n), T, 0.0, x)
        values, status = outcome.values[0, ...], outcome.status
        for index in map(tuple, np.argwhere(status == Status.UNDEFINED)):
            point = outcome.point(index)
            values[index] = self._declared().virial(n, point["T"], point.get("x", [1.0]))
            status[index] = Status.UNDEFINED if np.isnan(values[index]) else Status.OK
        none = f"B{n} does not exist, as derivative {n - 1} of alphar has no limit at zero density"
        outcome.check(errors, lambda status, _: none if status is Status.UNDEFINED else "")
        return unwrapped(values)

    def max_density(
        self, T: ArrayLike, x: ArrayLike | None = None, *, errors: Errors = "raise"
    ) -> Any:
        """The density, in mol/m3, below which the model is defined."""
        outcome = self._compiled.routine("kernel", "max_density", 1, 1 << 14)(T=T, x=x)
        outcome.check(errors)
        return unwrapped(outcome.values[0, ...])

    def explain(self, status: int) -> str:
        """A sentence on one entry of a result's ``.status``."""
        return self._compiled.kernel().routine.library.message(int(status))

    def _evaluate(
        self, request: Request, T: ArrayLike, rho: ArrayLike, x: ArrayLike | None
    ) -> tuple[dict[str, Any], Outcome]:
        routine, ranks = self._compiled.kernel(request)
        outcome = routine(T=T, rho=rho, x=x)
        return batch.split(outcome.values, ranks, self.n_components), outcome

    def _declared(self) -> Declared:
        from eosgen.solvers.precise import Declared

        return Declared(self.model, self._values, self.n_components)

    def _explain(self, status: Status, point: Point) -> str:
        """What can be added about a failure at a given T and rho."""
        if status is Status.TOO_DENSE:
            return f"that is {self.max_density(point['T'], point.get('x')):.8g} mol/m3 here"
        if status is Status.UNDEFINED:
            return self._declared().why_undefined(point["T"], point["rho"], point.get("x", [1.0]))
        return ""

    def __repr__(self) -> str:
        infos = self._blueprint.manifest["parameters"]
        lines = [f"{name} = {value!r}" for name, value in self.options.items()]
        lines += [f"{k} = {v} {infos[k]['unit']}".rstrip() for k, v in self._values.items()]
        pair_defaults = {k: info["default"] for k, info in infos.items() if info["rank"] == 2}
        return "\n  ".join(
            [self._title, *lines, *self._origin.notes(self.n_components, pair_defaults)]
        )

    def _repr_markdown_(self) -> str:
        """In a notebook: the parameters as they print, and then the equations."""
        return f"{textwrap.indent(repr(self), ' ' * 4)}\n\n{self.model._repr_latex_()}"


def _whole(name: str, value: Any, least: int) -> int:
    try:
        if least <= (number := operator.index(value)) <= MAX_ORDER:
            return number
    except TypeError:
        pass
    raise InputError(f"{name} must be a whole number from {least} to {MAX_ORDER}, not {value!r}")
