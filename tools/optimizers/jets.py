"""A Helmholtz energy with all the derivatives that its properties' Hessians take."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eosgen.fitting.varied import Varied
from eosgen.native.compiled import Compiled

SLOPES = ("parameters", 1)
"""The kernel of derivatives in the parameters."""
# The energy and its slopes in tau and rho, as orders of derivative.
_VALUES = ((0, 0), (1, 0), (0, 1))


class Layout:
    """Where a kernel puts each derivative. Its results are scaled as Arxy is."""

    def __init__(self, compiled: Compiled, request: tuple[str, int]) -> None:
        self.request = request
        self._places: dict[tuple[int, ...], int] = {}
        for name, rank in compiled.manifest(request).kernels["derivatives"].ranks.items():
            for components in np.ndindex((compiled.components,) * rank):
                self._places[int(name[2]), int(name[3]), *components] = len(self._places)
        self.width = len(self._places)
        self.tau_orders, self.rho_orders = np.array([key[:2] for key in self._places], float).T

    def places(self, variables: int, order: int) -> NDArray[np.intp]:
        """Of the three values' derivatives in tau, rho and x, with an axis for each order."""
        found = np.empty((len(_VALUES), *[variables] * order), np.intp)
        for value, *by in np.ndindex(found.shape):
            a, b = _VALUES[value]
            components = sorted(k - 2 for k in by if k >= 2)
            found[value, *by] = self._places[a + by.count(0), b + by.count(1), *components]
        return found


class Jet:
    """Three values: an energy over RT, and its slopes in tau = 1/T and in rho.

    They depend on a point, which is tau, rho and a mixture's x, and on the `varied` parameters.
    """

    def __init__(self, compiled: Compiled, kind: str, varied: Sequence[Varied] = ()) -> None:
        count = compiled.components
        self.compiled, self.size = compiled, 2 + count * (count > 1)
        self.directions = np.reshape(
            [each.direction for each in varied], (len(varied), len(compiled.vector))
        )
        self.fixed = np.where(self.directions.any(axis=0), 0.0, compiled.vector)
        """The parameter vector, with zero for those that vary."""
        self.layout = Layout(compiled, (kind, 3))
        self.places = [self.layout.places(self.size, order) for order in range(3)]
        """Of the values, their Jacobian and their Hessian."""
        self.slope_layout = Layout(compiled, SLOPES) if varied else self.layout
        blocks = self.slope_layout.width * np.arange(1, 1 + len(varied))
        self.slope_places = np.add.outer(self.slope_layout.places(self.size, 0), blocks)
        """Of the values' Jacobian in the parameters, among the results of `SLOPES`."""


def unscaled(results: Any, layout: Layout, places: NDArray[np.intp], T: Any, rho: Any) -> Any:
    """Plain derivatives from a kernel's results, in a flat array of any library's."""
    flat = places.ravel()
    within = flat % layout.width
    return results[flat] * T ** layout.tau_orders[within] / rho ** layout.rho_orders[within]
