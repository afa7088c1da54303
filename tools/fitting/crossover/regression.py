"""`fit_crossover`."""

from __future__ import annotations

import contextlib
import functools
import math
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from eosgen.eos import EquationOfState
from eosgen.errors import InputError, ValidityWarning
from eosgen.fitting import storage
from eosgen.fitting.comparison import compare, summarise
from eosgen.fitting.crossover import scales, states
from eosgen.fitting.crossover.result import CrossoverFit
from eosgen.fitting.crossover.soundness import Condition, check_soundness
from eosgen.fitting.crossover.start import Start, can_associate, starting_set
from eosgen.fitting.progress import Watcher, watcher
from eosgen.fitting.regression import fit
from eosgen.fitting.result import FitResult
from eosgen.fluids import lookup
from eosgen.fluids.ideal_gas import Given, IdealGas, bundled, overlay
from eosgen.fluids.parameters import check_names
from eosgen.fluids.validity import Limits
from eosgen.loading import load
from eosgen.measurements.data import Data, FitWarning
from eosgen.measurements.reading import read_data
from eosgen.native.model_code import code_of
from eosgen.reference import ReferenceFluid
from eosgen.reference.equations import find
from eosgen.spec import catalog, substances
from eosgen.spec.tables import FluidRecord, ParameterTable

if TYPE_CHECKING:
    from eosgen.spec.language.model import Model

_CALORIC = [f"{name}{phase}" for name in ("cv", "cp", "w") for phase in ("", "_liquid", "_vapor")]
WEIGHTS = {
    "Tc": 1e6,
    "pc": 1e5,
    "rhoc": 100,
    "p_sat": 10,
    "rho_liquid": 8,
    "p": 20,
    "h_vap": 0.5,
    **dict.fromkeys(_CALORIC, 0.1),
    **dict.fromkeys(("cv_liquid", "cv_vapor"), 0.05),
}
"""Of one point. That of any other property is 1."""
USUAL = {"p_sat": 0.004, "rho_liquid": 0.007, "p": 0.005, "cv": 0.06, "cp": 0.07, "w": 0.035}
"""The mean absolute deviations from a reference equation that most fluids stay within."""

# A property that is missed by this many times the usual gains weight, a few times at most.
_TOO_FAR, _GAIN, _ROUNDS = 2.5, 3.0, 3
# From a poor start, near-critical states may be unstable and block the way. These leave them out.
_ROUGH = {"Tc": 100.0, "pc": 10.0, **dict.fromkeys([*_CALORIC, "p"], 0.0)}
_CRITICAL_LIMITS = {"Tc": 2.5e-4, "pc": 2.5e-4}
_EVALUATIONS = 400


def fit_crossover(
    model: str | os.PathLike[str] | Model,
    fluid: str,
    data: Any = None,
    *,
    form: str = "sine",
    associating: bool | None = None,
    fixed: Mapping[str, float] | None = None,
    vary: Iterable[str] = (),
    ideal_gas: Given = None,
    progress: bool | Watcher | None = None,
) -> CrossoverFit:
    """Fits a crossover model to one fluid with no start given, and checks that the set is sound.

    The crossover's parameters vary, and those of the host that have no default; if all have one,
    those that are not zero. A set that is not sound is returned with a `FitWarning`.

    Args:
        model: As `eosgen.load` takes it. One without a crossover is given one, of this `form`.
        fluid: Its name. Without `data`, it is fitted to its reference equation.
        data: Anything that `read_data` takes. They must hold vapour pressures, and saturated
            liquid densities or the critical density.
        associating: Whether `epsilon_k_ab` and `kappa_ab` vary. By default they do if the fluid
            forms hydrogen bonds with itself in the bundled tables of PC-SAFT.
        fixed: Values that do not vary.
        vary: Further parameters that do.
        ideal_gas: For a fluid that has no bundled one.
    """
    if not isinstance(fluid, str):
        raise InputError(f"fluid must be the name of one fluid, not {fluid!r:.80}")
    if not isinstance(fixed := fixed or {}, Mapping):
        raise InputError(f"fixed must be a mapping by name, not {fixed!r:.80}")
    vary = [name.strip() for name in vary.split(",")] if isinstance(vary, str) else list(vary)
    real = ReferenceFluid(fluid) if data is None else None
    if real and find(fluid).curves.dew:
        raise InputError(f"{fluid} is a blend, with no single vapour pressure to fit")
    (gas,) = overlay(ideal_gas, [bundled(fluid)])
    data = states.fitted_states(real) if real else read_data(data, [fluid], **_mass(gas))
    rough = scales.estimate(data)
    model = _with_crossover(model, form)
    manifest = code_of(model).manifest
    check_names(manifest, [*fixed, *vary])
    if associating and not can_associate(manifest):
        raise InputError(
            f"{manifest.name} has no epsilon_k_ab and kappa_ab with which to associate"
        )
    if associating is None:
        associating = can_associate(manifest) and _bonds_with_itself(fluid)

    def named(values: Mapping[str, float]) -> EquationOfState:
        mass = gas.molar_mass and 1000 * gas.molar_mass
        table = ParameterTable("", None, (FluidRecord(fluid, values, "this fit", molar_mass=mass),))
        return load(model, fluid, parameters=[table], ideal_gas=ideal_gas)

    with warnings.catch_warnings(), watcher(progress) as watch:
        warnings.simplefilter("ignore", FitWarning)
        warnings.simplefilter("ignore", ValidityWarning)
        start = starting_set(manifest, named, rough, fixed, vary, associating)
        tried = []
        for result in _attempts(start, data, real is not None, watch):
            tried.append(_judged(result, data, real))
            if tried[-1].sound:
                break
    best = min(tried, key=lambda each: (not each.converged, len(_failures(each.conditions))))
    for text in (*best.warnings, *filter(None, [_unsoundness(best.conditions)])):
        warnings.warn(text, FitWarning, stacklevel=2)
    return best


def _mass(gas: IdealGas) -> dict[str, Any]:
    return {"molar_mass": [gas.molar_mass]} if gas.molar_mass else {}


def _with_crossover(model: Any, form: str) -> Any:
    if isinstance(model, EquationOfState):
        raise InputError("give the model's name or its declaration, such as eos.model")
    code = code_of(model)
    if "crossover" in code.manifest.terms:
        return model
    from eosgen.spec.transforms.crossover import crossover

    return crossover(code.model, form)


def _bonds_with_itself(fluid: str) -> bool:
    with contextlib.suppress(InputError):
        record = lookup.find_bundled(fluid, catalog.entry("pcp-saft"), None, {})
        # Some sets use sites for what is no hydrogen bond, as in chlorine.
        has_hydrogen = any(re.search("H(?![a-z])", s.formula) for s in substances.find(fluid))
        return has_hydrogen and all(map(record.parameters.get, ("na", "nb", "epsilon_k_ab")))
    return False


def _attempts(start: Start, data: Data, is_reference: bool, watch: Watcher) -> Iterator[FitResult]:
    """One fit with all parameters free, and one for each retreat."""
    kernel = start.kernel if set(_CALORIC) & set(data.properties) else []
    for held in ({}, *start.retreats):
        vary = [name for name in dict.fromkeys([*start.vary, *kernel]) if name not in held]
        bounds = {name: each for name, each in start.bounds.items() if name in vary}
        descend = functools.partial(_fit, data=data, vary=vary, bounds=bounds, progress=watch)
        eos, weights = start.eos.replace(**held), WEIGHTS
        if (result := descend(eos, weights)).outcome in ("blocked", "unsolved"):
            result = descend(descend(eos, _ROUGH).eos, weights)
        # In measurements, the scatter may be to blame for a miss.
        for _ in range(_ROUNDS * is_reference):
            if not (result.converged and (missed := _missed(result))):
                break
            weights = weights | {name: _GAIN * weights[name] for name in missed}
            result = descend(result.eos, weights)
        yield result


def _fit(eos: EquationOfState, weights: Mapping[str, float], data: Data, **more: Any) -> FitResult:
    present = {name: each for name, each in weights.items() if name in data.properties}
    return fit(eos, data, weights=present, max_evaluations=_EVALUATIONS, **more)


def _missed(result: FitResult) -> list[str]:
    limits = {name: _TOO_FAR * usual for name, usual in USUAL.items()} | _CRITICAL_LIMITS
    return [name for name, limit in limits.items() if result.deviations[name].mean_absolute > limit]


def _judged(result: FitResult, data: Data, real: ReferenceFluid | None) -> CrossoverFit:
    limits = _range(result.eos, data)
    ending = f"{result.outcome} after {result.evaluations} evaluations"
    conditions = [Condition("converged", result.converged, ending)]
    conditions += check_soundness(result.eos, *limits)
    unfitted = summarise(compare(result.eos, states.unfitted_states(real))) if real else {}
    eos = storage.annotated(result.eos, validity=limits._asdict(), warning=_unsoundness(conditions))
    # Most fits end at that bound, which is not the user's.
    own = {"eos": eos, "warnings": [w for w in result.warnings if not w.startswith("a20 ended")]}
    return CrossoverFit(**{**vars(result), **own}, conditions=conditions, unfitted=unfitted)


def _range(eos: EquationOfState, data: Data) -> Limits:
    """That of the data and the critical region, rounded outwards to three digits."""
    critical = eos.critical_point()
    T = np.concatenate([[0.99 * critical.T, 1.01 * critical.T], *(each.T for each in data)])
    pressures = (each.value if each.property == "p" else each.p for each in data)
    p = np.concatenate([[1.1 * critical.p], *pressures])

    def rounded(value: float, outwards: int) -> float:
        step = 10.0 ** (math.floor(math.log10(value)) - 2)
        return float(f"{value + outwards * 0.6 * step:.3g}")

    return Limits(rounded(np.nanmin(T), -1), rounded(np.nanmax(T), 1), rounded(np.nanmax(p), 1))


def _failures(conditions: Iterable[Condition]) -> list[str]:
    return [f"{name}: {finding}" for name, holds, finding in conditions if not holds]


def _unsoundness(conditions: Iterable[Condition]) -> str:
    failures = _failures(conditions)
    return f"this parameter set is not sound ({'; '.join(failures)})" if failures else ""
