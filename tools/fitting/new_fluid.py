"""Starting values for a fluid that a model has no parameters for yet."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from eosgen.eos import EquationOfState
from eosgen.errors import InputError
from eosgen.fitting.comparison import compare
from eosgen.fitting.objective import PENALTY
from eosgen.fluids import lookup
from eosgen.loading import load
from eosgen.measurements.data import Data
from eosgen.native.model_code import is_bundled
from eosgen.spec import catalog
from eosgen.spec.tables import FluidRecord, ParameterTable

# Of a longer table, only an even sample is tried.
_MOST_TRIED = 150


def is_new(model: str, fluid: str, keywords: Mapping[str, Any]) -> bool:
    if not is_bundled(model):
        return True
    entry = catalog.entry(model)
    options = {name: value for name, value in keywords.items() if name in entry.options}
    try:
        lookup.find_bundled(fluid, entry, None, options)
    except InputError:
        return True
    return False


def load_new(
    model: str,
    fluid: str,
    data: Data,
    vary: list[str],
    keywords: Mapping[str, Any],
    molar_mass: float | None = None,
) -> tuple[EquationOfState, str]:
    """The model under the fluid's name, and the bundled fluid that lent it values, if any did.

    Only parameters that vary are borrowed, from the fluid whose values suit the data best.
    """

    def named(values: Mapping[str, float]) -> EquationOfState:
        record = FluidRecord(fluid, values, "this fit", molar_mass=molar_mass and 1000 * molar_mass)
        table = ParameterTable("the starting values", None, (record,))
        return load(model, fluid, parameters=[table], **keywords)

    tables = catalog.entry(model).tables if is_bundled(model) else ()
    wanted = set(vary) - set(keywords)
    offers = []
    lenders = (r for table in tables for r in table.fluids[:: 1 + len(table.fluids) // _MOST_TRIED])
    for record in lenders if wanted else ():
        with contextlib.suppress(InputError):
            eos = named({k: v for k, v in record.parameters.items() if k in wanted})
            offers.append((_mismatch(eos, data), record.name, eos))
    if offers:
        _, lender, eos = min(offers, key=lambda offer: offer[0])
        return eos, lender
    try:
        return named({}), ""
    except InputError as error:
        raise InputError(f"{error}; {fluid!r} is a new fluid here, so --set its values") from None


def _mismatch(eos: EquationOfState, data: Data) -> float:
    deviations = np.concatenate([each.deviation for each in compare(eos, data)])
    logarithms = abs(np.log1p(np.maximum(deviations, 1e-12 - 1)))
    return float(np.nan_to_num(logarithms, nan=PENALTY).mean())
