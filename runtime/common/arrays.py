"""Takes users' numbers as arrays, and gives results back in the form that they came in."""

from __future__ import annotations

import array as packed
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eosgen.errors import InputError

Floats = NDArray[np.float64]
Values = float | Floats
"""A number for one state, and an array for many."""
Errors = Literal["raise", "nan"]
ERRORS = get_args(Errors)
Shape = tuple[int, ...]

NUMBERS = frozenset({float, int, np.float64})
"""The types that take the fast way for one state."""
Row: TypeAlias = "packed.array[float]"
"""The results for one such state. Unlike a list, it makes a float only of what is read."""
ONE_STATE = (packed.array, list)
"""The types of results that are not NumPy's."""


def empty_row(width: int) -> Row:
    return packed.array("d", [0.0] * width)


def as_array(name: str, value: ArrayLike) -> NDArray[Any]:
    """`value` as an array of real numbers, not yet converted or copied."""
    if type(value) is np.ndarray and value.dtype.kind == "f":
        return value
    if hasattr(value, "units") and hasattr(value, "magnitude"):
        raise InputError(f"{name} must be a plain number, not {value}; states are in molar SI")
    try:
        masked = isinstance(value, np.ma.MaskedArray)
        array = np.ma.filled(np.ma.asarray(value, float), np.nan) if masked else np.asarray(value)
        if array.dtype.kind == "O" and value is not None:
            array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind not in "fiu":
        raise InputError(f"{name} must be a real number or an array of them, not {value!r:.80}")
    return array


def unwrapped(array: NDArray[Any]) -> Values:
    """Scalars in, floats out."""
    return array if array.ndim else array.item()


def check_errors(errors: str) -> None:
    if errors not in ERRORS:
        raise InputError(f"errors must be 'raise' or 'nan', not {errors!r}")


def common_shape(shapes: Mapping[str, Shape]) -> Shape:
    """What the shapes of these arguments broadcast to."""
    distinct = set(shapes.values()) - {()}
    try:
        return np.broadcast_shapes(*distinct) if len(distinct) > 1 else next(iter(distinct), ())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InputError(f"the shapes do not broadcast together: {listed}") from None


def first_marked(where: ArrayLike) -> tuple[Shape, str]:
    """The index of the first true entry, and what a message says of it: nothing for a scalar."""
    index = tuple(map(int, np.unravel_index(np.argmax(where), np.shape(where))))
    count = np.count_nonzero(where)
    others = f", the first of {count} that fail" if count > 1 else ""
    return index, f" (index {index[0] if len(index) == 1 else index}{others})" if index else ""
