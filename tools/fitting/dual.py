"""Arrays that carry their first derivatives, and the implicit function theorem for them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from eosgen.common.arrays import Floats


class Dual:
    """`value` has one entry for each point, and `rates` a row of them for each direction."""

    __array_ufunc__ = None  # so that array * Dual comes here

    def __init__(self, value: Any, rates: Any) -> None:
        self.value, self.rates = value, rates

    def __add__(self, other: Any) -> Dual:
        other = _lifted(other)
        return Dual(self.value + other.value, self.rates + other.rates)

    def __mul__(self, other: Any) -> Dual:
        if not isinstance(other, Dual):
            return Dual(self.value * other, self.rates * other)
        return Dual(self.value * other.value, self.rates * other.value + self.value * other.rates)

    def __pow__(self, power: float) -> Dual:
        return Dual(self.value**power, power * self.value ** (power - 1) * self.rates)

    def __neg__(self) -> Dual:
        return self * -1.0

    def __sub__(self, other: Any) -> Dual:
        return self + -_lifted(other)

    def __truediv__(self, other: Any) -> Dual:
        return self.__mul__(other**-1.0)

    __radd__ = __add__
    __rmul__ = __mul__


def _lifted(number: Any) -> Dual:
    return number if isinstance(number, Dual) else Dual(number, 0.0)


def unknowns(parameters: int, count: int) -> list[Floats]:
    """The rates of `count` unknowns, each with a direction of its own after the parameters'."""
    return list(np.eye(parameters + count)[parameters:, :, None])


class Constraint:
    """Conditions that stay satisfied as the parameters change, one for each of the `unknowns`."""

    def __init__(self, conditions: Sequence[Dual]) -> None:
        rates = np.moveaxis(np.array([condition.rates for condition in conditions]), -1, 0)
        self._count = rates.shape[-1] - len(conditions)
        forcing, jacobian = rates[..., : self._count], rates[..., self._count :]
        regular = (np.abs(np.linalg.slogdet(np.nan_to_num(jacobian))[0]) == 1)[:, None, None]
        solved = np.linalg.solve(np.where(regular, jacobian, np.eye(len(conditions))), forcing)
        self._responses = np.where(regular, -solved, np.nan)

    def total(self, quantity: Dual) -> Dual:
        """With its rates in the parameters alone, the unknowns following them."""
        direct, through = quantity.rates[: self._count], quantity.rates[self._count :]
        return Dual(quantity.value, direct + np.einsum("un,nuk->kn", through, self._responses))
