"""Builds graph nodes, simplifying as it goes.

Constants fold, like terms merge, and operands are grouped by stage so that work moves to the
earliest stage that can do it. Sums are never flattened into each other, since a declaration may
bracket them to keep digits.
"""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence

from eosgen.generator.graph import (
    COMPONENTS,
    Axis,
    Graph,
    Node,
    Op,
    Ref,
    axes_of,
    depth_first,
    postorder,
)

_TERMS_PER_NODE = 16
_FACTORING_DEPTH = 8
_LARGEST_UNROLLED_POWER = 1024
_BINDERS = (Op.ROOT, Op.SOLVE, Op.INVERSE, Op.STATIONARY)
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
}


def _level(ref: Ref) -> tuple[int, int]:
    return (len(set(ref.axes)), ref.node.stage)


def add(*terms: Ref) -> Ref:
    graph = terms[0].graph
    merged: dict[tuple[int, tuple[int, ...]], Ref] = {}
    for term in terms:
        if term.node.op is Op.NAN:
            return graph.nan
        like = merged.get((term.node.id, term.axes))
        factor = term.factor if like is None else like.factor + term.factor
        merged[term.node.id, term.axes] = Ref(factor, term.node, term.axes)
    if any(math.isnan(term.factor) for term in merged.values()):
        return graph.nan
    kept = sorted((term for term in merged.values() if not term.is_zero), key=_level)
    total: list[Ref] = []
    for _, group in itertools.groupby(kept, key=_level):
        members = list(group)
        for start in range(0, len(members), _TERMS_PER_NODE):
            total = [_add_node([*total, *members[start : start + _TERMS_PER_NODE]])]
    return total[0] if total else graph.zero


def _add_node(terms: list[Ref]) -> Ref:
    if len(terms) == 1:
        return terms[0]
    terms.sort(key=lambda term: term.key)
    first = terms[0].factor
    alike = math.isfinite(first) and all(abs(term.factor) == abs(first) for term in terms)
    common = first if alike else math.copysign(1.0, first)
    reduced = [Ref(term.factor / common, term.node, term.axes) for term in terms]
    return terms[0].graph.make(Op.ADD, reduced).times(common)


def subtract(a: Ref, b: Ref) -> Ref:
    return add(a, -b)


def mul(a: Ref, b: Ref) -> Ref:
    graph = a.graph
    if a.is_zero or b.is_zero:
        return graph.zero
    if a.node.op is Op.NAN or b.node.op is Op.NAN:
        # In a product of two Singulars, a derivative is missing only if it is missing in both.
        return graph.zero if graph.singular_zeros & {a.node, b.node} else graph.nan
    if a.is_constant:
        return b.times(a.factor)
    if b.is_constant:
        return a.times(b.factor)
    pair = (a.unit, b.unit) if a.key <= b.key else (b.unit, a.unit)
    return graph.make(Op.MUL, pair).times(a.factor * b.factor)


def product(factors: Iterable[Ref], graph: Graph) -> Ref:
    """Multiplies the factors of each stage first, with the constants in the earliest."""
    factors = list(factors)
    if any(factor.is_zero for factor in factors):
        return graph.zero
    total = graph.constant(math.prod(factor.factor for factor in factors))
    varying = sorted(
        (f.unit for f in factors if not f.is_constant), key=lambda f: (_level(f), f.key)
    )
    for _, group in itertools.groupby(varying, key=_level):
        part = graph.one
        for factor in group:
            part = mul(part, factor)
        total = mul(scale(total), part)
    return total


def scale(ref: Ref) -> Ref:
    """The same value with its factor multiplied out, so that later uses do not each repeat that."""
    if ref.is_constant or ref.node.op is Op.NAN or abs(ref.factor) == 1.0:
        return ref
    sign = math.copysign(1.0, ref.factor)
    return ref.graph.make(Op.SCALE, [ref.times(sign)]).times(sign)


def reciprocal(ref: Ref) -> Ref:
    if ref.is_zero:
        return ref.graph.constant(math.inf)
    node = ref.node
    if ref.is_constant or node.op is Op.NAN:
        inverse = ref.unit
    elif node.op is Op.CALL and node.data == "reciprocal":
        inverse = node.args[0].seen_through(ref.unit)
    else:
        inverse = ref.graph.make(Op.CALL, [ref.unit], "reciprocal")
    return inverse.times(1.0 / ref.factor)


def call(name: str, ref: Ref) -> Ref:
    if name == "reciprocal":
        return reciprocal(ref)
    if ref.is_constant:
        try:
            return ref.graph.constant(getattr(math, name)(ref.factor))
        except (ValueError, OverflowError):
            pass  # C gives the right infinity or NaN
    return ref.graph.make(Op.CALL, [ref], name)


def power(base: Ref, exponent: Ref) -> Ref:
    graph = base.graph
    if exponent.is_constant:
        n = exponent.factor
        if abs(n) <= _LARGEST_UNROLLED_POWER and n == int(n):
            return _whole_power(scale(base), int(n))
        if base.is_constant and base.factor > 0 and abs(n * math.log(base.factor)) < 700:
            return graph.constant(base.factor**n)
        if abs(n) == 0.5:
            return _signed(call("sqrt", base), n)
    return graph.make(Op.POW, [base, exponent])


def _signed(ref: Ref, exponent: float) -> Ref:
    return ref if exponent > 0 else reciprocal(ref)


def _whole_power(base: Ref, n: int) -> Ref:
    graph = base.graph
    if not n:
        return graph.one
    if abs(n) == 1 or base.is_zero:
        return _signed(base, n)
    unit = base.unit
    sign = 1 if n > 0 else -1
    half = _whole_power(unit, sign * (abs(n) // 2))
    result = mul(_whole_power(unit, n - sign), _signed(unit, n)) if n % 2 else mul(half, half)
    if result.node.op is Op.MUL and not result.axes and result.factor == 1.0:
        graph.powers.setdefault(result.node, (unit, n))
    return result.times(math.prod([base.factor if n > 0 else 1 / base.factor] * abs(n)))


def compare(symbol: str, a: Ref, b: Ref) -> Ref:
    """A condition. One that is known already is the constant 1 or 0."""
    if a.is_constant and b.is_constant:
        return a.graph.constant(_COMPARISONS[symbol](a.factor, b.factor))
    return a.graph.make(Op.COMPARE, [a, b], symbol)


def logic(symbol: str, *conditions: Ref) -> Ref:
    graph = conditions[0].graph
    if symbol == "!":
        (condition,) = conditions
        if condition.is_constant:
            return graph.constant(condition.is_zero)
        return graph.make(Op.LOGIC, conditions, symbol)
    decisive = symbol == "|"
    if any(c.is_constant and c.factor == decisive for c in conditions):
        return graph.constant(decisive)
    unknown = [condition for condition in conditions if not condition.is_constant]
    if len(unknown) < 2:
        return unknown[0] if unknown else graph.constant(not decisive)
    return graph.make(Op.LOGIC, unknown, symbol)


def select(condition: Ref, if_true: Ref, if_false: Ref) -> Ref:
    if condition.is_constant:
        return if_false if condition.is_zero else if_true
    if if_true.key == if_false.key:
        return if_true
    return condition.graph.make(Op.SELECT, [condition, if_true, if_false])


def poison(value: Ref, witness: Ref) -> Ref:
    """`value`, or NaN where `witness` is. A comparison would otherwise hide a failure."""
    if witness.is_constant or witness.node.op is Op.VARIABLE:
        return value
    return value.graph.make(Op.POISON, [value, witness.unit])


def singular(variable: Ref, order: int) -> Ref:
    graph = variable.graph
    if variable.is_constant:
        return graph.zero
    return graph.make(Op.SINGULAR, [variable], order) if order > 0 else graph.nan


def delta(graph: Graph, a: int, b: int) -> Ref:
    if a == b:
        return graph.one
    return graph.make(Op.DELTA, [graph.index(min(a, b)), graph.index(max(a, b))])


def summed(ref: Ref, label: int, axis: Axis = COMPONENTS) -> Ref:
    """The sum over one label. Factors without it move outside, and a delta cancels the sum."""
    graph = ref.graph
    if label not in ref.axes:
        return ref.times(int(axis)) if axis.isdigit() else mul(graph.leaf(Op.COUNT, axis), ref)
    factors = _factors(ref.unit, label, _FACTORING_DEPTH)
    for position, factor in enumerate(factors):
        if factor.node.op is Op.DELTA and label in factor.axes and len(set(factor.axes)) == 2:
            (other,) = set(factor.axes) - {label}
            rest = factors[:position] + factors[position + 1 :]
            return product((f.renamed({label: other}) for f in rest), graph).times(ref.factor)
    outside = [factor for factor in factors if label not in factor.axes]
    inside = product((f for f in factors if label in f.axes), graph) if outside else ref.unit
    total = graph.make(Op.SUM, [inside.renamed({label: -1})], axis, binds=True)
    return product([*outside, total], graph).times(ref.factor)


def anywhere(condition: Ref, label: int) -> Ref:
    """Whether the condition holds for some value of a label that it has."""
    graph, axis = condition.graph, axes_of(condition)[label]
    return compare("!=", summed(select(condition, graph.one, graph.zero), label, axis), graph.zero)


def _factors(ref: Ref, label: int, depth: int) -> list[Ref]:
    if ref.node.op is not Op.MUL or label not in ref.axes or not depth:
        return [ref]
    return [f for arg in ref.node.args for f in _factors(arg.seen_through(ref), label, depth - 1)]


def rebuild(node: Node, args: Sequence[Ref]) -> Ref:
    """The operation of `node` on other arguments."""
    graph = node.graph
    match node.op:
        case Op.ADD:
            result = add(*args)
        case Op.MUL:
            result = mul(*args)
        case Op.SCALE:
            result = scale(*args)
        case Op.CALL:
            result = call(node.data, *args)
        case Op.POW:
            result = power(*args)
        case Op.SUM:
            result = summed(args[0], -1, node.data)
        case Op.COMPARE:
            result = compare(node.data, *args)
        case Op.LOGIC:
            result = logic(node.data, *args)
        case Op.SELECT:
            result = select(*args)
        case Op.POISON:
            result = poison(*args)
        case Op.SINGULAR:
            result = singular(args[0], node.data)
        case _:
            result = graph.make(node.op, args, node.data, binds=node.op in _BINDERS)
    if node in graph.names and result.node.op is node.op:
        graph.names.setdefault(result.node, graph.names[node])
    return result


def substitute(
    refs: Sequence[Ref],
    replacements: Mapping[Node, Ref],
    rule: Callable[[Node, Sequence[Ref]], Ref | None] | None = None,
) -> list[Ref]:
    """`refs` with some nodes replaced, all at once. Each replacement is in that node's axes.

    A `rule` may replace further nodes, given their new arguments.
    """
    new = dict(replacements)

    def replaced(ref: Ref) -> Ref:
        return new[ref.node].seen_through(ref) if ref.node in new else ref

    for node in postorder(refs, stop=replacements):
        if node in replacements:
            continue
        if rule and (ruled := rule(node, [replaced(arg) for arg in node.args])):
            new[node] = ruled
        elif any(arg.node in new for arg in node.args):
            if (known := node.graph.powers.get(node)) and known[0].node in new:
                new[node] = power(replaced(known[0]), node.graph.constant(known[1]))
            else:
                new[node] = rebuild(node, [replaced(arg) for arg in node.args])
    return [replaced(ref) for ref in refs]


def at(ref: Ref, values: Mapping[Node, Ref]) -> Ref:
    """`ref` with some variables replaced by values that may share its labels."""
    (result,) = substitute([ref], values)
    return _on_diagonals(result) if any(value.axes for value in values.values()) else result


def _on_diagonals(ref: Ref) -> Ref:
    """Where a node is read with a repeated label, computes that diagonal alone."""

    def place(use: Ref) -> tuple[Node, tuple[int, ...]]:
        distinct = list(dict.fromkeys(use.axes))
        repeated = len(distinct) < len(use.axes)
        return use.node, tuple(map(distinct.index, use.axes)) if repeated else use.node.ref.axes

    def arguments(node: Node, axes: tuple[int, ...]) -> list[Ref]:
        return [arg.seen_through(Ref(1.0, node, axes)) for arg in node.args]

    def new(use: Ref) -> Ref:
        labels = dict(enumerate(dict.fromkeys(use.axes)))
        return done[place(use)].renamed(labels).times(use.factor)

    done: dict[tuple[Node, tuple[int, ...]], Ref] = {}
    for node, axes in depth_first([place(ref)], lambda at: list(map(place, arguments(*at)))):
        args = list(map(new, arguments(node, axes)))
        same = [arg.key for arg in args] == [arg.key for arg in node.args]
        done[node, axes] = Ref(1.0, node, axes) if same else rebuild(node, args)
    return new(ref)
