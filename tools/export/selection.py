"""Loads the parameter sets that an export is to hold."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from eosgen.eos import EquationOfState, equation_alone, internals
from eosgen.errors import InputError, ValidityWarning
from eosgen.export import dependencies
from eosgen.fluids.parameters import check_components, check_names
from eosgen.loading import load
from eosgen.native.declarations import read_declaration
from eosgen.native.model_code import code_of, is_bundled
from eosgen.spec import catalog
from eosgen.spec.language.model import Model


@dataclass(frozen=True)
class Selection:
    model: str
    """A bundled model's name, or the path of a declaration."""
    fluids: Sequence[str] = ()
    values: Mapping[str, Any] = field(default_factory=dict)
    """Parameters and options, as for `eosgen.load`."""
    files: Sequence[Path] = ()
    source: str | None = None
    pure: bool = False
    """Whether several fluids are meant one at a time, even if the model has mixing rules."""
    components: int | None = None

    def load(self) -> tuple[dict[str, EquationOfState], list[Path]]:
        """The sets by label, all of one form of the model; and the user's files behind them."""
        model: str | Model = self.model
        sources = [path.expanduser() for path in self.files]
        if not is_bundled(model):
            with dependencies.data_files() as data:
                model, modules = read_declaration(Path(self.model))
            sources = [*modules, *data, *sources]
        sets = self._load_sets(model)
        first = sets[0]
        if self.components not in (None, first.n_components):
            raise InputError(
                f"--components is {self.components}, but the fluids or values "
                f"make {first.n_components}"
            )
        if self.pure and first.n_components > 1:
            raise InputError("--pure takes one value for each parameter, and no --components")
        for other in (eos for eos in sets if eos.options != first.options):
            raise InputError(
                f"{_label(first)} is for {dict(first.options)} and {_label(other)} for "
                f"{dict(other.options)}; export each form of the model under its own prefix"
            )
        for other in sets:
            if (rows := internals(other).code.rows) != internals(first).code.rows:
                raise InputError(
                    f"the tables of {_label(other)} have the lengths {rows}, unlike those of "
                    f"{_label(first)}; export each under its own prefix"
                )
        if any(internals(eos).code.structure != internals(first).code.structure for eos in sets):
            sets = [EquationOfState(internals(eos).changed(specialised=False)) for eos in sets]
        return {_label(eos): eos for eos in sets}, sources

    def _load_sets(self, model: str | Model) -> list[EquationOfState]:
        manifest = code_of(model).manifest
        options = catalog.entry(model).options if isinstance(model, str) else {}
        settings = catalog.entry(model).settings if isinstance(model, str) else {}
        if "reference_state" in self.values:
            raise InputError("the C takes that at run time: call NAME_fluid_set_reference_state")
        others = {"ideal_gas", *options, *settings}
        check_names(manifest, sorted(self.values.keys() - others), options)
        count = 1 if self.components is None else self.components
        check_components(manifest, count)
        if self.fluids and (self.pure or not manifest.mixtures):
            return [self._load(model, [fluid], self.values) for fluid in self.fluids]
        if self.fluids or self.files:
            return [self._load(model, self.fluids, self.values)]
        infos = manifest.parameters.values()
        if isinstance(model, str) and not any(info.name in self.values for info in infos):
            return [self._example(model, count)]
        needed = [i.name for i in infos if i.default is None and i.name not in self.values]
        if needed:
            raise InputError(
                f"the self-test needs a value for {', '.join(needed)}: give each with --set. "
                "The C takes other values at run time"
            )
        values = dict(self.values)
        for info in (info for info in infos if info.rank == 1 and count > 1):
            if isinstance(value := values.get(info.name, info.default), int | float):
                values[info.name] = [value] * count
        return [self._load(model, (), values)]

    def _example(self, model: str, count: int) -> EquationOfState:
        """The first bundled fluids that suit the options, since the self-test needs numbers."""
        names = catalog.entry(model).fluids_for(self.values, self.source)
        with warnings.catch_warnings(action="ignore", category=ValidityWarning):
            return self._load(model, names[:count] if len(names) >= count else (), self.values)

    def _load(
        self, model: str | Model, fluids: Sequence[str], values: Mapping[str, Any]
    ) -> EquationOfState:
        files = list(self.files) or None
        eos = load(model, list(fluids) or None, parameters=files, source=self.source, **values)
        return equation_alone(eos)


def _label(eos: EquationOfState) -> str:
    return " + ".join(eos.fluids) or "fluid"
