"""Emission: kernels become a C header, a C source and the manifest that describes them."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Sequence
from functools import cache, reduce
from operator import or_
from pathlib import Path
from typing import NamedTuple

import jinja2

from eosgen.common.manifest import KernelInfo, Manifest, ParameterInfo
from eosgen.common.quantities import R
from eosgen.generator import ctext, taylor, tidy
from eosgen.generator.counts import KINDS, count_operations
from eosgen.generator.graph import Node, Op, Ref, Stage, postorder
from eosgen.generator.kernels import Kernel, Planner, Quantity
from eosgen.generator.problems import Problem
from eosgen.generator.schedule import Schedule, output
from eosgen.generator.statements import Body, Field, Reader, Writer, matrix_position
from eosgen.spec.language.symbols import Parameter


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
    fields: list[Field]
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
            "directional": _is_directional(kernels),
            "has_grid": any(each.tabulated for each in self._problems.values()),
            "ranks": [self._rank(parameter) for parameter in self._parameters],
            "constants": shared.fields,
            "setup": setup,
            "stack": list(reduce(or_, map(self._arrays, texts)).elements()),
            "setup_operations": setup_operations,
            "kinds": KINDS,
            "problems": list(self._problems.values()),
            "kernels": texts,
        }
        header, source = (_template(name).render(context) for name in ("model.h", "model.c"))
        return Generated(header, source, manifest)

    def _rank(self, parameter: Parameter) -> int:
        return parameter.rank if self._planner.mixture else 0

    def _kernel_outputs(self, kernel: Kernel) -> list[Ref]:
        planner, before_density = self._planner, self._stages[-2]
        limit = planner.lower(planner.model.max_density)
        violated = planner.first_violation(of_state=True)
        outputs = [
            output(limit, (), "work->head.max_density", before_density),
            output(violated, (), "work->head.violated", before_density),
        ]
        for (_, value, labels), offset in zip(
            kernel.quantities, _offsets(kernel.quantities), strict=True
        ):
            place = ctext.position(offset, _placeholders(len(labels)))
            outputs.append(output(value, labels, f"out[{place}]", Stage.DENSITY))
        return tidy.fold_factors(outputs)

    def _write_constants(
        self, schedules: Sequence[Schedule]
    ) -> tuple[Writer, Body, dict[str, int]]:
        """Writes the parameter stage, which all kernels share."""
        planner = self._planner
        critical = (quantity.value for quantity in planner.critical_point())
        values = [planner.first_violation(of_state=False), *critical]
        names = ("violated", "critical_temperature", "critical_density")
        outputs = [
            output(value, (), f"model->head.{name}", Stage.PARAMETERS)
            for name, value in zip(names, values, strict=True)
        ]
        everything = [node for each in schedules for node in each.nodes if node.op is Op.OUTPUT]
        schedule = Schedule(outputs + [node.ref for node in everything])
        wanted = {
            needed
            for each in schedules
            for needed in _read_across_stages(each)
            if each.stages[needed] is Stage.PARAMETERS
        }
        writer = Writer(schedule, self._leaves(schedule), self._problem_name)
        body = writer.body(Stage.PARAMETERS, wanted.__contains__)
        writer.readers = {node: read for node, read in writer.readers.items() if node in wanted}
        return writer, body, _operations(schedule, Stage.PARAMETERS)

    def _write_kernel(
        self, kernel: Kernel, schedule: Schedule, constants: dict[Node, Reader]
    ) -> _KernelText:
        writer = Writer(schedule, {**self._leaves(schedule), **constants}, self._problem_name)
        exported = _read_across_stages(schedule).__contains__
        bodies = {stage.name.lower(): writer.body(stage, exported) for stage in self._stages}
        operations = {stage.name.lower(): _operations(schedule, stage) for stage in self._stages}
        grids = (node.data.operations for node in schedule.nodes if node.op is Op.TABLE)
        cost = sum(operations["temperature"].values()) + sum(grids)
        return _KernelText(kernel, writer.fields, bodies, operations, cost)

    def _leaves(self, schedule: Schedule) -> dict[Node, Reader]:
        ranks = [self._rank(parameter) for parameter in self._parameters]
        places = {parameter: k for k, parameter in enumerate(self._parameters)}
        readers: dict[Node, Reader] = {}
        for node in (node for node in schedule.users if node.op is Op.VARIABLE):
            kind, key = node.data
            if kind in ("parameter", "direction"):
                offset = ctext.size(ranks[: places[key]] + (ranks if kind == "direction" else []))
                readers[node] = _flat_reader("eos_splat(model->parameters[{}])", offset)
            else:
                text = {"T": "work->head.T", "x": "work->x[{}]", "rho": "rho"}[kind]
                readers[node] = _flat_reader(text, "0")
        return readers

    def _problem_name(self, problem: Problem) -> str:
        """Writes the problem's functions on first use, after those of any nested problem."""
        if problem not in self._problems:
            layout, outputs = problem.layout, _problem_outputs(problem)
            readers = {
                node: _flat_reader(array + "[{}]", ctext.size(n.rank for n in nodes[:k]))
                for array, nodes in (("in", problem.inputs), ("u", problem.unknowns))
                for k, node in enumerate(nodes)
            }
            writer = Writer(Schedule(outputs, staged=False), readers, self._problem_name)
            body = writer.body(Stage.DENSITY, lambda _: False)
            name = f"{len(self._problems) + 1}_{ctext.word(problem.name)}".rstrip("_")
            self._problems[problem] = _Function(
                name, ctext.size(layout), body, layout == (0,), not problem.is_square
            )
        return f"eos_{'root' if problem.is_square else 'classical'}{self._problems[problem].name}"

    def _arrays(self, text: _KernelText) -> Counter[int]:
        """A bound on how many arrays of each rank a kernel uses at once."""
        work = Counter(field.shape.count(ctext.COUNT) for field in text.fields)
        stages = reduce(or_, (body.arrays for body in text.bodies.values()))
        return sum((each.body.arrays for each in self._problems.values()), work + stages)

    def _manifest(self, texts: Sequence[_KernelText]) -> Manifest:
        model = self._planner.model
        return Manifest(
            name=model.name,
            description=model.description,
            digest=model.digest,
            mixtures=model.mixtures,
            has_loop=model.has_loop,
            critical_beta=model.critical_point.beta if model.critical_point else 0.5,
            gas_constant=R,
            max_order=self._planner.max_order,
            terms=list(model.terms),
            outputs=list(model.outputs),
            requirements=[message for _, message in model.requires],
            parameters={each.name: _describe(each) for each in self._parameters},
            kernels={
                text.kernel.name: KernelInfo(
                    ranks={name: len(labels) for name, _, labels in text.kernel.quantities},
                    operations=sum(sum(each.values()) for each in text.operations.values()),
                    temperature_cost=text.temperature_cost,
                )
                for text in texts
            },
        )


def _is_directional(kernels: Sequence[Kernel]) -> bool:
    nodes = postorder([quantity.value for kernel in kernels for quantity in kernel.quantities])
    return any(node.op is Op.VARIABLE and node.data.kind == "direction" for node in nodes)


def _problem_outputs(problem: Problem) -> list[Ref]:
    """The residuals and, where they are to be solved, their derivatives."""
    ranks = problem.layout if problem.is_square else (0,) * len(problem.residuals)
    outputs = []
    for a, residual in enumerate(problem.residuals):
        place = ctext.position(ctext.size(ranks[:a]), _placeholders(ranks[a]))
        outputs.append(output(residual, [0] * ranks[a], f"f[{place}]", Stage.DENSITY))
    for a, row in enumerate(taylor.jacobian(problem) if problem.is_square else ()):
        for b, entry in enumerate(row):
            labels = [0] * ranks[a] + [1] * ranks[b]
            place = matrix_position(ranks, a, b, _placeholders(len(labels)))
            outputs.append(output(entry, labels, f"jacobian[{place}]", Stage.DENSITY))
    if problem.is_square and problem.layout == (0,):
        outputs.append(output(taylor.curvature(problem), [], "jacobian[1]", Stage.DENSITY))
    return outputs


def _describe(parameter: Parameter) -> ParameterInfo:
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


def _flat_reader(pattern: str, offset: str) -> Reader:
    return lambda indices: pattern.format(ctext.position(offset, indices))


def _placeholders(rank: int) -> list[str]:
    return [f"{{{axis}}}" for axis in range(rank)]


def _offsets(quantities: Sequence[Quantity]) -> list[str]:
    ranks = [len(quantity.labels) for quantity in quantities]
    return [ctext.size(ranks[:k]) for k in range(len(ranks))]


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
