"""The ISO_C_BINDING module. It is derived from the header, and so follows it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from eosgen.export.constants import Constant
from eosgen.export.interface import Function, Interface, Variable
from eosgen.export.rendering import render

_TYPES = {
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "size_t": "integer(c_size_t)",
    "unsigned char": "integer(c_signed_char)",
    "char": "character(kind=c_char)",
}
_MAY_BE_NULL = {"status", "ideal_gas", "hint", "hints"}


def module(declarations: str, constants: Sequence[Constant], prefix: str) -> str:
    return render(
        "module.f90",
        prefix,
        {"number": _number, "member": _member, "argument": _argument},
        interface=Interface(declarations),
        constants=constants,
    )


def _number(value: float) -> str:
    if math.isnan(value):
        return "transfer(-1_c_int64_t, 1.0_c_double)"
    return f"{value!r}_c_double" if isinstance(value, float) else str(value)


def _type(variable: Variable) -> str:
    return _TYPES.get(variable.base, f"type({variable.base})")


def _dimensions(shape: Sequence[int | None]) -> str:
    return f"({', '.join(str(length or '*') for length in reversed(shape))})" if shape else ""


def _member(variable: Variable) -> str:
    kind = "type(c_ptr)" if variable.pointer else _type(variable)
    return f"{kind} :: {variable.name}{_dimensions(variable.shape)}"


def _argument(variable: Variable, function: Function) -> str:
    name, _, shape, pointer, const = variable
    if not pointer and not shape:
        return f"{_type(variable)}, value :: {name}"
    if pointer and _points_to_array(variable, function):
        shape = (None,)
    attributes = [_type(variable), "intent(in)" if const else "intent(inout)"]
    of_pure_fluid = name == "x" and "_derivatives" in function.name
    attributes += ["optional"] * (name in _MAY_BE_NULL or of_pure_fluid)
    return f"{', '.join(attributes)} :: {name}{_dimensions(shape)}"


def _points_to_array(variable: Variable, function: Function) -> bool:
    """C does not say. Numbers that are read, `out`, and the results of a batch are arrays."""
    numeric = variable.base in _TYPES
    if variable.const:
        return numeric
    is_batch = any(each.name == "count" and not each.pointer for each in function.arguments)
    return is_batch or (numeric and variable.name == "out")
