"""Vapour pressures as a function of the parameters, for optimisers and samplers of one's own."""

from __future__ import annotations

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
    """

    def __init__(self, eos: EquationOfState, T: ArrayLike, wrt: Iterable[str]) -> None:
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
        self._twice_T = np.tile(self._T, 2)

    def __reduce__(self) -> tuple[type[VaporPressures], tuple[object, ...]]:
        return type(self), (self._eos, self._T, [each.label for each in self._varied])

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

        # The rows are T, p, the liquid's and the vapour's density; and alphar in both phases,
        # and its slope along each direction.
        dome, alphar = np.empty((4, count)), np.empty((1 + directions, 2 * count))
        T, found = ffi.from_buffer(DOUBLES, self._twice_T), ffi.from_buffer(DOUBLES, dome)
        none, out = (ffi.NULL, 0), ffi.from_buffer(DOUBLES, alphar)
        solver = pure.routine(compiled.substance(self._ideal_gas), "dome")
        solver.call(count, T, 1, *none, *none, 0, found, count, ffi.NULL)
        slopes = compiled.along(("parameters", 0), self._directions).routine
        slopes.call(2 * count, T, 1, found + 2 * count, 1, *none, 0, out, 2 * count, ffi.NULL)
        RT = self._eos.gas_constant * self._T
        return dome[1], vapor_pressure_gradient(RT, dome[2], dome[3], alphar[1:]).T
