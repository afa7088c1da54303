"""Turns the segments of one stage into the statements of a C function."""

from __future__ import annotations

import enum
import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from eosgen.errors import SpecError
from eosgen.generator import ctext
from eosgen.generator.ctext import COUNT
from eosgen.generator.graph import Node, Op, Ref, Stage
from eosgen.generator.grids import Grid
from eosgen.generator.latency import ready_times
from eosgen.generator.problems import HINTS, Problem
from eosgen.generator.schedule import Guard, Schedule, Segment, in_parts, in_step, loop_labels

Reader = Callable[[Sequence[str]], str]
"""Gives the C expression for a value, from the names of its indices."""

_LOOP_VARIABLES = "ijklmn"
_LONGEST_INLINED = 44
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


class Field(NamedTuple):
    """A member of the struct that carries a value to a later stage."""

    name: str
    shape: str
    is_switch: bool = False


class Part(NamedTuple):
    """One C function: its statements, and the members of its struct of scratch memory."""

    statements: list[str]
    scratch: list[str]


class Body(NamedTuple):
    """A stage, in one part or several, and what is carried from part to part."""

    parts: list[Part]
    carried: list[str]
    arrays: Counter[int]
    """At most how many arrays of each rank are in use at once."""


class Writer:
    """Writes the functions of one schedule. `readers` says where values from outside are."""

    def __init__(
        self,
        schedule: Schedule,
        readers: Mapping[Node, Reader],
        problem_name: Callable[[Problem], str],
    ) -> None:
        self._schedule, self._problem_name = schedule, problem_name
        self.readers = dict(readers)
        self.fields: list[Field] = []
        self._numbers = itertools.count(1)
        self._inlined: dict[Node, Code] = {}
        self._segment = Segment(frozenset(), 0)

    def body(self, stage: Stage, exported: Callable[[Node], bool]) -> Body:
        """The statements of a stage. Nodes that are `exported` are kept for later stages."""
        self._stage, self._exported = stage, exported
        self._after: dict[Node, Reader] = {}
        parts = in_parts(self._schedule.segments(stage))
        self._home = {node: segment for part in parts for segment in part for node in segment.nodes}
        self._ready = ready_times(self._home)
        self._crossing = _crossing(parts)
        self._carried: list[str] = []
        self._carried_arrays: Counter[int] = Counter()
        written: list[Part] = []
        largest: Counter[int] = Counter()
        for part in parts:
            self._local_arrays: Counter[int] = Counter()
            written.append(self._write_part(part))
            largest |= self._local_arrays
        self.readers.update(self._after)
        return Body(written, self._carried, largest + self._carried_arrays)

    def _write_part(self, segments: Sequence[Segment]) -> Part:
        self._declarations: list[str] = []
        self._scratch: list[str] = []
        lines: list[str] = []
        for guard, group in itertools.groupby(segments, key=lambda segment: segment.guard):
            inner = [line for segment in group for line in self._write_segment(segment)]
            lines += _block(f"if ({self._test(guard)})", inner) if guard else inner
        return Part([*self._declarations, *lines], self._scratch)

    def _array(self, kind: str, name: str, shape: str) -> str:
        """Declares an array. One that grows with the mixture is kept off the stack."""
        if COUNT in shape:
            return self._in_scratch(kind, name, shape)
        self._declarations.append(f"{kind} {name}{shape};")
        return name

    def _in_scratch(self, kind: str, name: str, shape: str = "") -> str:
        self._scratch.append(f"{kind} {name}{shape};")
        return f"own->{name}"

    def _write_segment(self, segment: Segment) -> list[str]:
        self._segment = segment
        self._before: list[str] = []
        self._behind: list[str] = []
        inner = [line for node in segment.nodes for line in self._write_node(node)]
        return [*self._before, *_loops(_LOOP_VARIABLES[: segment.depth], inner), *self._behind]

    def _write_node(self, node: Node) -> Iterator[str]:
        labels = dict(zip(loop_labels(node), _LOOP_VARIABLES, strict=False))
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
            self._before += _loops(everywhere, [f"{_at(total, everywhere)} = eos_splat(0.0);"])
            yield f"{_at(total, own)} += {self._operand(node.args[0], labels).text};"
            self._behind += _loops(everywhere, self._export(node, name, _at(total, everywhere)))
        else:
            yield from self._write_value(node, self._expression(node, labels), own)

    def _write_value(self, node: Node, code: Code, own: Sequence[str]) -> Iterator[str]:
        users = self._schedule.users[node]
        nearby = [self._home.get(user) is self._segment and in_step(user, a) for user, a in users]
        plain = node not in node.graph.names and not node.is_condition
        used_once = nearby == [True] and users[0][0].op not in _BLOCKS and not self._exported(node)
        if used_once and plain and len(code.text) <= _LONGEST_INLINED:
            self._inlined[node] = code
            return
        name = self._name(node)
        kind = "eos_mask" if node.is_condition else "eos_real"
        elsewhere = any(
            user in self._home and not near for near, (user, _) in zip(nearby, users, strict=True)
        )
        scoped = self._segment.guard or self._segment.depth
        guards = node.is_condition and not node.rank
        if node in self._crossing or (scoped and (elsewhere or guards)):
            value = _at(self._declare(node, name), own)
            yield f"{value} = {code.text};"
        else:
            self.readers[node] = lambda _: name
            yield f"const {kind} {name} = {code.text};"
            value = name
        yield from self._export(node, name, value)

    def _declare(self, node: Node, name: str, length: str = "") -> str:
        """Declares a variable for use outside its loop, branch or part; returns its C name."""
        kind = "eos_mask" if node.is_condition else "eos_real"
        shape = f"[{COUNT}]" * node.rank + length
        arrays = self._carried_arrays if node in self._crossing else self._local_arrays
        if node.op in _BLOCKS:
            # With its inputs and its scratch, a block holds about this many matrices.
            arrays[node.rank + 2] += len(node.args)
        else:
            arrays[node.rank] += 1
        if node in self._crossing:
            self._carried.append(f"{kind} {name}{shape};")
            name = f"carry->{name}"
        elif shape or not self._outlives_guard(node):
            name = self._array(kind, name, shape)
        else:
            blank = "eos_nowhere()" if node.is_condition else "eos_splat(0.0)"
            self._declarations.append(f"{kind} {name} = {blank};")
        if (shape or node in self._crossing) and self._outlives_guard(node):
            self._declarations.append(f"memset(&{name}, 0, sizeof {name});")
        self.readers[node] = lambda indices: _at(name, indices)
        return name

    def _outlives_guard(self, node: Node) -> bool:
        """Whether something reads the node, to discard it, even when its branch was skipped."""
        guards = self._schedule.guards
        users = (user for user, _ in self._schedule.users[node])
        tested = node.is_condition and bool(guards[node])
        return tested or any(not guards[node] <= guards[user] for user in users)

    def _export(self, node: Node, name: str, value: str) -> list[str]:
        if not self._exported(node):
            return []
        constant = self._stage is Stage.PARAMETERS
        is_switch = constant and node.is_condition
        self.fields.append(Field(name, f"[{COUNT}]" * node.rank, is_switch))
        member = f"model->constants.{name}" if constant else f"work->{name}"
        if not constant and self._outlives_guard(node):
            self._declarations.append(f"memset(&{member}, 0, sizeof {member});")

        def read(indices: Sequence[str]) -> str:
            text = f"eos_splat({_at(member, indices)})" if constant else _at(member, indices)
            return f"({text} != 0.0)" if node.is_condition else text

        self._after[node] = Switch(member) if is_switch else read
        if is_switch:
            value = f"eos_any({value})"
        elif constant:
            value = f"eos_first({value})"
        elif node.is_condition:
            value = f"eos_as_real({value})"
        return [f"{_at(member, _LOOP_VARIABLES[: node.rank])} = {value};"]

    def _write_block(self, node: Node, labels: Mapping[int, str], own: list[str]) -> list[str]:
        layout = node.data.layout if node.op is Op.ROOT else node.data
        size = ctext.size(layout)
        stem = self._name(node)
        inner = _LOOP_VARIABLES[node.rank :]
        bound = {**labels, **{-1 - k: variable for k, variable in enumerate(inner)}}

        def fill(target: str, ref: Ref, rank: int) -> list[str]:
            return _loops(inner[:rank], [f"{target} = {self._real(ref, bound)};"])

        if node.op is Op.INVERSE:
            name = self._declare(node, stem, f"[{_grouped(size)} * {_grouped(size)}]")
            pivots, lines = self._array("eos_real", f"{stem}_pivots", f"[{size}]"), []
            pairs = itertools.product(range(len(layout)), repeat=2)
            for (a, b), entry in zip(pairs, node.args, strict=True):
                indices = inner[0] * layout[a] + inner[1] * layout[b]
                target = f"{_at(name, own)}[{matrix_position(layout, a, b, indices)}]"
                lines += _loops(indices, [f"{target} = {self._real(entry, bound)};"])
            return [*lines, f"eos_invert({size}, {_at(name, own)}, {pivots});"]

        problem: Problem = node.data
        name = self._declare(node, stem, f"[{size}]")
        ranks = [each.rank for each in problem.inputs]
        data = self._array("eos_real", f"{stem}_data", f"[{ctext.size(ranks or [0])}]")
        hint, lines = self._array("eos_hint", f"{stem}_hint", f"[{size}]"), []
        for k, (rank, ref) in enumerate(zip(ranks, node.args, strict=False)):
            place = ctext.position(ctext.size(ranks[:k]), inner[:rank])
            lines += fill(f"{data}[{place}]", ref, rank)
        hints = iter(node.args[len(ranks) :])
        for k, rank in enumerate(layout):
            place = ctext.position(ctext.size(layout[:k]), inner[:rank])
            given = [f"{hint}[{place}].{key} = {self._real(next(hints), bound)};" for key in HINTS]
            lines += _loops(inner[:rank], given)
        wanted = self._mask(self._segment.guard) or "eos_everywhere()"
        solve = self._problem_name(problem)
        scratch = self._in_scratch(f"{solve}_scratch", f"{stem}_scratch")
        return [*lines, f"{solve}({data}, {hint}, {wanted}, {_at(name, own)}, &{scratch});"]

    def _write_table(self, node: Node) -> list[str]:
        grid: Grid = node.data
        if self._stage is not Stage.TEMPERATURE:
            raise SpecError(
                "a Recursion runs once per temperature, so it cannot be at other arguments"
            )
        order = max(user.data[0] for user, _ in self._schedule.users[node])
        name, count = self._name(node), len(grid.problem.inputs)
        self.fields.append(Field(name, f"[{order + 1}][EOS_TABLE_LENGTH({grid.intervals})]"))
        self.readers[node] = lambda _: f"work->{name}"
        values = [self._real(arg, {}) for arg in node.args[:-1]]
        classical = self._problem_name(grid.problem)
        nodes = self._in_scratch(
            "double", f"{name}_nodes", f"[EOS_RECURSION_SCRATCH({grid.intervals})]"
        )
        scratch = self._in_scratch(f"{classical}_scratch", f"{name}_scratch")
        arguments = f"{classical}, &{scratch}, in, {grid.steps}, in + {count}, {grid.intervals}"
        lines = [
            *_block("const eos_real in[] =", [f"{value}," for value in values]),
            f"eos_renormalise({arguments}, {order}, {nodes}, work->{name}[0]);",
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
            return Code(f"eos_splat({COUNT})")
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
        function = node.data if node.op is Op.CALL else node.op.name.lower()
        return Code(f"eos_{function}({', '.join(self._real(arg, labels) for arg in args)})")

    def _element(self, node: Node, labels: Mapping[int, str]) -> Code:
        block, *rest = node.args
        indices = [labels[index.axes[0]] for index in rest]
        if block.node.op is Op.ROOT:
            place = ctext.position(ctext.size(block.node.data.layout[: node.data[0]]), indices)
        else:
            place = matrix_position(block.node.data, node.data[0], node.data[1], indices)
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


def matrix_position(layout: Sequence[int], a: int, b: int, indices: Sequence[str]) -> str:
    """The place of an entry of block (a, b) in a flat, row-major matrix."""
    row = ctext.position(ctext.size(layout[:a]), indices[: layout[a]])
    column = ctext.position(ctext.size(layout[:b]), indices[layout[a] :])
    return column if row == "0" else f"{_grouped(row)} * {_grouped(ctext.size(layout))} + {column}"


def _grouped(text: str) -> str:
    return f"({text})" if "+" in text else text


def _at(name: str, indices: Sequence[str]) -> str:
    return name + "".join(f"[{index}]" for index in indices)


def _block(head: str, lines: Sequence[str]) -> list[str]:
    return [f"{head} {{".lstrip(), *(f"    {line}" for line in lines), "}"]


def _loops(variables: Sequence[str], lines: list[str]) -> list[str]:
    for variable in reversed(variables) if lines else ():
        lines = _block(f"for (int {variable} = 0; {variable} < {COUNT}; ++{variable})", lines)
    return lines
