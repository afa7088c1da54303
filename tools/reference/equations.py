"""Loads the bundled reference equations so that all of them share one compiled library."""

from __future__ import annotations

import functools
from typing import Any

from eosgen.eos import EquationOfState
from eosgen.errors import InputError, suggestion
from eosgen.fluids import lookup
from eosgen.fluids.ideal_gas import DeclaredGas, of_record
from eosgen.fluids.origin import Origin
from eosgen.native.model_code import bundled_code
from eosgen.solvers.loaded import LoadedModel
from eosgen.spec import catalog, substances
from eosgen.spec.curves import Curves
from eosgen.spec.tables import FluidRecord

MODEL = "multiparameter"
_UNBOUNDED = {"T_min": 0.0, "T_max": 5000.0, "p_max": 1e300}


def find(fluid: str) -> FluidRecord:
    if len(isomers := [substance.name for substance in substances.find(fluid)]) > 1:
        raise InputError(f"{fluid!r} could mean any of {', '.join(isomers)}; give one name")
    try:
        return lookup.find_bundled(fluid, catalog.entry(MODEL), None, {})
    except InputError:
        near = suggestion(fluid, catalog.entry(MODEL).fluids_for({}))
        raise InputError(f"there is no reference equation for {fluid!r}.{near}") from None


def load_unbounded(record: FluidRecord, *, glide: bool = False) -> EquationOfState:
    """It warns only far outside its range. With `glide`, a blend keeps its curves."""
    values: dict[str, Any] = {**record.parameters, **_UNBOUNDED}
    for name, info in bundled_code(MODEL).manifest.parameters.items():
        if info.table:
            column = values.get(name, ())
            values[name] = (*column, *[info.default] * (_longest()[info.table] - len(column)))
    curves = Curves((), record.curves.bubble, record.curves.dew) if glide else Curves()
    origin = Origin((record._replace(curves=curves),))
    gases = [DeclaredGas(molar_mass=of_record(record).molar_mass)]
    loaded = LoadedModel(bundled_code(MODEL), values, 1, origin, gases=gases, specialised=False)
    return EquationOfState(loaded)


@functools.cache
def _longest() -> dict[str, int]:
    """The most rows that any fluid has in each table."""
    records, longest = catalog.entry(MODEL).tables[0].fluids, {}
    for name, info in bundled_code(MODEL).manifest.parameters.items():
        if info.table:
            columns: list[Any] = [record.parameters.get(name, ()) for record in records]
            longest[info.table] = max(map(len, columns))
    return longest
