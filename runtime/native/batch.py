"""Calls a C function on arguments that broadcast, and turns its statuses into errors."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eosgen.common.arrays import (
    NUMBERS,
    Errors,
    Floats,
    Row,
    as_array,
    check_errors,
    common_shape,
    empty_row,
    first_marked,
    unwrapped,
)
from eosgen.common.quantities import UNITS
from eosgen.common.status import Status, Statuses, error_for
from eosgen.common.threads import in_pieces
from eosgen.errors import Error, InputError
from eosgen.native.header import DOUBLES, ffi
from eosgen.native.library import Library, checked

Point = dict[str, Any]
"""The arguments of one state, by name."""
Detail = Callable[[Status, Point], str]
"""Gives what a message should add about one failed state, or nothing."""

COMPOSITIONS = ("x", "y", "z")
"""The names of arguments whose last axis runs over components."""

_ISOTHERMS_PER_PIECE = 8
_LONG_ROW = 4096
_LINE = 8
"""The doubles in a cache line."""
_BYTES, _ADDRESS = ffi.typeof("unsigned char[]"), ffi.typeof("uintptr_t")


class Outcome(NamedTuple):
    """The results of a batch: `values[k]` and `status` have the broadcast shape."""

    values: Floats
    status: NDArray[np.uint8]
    failed: bool
    arguments: Mapping[str, NDArray[Any]]
    message: Callable[[int], str]
    """The model's sentence on a status."""

    def point(self, index: tuple[int, ...]) -> Point:
        def entry(name: str, array: NDArray[Any]) -> Any:
            tail = array.shape[-1:] if name in COMPOSITIONS else ()
            return np.broadcast_to(array, self.status.shape + tail)[index].astype(float).tolist()

        return {name: entry(name, array) for name, array in self.arguments.items()}

    def error(self, where: NDArray[np.bool_], detail: Detail | None = None) -> Error:
        """The exception for the first state that `where` marks."""
        index, place = first_marked(where)
        code, point = int(self.status[index]), self.point(index)
        state = ", ".join(f"{k} = {v} {UNITS.get(k, '')}".strip() for k, v in point.items())
        addition = detail(Status(code), point) if detail else ""
        parts = (state + place, self.message(code), addition)
        return error_for(code)(": ".join(part for part in parts if part))

    def check(self, errors: Errors, detail: Detail | None = None) -> None:
        """Raises for the first failure, unless NaN is wanted. A singular state is no failure."""
        check_errors(errors)
        if self.failed and errors == "raise":
            where = (self.status != Status.OK) & (self.status != Status.SINGULAR)
            if where.any():
                raise self.error(where, detail)


class Target(NamedTuple):
    """What some routines work on: a library, and a model or a substance that it has prepared."""

    library: Library
    prepared: Any
    components: int
    message: Callable[[int], str]
    by_isotherm: bool = False
    """Whether a move to another temperature costs far more than a state."""
    owned: tuple[Any, ...] = ()
    """The memory that `prepared` points to."""


class Routine:
    """One task of a library.

    It gives `width` numbers for each state. One C call takes at most `piece` states, which should
    be a few milliseconds' work.
    """

    def __init__(self, target: Target, task: int, width: int, piece: int) -> None:
        self._target, self._components = target, target.components
        self._width, self._piece = width, piece
        # Making a row takes as long as solving a state, so rows are lent, each to one thread.
        self._spare_rows: list[tuple[Row, Any]] = []
        self._routine = ffi.new("eos_routine *", (target.prepared, task, width))
        self._call_one = target.library.eos_call_one
        self.call = functools.partial(target.library.eos_call, self._routine)
        """``eos_call`` itself, with its other arguments."""

    def one(self, a: Any, b: Any = 0.0, option: int = 0, x: Any = ffi.NULL) -> Row | None:
        """The fast way for one state. None unless `a` and `b` are plain numbers and all is well."""
        if type(a) not in NUMBERS or type(b) not in NUMBERS:
            return None
        spare = self._spare_rows
        try:
            row, pointer = lent = spare.pop()
        except IndexError:
            row = empty_row(self._width)
            row, pointer = lent = row, ffi.from_buffer(DOUBLES, row)
        try:
            return None if self._call_one(self._routine, a, b, x, option, pointer) else row[:]
        except OverflowError:  # an integer beyond any double
            return None
        finally:
            spare.append(lent)

    def one_if_plain(self, option: int, x: Any, a: Any, b: Any = 0.0) -> Row | None:
        """The same for a mixture, with a composition of any kind."""
        x = x.tolist() if type(x) is np.ndarray else x
        if type(x) not in (list, tuple) or len(x) != self._components:
            return None
        return self.one(a, b, option, x) if NUMBERS.issuperset(map(type, x)) else None

    def __call__(self, option: int = 0, **given: ArrayLike | None) -> Outcome:
        """Up to two numbers, in the task's order, and a composition named x, y or z."""
        arguments = {
            name: as_array(name, value)  # type: ignore[arg-type]
            for name, value in given.items()
            if value is not None or name not in COMPOSITIONS
        }
        shape = self._shape(arguments, needs_composition=[n for n in given if n in COMPOSITIONS])
        if self._target.by_isotherm and "T" in arguments and arguments["T"].size > 1:
            return self._by_isotherm(option, arguments, shape)
        return self._run(option, arguments, shape, range(0, math.prod(shape), self._piece))

    def _by_isotherm(
        self, option: int, arguments: Mapping[str, NDArray[Any]], shape: tuple[int, ...]
    ) -> Outcome:
        """Runs the states in order of temperature, so that each is moved to once."""
        order = np.argsort(np.broadcast_to(arguments["T"], shape), axis=None)
        ordered = {}
        for name, array in arguments.items():
            tail = array.shape[-1:] if name in COMPOSITIONS else ()
            ordered[name] = np.broadcast_to(array, shape + tail).reshape(-1, *tail)[order]
        firsts = np.flatnonzero(np.diff(ordered["T"], prepend=np.nan) != 0)
        outcome = self._run(option, ordered, order.shape, firsts[::_ISOTHERMS_PER_PIECE].tolist())
        back = np.argsort(order).reshape(shape)
        return outcome._replace(
            values=outcome.values[:, back], status=outcome.status[back], arguments=arguments
        )

    def _run(
        self,
        option: int,
        arguments: Mapping[str, NDArray[Any]],
        shape: tuple[int, ...],
        starts: Sequence[int],
    ) -> Outcome:
        count = math.prod(shape)
        padded, status = _empty_rows(self._width, count), np.empty(count, np.uint8)
        numbers = [_feed(v, shape, ()) for k, v in arguments.items() if k not in COMPOSITIONS]
        fractions = [
            _feed(v, shape, v.shape[-1:]) for k, v in arguments.items() if k in COMPOSITIONS
        ]
        feeds = [*numbers, *[_absent] * (2 - len(numbers)), *(fractions or [_absent])]
        out, codes = ffi.from_buffer(DOUBLES, padded), ffi.from_buffer(_BYTES, status)
        failures, pitch = [], padded.shape[1]

        def work(start: int, stop: int) -> None:
            inputs = [part for feed in feeds for part in feed(start, stop)]
            tail = (out + start, pitch, codes + start)
            if checked(self.call(stop - start, *inputs, option, *tail)):
                failures.append(start)

        if count:
            in_pieces(work, starts, count)
        values = padded[:, :count].reshape(self._width, *shape)
        message = self._target.message
        return Outcome(values, status.reshape(shape), bool(failures), arguments, message)

    def _shape(
        self, arguments: Mapping[str, NDArray[Any]], needs_composition: list[str]
    ) -> tuple[int, ...]:
        shapes = {name: array.shape for name, array in arguments.items()}
        for name in needs_composition:
            if name not in shapes and self._components > 1:
                raise InputError(f"a mixture needs {name}, its {self._components} mole fractions")
            if name in shapes:
                if shapes[name][-1:] != (self._components,):
                    raise InputError(
                        f"{name} must have {self._components} mole fractions on its last axis; "
                        f"its shape is {shapes[name]}"
                    )
                shapes[name] = shapes[name][:-1]
        return common_shape(shapes)


def _empty_rows(width: int, count: int) -> Floats:
    """Long rows start on a cache line, so that no vector straddles two, and have some padding.

    Being an odd number of lines long, they do not compete for the same places in the cache.
    """
    if count < _LONG_ROW:
        return np.empty((width, count))
    pitch = _LINE * (-(-count // _LINE) | 1)
    spare = np.empty(width * pitch + _LINE)
    start = -(int(ffi.cast(_ADDRESS, ffi.from_buffer(DOUBLES, spare))) // 8) % _LINE
    return spare[start : start + width * pitch].reshape(width, pitch)


_Feed = Callable[[int, int], tuple[Any, int]]


def _absent(start: int, stop: int) -> tuple[Any, int]:
    return ffi.NULL, 0


def _feed(array: NDArray[Any], shape: tuple[int, ...], tail: tuple[int, ...]) -> _Feed:
    """Gives a pointer and a step for a range of states, converting no more than that range."""
    width = math.prod(tail)
    if array.size == width:
        repeated = _pointer(array)
        return lambda start, stop: (repeated, 0)
    whole = array if array.shape == shape + tail else np.broadcast_to(array, shape + tail)
    flat = whole.reshape(-1) if whole.flags.c_contiguous or whole.ndim == 1 else whole.flat
    return lambda start, stop: (_pointer(flat[start * width : stop * width]), width)


def _pointer(values: NDArray[Any]) -> Any:
    doubles = np.ascontiguousarray(values, float)
    return ffi.from_buffer(DOUBLES, doubles if doubles.flags.aligned else doubles.copy())


def status_of(outcome: Outcome) -> Statuses:
    return outcome.status if outcome.status.ndim else Status(outcome.status.item())


def width_of(ranks: Mapping[str, int], components: int) -> int:
    """How many rows results with these numbers of component axes take."""
    return int(sum(components**rank for rank in ranks.values()))


def split(values: Floats, ranks: Mapping[str, int], components: int) -> dict[str, Any]:
    """The rows of a kernel's results by name, with any component axes last."""
    if values.ndim > 1 and not any(ranks.values()):
        return dict(zip(ranks, values, strict=True))
    named: dict[str, Any] = {}
    start = 0
    for name, rank in ranks.items():
        if rank:
            block = values[start : start + components**rank]
            block = block.reshape((components,) * rank + values.shape[1:])
            named[name] = np.moveaxis(block, range(rank), range(-rank, 0))
        else:
            named[name] = unwrapped(values[start, ...])
        start += components**rank
    return named
