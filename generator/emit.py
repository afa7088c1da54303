"""Emission: kernels become a C header, a C source and the manifest that describes them."""

from __future__ import annotations

import textwrap
from collections.abc import Container, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import jinja2

from eosgen.common.manifest import KernelInfo, Manifest, ParameterInfo
from eosgen.generator import ctext, layouts, taylor, tidy
from eosgen.generator.counts import KINDS, count_operations
from eosgen.generator.graph import COMPONENTS, Node, Op, Ref, Shape, Stage, axis_of
from eosgen.generator.kernels import Planner
from eosgen.generator.problems import Problem
from eosgen.generator.quantities import Kernel, Quantity
from eosgen.generator.schedule import Schedule, output
from eosgen.generator.statements import Body, Reader, Writer
from eosgen.generator.storage import Storage
from eosgen.spec.language.symbols import Parameter
from eosgen.spec.language.walk import free_symbols

_STATE = {"T": "work->head.T", "x": "work->x[{}]", "rho": "rho"}


class Generated(NamedTuple):
    """One model's C, and what a caller must know about it."""

    header: str
    source: str
    manifest: Manifest


class _Function(NamedTuple):
    name: str
    size: str
    body: Body
    scalar: bool
    tabulated: bool


class _KernelText(NamedTuple):
    kernel: Kernel
    fields: list[str]
    bodies: dict[str, Body]
    operations: dict[str, dict[str, int]]
    temperature_cost: int


class Emitter:
    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self._parameters = planner.model.parameters
        self._stages = [Stage.TEMPERATURE, Stage.DENSITY]
        if planner.mixture:
            self._stages[1:1] = [Stage.COMPOSITION, Stage.COMBINED]
        self._problems: dict[Problem, _Function] = {}
        self._arrays: dict[tuple[float, ...], str] = {}
        self._shapes = [planner.lower.variable(each).node.shape for each in self._parameters]
        self._constants = Storage("model->constants.")

    def emit(self, kernels: Sequence[Kernel]) -> Generated:
        model = self._planner.model
        schedules = [Schedule(self._kernel_outputs(kernel)) for kernel in kernels]
        shared, setup, setup_operations = self._write_constants(schedules)
        texts = [
            self._write_kernel(kernel, schedule, shared.readers)
            for kernel, schedule in zip(kernels, schedules, strict=True)
        ]
        manifest = self._manifest(texts)
        context = {
            "model": model,
            "manifest": manifest,
            "mixture": self._planner.mixture,
            "directional": any(kernel.name == "rates" for kernel in kernels),
            "has_grid": any(each.tabulated for each in self._problems.values()),
            "shapes": self._shapes,
            "gas_constant": self._planner.lower(model.gas_constant),
            "arrays": self._arrays,
            "constants": self._constants.declarations,
            "setup": setup,
            "setup_operations": setup_operations,
            "kinds": KINDS,
            "problems": list(self._problems.values()),
            "kernels": texts,
        }
        header, source = (_template(name).render(context) for name in ("model.h", "model.c"))
        return Generated(header, source, manifest)

    def _kernel_outputs(self, kernel: Kernel) -> list[Ref]:
        planner, before_density = self._planner, self._stages[-2]
        limit = planner.lower(planner.model.max_density)
        violated = planner.first_violation(of_state=True)
        outputs = [
            output(limit, {}, "work->head.max_density", before_density),
            output(violated, {}, "work->head.violated", before_density),
        ] * kernel.checks
        for each, offset in zip(kernel.outputs, _offsets(kernel.outputs), strict=True):
            place = ctext.position(offset, _placeholders(len(each.shape)), each.shape)
            outputs.append(output(each.value, each.axes, f"out[{place}]", Stage.DENSITY))
        return tidy.fold_factors(outputs)

    def _write_constants(
        self, schedules: Sequence[Schedule]
    ) -> tuple[Writer, Body, dict[str, int]]:
        """Writes the parameter stage, which all kernels share."""
        outputs = [
            output(value, {}, f"model->head.{name}", Stage.PARAMETERS)
            for name, value in self._planner.head().items()
        ]
        everything = [node for each in schedules for node in each.nodes if node.op is Op.OUTPUT]
        schedule = Schedule(outputs + [node.ref for node in everything])
        wanted = {
            needed
            for each in schedules
            for needed in _read_across_stages(each)
            if each.stages[needed] is Stage.PARAMETERS
        }
        writer = Writer(schedule, self._leaves(schedule), self._problem_name, self._constants)
        body = writer.body(Stage.PARAMETERS, wanted.__contains__)
        writer.readers = {node: read for node, read in writer.readers.items() if node in wanted}
        return writer, body, _operations(schedule, Stage.PARAMETERS)

    def _write_kernel(
        self, kernel: Kernel, schedule: Schedule, constants: dict[Node, Reader]
    ) -> _KernelText:
        fields = Storage("work->")
        writer = Writer(
            schedule, {**self._leaves(schedule), **constants}, self._problem_name, fields
        )
        exported = _read_across_stages(schedule).__contains__
        bodies = {stage.name.lower(): writer.body(stage, exported) for stage in self._stages}
        operations = {stage.name.lower(): _operations(schedule, stage) for stage in self._stages}
        grids = (node.data.operations for node in schedule.nodes if node.op is Op.TABLE)
        cost = sum(operations["temperature"].values()) + sum(grids)
        return _KernelText(kernel, fields.declarations, bodies, operations, cost)

    def _leaves(self, schedule: Schedule) -> dict[Node, Reader]:
        shapes = self._shapes
        readers: dict[Node, Reader] = {}
        for node in schedule.users:
            if node.op is Op.ARRAY:
                name = self._arrays.setdefault(node.data, f"eos_array{len(self._arrays) + 1}")
                readers[node] = _flat_reader(f"eos_splat({name}[{{}}])", "0", node.shape)
            elif node.op is Op.VARIABLE and node.data.kind in _STATE:
                readers[node] = _flat_reader(_STATE[node.data.kind], "0", node.shape)
            elif node.op is Op.VARIABLE and node.data.kind == "entry":
                column, row = node.data.key
                offset = ctext.size(shapes[: self._parameters.index(column)] + [()] * row)
                readers[node] = _flat_reader("eos_splat(model->parameters[{}])", offset, ())
            elif node.op is Op.VARIABLE:
                before = shapes[: self._parameters.index(node.data.key)]
                offset = ctext.size(before + (shapes if node.data.kind == "direction" else []))
                readers[node] = _flat_reader("eos_splat(model->parameters[{}])", offset, node.shape)
        return readers

    def _problem_name(self, problem: Problem) -> str:
        """Writes the problem's functions on first use, after those of any nested problem."""
        if problem not in self._problems:
            layout, outputs = problem.layout, _problem_outputs(problem)
            readers = {
                node: _flat_reader(
                    array + "[{}]", ctext.size(n.shape for n in nodes[:k]), node.shape
                )
                for array, nodes in (("in", problem.inputs), ("u", problem.unknowns))
                for k, node in enumerate(nodes)
            }
            writer = Writer(
                Schedule(outputs, staged=False), readers, self._problem_name, Storage("")
            )
            body = writer.body(Stage.DENSITY, lambda _: False)
            name = f"{len(self._problems) + 1}_{ctext.word(problem.name)}".rstrip("_")
            self._problems[problem] = _Function(
                name, layouts.length(layout), body, layout == (0,), not problem.is_square
            )
        return f"eos_{'root' if problem.is_square else 'classical'}{self._problems[problem].name}"

    def _manifest(self, texts: Sequence[_KernelText]) -> Manifest:
        model = self._planner.model
        beyond = free_symbols(model.gas_constant, *[model.ideal] * (model.ideal is not None))
        return Manifest(
            name=model.name,
            description=model.description,
            digest=model.digest,
            mixtures=model.mixtures,
            has_loop=model.has_loop,
            false_loops=model.false_loops,
            critical_beta=model.critical_point.beta if model.critical_point else 0.5,
            has_own_gas=model.ideal is not None,
            has_validity=model.validity is not None,
            max_order=self._planner.max_order,
            terms=list(model.terms),
            outputs=list(model.outputs),
            requirements=[message for _, message in self._planner.requirements()],
            tables=sorted({each.table for each in self._parameters if each.table}),
            parameters={each.name: _describe(each, beyond) for each in self._parameters},
            kernels={
                text.kernel.name: KernelInfo(
                    ranks={each.name: len(each.shape) for each in text.kernel.quantities},
                    operations=sum(sum(each.values()) for each in text.operations.values()),
                    temperature_cost=text.temperature_cost,
                )
                for text in texts
            },
        )


def _problem_outputs(problem: Problem) -> list[Ref]:
    """The residuals and, where they are to be solved, their derivatives."""
    ranks = problem.layout if problem.is_square else (0,) * len(problem.residuals)

    def stored(value: Ref, labels: Sequence[int], target: str) -> Ref:
        return output(value, dict.fromkeys(labels, COMPONENTS), target, Stage.DENSITY)

    outputs = []
    for a, residual in enumerate(problem.residuals):
        place = layouts.in_vector(ranks, a, _placeholders(ranks[a]))
        outputs.append(stored(residual, [0] * ranks[a], f"f[{place}]"))
    for a, row in enumerate(taylor.jacobian(problem) if problem.is_square else ()):
        for b, entry in enumerate(row):
            labels = [0] * ranks[a] + [1] * ranks[b]
            place = layouts.in_matrix(ranks, a, b, _placeholders(len(labels)))
            outputs.append(stored(entry, labels, f"jacobian[{place}]"))
    if problem.is_square and problem.layout == (0,):
        outputs.append(stored(taylor.curvature(problem), [], "jacobian[1]"))
    return outputs


def _describe(parameter: Parameter, beyond_alphar: Container[object]) -> ParameterInfo:
    lower, upper = (None if abs(bound) == float("inf") else bound for bound in parameter.bounds)
    return ParameterInfo(
        name=parameter.name,
        default=parameter.default,
        unit=parameter.unit,
        description=parameter.description,
        lower=lower,
        upper=upper,
        positive=parameter.positive,
        rank=parameter.rank,
        symmetric=getattr(parameter, "symmetric", True),
        table=parameter.table,
        structural=parameter.structural,
        beyond_alphar=parameter in beyond_alphar,
    )


def _read_across_stages(schedule: Schedule) -> set[Node]:
    found: set[Node] = set()
    for node in schedule.nodes:
        needs = [arg.node for arg in node.args] + [each for each, _ in schedule.guards[node]]
        stage = schedule.stages[node]
        found.update(each for each in needs if each.args and schedule.stages[each] is not stage)
    return found


def _operations(schedule: Schedule, stage: Stage) -> dict[str, int]:
    return count_operations(node for node in schedule.nodes if schedule.stages[node] is stage)


def _flat_reader(pattern: str, offset: str, shape: Shape) -> Reader:
    return lambda indices: pattern.format(ctext.position(offset, indices, shape))


def _placeholders(rank: int) -> list[str]:
    return [f"{{{axis}}}" for axis in range(rank)]


def _offsets(quantities: Sequence[Quantity]) -> list[str]:
    shapes = [quantity.shape for quantity in quantities]
    return [ctext.size(shapes[:k]) for k in range(len(shapes))]


def _comment_lines(text: str) -> list[str]:
    paragraphs = (textwrap.wrap(ctext.comment(line), 92) or [""] for line in text.splitlines())
    return [line for paragraph in paragraphs for line in paragraph]


@cache
def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        axis=axis_of,
        comment=ctext.comment,
        comment_lines=_comment_lines,
        literal=ctext.literal,
        offsets=_offsets,
        size=ctext.size,
        c_string=ctext.string,
        word=ctext.word,
    )
    environment.globals.update(zip=zip, nan=float("nan"))
    return environment.get_template(f"{name}.jinja")
