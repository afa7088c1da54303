"""All that a loaded model consists of. This is the interface for the solvers and for the tools."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from numpy.typing import ArrayLike

from eosgen.common.arrays import Errors
from eosgen.common.status import Status
from eosgen.errors import ValidityWarning
from eosgen.fluids import columns, parameters
from eosgen.fluids.ideal_gas import IdealGas, pack
from eosgen.fluids.origin import Origin
from eosgen.fluids.validity import Limits, fault
from eosgen.native import batch
from eosgen.native.batch import Outcome, Point
from eosgen.native.compiled import Compiled
from eosgen.native.model_code import ModelCode, Request
from eosgen.spec.curves import Curves

if TYPE_CHECKING:
    from eosgen.results.equilibria import Flash, Saturation
    from eosgen.results.state import State
    from eosgen.solvers.precise import Declared

_UNKNOWN_GAS, _NO_CURVES = IdealGas(), Curves()
Result = TypeVar("Result", "State", "Flash", "Saturation")


class LoadedModel:
    """A model's code with one set of parameters. `lanes` forces a vector width. Unless
    `specialised` is false, a pure fluid's structural columns are compiled in."""

    def __init__(
        self,
        code: ModelCode,
        values: Mapping[str, Any],
        components: int,
        origin: Origin,
        lanes: int | None = None,
        gases: Sequence[IdealGas] = (),
        reference_state: str | None = None,
        specialised: bool = True,
    ) -> None:
        self.reference_state, self.specialised = reference_state, specialised
        self.manifest, self.origin, self.lanes = code.manifest, origin, lanes
        self.components, self.gases = components, tuple(gases) or (_UNKNOWN_GAS,) * components
        self.curves = origin.fluids[0].curves if len(origin.fluids) == 1 else _NO_CURVES
        self._own_validity = origin.fluids[0].validity if len(origin.fluids) == 1 else {}
        self._has_range = self.manifest.has_validity or bool(self._own_validity)
        self.is_blend = self.curves.bubble is not None
        self.values = parameters.normalise(self.manifest, values, components)
        vector = parameters.pack(self.manifest, self.values)
        self.code = self._sized(code) if self.manifest.tables else code
        self.compiled = Compiled(self.code.libraries(components, lanes), vector)

    def _sized(self, code: ModelCode) -> ModelCode:
        structure = columns.structure(self.manifest, self.values) if self.components == 1 else {}
        # After a change of structure more may follow, and the general code serves them all.
        self.specialised &= not code.structure or code.structure == structure
        rows = columns.lengths(self.manifest, self.values)
        return code.with_rows(rows, structure if self.specialised else {})

    def __reduce__(self) -> tuple[Any, ...]:
        return LoadedModel, tuple(self._arguments().values())

    def changed(self, **changes: Any) -> LoadedModel:
        """With some arguments of the constructor changed."""
        return LoadedModel(**{**self._arguments(), **changes})

    def _arguments(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "values": self.values,
            "components": self.components,
            "origin": self.origin,
            "lanes": self.lanes,
            "gases": self.gases,
            "reference_state": self.reference_state,
            "specialised": self.specialised,
        }

    @property
    def title(self) -> str:
        fluids = " + ".join(record.name for record in self.origin.fluids)
        return self.manifest.name + (f" for {fluids}" if fluids else "")

    @property
    def gas_constant(self) -> float:
        return float(self.compiled.head.gas_constant)

    @functools.cached_property
    def limits(self) -> Limits:
        head = self.compiled.head
        declared = Limits(head.min_temperature, head.max_temperature, head.max_pressure)
        return declared.within(Limits(**self._own_validity))

    def check_range(self, T: ArrayLike, p: ArrayLike | None) -> None:
        """Warns if a state is outside the range of the model or of its parameter set."""
        if self._has_range:
            self.warn(fault(self.limits, self.curves, T, p))

    def in_range(self, result: Result) -> Result:
        """`result`, after the same check at its T and p."""
        if self._has_range:
            self.warn(fault(self.limits, self.curves, result.T, result.p))
        return result

    def warn(self, why: str) -> None:
        if why:
            warnings.warn(f"{self.title} is extrapolated: {why}", ValidityWarning, stacklevel=4)

    @property
    def ideal_vector(self) -> list[float]:
        """The ideal gases, as the C takes them."""
        return pack(self.gases)

    def evaluate(
        self, request: Request, T: ArrayLike, rho: ArrayLike, x: ArrayLike | None, errors: Errors
    ) -> tuple[dict[str, Any], Outcome]:
        """The results of a kernel by name."""
        routine, ranks = self.compiled.kernel(request)
        outcome = routine(T=T, rho=rho, x=x)
        outcome.check(errors, self.explain)
        return batch.split(outcome.values, ranks, self.components), outcome

    def declared(self) -> Declared:
        from eosgen.solvers.precise import Declared

        return Declared(self.code.model, self.values, self.components)

    def explain(self, status: Status, point: Point) -> str:
        """What can be added about a failure at a given T and rho."""
        x = point.get("x", point.get("z"))
        if status is Status.TOO_DENSE:
            most = self.compiled.max_density(T=point["T"], x=x).values[0]
            return f"that is {most:.8g} mol/m3 here"
        if status is Status.UNDEFINED:
            return self.declared().why_undefined(point["T"], point["rho"], x or [1.0])
        return ""

    def __repr__(self) -> str:
        infos = self.manifest.parameters
        lines = [f"{name} = {value!r}" for name, value in self.code.options.items()]
        plain = ((k, v) for k, v in self.values.items() if not infos[k].table)
        lines += [f"{k} = {v} {infos[k].unit}".rstrip() for k, v in plain]
        lines += [f"the table {k} has {n} rows" for k, n in self.code.rows.items() if n]
        lines += [f"reference_state = {self.reference_state!r}"] * bool(self.reference_state)
        pair_defaults = {k: info.default or 0.0 for k, info in infos.items() if info.rank == 2}
        return "\n  ".join([self.title, *lines, *self.origin.notes(self.components, pair_defaults)])
