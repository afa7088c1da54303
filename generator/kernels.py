"""What the kernels compute: a model's derivatives, as named graph values."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import sympy as sp

from eosgen.common.manifest import GENERAL, Structure
from eosgen.errors import InputError, NoSolutionError
from eosgen.generator import algebra, gradients, grids, reverse, taylor
from eosgen.generator.graph import Graph, Node, Op, Ref, Stage, postorder
from eosgen.generator.lower import Lowering
from eosgen.generator.quantities import Kernel, Quantity, per_component
from eosgen.generator.series import Space, monomial
from eosgen.generator.structure import holds
from eosgen.spec.language.model import Model, Validity, requirements
from eosgen.spec.language.nodes import Sum
from eosgen.spec.language.symbols import Index, T, rho, x
from eosgen.spec.language.walk import free_symbols

Orders = Sequence[tuple[int, int]]


def up_to(order: int) -> Orders:
    """Every (x, y) with x + y <= order, by total order and then by x."""
    return [(a, total - a) for total in range(order + 1) for a in range(total + 1)]


def order_name(a: int, b: int) -> str:
    return f"Ar{a}{b}" if max(a, b) < 10 else f"Ar{a}_{b}"


class Planner:
    """Derives the quantities of one model, all in one graph."""

    def __init__(
        self, model: Model, *, mixture: bool, exact: bool = False, structure: Structure = GENERAL
    ) -> None:
        self.model, self.mixture, self._structure = model, mixture, structure
        self.graph = Graph()
        self.lower = Lowering(self.graph, mixture=mixture, exact=exact, structure=structure)
        self.alphar = self.lower(model.alphar)
        tabulated = any(node.op is Op.TABLE for node in postorder([self.alphar]))
        self.max_order = grids.T_ORDER if tabulated else None

    def derivatives(self, orders: Orders, of: Ref | None = None) -> list[Quantity]:
        """(1/T)^x rho^y times the derivatives in 1/T and rho; by default those of alphar."""
        return self._derivatives_of(orders, [of or self.alphar])[0]

    def _derivatives_of(self, orders: Orders, values: Sequence[Ref]) -> list[list[Quantity]]:
        space = Space(orders)
        temperature, density = self.lower(T), self.lower(rho)
        inverse_T = algebra.reciprocal(temperature)
        # With 1/T scaled by 1 + s and rho by 1 + t, the coefficients come out scaled as well.
        seeds = {
            inverse_T.node: {0: inverse_T, monomial(1, 0): inverse_T},
            temperature.node: {
                monomial(k, 0): temperature.times((-1) ** k) for k in range(space.order + 1)
            },
            density.node: {0: density, monomial(0, 1): density},
        }
        kept = {n: {m: c for m, c in s.items() if m in space.kept} for n, s in seeds.items()}
        return [
            [
                Quantity(
                    order_name(a, b),
                    expanded.get(monomial(a, b), self.graph.zero).times(
                        math.factorial(a) * math.factorial(b)
                    ),
                )
                for a, b in orders
            ]
            for expanded in taylor.Expansion(space, kept).of(values)
        ]

    def by_composition(self) -> Quantity:
        """alphar's derivative in every mole fraction, these being taken as independent.

        Only the density stage runs in reverse, so that a density iteration repeats no other.
        """
        fractions, label = self.lower.variable(x).node, self.graph.fresh_label()
        sweep = reverse.Sweep(self.alphar, [fractions], lambda node: node.stage != Stage.DENSITY)
        rates = taylor.gradient([end.value for end in sweep.ends], fractions, label)
        return per_component(
            "Ar00_x", reverse.chain_rule(sweep.ends, rates, self.graph.zero), label
        )

    def with_hessian(self, orders: Orders) -> list[Quantity]:
        """The derivatives of these orders, and then all to second order that involve x."""
        graph = self.graph
        variables = [self.lower.variable(symbol).node for symbol in (x, T, rho)]
        row, column = graph.fresh_label(), graph.fresh_label()
        sweep = reverse.Sweep(self.alphar, variables, lambda node: node.stage == Stage.TEMPERATURE)
        links, by_x = sweep.differentiated(variables[0], column)
        by_x = [rate.renamed({column: row}) for rate in by_x]
        values, *moved = self._derivatives_of(orders, [self.alphar, *(k.value for k in links)])
        by_rho, by_T = ([each[orders.index(o)].value for each in moved] for o in ((0, 1), (1, 0)))
        gradient = reverse.chain_rule(sweep.ends, by_x[: len(sweep.ends)], graph.zero)
        return [
            *values,
            per_component("Ar00_x", gradient, row),
            per_component("Ar01_x", reverse.chain_rule(links, by_rho, graph.zero), column),
            per_component("Ar10_x", reverse.chain_rule(links, by_T, graph.zero), column),
            per_component("Ar00_xx", reverse.chain_rule(links, by_x, graph.zero), row, column),
        ]

    def jet(self, of: Ref, order: int) -> list[Quantity]:
        """Every derivative in 1/T, rho and x up to this order, with x at most twice."""
        found = self.derivatives(up_to(order), of)
        fractions, labels = self.lower.variable(x).node, []
        for suffix in ("_x", "_xx") if self.mixture else ():
            labels.append(self.graph.fresh_label())
            (of,) = taylor.gradient([of], fractions, labels[-1])
            slopes = self.derivatives(up_to(order - len(labels)), of)
            found += [per_component(name + suffix, value, *labels) for name, value, _ in slopes]
        return found

    def by_parameters(self, orders: Orders) -> list[Kernel]:
        """Forward mode in the state, over one sweep back to the parameters."""
        constants, slopes = gradients.slopes_in_constants(self.alphar, self._parameters)
        values, *rows = self._derivatives_of(orders, [self.alphar, *slopes])
        if self.mixture:
            values.append(self.by_composition())
            (label,) = values[-1].axes
            by_x = taylor.gradient(slopes, self.lower.variable(x).node, label)
            for row, slope in zip(rows, by_x, strict=True):
                row.append(per_component("Ar00_x", slope, label))
        return gradients.kernels(values, constants, rows, self._parameters)

    def critical_point_by_parameters(self) -> list[Kernel]:
        graph, values = self.graph, self.critical_point()
        constants = [gradients.Constant(quantity.value, graph.one) for quantity in values]
        identity = [[Quantity(a.name, graph.constant(a is b)) for a in values] for b in values]
        return gradients.kernels(values, constants, identity, self._parameters)

    @property
    def _parameters(self) -> list[Node]:
        return [self.lower.variable(parameter).node for parameter in self.model.parameters]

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
                slope = algebra.select(_everywhere(apart), slope, graph.nan)
        # Unlike a constant, this zero does not simplify 0/0 away.
        zero = graph.make(Op.POISON, [graph.zero, self.lower(T)])
        (limit,) = algebra.substitute([slope], {density: zero})
        return [Quantity(f"B{n}", limit.times(1 / math.factorial(n - 2)))]

    def outputs(self, orders: Orders) -> list[Quantity]:
        return [
            per_component(f"{number}:{name}", value, *self._labels(free_symbols(output)))
            for number, output in enumerate(self.model.outputs.values())
            for name, value, _ in self.derivatives(orders, self.lower(output))
        ]

    def own_gas(self) -> list[Quantity]:
        """The declared ideal gas of each component."""
        ideal = self.model.ideal
        labels = self._labels(free_symbols(ideal)) or (self.graph.fresh_label(),) * self.mixture
        thermal = self.derivatives([(0, 0), (1, 0), (2, 0)], self.lower(ideal))
        return [per_component(name.replace("r", ""), value, *labels) for name, value, _ in thermal]

    def _mean_own_gas(self) -> Ref:
        """The components' declared ideal gases, weighted by their mole fractions."""
        ideal = self.model.ideal
        indices = [symbol for symbol in free_symbols(ideal) if isinstance(symbol, Index)]
        return self.lower(Sum(x[indices[0]] * ideal, indices[0]) if indices else ideal)

    def head(self) -> dict[str, Ref]:
        """The members of ``eos_model_head``."""
        Tc, rhoc = (quantity.value for quantity in self.critical_point())
        T_min, T_max, p_max = map(self.lower, map(sp.sympify, self.model.validity or Validity()))
        return {
            "violated": self.first_violation(of_state=False),
            "critical_temperature": Tc,
            "critical_density": rhoc,
            "gas_constant": self.lower(self.model.gas_constant),
            "min_temperature": T_min,
            "max_temperature": T_max,
            "max_pressure": p_max,
        }

    def critical_point(self) -> list[Quantity]:
        """The closed form, or NaN."""
        known = None if self.mixture else self.model.critical_point
        values = map(self.lower, known[:2]) if known else [self.graph.nan] * 2
        return list(map(Quantity, ("Tc", "rhoc"), values))

    def _labels(self, symbols: Iterable[object]) -> tuple[int, ...]:
        indices = sorted((s for s in symbols if isinstance(s, Index) and self.mixture), key=str)
        return tuple(map(self.lower.label, indices))

    def requirements(self) -> list[tuple[Ref, str]]:
        """Each condition, with its message."""
        found = [(self.lower(condition), why) for condition, why in requirements(self.model)]
        if fixed := [each for each in self.model.parameters if self._structure.get(each.name)]:
            kept = (holds(self.graph, each, self._structure[each.name]) for each in fixed)
            names = ", ".join(each.name for each in fixed)
            found.append((algebra.logic("&", *kept), f"these columns are compiled in: {names}"))
        return found

    def first_violation(self, *, of_state: bool) -> Ref:
        """The number, from 1, of the first requirement on the state or the parameters to fail."""
        graph = self.graph
        result = graph.zero
        for number, (condition, _) in reversed(list(enumerate(self.requirements(), start=1))):
            if (condition.node.stage != Stage.PARAMETERS) == of_state:
                result = algebra.select(_everywhere(condition), result, graph.constant(number))
        return result

    def core(self) -> list[Kernel]:
        """The kernels that the solvers use."""
        second = self.derivatives(up_to(2))
        kernels = [Kernel("derivatives", "all derivatives in 1/T and rho to second order", second)]
        if self.mixture:
            first = [*self.derivatives([(0, 0), (0, 1), (0, 2)]), self.by_composition()]
            kernels += [
                Kernel("fugacity", "first derivatives in composition", first),
                Kernel("hessian", "second derivatives in everything", self.with_hessian(up_to(2))),
            ]
        else:
            isotherm = self.derivatives([(0, y) for y in range(4)])
            kernels += [
                Kernel("isotherm", "derivatives in rho alone, for density iterations", isotherm)
            ]
        if self.model.ideal is not None:
            kernels += [Kernel("own_gas", "the declared ideal gas", self.own_gas(), checks=False)]
        return kernels

    def requested(self, kind: str, order: int) -> list[Kernel]:
        """Kernels that are generated on first use."""
        if self.max_order is not None:
            self._refuse_beyond_table(kind, order)
        match kind:
            case "core":
                higher = self.derivatives(up_to(order))
                return [*self.core(), Kernel("higher", f"all derivatives to order {order}", higher)]
            case "parameters":
                return self.by_parameters(up_to(order))
            case "critical":
                return self.critical_point_by_parameters()
            case "derivatives":
                quantities = self.derivatives(up_to(order))
            case "jet":
                quantities = self.jet(self.alphar, order)
            case "own_gas_jet":
                quantities = self.jet(self._mean_own_gas(), order)
            case "contributions":
                quantities = self.contributions(up_to(order))
            case "virial":
                quantities = self.virial(order)
            case "outputs":
                quantities = self.outputs(up_to(order))
            case "composition" if order == 1:
                quantities = [*self.derivatives(up_to(0)), self.by_composition()]
            case "composition":
                quantities = self.with_hessian(up_to(1))
            case _:
                raise ValueError(f"no kernel of the kind {kind!r}")
        return [Kernel("derivatives", f"{kind}, order {order}", quantities)]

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


def _everywhere(condition: Ref) -> Ref:
    """Whether a condition holds for every value of its indices."""
    if not condition.axes:
        return condition
    fails = algebra.logic("!", condition)
    for label in dict.fromkeys(condition.axes):
        fails = algebra.anywhere(fails, label)
    return algebra.logic("!", fails)
