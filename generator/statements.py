"""Turns the segments of one stage into the statements of a C function."""

from __future__ import annotations

import enum
import heapq
import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from eosgen.errors import SpecError
from eosgen.generator import ctext, layouts
from eosgen.generator.graph import COMPONENTS, Node, Op, Ref, Shape, Stage
from eosgen.generator.grids import Grid
from eosgen.generator.latency import ready_times
from eosgen.generator.problems import HINTS, Problem
from eosgen.generator.schedule import Guard, Schedule, Segment, in_parts
from eosgen.generator.storage import Storage, declared

Reader = Callable[[Sequence[str]], str]
"""Gives the C expression for a value, from the names of its indices."""

_LOOP_VARIABLES = "ijklmnpq"
_LONGEST_INLINED = 160
_CLEARED_AT_ONCE = 5
# Any other may grow with the mixture or a table, and is kept off the stack.
_SMALL_ARRAY = re.compile(r"\[\d\d?\]")
_UNARY = (Op.SCALE, Op.SUM, Op.OUTPUT)
_BLOCKS = (Op.ROOT, Op.INVERSE)


class Binding(enum.IntEnum):
    """How tightly an expression holds together, which decides its brackets."""

    SUM = 0
    PRODUCT = 1
    ATOM = 2


class Code(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM

    def at_least(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


@dataclass(frozen=True)
class Switch:
    """The reader of a condition on the parameters alone, which holds in every lane or in none."""

    member: str

    def __call__(self, indices: Sequence[str]) -> str:
        return f"(eos_splat({self.test(indices)}) != 0.0)"

    def test(self, indices: Sequence[str] = (), *, holds: bool = True) -> str:
        return "!" * (not holds) + _at(self.member, indices)


class Body(NamedTuple):
    """The statements of a stage, in one C function or several, and the members of its scratch."""

    parts: list[list[str]]
    scratch: list[str]


class Writer:
    """Writes the functions of one schedule. `readers` says where values from outside are.

    `fields` takes the values that are kept for later stages.
    """

    def __init__(
        self,
        schedule: Schedule,
        readers: Mapping[Node, Reader],
        problem_name: Callable[[Problem], str],
        fields: Storage,
    ) -> None:
        self._schedule, self._problem_name = schedule, problem_name
        self.readers, self._fields = dict(readers), fields
        self._numbers = itertools.count(1)
        self._inlined: dict[Node, Code] = {}

    def body(self, stage: Stage, exported: Callable[[Node], bool]) -> Body:
        """The statements of a stage. Nodes that are `exported` are kept for later stages."""
        self._stage, self._exported = stage, exported
        self._after: dict[Node, Reader] = {}
        parts = in_parts(self._schedule.segments(stage))
        self._home = {node: segment for part in parts for segment in part for node in segment.nodes}
        self._order = {node: position for position, node in enumerate(self._home)}
        self._ready = ready_times(self._home)
        self._crossing = _crossing(parts)
        self._scratch = Storage("own->")
        self._held: list[tuple[int, str]] = []  # slots, each with the last node to read it
        written = [self._write_part(part) for part in parts]
        self.readers.update(self._after)
        return Body(written, self._scratch.declarations)

    def _write_part(self, segments: Sequence[Segment]) -> list[str]:
        self._locals: dict[str, list[str]] = defaultdict(list)
        self._blanks: dict[Guard, list[str]] = defaultdict(list)
        lines: list[str] = []
        for guard, group in itertools.groupby(segments, key=lambda segment: segment.guard):
            inner = [line for segment in group for line in self._write_segment(segment)]
            lines += self._guarded(guard, inner)
        declarations = (line for item in self._locals.items() for line in declared(*item))
        blanks = (line for item in self._blanks.items() for line in self._guarded(*item))
        return [*declarations, *blanks, *lines]

    def _guarded(self, guard: Guard, lines: list[str]) -> list[str]:
        return _block(f"if ({self._test(guard)})", lines) if guard else lines

    def _write_segment(self, segment: Segment) -> list[str]:
        self._segment = segment
        self._sums: dict[Shape, list[str]] = defaultdict(list)
        self._behind: list[str] = []
        inner = [line for node in segment.nodes for line in self._write_node(node)]
        while self._held and self._held[0][0] <= self._order[segment.nodes[-1]]:
            self._scratch.release(heapq.heappop(self._held)[1])
        before = (line for item in self._sums.items() for line in _cleared(*item))
        return [*before, *_loops(_LOOP_VARIABLES, segment.loops, inner), *self._behind]

    def _write_node(self, node: Node) -> Iterator[str]:
        labels = dict(zip(self._schedule.loops[node], _LOOP_VARIABLES, strict=False))
        own = [labels[axis] for axis in range(node.rank)]
        if node.op is Op.OUTPUT:
            value = self._real(node.args[0], labels)
            value = f"eos_first({value})" if self._stage is Stage.PARAMETERS else value
            yield f"{node.data.target.format(*own)} = {value};"
        elif node.op in _BLOCKS:
            yield from self._write_block(node, labels, own)
        elif node.op is Op.TABLE:
            yield from self._write_table(node)
        elif node.op is Op.SUM:
            name = self._name(node)
            total = self._declare(node, name)
            everywhere = _LOOP_VARIABLES[: node.rank]
            self._sums[node.shape].append(_at(total, everywhere))
            yield f"{_at(total, own)} += {self._operand(node.args[0], labels).text};"
            copy = self._export(node, name, _at(total, everywhere), everywhere)
            self._behind += _loops(everywhere, node.shape, copy)
        else:
            yield from self._write_value(node, self._expression(node, labels), own)

    def _write_value(self, node: Node, code: Code, own: Sequence[str]) -> Iterator[str]:
        users, in_step = self._schedule.users[node], self._schedule.in_step
        nearby = [self._home.get(user) is self._segment and in_step(user, a) for user, a in users]
        plain = node not in node.graph.names and not node.is_condition
        used_once = nearby == [True] and users[0][0].op not in _BLOCKS and not self._exported(node)
        # A user with no other operand is no longer a line than this would be.
        if used_once and plain and (len(code.text) <= _LONGEST_INLINED or users[0][0].op in _UNARY):
            self._inlined[node] = code
            return
        name = self._name(node)
        elsewhere = any(
            user in self._home and not near for near, (user, _) in zip(nearby, users, strict=True)
        )
        scoped = self._segment.guard or self._segment.loops
        guards = node.is_condition and not node.rank
        if (
            self._lives_in_work(node)
            or node in self._crossing
            or (scoped and (elsewhere or guards))
        ):
            value = _at(self._declare(node, name), own)
            yield f"{value} = {code.text};"
        else:
            self.readers[node] = lambda _: name
            yield f"const {_kind(node)} {name} = {code.text};"
            value = name
        yield from self._export(node, name, value, own)

    def _lives_in_work(self, node: Node) -> bool:
        """Whether later stages read it in the very form in which it is computed."""
        return (
            self._exported(node) and self._stage is not Stage.PARAMETERS and not node.is_condition
        )

    def _declare(self, node: Node, name: str, *length: str) -> str:
        """Declares a variable for use outside its loop, branch or part; returns its C name."""
        kind, dimensions = _kind(node), ctext.dimensions([*node.shape, *length])
        blank = self._outlives_guard(node)
        if self._lives_in_work(node):
            name = self._field(node, kind, name)
        elif dimensions and not blank and node not in node.graph.names:
            readers = (self._order.get(user, 0) for user, _ in self._schedule.users[node])
            name = self._array(kind, name, dimensions, max(readers), node in self._crossing)
        elif dimensions or node in self._crossing:
            name = self._scratch.member(kind, name, dimensions)
        else:
            first = "eos_nowhere()" if node.is_condition else "eos_splat(0.0)"
            self._locals[kind].append(f"{name} = {first}" if blank else name)
            blank = False
        if blank:
            self._blank(node, name)
        self.readers[node] = lambda indices: _at(name, indices)
        return name

    def _array(
        self, kind: str, name: str, dimensions: str, until: int = 0, crossing: bool = False
    ) -> str:
        """An array that lasts to the end of this segment, and to that of the node at `until`."""
        if not crossing and _SMALL_ARRAY.fullmatch(dimensions):
            self._locals[kind].append(name + dimensions)
            return name
        slot = self._scratch.take(kind, dimensions)
        heapq.heappush(self._held, (until, slot))
        return slot

    def _field(self, node: Node, kind: str, name: str) -> str:
        dimensions = ctext.dimensions(node.shape)
        if dimensions and node not in node.graph.names:
            return self._fields.take(kind, dimensions)
        return self._fields.member(kind, name, dimensions)

    def _outlives_guard(self, node: Node) -> bool:
        """Whether something reads the node, to discard it, even when its branch was skipped."""
        guards = self._schedule.guards
        by_lane = guards[node] - self._switches(node)
        users = (user for user, _ in self._schedule.users[node])
        tested = node.is_condition and bool(guards[node])
        return tested or any(not by_lane <= guards[user] for user in users)

    def _switches(self, node: Node) -> Guard:
        """The part of a node's guard that C's own ?: tests, which reads only the arm it takes."""
        guard = frozenset() if node.is_condition else self._schedule.guards[node]
        return frozenset(each for each in guard if isinstance(self.readers.get(each[0]), Switch))

    def _blank(self, node: Node, name: str) -> None:
        self._blanks[self._switches(node)].append(f"memset(&{name}, 0, sizeof {name});")

    def _export(self, node: Node, name: str, value: str, own: Sequence[str]) -> list[str]:
        """Copies a constant out of its lanes, or a condition out of its mask."""
        if not self._exported(node) or self._lives_in_work(node):
            return []
        constant = self._stage is Stage.PARAMETERS
        is_switch = constant and node.is_condition
        member = self._field(
            node, "int" if is_switch else "double" if constant else "eos_real", name
        )
        if not constant and self._outlives_guard(node):
            self._blank(node, member)

        def read(indices: Sequence[str]) -> str:
            text = _at(member, indices)
            return f"eos_splat({text})" if constant else f"({text} != 0.0)"

        self._after[node] = Switch(member) if is_switch else read
        convert = "eos_any" if is_switch else "eos_first" if constant else "eos_as_real"
        return [f"{_at(member, own)} = {convert}({value});"]

    def _write_block(self, node: Node, labels: Mapping[int, str], own: list[str]) -> list[str]:
        layout = node.data.layout if node.op is Op.ROOT else node.data
        size = layouts.length(layout)
        stem = self._name(node)
        inner = _LOOP_VARIABLES[node.rank :]
        bound = {**labels, **{-1 - k: variable for k, variable in enumerate(inner)}}
        filled: dict[tuple[str, Shape], list[str]] = defaultdict(list)

        def fill(target: str, ref: Ref, indices: str, shape: Shape | None = None) -> None:
            loops = (COMPONENTS,) * len(indices) if shape is None else shape
            filled[indices, loops].append(f"{target} = {self._real(ref, bound)};")

        if node.op is Op.INVERSE:
            name = _at(self._declare(node, stem, " * ".join([ctext.grouped(size)] * 2)), own)
            pairs = itertools.product(range(len(layout)), repeat=2)
            for (a, b), entry in zip(pairs, node.args, strict=True):
                indices = inner[0] * layout[a] + inner[1] * layout[b]
                fill(f"{name}[{layouts.in_matrix(layout, a, b, indices)}]", entry, indices)
            pivots = self._array("eos_real", f"{stem}_pivots", f"[{size}]")
            call = f"eos_invert({size}, {name}, {pivots});"
        else:
            name = _at(self._declare(node, stem, size), own)
            shapes = [each.shape for each in node.data.inputs]
            room = ctext.dimensions([ctext.size(shapes or [()])])
            data = self._array("eos_real", f"{stem}_data", room)
            hint = self._array("eos_hint", f"{stem}_hint", f"[{size}]")
            for k, (shape, ref) in enumerate(zip(shapes, node.args, strict=False)):
                indices = inner[: len(shape)]
                place = ctext.position(ctext.size(shapes[:k]), indices, shape)
                fill(f"{data}[{place}]", ref, indices, shape)
            hints = iter(node.args[len(shapes) :])
            for (k, rank), key in itertools.product(enumerate(layout), HINTS):
                place = layouts.in_vector(layout, k, inner[:rank])
                fill(f"{hint}[{place}].{key}", next(hints), inner[:rank])
            wanted = self._mask(self._segment.guard) or "eos_everywhere()"
            solve = self._problem_name(node.data)
            scratch = self._array(f"{solve}_scratch", "", "")
            call = f"{solve}({data}, {hint}, {wanted}, {name}, &{scratch});"
        return [*(line for key, lines in filled.items() for line in _loops(*key, lines)), call]

    def _write_table(self, node: Node) -> list[str]:
        grid: Grid = node.data
        if self._stage is not Stage.TEMPERATURE:
            raise SpecError(
                "a Recursion runs once per temperature, so it cannot be at other arguments"
            )
        order = max(user.data[0] for user, _ in self._schedule.users[node])
        name, count = self._name(node), len(grid.problem.inputs)
        dimensions = f"[{order + 1}][EOS_TABLE_LENGTH({grid.intervals})]"
        table = self._fields.member("eos_real", name, dimensions)
        self.readers[node] = lambda _: table
        values = [self._real(arg, {}) for arg in node.args[:-1]]
        classical = self._problem_name(grid.problem)
        nodes = self._array("double", "", f"[EOS_RECURSION_SCRATCH({grid.intervals})]")
        scratch = self._array(f"{classical}_scratch", "", "")
        arguments = f"{classical}, &{scratch}, in, {grid.steps}, in + {count}, {grid.intervals}"
        lines = [
            *_block("const eos_real in[] =", [f"{value}," for value in values]),
            f"eos_renormalise({arguments}, {order}, {nodes}, {table}[0]);",
        ]
        lines[-2] += ";"
        return _block("", lines)

    def _name(self, node: Node) -> str:
        hint = ctext.word(node.graph.names.get(node, ""))
        letter = {Stage.PARAMETERS: "c"}.get(self._stage, "t")
        return f"{letter}{next(self._numbers)}" + (f"_{hint}" if hint else "")

    def _test(self, guard: Guard) -> str:
        """Whether any lane passes the guard."""
        tests, by_lane = [], set(guard)
        for condition, holds in _in_order(guard):
            if isinstance(reader := self.readers[condition], Switch):
                tests.append(reader.test(holds=holds))
                by_lane.remove((condition, holds))
        if by_lane:
            tests.append(f"eos_any({self._mask(frozenset(by_lane))})")
        return " && ".join(tests)

    def _mask(self, guard: Guard) -> str:
        masks = ((self.readers[condition](()), holds) for condition, holds in _in_order(guard))
        return " & ".join(mask if holds else f"eos_not({mask})" for mask, holds in masks)

    def _unit(self, ref: Ref, labels: Mapping[int, str]) -> Code:
        node = ref.node
        if node in self._inlined:
            return self._inlined.pop(node)
        if node.op is Op.NAN:
            return Code("eos_splat(EOS_NAN)")
        if node.op is Op.COUNT:
            return Code(f"eos_splat({node.data})")
        return Code(self.readers[node]([labels[label] for label in ref.axes]))

    def _operand(self, ref: Ref, labels: Mapping[int, str]) -> Code:
        """The value, which is a plain double if it is a constant."""
        if ref.is_constant:
            return Code(ctext.literal(ref.factor), Binding(1 + (ref.factor >= 0)))
        unit = self._unit(ref, labels)
        if ref.factor == 1.0:
            return unit
        if ref.factor == -1.0:
            return Code(f"-{unit.at_least(Binding.ATOM)}", Binding.PRODUCT)
        return Code(f"{ctext.literal(ref.factor)} * {unit.at_least(Binding.ATOM)}", Binding.PRODUCT)

    def _real(self, ref: Ref, labels: Mapping[int, str]) -> str:
        text = self._operand(ref, labels).text
        return f"eos_splat({text})" if ref.is_constant else text

    def _expression(self, node: Node, labels: Mapping[int, str]) -> Code:
        args = node.args
        match node.op:
            case Op.ADD:
                # Early terms are added up while a late one is still on its way. Among equals a
                # plain term leads, so that every product after it fuses with its addition.
                terms = sorted(
                    args, key=lambda t: (self._ready[t.node], t.node.op is Op.MUL, t.factor < 0)
                )
                text = self._operand(terms[0], labels).at_least(Binding.SUM)
                for term in terms[1:]:
                    sign, magnitude = ("-", -term) if term.factor < 0 else ("+", term)
                    text += f" {sign} {self._operand(magnitude, labels).at_least(Binding.PRODUCT)}"
                return Code(text, Binding.SUM)
            case Op.MUL:
                a, b = (self._operand(arg, labels) for arg in args)
                text = f"{a.at_least(Binding.PRODUCT)} * {b.at_least(Binding.ATOM)}"
                return Code(text, Binding.PRODUCT)
            case Op.SPLINE:
                table, intervals = self._unit(args[0], labels).text, args[0].node.data.intervals
                a, b = node.data
                return Code(
                    f"eos_spline({table}[{a}], {intervals}, {b}, {self._real(args[2], labels)})"
                )
            case Op.STATIONARY:
                return Code(self._real(args[0], labels), Binding.SUM)
            case Op.SCALE:
                return self._operand(args[0], labels)
            case Op.CALL if node.data == "reciprocal":
                divisor = self._operand(args[0], labels).at_least(Binding.ATOM)
                return Code(f"1.0 / {divisor}", Binding.PRODUCT)
            case Op.DELTA:
                a_name, b_name = (labels[index.axes[0]] for index in args)
                return Code(f"eos_splat({a_name} == {b_name})")
            case Op.SINGULAR:
                return Code(f"eos_poison(eos_splat(0.0), {self._real(args[0], labels)})")
            case Op.COMPARE:
                return Code(f" {node.data} ".join(self._real(arg, labels) for arg in args))
            case Op.LOGIC if node.data == "!":
                return Code(f"eos_not({self._unit(args[0], labels).text})")
            case Op.LOGIC:
                return Code(f" {node.data} ".join(self._unit(arg, labels).text for arg in args))
            case Op.SELECT if isinstance(switch := self.readers.get(args[0].node), Switch):
                test = switch.test([labels[label] for label in args[0].axes])
                if_true, if_false = (self._real(arg, labels) for arg in args[1:])
                return Code(f"({test} ? {if_true} : {if_false})")
            case Op.ELEMENT:
                return self._element(node, labels)
            case Op.POW if args[1].node.stage == Stage.PARAMETERS:
                base, exponent = (self._real(arg, labels) for arg in args)
                return Code(f"eos_uniform_pow({base}, {exponent})")
        function = node.data if node.op is Op.CALL else node.op.name.lower()
        return Code(f"eos_{function}({', '.join(self._real(arg, labels) for arg in args)})")

    def _element(self, node: Node, labels: Mapping[int, str]) -> Code:
        block, *rest = node.args
        indices = [labels[index.axes[0]] for index in rest]
        if block.node.op is Op.ROOT:
            place = layouts.in_vector(block.node.data.layout, node.data[0], indices)
        else:
            place = layouts.in_matrix(block.node.data, node.data[0], node.data[1], indices)
        return Code(f"{self._unit(block, labels).text}[{place}]")


def _in_order(guard: Guard) -> list[tuple[Node, bool]]:
    return sorted(guard, key=lambda each: (each[0].id, each[1]))


def _crossing(parts: Sequence[Sequence[Segment]]) -> set[Node]:
    """The nodes that a later part reads."""
    earlier: set[Node] = set()
    crossing: set[Node] = set()
    for part in parts:
        nodes = [node for segment in part for node in segment.nodes]
        tested = (condition for segment in part for condition, _ in segment.guard)
        crossing |= earlier & {*tested, *(arg.node for node in nodes for arg in node.args)}
        earlier.update(nodes)
    return crossing


def _kind(node: Node) -> str:
    return "eos_mask" if node.is_condition else "eos_real"


def _at(name: str, indices: Sequence[str]) -> str:
    return name + "".join(f"[{index}]" for index in indices)


def _block(head: str, lines: Sequence[str]) -> list[str]:
    return [f"{head} {{".lstrip(), *(f"    {line}" for line in lines), "}"]


def _loops(variables: Sequence[str], shape: Shape, lines: list[str]) -> list[str]:
    if not shape or not lines:
        return lines
    head = " ".join(
        f"for (int {name} = 0; {name} < {axis}; ++{name})"
        for name, axis in zip(variables, shape, strict=False)
    )
    return _block(head, lines) if lines[1:] else [head, f"    {lines[0]}"]


def _cleared(shape: Shape, sums: Sequence[str]) -> list[str]:
    groups = (sums[k : k + _CLEARED_AT_ONCE] for k in range(0, len(sums), _CLEARED_AT_ONCE))
    lines = [f"{' = '.join(group)} = eos_splat(0.0);" for group in groups]
    return _loops(_LOOP_VARIABLES, shape, lines)
