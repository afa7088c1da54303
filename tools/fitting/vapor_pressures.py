"""Vapour pressures as a function of the parameters, for optimisers and samplers of one's own."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import Floats, as_array
from eosgen.eos import internals
from eosgen.errors import InputError
from eosgen.fitting.prediction import check_property
from eosgen.fitting.properties import vapor_pressure_gradient
from eosgen.fitting.varied import moved, resolve
from eosgen.native.header import DOUBLES, ffi
from eosgen.solvers import pure

if TYPE_CHECKING:
    from eosgen.eos import EquationOfState


class VaporPressures:
    """What ``predict(eos.replace(...), "p_sat", T=T, wrt=wrt)`` gives, with less Python per call.

    Call it with a value for each of `wrt`. It returns the pressures in Pa, and their Jacobian with
    a row for each temperature. Both are NaN where there is no saturation, such as above Tc.
    `order` is that of the kernel to use, for a caller that has compiled a higher one already.
    """

    def __init__(
        self, eos: EquationOfState, T: ArrayLike, wrt: Iterable[str], *, order: int = 0
    ) -> None:
        check_property(eos, "p_sat")
        self._eos, self._varied = eos, resolve(eos, wrt)
        self._T = np.array(as_array("T", T), float)
        if (
            self._T.ndim != 1
            or not self._T.size
            or not (np.isfinite(self._T) & (self._T > 0)).all()
        ):
            raise InputError(f"T must be a list of positive temperatures, not {T!r:.80}")
        self._slots = [each.direction.index(1.0) for each in self._varied]
        self._directions = [each.direction for each in self._varied]
        self._compiled, self._ideal_gas = internals(eos).compiled, internals(eos).ideal_vector
        self._twice_T, self._RT = np.tile(self._T, 2), eos.gas_constant * self._T
        self._request = ("parameters", order)

    def __reduce__(self) -> tuple[object, ...]:
        again = functools.partial(type(self), order=self._request[1])
        return again, (self._eos, self._T, [each.label for each in self._varied])

    def __call__(self, values: Sequence[float]) -> tuple[Floats, Floats]:
        vector, count, directions = list(self._compiled.vector), len(self._T), len(self._slots)
        try:
            for slot, value in zip(self._slots, values, strict=True):
                vector[slot] = float(value)
        except (TypeError, ValueError):
            raise InputError(f"give {directions} numbers, not {values!r:.80}") from None
        try:
            compiled = self._compiled.with_vector(vector)
        except InputError:
            moved(self._eos, self._varied, values)  # which names the value that is at fault
            raise

        # The rows are T, p, the liquid's and the vapour's density; and the kernel's results in
        # both phases, with alphar first, and then their slopes along each direction.
        slopes, ranks = compiled.along(self._request, self._directions)
        dome, results = np.empty((4, count)), np.empty((1 + directions, len(ranks), 2 * count))
        T, found = ffi.from_buffer(DOUBLES, self._twice_T), ffi.from_buffer(DOUBLES, dome)
        none, out = (ffi.NULL, 0), ffi.from_buffer(DOUBLES, results)
        solver = pure.routine(compiled.substance(self._ideal_gas), "dome")
        solver.call(count, T, 1, *none, *none, 0, found, count, ffi.NULL)
        slopes.call(2 * count, T, 1, found + 2 * count, 1, *none, 0, out, 2 * count, ffi.NULL)
        Ar00_p = results[1:, 0]
        return dome[1], vapor_pressure_gradient(self._RT, dome[2], dome[3], Ar00_p).T
