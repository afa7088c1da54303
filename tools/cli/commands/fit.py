"""``eosgen fit``."""

from __future__ import annotations

import contextlib
import json
import signal
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eosgen.cli import options, reading
from eosgen.cli.app import app, err
from eosgen.cli.reading import Text, Texts, option
from eosgen.cli.spellings import OWN_FLUID
from eosgen.common import pictures
from eosgen.common.files import writable
from eosgen.errors import InputError
from eosgen.spec import substances

if TYPE_CHECKING:
    from eosgen import EquationOfState
    from eosgen.fitting import Data

INCOMPLETE, INTERRUPTED = 1, 130


Vary = Annotated[list[str], option("--vary", "NAMES", "Such as m,sigma,epsilon_k or k_ij.")]
DataFiles = Annotated[
    list[Path] | None, option("--data", "FILE", "CSV, TSV, xlsx or ThermoML. May be repeated.")
]
Temperatures = Annotated[Text, option("-T", "RANGE", "Of the saturated reference states.")]
Properties = Annotated[Text, option("--properties", "NAMES", "Fit these, as in p_sat,rho_liquid.")]
Out = Annotated[Path | None, option("--out", "FILE", "Save the result as a parameter file.")]
Plot = Annotated[Path | None, option("--plot", "FILE", "Draw the deviations.")]
Objective = Annotated[str, option("--objective", "NAME", "least-squares, global, lee or prhot.")]
Weights = Annotated[Texts, option("--weight", "PROPERTY=W", "May be repeated.")]
Loss = Annotated[str, option("--loss", "NAME", "linear, soft_l1, huber, cauchy or arctan.")]
LossScale = Annotated[float, option("--loss-scale", "FRACTION", "Where outliers begin.")]
Bounds = Annotated[Texts, option("--bound", "NAME=LOW:HIGH", "Either end may be left out.")]
Starts = Annotated[int, option("--starts", "N", "Starting points to try.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", min=0, help="Spreads the starts.")]
Jobs = Annotated[int, typer.Option("--jobs", metavar="N", min=1, help="Processes for the starts.")]
Evaluations = Annotated[int, option("--max-evaluations", "N", "For each start.")]
MolarMass = Annotated[
    Text, option("--molar-mass", "M", "For data per mass, as in 44.1g/mol; two for a binary.")
]
Kappa0 = Annotated[float | None, option("--kappa0", "VALUE", "Of the surface tension; may vary.")]


@app.command()
def fit(
    model: options.ModelName,
    vary: Vary,
    fluids: options.Fluids = None,
    data_files: DataFiles = None,
    reference: options.Reference = None,
    out: Out = None,
    plot: Plot = None,
    as_json: options.Json = False,
    settings: options.Settings = None,
    files: options.ParameterFiles = None,
    source: options.Source = None,
    ideal_gas: options.IdealGases = None,
    properties: Properties = None,
    temperatures: Temperatures = None,
    objective: Objective = "least-squares",
    weights: Weights = None,
    loss: Loss = "linear",
    loss_scale: LossScale = 0.02,
    bounds: Bounds = None,
    starts: Starts = 1,
    seed: Seed = 0,
    jobs: Jobs = 1,
    max_evaluations: Evaluations = 2000,
    columns: reading.Columns = None,
    decimal: reading.Decimal = None,
    encoding: reading.Encoding = None,
    molar_mass: MolarMass = None,
    sheets: reading.Sheets = None,
    conditions: reading.Conditions = None,
    aliases: reading.Aliases = None,
    kappa0: Kappa0 = None,
) -> None:
    """Fit parameters to measurements.

    The fit starts from the fluid's own values, changed by --set; those not in --vary stay fixed.
    The exit status is 1 if it did not converge, and 130 if it was interrupted.
    """
    from eosgen import fitting
    from eosgen.common import units
    from eosgen.fitting import comparison, new_fluid

    if reference == OWN_FLUID:
        if not fluids or len(fluids) > 1:
            raise InputError("name the fluid after --reference, or give one --fluid")
        reference = fluids[0]
    _check_sources(data_files, reference, temperatures)
    check_targets(out, plot, [*(data_files or ()), Path(model)], files or ())
    names = fluids or ([reference] if reference and not files else [])
    wanted = _names(properties) if properties else None
    labels, keywords = ",".join(vary), options.parse_settings(model, settings)
    how = reading.keywords(columns, decimal, encoding, sheets, conditions, aliases)
    masses = [parse_molar_mass(text) for text in _names(molar_mass or "")]
    how |= {"molar_mass": masses} if masses else {}
    mass = masses[0] if masses else None

    def gather(eos: EquationOfState | None) -> Data:
        sources: list[Any] = list(data_files or ())
        if reference:
            T = units.quantities(temperatures, "K") if temperatures else None
            drawn = None if data_files else wanted
            sources.append(fitting.reference_data(reference, drawn, objective=objective, T=T))
        if eos is None:
            data = fitting.read_data(sources, names, **how)
        else:
            data = comparison.data_for(eos, sources, **how)
        data = data.select(wanted) if wanted else data
        err.print(repr(data), soft_wrap=True)
        return data

    with err.status("reading the model and the data"):
        if (
            len(names) == 1
            and not (files or source)
            and new_fluid.is_new(model, names[0], keywords)
        ):
            data = gather(None)
            eos, lender = new_fluid.load_new(model, names[0], data, _names(labels), keywords, mass)
            if lender:
                err.print(f"{eos.name} has no set for {names[0]}; starting from that of {lender}")
        else:
            eos = options.load_model(model, names, settings, files, source)
            data = gather(eos)

    eos = eos.replace(ideal_gas=ideal_gas or None)
    check_same_subject(out, eos)
    interrupted = False
    with warnings.catch_warnings(), _executor(min(jobs, starts)) as executor, _stoppable():
        warnings.simplefilter("ignore", fitting.FitWarning)  # the result prints them
        try:
            result = fitting.fit(
                eos,
                data,
                labels,
                objective=objective,
                weights=_weights(weights),
                loss=loss,
                loss_scale=loss_scale,
                bounds=_bounds(bounds),
                starts=starts,
                seed=seed,
                max_evaluations=max_evaluations,
                checkpoint=out,
                executor=executor,
                progress=True,
                kappa0=0.0 if kappa0 is None and "surface_tension" in (wanted or ()) else kappa0,
            )
        except fitting.FitInterrupted as stop:
            result, interrupted = stop.result, True
    print(json.dumps(result.as_dict(), indent=2) if as_json else result)
    for text in result.warnings if as_json else ():
        warnings.warn(text, fitting.FitWarning, stacklevel=1)
    if plot:
        result.plot(plot)
    for path in filter(None, (out, plot)):
        err.print(f"wrote {path}", soft_wrap=True)
    if not result.converged:
        raise typer.Exit(INTERRUPTED if interrupted else INCOMPLETE)


def _check_sources(files: list[Path] | None, reference: Text, temperatures: Text) -> None:
    if not files and not reference:
        raise InputError("give the data with --data FILE, or draw them with --reference FLUID")
    if temperatures and not reference:
        raise InputError("-T goes with --reference; a data file has its own temperatures")


def check_targets(
    out: Path | None, plot: Path | None, inputs: Sequence[Path], parameters: Sequence[Path]
) -> None:
    """Before the fit, so that its work is not lost; and so that no input is."""
    from eosgen.fitting import storage

    if plot:
        pictures.check_path(plot)
    if out is None:
        return
    target = writable(out)
    if target in (path.resolve() for path in (*inputs, *filter(None, [plot]))):
        raise InputError(f"--out {out} would overwrite another of this command's files")
    if target in (path.resolve() for path in parameters) and not storage.fitted_in(target):
        raise InputError(f"--out {out} would overwrite parameters that no fit wrote")


def check_same_subject(out: Path | None, eos: EquationOfState) -> None:
    """A fit replaces an earlier one of the same fluids only."""
    from eosgen.fitting import storage

    earlier = out and storage.fitted_in(out.expanduser())
    if earlier and earlier != (eos.name, list(map(substances.identity, eos.fluids))):
        fluids = " + ".join(earlier[1]) or "another fluid"
        raise InputError(
            f"--out {out} holds a fit of {earlier[0]} to {fluids}; choose another file"
        )


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _weights(texts: Texts) -> dict[str, float]:
    given = reading.assignments("--weight", "PROPERTY=W", texts)
    return {name: _number(f"--weight {name}", text) for name, text in given.items()}


def _bounds(texts: Texts) -> dict[str, tuple[float | None, float | None]]:
    bounds = {}
    for name, text in reading.assignments("--bound", "NAME=LOW:HIGH", texts).items():
        if text.count(":") != 1:
            raise InputError(f"--bound takes NAME=LOW:HIGH, not {name}={text}")
        low, high = (_number(f"--bound {name}", end) if end else None for end in text.split(":"))
        bounds[name] = (low, high)
    return bounds


def _number(place: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{place} needs a number, not {text!r}") from None


def parse_molar_mass(text: str) -> float:
    from eosgen.common import units

    if not text.strip()[-1:].isalpha():
        raise InputError(f"--molar-mass needs its unit, as in {text}g/mol")
    return units.quantity(text, "kg/mol")


@contextlib.contextmanager
def _executor(jobs: int) -> Iterator[Executor | None]:
    if jobs < 2:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    context, others = multiprocessing.get_context("spawn"), multiprocessing.active_children()
    deaf = (signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for this process, which ends them
    with ProcessPoolExecutor(jobs, context, signal.signal, deaf) as pool:
        try:
            yield pool
        finally:
            for worker in set(multiprocessing.active_children()) - set(others):
                worker.terminate()


@contextlib.contextmanager
def _stoppable() -> Iterator[None]:
    """A job scheduler's SIGTERM keeps the best set, as Ctrl-C does."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
