"""Turns the arguments of ``eosgen verify`` into things to verify, and back into a command."""

from __future__ import annotations

import dataclasses
import json
import runpy
import shlex
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hypothesis.configuration import set_hypothesis_home_dir

import eosgen
from eosgen.cli import options
from eosgen.cli.app import err
from eosgen.errors import InputError, suggestion
from eosgen.native import cache
from eosgen.native.model_code import code_of, is_bundled
from eosgen.spec import catalog
from eosgen.verify.cases import Case
from eosgen.verify.exported import exports_of
from eosgen.verify.outside import Against
from eosgen.verify.report import Report


class Job(NamedTuple):
    """The arguments that load one equation of state."""

    model: str
    fluids: Sequence[str]
    settings: Sequence[str]
    files: Sequence[Path]
    source: str | None
    label: str = ""
    """What an export calls this set of parameters."""

    def load(self) -> eosgen.EquationOfState:
        return options.load_model(self.model, self.fluids, self.settings, self.files, self.source)

    def setting(self, values: Mapping[str, Any]) -> Job:
        """The same with `values` in place of any that it sets already."""
        kept = [each for each in self.settings if each.partition("=")[0].strip() not in values]
        texts = {k: v if isinstance(v, str) else json.dumps(v) for k, v in values.items()}
        return self._replace(settings=[*kept, *(f"{k}={text}" for k, text in texts.items())])

    def as_typed(self, report: Report, flags: Sequence[str]) -> Report:
        """The report under this job's label, with command lines that reproduce its faults."""
        faults = (f._replace(reproduce=self._command(flags, f.example.case)) for f in report.faults)
        title = f"{report.title} for {self.label}" if self.label else report.title
        return dataclasses.replace(report, title=title, faults=tuple(faults))

    def _command(self, flags: Sequence[str], case: Case) -> str:
        """The line that compares one state."""
        T, rho, x = case.point
        words = ["eosgen", "verify", self.model]
        for option, values in (
            ("--fluid", self.fluids),
            ("--set", self.setting(dict(case.changes)).settings),
            ("--parameters", self.files),
            ("--source", [self.source] if self.source else []),
        ):
            words += [word for value in values for word in (option, str(value))]
        return shlex.join([*words, *flags, "--at", ",".join(map(repr, (T, rho, *(x or ()))))])


def plan(asked: Job, folder: Path | None) -> list[Job]:
    """One job for each fluid or mixture that is meant."""
    manifest = code_of(asked.model).manifest
    given = options.parse_settings(asked.model, asked.settings)
    names = {name: info.default for name, info in manifest.parameters.items()}
    named = bool(asked.fluids or asked.files)
    if folder:
        jobs = []
        for banner in exports_of(manifest.name, folder):
            job = asked.setting({**banner.options, **given})
            if named or given.keys() & names:
                jobs += _in_turn(job) if banner.components == 1 else [job]
            else:
                labels = banner.fluids.items()
                jobs += [job.setting(values)._replace(label=label) for label, values in labels]
        return [job for k, job in enumerate(jobs) if job not in jobs[:k]]
    lacking = any(default is None and name not in given for name, default in names.items())
    if is_bundled(asked.model) and lacking and not named:
        return [_first_fluid(asked)]
    return [asked] if manifest.mixtures else _in_turn(asked)


def _in_turn(job: Job) -> list[Job]:
    return [job._replace(fluids=[fluid]) for fluid in job.fluids] or [job]


def _first_fluid(asked: Job) -> Job:
    """The first bundled fluid that suits the options and the source."""
    entry = catalog.entry(asked.model)
    suited = entry.fluids_for(options.parse_settings(asked.model, asked.settings), asked.source)
    # Failing that any fluid, so that loading it says what is wrong.
    name = (suited or entry.fluids_for({}))[0]
    err.print(f"No --fluid was given, so taking {name}.")
    return asked._replace(fluids=[name])


def read_state(text: str) -> tuple[Any, ...]:
    try:
        T, rho, *x = map(float, text.split(","))
    except ValueError:
        raise InputError(
            f"--at takes T, rho and any mole fractions, as in 300,1000 or 300,1000,0.2,0.8; "
            f"not {text!r}"
        ) from None
    return T, rho, x or None


def read_function(place: str) -> Against:
    """The function that ``FILE.py:NAME`` names. Its file may import its neighbours."""
    file, _, name = place.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"--against takes FILE.py:NAME, not {place!r}")
    if not Path(file).is_file():
        raise InputError(f"there is no file {file}")
    sys.path.append(str(Path(file).parent.absolute()))
    try:
        names = runpy.run_path(file)
    except Exception as error:
        raise InputError(f"{file} cannot be run: {type(error).__name__}: {error}") from None
    functions = {key: value for key, value in names.items() if callable(value)}
    if name not in functions:
        raise InputError(f"{file} has no function {name!r}.{suggestion(name, functions)}")
    function: Against = functions[name]
    return function


def keep_folder_clean() -> None:
    """Hypothesis would otherwise leave a folder of its own in the current one."""
    set_hypothesis_home_dir(cache.directory() / "hypothesis")
