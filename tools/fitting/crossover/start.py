"""Starting values for a crossover on any host: typical ones, scaled to the critical point."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from eosgen.common import units
from eosgen.common.arrays import Floats
from eosgen.common.manifest import Manifest, ParameterInfo
from eosgen.common.quantities import R
from eosgen.eos import EquationOfState
from eosgen.errors import Error, InputError
from eosgen.fitting.crossover.scales import Scales
from eosgen.fitting.starts import Bounds

Values = dict[str, float]
Loader = Callable[[Mapping[str, float]], EquationOfState]


class Form(NamedTuple):
    """Of one kind of crossover, by the names that its parameters have where no host takes them."""

    shape: Values
    shifts: Values
    kernel: Values
    """Only heat capacities determine these."""
    held: Values
    bounds: Bounds
    retreats: list[Values]
    """What to hold, in turn, after a set that is not sound."""


SINE = Form(
    shape={"g": 12.0, "v1": 0.4, "decay": 3.5, "d1": 0.7},
    shifts={"delta_eta": 1.2, "delta_tau": 0.05},
    kernel={"a20": 8.0, "a21": -0.5},
    # With this power the kernel neither grows nor fades in a hot fluid.
    held={"wane": 1.5},
    bounds={
        "v1": (0, None),
        "decay": (1, 12),
        # The data end at 1.01 Tc. Nearer in, a smaller a20 leaves cv over 15 % low.
        "a20": (6, 30),
        # Beyond these two, beta is still off its true value at 1e-6 from Tc.
        "g": (None, 30),
        "delta_tau": (0, None),
    },
    # A steep diameter is what gives isotherms a second loop.
    retreats=[{"d1": 0.7}, {"d1": 0.3}, {"g": 12.0, "v1": 0.4, "decay": 3.5, "d1": 0.3}],
)
# Square wells fit best with a much wider critical region than other hosts.
SINE_ON_WELLS = SINE._replace(
    shape=SINE.shape | {"g": 2.6},
    shifts={"delta_eta": 0.83, "delta_tau": 0.065},
    retreats=[*SINE.retreats[:-1], SINE.retreats[-1] | {"g": 2.6}],
)
ASN = Form(
    shape={"Gi": 0.1, "m0": 1.4, "v1": 0.003},
    shifts={"Tc": 0.0, "rhoc": 0.0},
    kernel={},
    held={"b_asn": 1.359, "decay": 10.0, "d1": 0.0},
    bounds={"v1": (0, None)},
    retreats=[{"Gi": 0.1}, {"Gi": 0.2, "m0": 1.4}],
)

_AVOGADRO = 6.02214076e23
_ASSOCIATION = ("epsilon_k_ab", "kappa_ab")
_MATCHED = 1e-3


class Start(NamedTuple):
    eos: EquationOfState
    vary: list[str]
    kernel: list[str]
    """These vary too if there are heat capacities."""
    bounds: Bounds
    retreats: list[dict[str, Any]]


def starting_set(
    manifest: Manifest,
    load: Loader,
    scales: Scales,
    fixed: Mapping[str, float],
    vary: Collection[str],
    associating: bool,
) -> Start:
    """`vary` names parameters of the host that have defaults, and should vary all the same."""
    infos = {name: info for name, info in manifest.parameters.items() if info.rank < 2}
    is_sine, has_wells = "delta_tau" in infos, "lam" in infos
    form = _renamed((SINE_ON_WELLS if has_wells else SINE) if is_sine else ASN, infos)
    own = {**form.shape, **form.shifts, **form.kernel, **form.held}
    host = {name: info for name, info in infos.items() if name not in own and not info.table}
    free = [name for name, info in host.items() if info.default is None]
    free = free or [name for name, info in host.items() if info.default]
    free = [name for name in dict.fromkeys([*free, *vary]) if name in host and name not in fixed]
    typical = _typical(scales.omega, associating, has_wells)
    bonds = [name for name in _ASSOCIATION if associating and name not in fixed]
    sites: Values = {name: 1.0 for name in ("na", "nb") if associating and name in host}
    values = {name: _guess(host[name], scales, typical) for name in (*free, *bonds)}
    values = {**own, **sites, **values, **fixed}

    target = scales.Tc, scales.rhoc
    if is_sine:
        values = _matched(load, values, [host[name] for name in free], target)
    else:
        # Until they are given, the analytical form has its host's critical point.
        classical = 1.02 * scales.Tc, 0.8 * scales.rhoc
        values = _matched(load, values | form.shifts, [host[name] for name in free], classical)
        values |= {**dict(zip(form.shifts, target, strict=True)), **fixed}
    groups = [*free, *bonds, *form.shifts, *form.shape, *vary], form.kernel
    varied, kernel = ([n for n in dict.fromkeys(each) if n not in fixed] for each in groups)
    chain: Bounds = {"m": (1, None)} if "m" in host else {}
    retreats = [{k: v for k, v in each.items() if k not in fixed} for each in form.retreats]
    return Start(load(values), varied, kernel, {**form.bounds, **chain}, [*filter(None, retreats)])


def can_associate(manifest: Manifest) -> bool:
    return all(name in manifest.parameters for name in _ASSOCIATION)


def _renamed(form: Form, names: Collection[str]) -> Form:
    def renamed(part: Any) -> Any:
        if isinstance(part, list):
            return list(map(renamed, part))
        return {k + "_crossover" * (f"{k}_crossover" in names): v for k, v in part.items()}

    return Form(*map(renamed, form))


def _typical(omega: float, associating: bool, has_wells: bool) -> Values:
    """Values for the names that the bundled hosts use, in the units that `_guess` describes."""
    if associating:
        return {"m": 1.3, "lam": 2.4, "lr": 15.0, "epsilon_k_ab": 3.0, "kappa_ab": 0.06}
    segments = 1.4 + 8.7 * omega if has_wells else 1 + 6 * omega
    return {"m": max(1.05, segments), "lam": 1.73, "lr": 15.0, "omega": omega}


def _guess(info: ParameterInfo, scales: Scales, typical: Values) -> float:
    """Its default, or of order one in Tc and a molecule's volume, a quarter of the critical one."""
    if info.default:
        return info.default
    size, powers = units.in_si(info.unit)
    amount = powers.get("[substance]", 0)
    bases = scales.Tc, R * scales.Tc / _AVOGADRO, 1 / (4 * scales.rhoc * _AVOGADRO)
    natural = math.prod(map(pow, bases, _powers(info))) / _AVOGADRO**amount / size
    lower = -math.inf if info.lower is None else info.lower
    upper = math.inf if info.upper is None else info.upper
    value = typical.get(info.name, 1.0) * natural
    if lower < value < upper:
        return float(value)
    return (lower + upper) / 2 if math.isfinite(upper - lower) else min(max(value, lower), upper)


def _powers(info: ParameterInfo) -> tuple[float, float, float]:
    """Those of temperature, energy and volume in a parameter's unit."""
    powers = units.in_si(info.unit)[1]
    energy = powers.get("[mass]", 0)
    return powers.get("[temperature]", 0), energy, (powers.get("[length]", 0) - 2 * energy) / 3


def _matched(
    load: Loader, values: Values, free: list[ParameterInfo], target: tuple[float, float]
) -> Values:
    """With the critical point at `target`: by scaling energies and volumes if the units tell which
    they are, and otherwise by the least change to all."""
    from scipy.optimize import least_squares

    names, sizes = [info.name for info in free], np.array([values[info.name] for info in free])
    by_units = np.array([(a + b, volume) for a, b, volume in map(_powers, free)]).reshape(-1, 2)

    def scaled(logarithms: Floats, directions: Floats) -> Values:
        factors = np.exp(directions @ logarithms)
        return values | dict(zip(names, (sizes * factors).tolist(), strict=True))

    def misses(logarithms: Floats, directions: Floats) -> Floats:
        try:
            point = load(scaled(logarithms, directions)).critical_point()
        except InputError:
            return np.full(2, np.nan)
        return np.asarray(np.log(np.array([point.T, point.rho]) / target))

    for directions in (by_units, np.eye(len(free))):
        # An associating fluid may have no critical point until its dispersion is weak enough.
        for first in (0.0, -2.0):
            start = first * np.eye(directions.shape[1], 1).ravel()
            with contextlib.suppress(ValueError, Error):
                found = least_squares(misses, start, args=(directions,), xtol=1e-6)
                if abs(found.fun).max() < _MATCHED:
                    return scaled(found.x, directions)
    try:
        load(values).critical_point()
    except Error as error:
        raise InputError(
            f"no start was found ({error}); give the host's parameters units, or rough defaults"
        ) from None
    return values
