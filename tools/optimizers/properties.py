"""From jets to properties, in arithmetic that either library can differentiate."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any

from eosgen.eos import EquationOfState, internals
from eosgen.errors import InputError
from eosgen.fitting.varied import resolve
from eosgen.loading import load
from eosgen.optimizers.jets import Jet
from eosgen.spec import ideal_gas

Values = Callable[[Jet, list[Any], Any], Any]
"""Gives a jet's three values at a point, which is a list of scalars, and at some parameters."""

_declared_gas = functools.cache(ideal_gas.declare)
_GAS_PARAMETERS = (*(f"c{k}" for k in range(5)), *(f"a{k}" for k in range(1, 8)))
# The ideal gases are evaluated at this density, in mol/m3, and moved from there by a logarithm.
_PROBE = 2.0**-10


class Properties:
    def __init__(self, eos: EquationOfState, wrt: Iterable[str]) -> None:
        if not isinstance(eos, EquationOfState):
            raise InputError(f"this takes a model from eosgen.load, not {eos!r:.60}")
        loaded, varied = internals(eos), resolve(eos, wrt)
        for each in (
            each for each in varied if loaded.manifest.parameters[each.name].beyond_alphar
        ):
            raise InputError(
                f"{each.label} is in the ideal gas or the gas constant, so it cannot vary"
            )
        if varied and loaded.reference_state:
            raise InputError(
                "the zero of h and s would move with the parameters; "
                "load the model without reference_state"
            )
        self.components, self.parameters = eos.n_components, len(varied)
        self.inputs = ["T", "rho", *["x"] * (eos.n_components > 1), *["parameters"] * bool(varied)]
        self._R, self._zero = eos.gas_constant, _zero(eos)
        self._residual = Jet(loaded.compiled, "jet", varied)
        self._own = Jet(loaded.compiled, "own_gas_jet") if loaded.manifest.has_own_gas else None
        known = not self._own and all(gas.has_cp for gas in eos.ideal_gas)
        self._gases = _gases(eos) if known else []

    def at(
        self, T: Any, rho: Any, x: Any, parameters: Any, values: Values, log: Callable[[Any], Any]
    ) -> dict[str, Any]:
        """`x` is divided by its sum, so that an optimiser may leave the simplex."""
        amounts = [x[i] for i in range(self.components)] if self.components > 1 else []
        total = sum(amounts)
        fractions = [amount / total for amount in amounts]
        tau, R = 1 / T, self._R
        residual = values(self._residual, [tau, rho, *fractions], parameters)
        Z = 1 + rho * residual[2]
        found = {"alphar": residual[0], "p": rho * R * T * Z}
        if self._own:
            gases = [(1.0, values(self._own, [tau, _PROBE, *fractions], None))]
        elif self._gases:
            each = [values(gas, [tau, _PROBE], None) for gas in self._gases]
            gases = list(zip(fractions or [1.0], each, strict=True))
        else:
            return found
        mixing = sum(share * log(share + (share == 0)) for share in fractions)
        a = residual[0] + sum(share * gas[0] for share, gas in gases) + log(rho / _PROBE) + mixing
        u = R * (residual[1] + sum(share * gas[1] for share, gas in gases))
        h0, s0 = self._zero
        return {**found, "u": u + h0, "h": u + R * T * Z + h0, "s": u * tau - R * a + s0}


def _gases(eos: EquationOfState) -> list[Jet]:
    """Each component's ideal gas is a model too."""
    numbers, step = internals(eos).ideal_vector, 1 + len(_GAS_PARAMETERS)
    sets = (numbers[first + 1 : first + step] for first in range(0, len(numbers), step))
    named: Iterable[dict[str, Any]] = (
        dict(zip(_GAS_PARAMETERS, each, strict=True)) for each in sets
    )
    return [Jet(internals(load(_declared_gas(), **values)).compiled, "jet") for values in named]


def _zero(eos: EquationOfState) -> tuple[float, float]:
    """What a reference state adds to h and to s."""
    loaded = internals(eos)
    if not loaded.reference_state:
        return 0.0, 0.0
    ours = eos.critical_point()
    plain = EquationOfState(loaded.changed(reference_state=None)).critical_point()
    return float(ours.h - plain.h), float(ours.s - plain.s)
