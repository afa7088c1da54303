"""A fit's result as a parameter file, with its report under the key "fit"."""

from __future__ import annotations

import itertools
import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eosgen.common import files
from eosgen.common.printing import for_json
from eosgen.common.version import __version__
from eosgen.eos import EquationOfState, internals
from eosgen.fluids.ideal_gas import in_record
from eosgen.fluids.origin import Origin
from eosgen.spec import substances, tables
from eosgen.spec.tables import FluidRecord, PairRecord

if TYPE_CHECKING:
    from eosgen.fitting.result import FitResult

_FITTED = "fitted with eosgen"


def as_fitted(eos: EquationOfState) -> EquationOfState:
    """A copy that no longer credits a publication with the values that were fitted."""
    fitted = eos.replace()
    if eos.fluids:
        internals(fitted).origin = Origin(*_records(eos))
    return fitted


def annotated(eos: EquationOfState, **fields: Any) -> EquationOfState:
    """A copy of a pure fluid, with these fields of its record changed."""
    (record,) = internals(eos).origin.fluids
    return EquationOfState(internals(eos).changed(origin=Origin((record._replace(**fields),))))


def _records(
    eos: EquationOfState,
) -> tuple[tuple[FluidRecord, ...], dict[tuple[int, int], PairRecord]]:
    """The model's present values. A record that they have changed loses its reference."""
    count, origin = eos.n_components, internals(eos).origin
    ranks = {name: info.rank for name, info in internals(eos).manifest.parameters.items()}
    unnamed = ["fluid"] if count == 1 else [f"component {k + 1}" for k in range(count)]
    fluids = []
    for k, record in enumerate(origin.fluids or [FluidRecord(name, {}) for name in unnamed]):
        own = {n: v for n, v in eos.parameters.items() if ranks[n] < 2}
        own = {n: v[k] if count > 1 and ranks[n] else v for n, v in own.items()}
        changed = any(own[n] != record.parameters.get(n) for n in origin.overridden & own.keys())
        if changed or not origin.fluids:
            forgotten: dict[str, Any] = {"note": "", "warning": "", "validity": {}}
            record = record._replace(reference=_FITTED, published=False, **forgotten)
        record = record._replace(parameters=own, options=dict(eos.options))
        fluids.append(in_record(eos.ideal_gas[k], record))
    pairs = {}
    for a, b in itertools.combinations(range(count), 2):
        values = {n: (v[a][b], v[b][a]) for n, v in eos.parameters.items() if ranks[n] == 2}
        known = origin.pairs.get((a, b))
        reference = _FITTED if origin.overridden & values.keys() else known and known.reference
        pairs[a, b] = PairRecord((fluids[a].name, fluids[b].name), values, reference or "")
    return tuple(fluids), pairs


def report(result: FitResult) -> dict[str, Any]:
    document = {
        "model": result.eos.name,
        "fluids": list(result.eos.fluids),
        "parameters": result.parameters,
        "uncertainties": result.uncertainties,
        "correlations": result.correlations.tolist(),
        "deviations": {name: each._asdict() for name, each in result.deviations.items()},
        "objective": result.objective,
        "outcome": result.outcome,
        "warnings": result.warnings,
        "evaluations": result.evaluations,
        "failed_trials": result.failed_trials,
        "starts": result.starts,
        "settings": result.settings,
        "eosgen": __version__,
    }
    return dict(for_json(document))


def save(result: FitResult, path: str | os.PathLike[str]) -> None:
    write(table_of([result.eos]), result.as_dict(), path)


def table_of(models: Sequence[EquationOfState]) -> tables.ParameterTable:
    """Their present values, with a fluid that several of them share just once."""
    fluids: list[FluidRecord] = []
    pairs: list[PairRecord] = []
    for own, its_pairs in map(_records, models):
        fluids += [record for record in own if record not in fluids]
        pairs += its_pairs.values()
    return tables.ParameterTable("", models[0].name, tuple(fluids), tuple(pairs))


def write(table: tables.ParameterTable, fit: dict[str, Any], path: str | os.PathLike[str]) -> None:
    text = json.dumps({**tables.document(table), "fit": fit}, indent=2, allow_nan=False)
    # A list of numbers reads better on one line.
    text = re.sub(r"\[\n[-+\d.enul,\s]*\]", lambda found: json.dumps(json.loads(found[0])), text)
    files.write(path, text + "\n")


def fitted_in(path: Path) -> tuple[str, list[str]] | None:
    """The model and the fluids of the fit that wrote this file, if one did."""
    try:
        report = json.loads(path.read_bytes())["fit"]
        return report["model"], list(map(substances.identity, report["fluids"]))
    except (OSError, ValueError, TypeError, KeyError):
        return None
