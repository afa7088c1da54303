"""`eosgen.load`: from a model, fluids and keywords to an equation of state."""

from __future__ import annotations

import itertools
import os
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from eosgen.common.manifest import Manifest
from eosgen.eos import EquationOfState
from eosgen.errors import InputError, ValidityWarning, suggestion
from eosgen.fluids import lookup
from eosgen.fluids.ideal_gas import DeclaredGas, Given, IdealGas, of_record, overlay
from eosgen.fluids.origin import Origin
from eosgen.fluids.parameters import check_components, check_names, count_components
from eosgen.native.model_code import bundled_code, code_of, is_bundled
from eosgen.solvers.loaded import LoadedModel
from eosgen.solvers.pure import REFERENCE_STATES
from eosgen.spec import catalog, substances
from eosgen.spec.tables import FluidRecord, PairRecord, ParameterTable

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

File = str | os.PathLike[str]
_ONE_FILE = (str, os.PathLike, ParameterTable)


def load(
    model: File | Model,
    fluid: str | Sequence[str] | None = None,
    *,
    parameters: File | ParameterTable | Sequence[File | ParameterTable] | None = None,
    source: str | None = None,
    ideal_gas: Given | Sequence[Given] = None,
    reference_state: str | None = None,
    **values: Any,
) -> EquationOfState:
    """An equation of state for one fluid or a mixture, compiled if it is not in the cache.

    Args:
        model: A bundled model's name, the path of a ``.py`` file that declares one, or a `Model`.
        fluid: A name, synonym, formula or CAS number; a list of them makes a mixture. If the
            model has no set for it, the keywords must give its values.
        parameters: One parameter file or several, to look the fluids up in.
        source: A bundled parameter table other than the default.
        ideal_gas: An `IdealGas`, or the name of a substance whose bundled one is wanted; a list of
            them for a mixture. Named fluids have their own by default.
        reference_state: "IIR", "ASHRAE" or "NBP", to set the zero of a pure fluid's h and s.
        **values: Parameters, which override those of the fluids, and options of the model.
            Lists make a mixture. A pair parameter is a number for a binary, else a matrix.
            A table's column has a list of its rows in the place of each number.
    """
    entry = catalog.entry(str(model)) if is_bundled(model) else None
    options = {k: values.pop(k) for k in list(values) if entry and k in entry.options}
    settings = {k: values.pop(k) for k in list(values) if entry and k in entry.settings}
    code = bundled_code(entry.name, options) if entry else code_of(model)
    if not entry and _is_surely_mixed(code.model, fluid, values):
        code.code(mixture=True)  # or the manifest would need the pure fluid's code generated
    manifest = code.manifest

    files = _read_files(parameters, manifest)
    names = _fluid_names(fluid, files, source)
    check_components(manifest, len(names) or 1)
    records = [_find_fluid(name, entry, files, source, options, manifest, values) for name in names]
    pairs = _find_pairs(records, files, entry)
    if entry:
        code = bundled_code(entry.name, _agreed_options(records, options))
        records, pairs = entry.combine(records, pairs, values, settings)
    check_names(code.manifest, values, entry.options if entry else ())
    tabulated = _tabulated(code.manifest, records, pairs, given=values)
    for record in (record for record in records if record.warning):
        warnings.warn(record.warning, ValidityWarning, stacklevel=2)

    origin = Origin(tuple(records), pairs, frozenset(values))
    components = len(records) or count_components(manifest, values)
    check_components(manifest, components)
    gases = [*map(of_record, records)] or [IdealGas()] * components
    if manifest.has_own_gas:
        gases = [DeclaredGas(molar_mass=gas.molar_mass) for gas in gases]
    gases = [*overlay(ideal_gas, gases)]
    values, zero = {**tabulated, **values}, _reference_state(reference_state, components)
    return EquationOfState(LoadedModel(code, values, components, origin, None, gases, zero))


def _is_surely_mixed(model: Model, fluid: object, values: Mapping[str, Any]) -> bool:
    given = [fluid, *(values.get(each.name) for each in model.parameters if not each.table)]
    return model.mixtures and any(isinstance(v, list | tuple) and len(v) > 1 for v in given)


def _reference_state(given: object, components: int) -> str | None:
    if given is None:
        return None
    if not isinstance(given, str) or given.upper() not in REFERENCE_STATES:
        raise InputError(f"reference_state must be one of {list(REFERENCE_STATES)}, not {given!r}")
    if components > 1:
        raise InputError("reference_state is for a pure fluid; a mixture keeps its components' own")
    return given.upper()


def _read_files(given: Any, manifest: Manifest) -> list[ParameterTable]:
    if given is None:
        return []
    from eosgen.fluids.parameter_files import read_tables

    paths = [given] if isinstance(given, _ONE_FILE) else given
    if not isinstance(paths, list | tuple) or not all(isinstance(p, _ONE_FILE) for p in paths):
        hint = "; values go as keywords, as in **values" if isinstance(given, Mapping) else ""
        raise InputError(f"parameters must be a file or a list of files, not {given!r:.80}{hint}")
    tables = read_tables(list(paths), {k: info.unit for k, info in manifest.parameters.items()})
    for table in tables:
        if table.model and substances.folded(table.model) != substances.folded(manifest.name):
            raise InputError(f"{table.source} is for {table.model}, not for {manifest.name}")
    return tables


def _fluid_names(fluid: Any, files: Sequence[ParameterTable], source: str | None) -> list[str]:
    if fluid is None:
        offered = [record.name for table in files for record in table.fluids]
        if source or (files and len(offered) != 1):
            raise InputError(f"name the fluid to take from {source or files[0].source}")
        return offered
    names = [fluid] if isinstance(fluid, str) or not hasattr(fluid, "__iter__") else list(fluid)
    if not names or not all(isinstance(name, str) for name in names):
        raise InputError(f"fluid must be a name or a list of names, not {fluid!r}")
    return names


def _find_fluid(
    name: str,
    entry: catalog.Entry | None,
    files: Sequence[ParameterTable],
    source: str | None,
    options: Mapping[str, Any],
    manifest: Manifest,
    values: Mapping[str, Any],
) -> FluidRecord:
    """Files that hold any fluids must hold this one, so that a slip never loads other numbers.

    Without a record, the keywords may describe the fluid, and its name brings its ideal gas.
    """
    defaults = {key: info.default for key, info in manifest.parameters.items()}
    if offered := [record.name for table in files for record in table.fluids]:
        if source:
            raise InputError("give either parameters, for your own files, or a bundled source")
        if record := lookup.find_in_files(name, files, defaults):
            return lookup.without_built_in(record, entry) if entry else record
        places = ", ".join(table.source for table in files)
        raise InputError(f"{name!r} is not in {places}.{suggestion(name, offered)}")
    missing = [key for key, default in defaults.items() if default is None and key not in values]
    described = FluidRecord(name, {}, "your own values")
    if entry is None:
        if missing or not values:
            raise InputError(
                f"a model of your own has no bundled fluids; give {', '.join(missing) or 'values'} "
                f"for {name!r} as keywords, with --set or in a parameter file"
            )
        return described
    try:
        record = lookup.find_bundled(name, entry, source, options)
    except InputError:
        # A misspelt name must not lose the values that its record would have added.
        if missing or source or len(substances.find(name)) != 1:
            raise
        return described
    return described if record.source in entry.additions and not (missing or source) else record


def _agreed_options(records: Sequence[FluidRecord], asked: Mapping[str, Any]) -> dict[str, Any]:
    options = dict(asked)
    for record in records:
        for name, value in record.options.items():
            if value is None and name not in asked:
                raise InputError(
                    f"{record.source} does not say which {name} the parameters of {record.name} "
                    f"were fitted for; give it as {name}=..."
                )
            if value is not None and options.setdefault(name, value) != value:
                raise InputError(
                    f"the parameters of {record.name} in {record.source} are for "
                    f"{name}={value!r}, not {options[name]!r}"
                )
    return options


def _find_pairs(
    records: Sequence[FluidRecord], files: Sequence[ParameterTable], entry: catalog.Entry | None
) -> dict[tuple[int, int], PairRecord]:
    """Bundled pair parameters go only with bundled fluids, for which they were fitted."""
    bundled = []
    if entry and len(records) > 1 and not any(table.fluids for table in files):
        bundled = [
            entry.table(s, [r.name for r in records if r.source == s]) for s in entry.sources
        ]
    pairs = {}
    for (a, first), (b, second) in itertools.combinations(enumerate(records), 2):
        found = lookup.find_pair(first, second, files) or lookup.find_pair(first, second, bundled)
        if found:
            pairs[a, b] = found
    return pairs


def _tabulated(
    manifest: Manifest,
    records: Sequence[FluidRecord],
    pairs: Mapping[tuple[int, int], PairRecord],
    given: Mapping[str, Any],
) -> dict[str, Any]:
    """The records' values, by parameter."""
    infos = manifest.parameters
    places = [(f"{r.name} in {r.source}", r.parameters, (0, 1)) for r in records]
    places += [(" + ".join(p.fluids), p.parameters, (2,)) for p in pairs.values()]  # type: ignore[misc]
    for place, parameters, ranks in places:
        known = [name for name, info in infos.items() if info.rank in ranks]
        lookup.check_usable(place, parameters, manifest.name, known)
    values: dict[str, Any] = {}
    for name, info in infos.items():
        if name in given or len(records) < max(1, info.rank):
            continue
        if info.rank == 2:
            matrix = values[name] = [[info.default] * len(records) for _ in records]
            for (a, b), pair in pairs.items():
                matrix[a][b], matrix[b][a] = pair.parameters.get(name, (info.default,) * 2)
            continue
        column = [record.parameters.get(name, info.default) for record in records]
        if None in column:
            lacking = records[column.index(None)]
            raise InputError(f"{lacking.name} in {lacking.source} has no value for {name}")
        if info.rank == 0 and len(set(column)) > 1:
            raise InputError(f"{name} is one number for the whole mixture, but they have {column}")
        values[name] = column if info.rank and len(records) > 1 else column[0]
    return values
