"""What the kernels compute: a model's derivatives, as named graph values."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from eosgen.errors import InputError, NoSolutionError
from eosgen.generator import algebra, grids, taylor
from eosgen.generator.graph import Graph, Op, Ref, Stage, postorder
from eosgen.generator.lower import Lowering
from eosgen.generator.series import Space, monomial
from eosgen.generator.variables import variable
from eosgen.spec.language.model import Model
from eosgen.spec.language.symbols import Index, T, rho, x
from eosgen.spec.language.walk import free_symbols

Orders = Sequence[tuple[int, int]]


class Quantity(NamedTuple):
    """An output of a kernel, with the label of each of its component axes."""

    name: str
    value: Ref
    labels: tuple[int, ...] = ()


class Kernel(NamedTuple):
    name: str
    purpose: str
    quantities: list[Quantity]


def up_to(order: int) -> Orders:
    """Every (x, y) with x + y <= order, by total order and then by x."""
    return [(a, total - a) for total in range(order + 1) for a in range(total + 1)]


def order_name(a: int, b: int) -> str:
    return f"Ar{a}{b}" if max(a, b) < 10 else f"Ar{a}_{b}"


class Planner:
    """Derives the quantities of one model, all in one graph."""

    def __init__(self, model: Model, *, mixture: bool, exact: bool = False) -> None:
        self.model, self.mixture = model, mixture
        self.graph = Graph()
        self.lower = Lowering(self.graph, mixture=mixture, exact=exact)
        self.alphar = self.lower(model.alphar)
        tabulated = any(node.op is Op.TABLE for node in postorder([self.alphar]))
        self.max_order = grids.T_ORDER if tabulated else None

    def derivatives(self, orders: Orders, of: Ref | None = None) -> list[Quantity]:
        """(1/T)^x rho^y times the derivatives in 1/T and rho; by default those of alphar."""
        space = Space(orders)
        temperature, density = self.lower(T), self.lower(rho)
        coldness = algebra.reciprocal(temperature)
        # With 1/T scaled by 1 + s and rho by 1 + t, the coefficients come out scaled as well.
        seeds = {
            coldness.node: {0: coldness, monomial(1, 0): coldness},
            temperature.node: {
                monomial(k, 0): temperature.times((-1) ** k) for k in range(space.order + 1)
            },
            density.node: {0: density, monomial(0, 1): density},
        }
        kept = {n: {m: c for m, c in s.items() if m in space.kept} for n, s in seeds.items()}
        (expanded,) = taylor.Expansion(space, kept).of([of or self.alphar])
        return [
            Quantity(
                order_name(a, b),
                expanded.get(monomial(a, b), self.graph.zero).times(
                    math.factorial(a) * math.factorial(b)
                ),
            )
            for a, b in orders
        ]

    def by_composition(self, quantities: Sequence[Quantity]) -> list[Quantity]:
        """The derivative of each in every mole fraction, these being taken as independent."""
        label = self.graph.fresh_label()
        values = [quantity.value for quantity in quantities]
        slopes = taylor.gradient(values, self.lower.variable(x).node, label)
        return [
            Quantity(name + ("x" if labels else "_x"), slope, (*labels, label))
            for (name, _, labels), slope in zip(quantities, slopes, strict=True)
        ]

    def by_parameters(self, quantities: Sequence[Quantity]) -> list[Quantity]:
        """The derivative of each along a direction in parameter space that is set at run time."""
        rates = {}
        for parameter in self.model.parameters:
            node = self.lower.variable(parameter).node
            rates[node] = variable(self.graph, "direction", parameter, node.rank)
        slopes = taylor.directional([quantity.value for quantity in quantities], rates)
        return [
            Quantity(f"{name}_p", slope, labels)
            for (name, _, labels), slope in zip(quantities, slopes, strict=True)
        ]

    def contributions(self, orders: Orders) -> list[Quantity]:
        return [
            quantity._replace(name=f"{number}:{quantity.name}")
            for number, term in enumerate(self.model.terms.values())
            for quantity in self.derivatives(orders, self.lower(term))
        ]

    def virial(self, n: int) -> list[Quantity]:
        """B_n, from the derivative of order n - 1 at zero density. NaN where that is 0/0."""
        graph, density = self.graph, self.lower(rho).node
        (slope,) = taylor.derivative([self.alphar], density, n - 1)
        # At a seam of a Piecewise, the arm taken at zero need not be the one that has the limit.
        for node in postorder([self.alphar]):
            if node.op is Op.COMPARE and node.stage == Stage.DENSITY:
                apart = algebra.compare("!=", *node.args)
                slope = algebra.select(_for_all_components(apart), slope, graph.nan)
        # Unlike a constant, this zero does not simplify 0/0 away.
        zero = graph.make(Op.POISON, [graph.zero, self.lower(T)])
        (limit,) = algebra.substitute([slope], {density: zero})
        return [Quantity(f"B{n}", limit.times(1 / math.factorial(n - 2)))]

    def outputs(self, orders: Orders) -> list[Quantity]:
        return [
            Quantity(f"{number}:{name}", value, self._labels(free_symbols(output)))
            for number, output in enumerate(self.model.outputs.values())
            for name, value, _ in self.derivatives(orders, self.lower(output))
        ]

    def critical_point(self) -> list[Quantity]:
        """The closed form, or NaN."""
        known = None if self.mixture else self.model.critical_point
        values = map(self.lower, known[:2]) if known else [self.graph.nan] * 2
        return list(map(Quantity, ("Tc", "rhoc"), values))

    def _labels(self, symbols: Iterable[object]) -> tuple[int, ...]:
        indices = sorted((s for s in symbols if isinstance(s, Index) and self.mixture), key=str)
        return tuple(map(self.lower.label, indices))

    def first_violation(self, *, of_state: bool) -> Ref:
        """The number, from 1, of the first requirement on the state or the parameters to fail."""
        graph = self.graph
        result = graph.zero
        for number, (condition, _) in reversed(list(enumerate(self.model.requires, start=1))):
            holds = self.lower(condition)
            if (holds.node.stage != Stage.PARAMETERS) == of_state:
                result = algebra.select(_for_all_components(holds), result, graph.constant(number))
        return result

    def core(self) -> list[Kernel]:
        """The kernels that the solvers use."""
        second = self.derivatives(up_to(2))
        isotherm = self.derivatives([(0, y) for y in range(4)])
        kernels = [
            Kernel("derivatives", "all derivatives in 1/T and rho to second order", second),
            Kernel("isotherm", "derivatives in rho alone, for density iterations", isotherm),
        ]
        if self.mixture:
            gradients = self.by_composition(second[:3])
            hessian = self.by_composition(gradients[:1])
            first = [*self.derivatives([(0, 0), (0, 1), (0, 2)]), gradients[0]]
            kernels += [
                Kernel("fugacity", "first derivatives in composition", first),
                Kernel("hessian", "second derivatives in everything", second + gradients + hessian),
            ]
        return kernels

    def requested(self, kind: str, order: int) -> list[Quantity]:
        """The quantities of a kernel that is generated on first use."""
        if self.max_order is not None:
            self._refuse_beyond_table(kind, order)
        match kind:
            case "derivatives":
                return self.derivatives(up_to(order))
            case "contributions":
                return self.contributions(up_to(order))
            case "virial":
                return self.virial(order)
            case "outputs":
                return self.outputs(up_to(order))
            case "critical":
                return self.critical_point() + self.by_parameters(self.critical_point())
            case "composition":
                values = self.derivatives(up_to(order - 1))
                gradients = self.by_composition(values)
                return values + gradients + self.by_composition(gradients[: order > 1])
            case "parameters":
                values = self.derivatives(up_to(order))
                values += self.by_composition(values[:1]) if self.mixture else []
                return values + self.by_parameters(values)
        raise ValueError(f"no kernel of the kind {kind!r}")

    def _refuse_beyond_table(self, kind: str, order: int) -> None:
        name = self.model.name
        if kind == "virial":
            raise NoSolutionError(
                f"{name} has no virial coefficients: at zero density its recursion gives artefacts "
                "of the grid. Take those of the classical model"
            )
        if kind in ("parameters", "critical"):
            raise InputError(f"the recursion of {name} carries no derivatives in the parameters")
        if order > grids.T_ORDER:
            raise InputError(
                f"the recursion of {name} carries derivatives to order {grids.T_ORDER}, not {order}"
            )


def _for_all_components(condition: Ref) -> Ref:
    if not condition.axes:
        return condition
    graph = condition.graph
    failures = algebra.select(condition, graph.zero, graph.one)
    for label in set(condition.axes):
        failures = algebra.summed(failures, label)
    return algebra.compare("==", failures, graph.zero)
