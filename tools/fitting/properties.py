"""Each property at a series' states, with its gradient by the implicit function theorem.

The solvers find the state. The conditions that define it are then differentiated, never the
iterations that found it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.common.status import Status
from eosgen.eos import internals
from eosgen.fitting import branches, liquids, slopes
from eosgen.fitting.dual import Constraint, Dual, unknowns
from eosgen.fitting.phase import Phase, Trial
from eosgen.measurements.data import CRITICAL, PHASES, Series

BY_DIFFERENCES = ("surface_tension", *(f"{name}_mixture" for name in CRITICAL))
"""Their gradients would need an integral's, or third derivatives in the composition."""

_NEWTON_STEPS = 60


class Calculated(NamedTuple):
    value: Floats
    gradient: Floats
    """A row for each parameter."""
    status: Any


def calculate(trial: Trial, series: Series) -> Calculated:
    return _CALCULATORS[series.property](trial, series)


def kernel_order(trial: Trial, name: str) -> int:
    """The order of the ``Arxy`` whose derivatives in the parameters a property needs."""
    if name in BY_DIFFERENCES:
        return 0
    if name in CRITICAL:
        return 1 if _is_singular(trial) else 3
    return 2 if name.partition("_")[0] in ("cv", "cp", "w") else int(name != "p_sat")


def vapor_pressure_gradient(RT: Floats, liquid: Floats, vapor: Floats, Ar00_p: Floats) -> Floats:
    """At fixed T, dp (v'' - v') = da' - da'': the densities' own changes cancel.

    A row of `Ar00_p` holds the slopes of alphar in the liquids, and then those in the vapours.
    """
    return (Ar00_p[:, : len(RT)] - Ar00_p[:, len(RT) :]) * (RT * vapor / (1 - vapor / liquid))


def _vapor_pressure(trial: Trial, series: Series) -> Calculated:
    (eos, varied, least_order, _), T = trial, series.T
    found = eos.saturation(T=T, errors="nan")
    p, liquid, vapor = map(np.asarray, (found.p, found.liquid.rho, found.vapor.rho))
    if not varied:
        return Calculated(p, np.empty((0, len(T))), found.status)
    both = np.concatenate((T, T)), np.concatenate((liquid, vapor))
    outcome, _ = slopes.run(eos, varied, ("parameters", least_order), *both)
    Ar00_p = slopes.by_direction(outcome, varied)[1:, 0]
    gradient = vapor_pressure_gradient(eos.gas_constant * T, liquid, vapor, Ar00_p)
    return Calculated(p, gradient, found.status)


def _saturated(trial: Trial, series: Series) -> Calculated:
    found = trial.eos.saturation(T=series.T, errors="nan")
    order = kernel_order(trial, series.property)
    moves = unknowns(len(trial.varied), 2)
    liquid, vapor = (
        Phase(trial, order, series.T, np.asarray(state.rho), compression=move)
        for state, move in zip((found.liquid, found.vapor), moves, strict=True)
    )
    potentials = [
        phase.residual_potentials()[0] + Dual(0.0, move)  # with the rate of ln rho
        for phase, move in zip((liquid, vapor), moves, strict=True)
    ]
    coexistence = Constraint(
        [(liquid.p - vapor.p) / (series.T * found.liquid.rho), potentials[0] - potentials[1]]
    )
    name, _, side = series.property.partition("_")
    if series.property == "h_vap":
        quantity = vapor.h_residual - liquid.h_residual
    else:
        quantity = _of_phase(trial, name, liquid if side == "liquid" else vapor)
    return _calculated(coexistence.total(quantity), found.status)


def _of_phase(trial: Trial, name: str, phase: Phase) -> Dual:
    if name == "rho":
        return phase.rho
    state = trial.eos.state(T=phase.T.value, rho=phase.rho.value, x=phase.x, errors="nan")
    R = trial.eos.gas_constant
    cv = Dual(state.cv, -R * phase.Ar(2, 0).rates)
    if name == "cv":
        return cv
    # A mechanically unstable state has neither of the others.
    stiffness = phase.stiffness * np.where(phase.stiffness.value > 0, 1, np.nan)
    cp = cv + R * phase.thermal_pressure**2 / stiffness
    return cp if name == "cp" else (cp / cv * stiffness * R * phase.T / state.molar_mass) ** 0.5


def _homogeneous(trial: Trial, series: Series) -> Calculated:
    """At T and p; or at T and rho, if there is no pressure."""
    order, status = kernel_order(trial, series.property), np.zeros(len(series), np.uint8)
    name, _, mixture = series.property.partition("_")
    x = _binary(series.x) if mixture else None
    if np.isnan(series.p).all():
        phase = Phase(trial, order, series.T, series.rho, x)
        return _calculated(_of_phase(trial, name, phase), status)
    phase, isobar, status = _at_pressure(trial, order, series, x)
    return _calculated(isobar.total(_of_phase(trial, name, phase)), status)


def _at_pressure(
    trial: Trial, order: int, series: Series, x: Floats | None = None
) -> tuple[Phase, Constraint, Any]:
    """The root of the stated phase, or that nearest the measured density, or the stable one."""

    def root(phase: Any) -> Any:
        return trial.eos.state(T=series.T, p=series.p, x=x, phase=phase, errors="nan")

    stable = root(None)
    rho = stable.rho
    if (series.phase != "").any() or not np.isnan(series.rho).all():
        for name in PHASES:
            other = root(name).rho
            nearer = (abs(other - series.rho) < abs(rho - series.rho)) | np.isnan(rho)
            stated = np.where(series.phase == "", nearer, series.phase == name)
            rho = np.where(stated & ~np.isnan(other), other, rho)
    phase = Phase(trial, order, series.T, rho, x, compression=unknowns(len(trial.varied), 1)[0])
    return phase, Constraint([phase.p]), stable.status


def _pressure(trial: Trial, series: Series) -> Calculated:
    status = trial.eos.derivatives(series.T, series.rho, errors="nan").status
    return _calculated(Phase(trial, 1, series.T, series.rho).p, status)


def _temperature(trial: Trial, series: Series) -> Calculated:
    """The root with dp/dT > 0 that Newton's method reaches from the series' own T."""
    T, rho, R = series.T, series.rho, trial.eos.gas_constant
    for _ in range(_NEWTON_STEPS):
        at = trial.eos.derivatives(T, rho, errors="nan")
        shortfall, slope = series.p / (rho * R * T) - 1 - at.Ar01, 1 + at.Ar01 - at.Ar11
        step = np.where(slope > 0, shortfall / slope, np.sign(shortfall))
        T = T * (1 + np.clip(step, -0.1, 0.1))
        if not (abs(step) > 1e-11).any():
            break
    found = abs(step) <= 1e-11
    warming = unknowns(len(trial.varied), 1)[0]
    phase = Phase(trial, 1, np.where(found, T, np.nan), rho, warming=warming)
    return _calculated(Constraint([phase.p]).total(phase.T), ~found * int(Status.NOT_CONVERGED))


def _is_singular(trial: Trial) -> bool:
    """Whether the critical point is a declared singularity, where the criteria have no slopes."""
    return internals(trial.eos).manifest.critical_beta != 0.5


def _critical(trial: Trial, series: Series) -> Calculated:
    eos, varied = trial.eos, trial.varied
    point = eos.critical_point(errors="nan")
    which, each = CRITICAL.index(series.property), np.ones(len(series))
    T, rho = np.array([point.T]), np.array([point.rho])
    if not varied or np.isnan(point.T):
        rates = np.full((len(varied), 1), np.nan)
    elif _is_singular(trial):
        outcome, _ = slopes.run(eos, varied, ("critical", 0), T, rho)
        by_Tc, by_rhoc = slopes.by_direction(outcome, varied)[1:].swapaxes(0, 1)
        motion = {"warming": by_Tc / T, "compression": by_rhoc / rho}
        phase = Phase(trial, 1, T, rho, **motion)
        rates = (phase.T, phase.p, phase.rho)[which].rates
    else:
        warming, compression = unknowns(len(varied), 2)
        phase = Phase(trial, 3, T, rho, warming=warming, compression=compression)
        curvature = 2 * phase.Ar(0, 1) + 4 * phase.Ar(0, 2) + phase.Ar(0, 3)
        criteria = Constraint([phase.stiffness, curvature])
        rates = criteria.total((phase.T, phase.p, phase.rho)[which]).rates
    value = (point.T, point.p, point.rho)[which]
    return Calculated(value * each, rates * each, np.full(len(series), point.status, np.uint8))


def _mixture_critical(trial: Trial, series: Series) -> Calculated:
    point = trial.eos.critical_point(_binary(series.x), metastable=True, errors="nan")
    value = getattr(point, series.property.removesuffix("c_mixture"))
    return Calculated(value, np.empty((0, len(series))), point.status)


def _surface_tension(trial: Trial, series: Series) -> Calculated:
    value = np.asarray(trial.eos.surface_tension(series.T, trial.kappa0, errors="nan"))
    status = trial.eos.saturation(T=series.T, errors="nan").status
    return Calculated(value, np.empty((0, len(series))), status)


def _moving(trial: Trial, T: Floats, rho: Floats, x: Floats, gains: Sequence[Floats]) -> Phase:
    """A phase whose ln(rho x_i) have the rates `gains`."""
    total = sum(x[:, k] * gain for k, gain in enumerate(gains))
    mixing = [x[:, k] * (gain - total) for k, gain in enumerate(gains)]
    return Phase(trial, 1, T, rho, x, compression=total, mixing=mixing)


def _equal_potentials(one: Phase, other: Phase, gains: Sequence[Floats]) -> list[Dual]:
    """`gains` are the rates of ln(rho x_i) in the first phase, less those in the second."""
    potentials = zip(one.residual_potentials(), other.residual_potentials(), gains, strict=True)
    return [ours - theirs + Dual(0.0, gain) for ours, theirs, gain in potentials]


def _phase_boundary(trial: Trial, series: Series) -> Calculated:
    """The unknowns are ln rho of the given phase, and ln(rho x_i) of the incipient one."""
    T, wants_fraction = series.T, series.property == "y_bubble"
    p, bulk_rho, new_rho, y, status = branches.nearest(trial.eos, series)
    value = y[:, 0] if wants_fraction else p
    if not trial.varied:
        return Calculated(value, np.empty((0, len(T))), status)

    squeeze, *gains = unknowns(len(trial.varied), 3)
    bulk = Phase(trial, 1, T, bulk_rho, _binary(series.x), compression=squeeze)
    new = _moving(trial, T, new_rho, y, gains)
    equal = _equal_potentials(new, bulk, [gain - squeeze for gain in gains])
    equilibrium = Constraint([(new.p - bulk.p) / (T * np.maximum(bulk_rho, new_rho)), *equal])
    # A liquid's pressure is a small difference of large terms.
    vapor = bulk if series.property == "p_dew" else new
    quantity = Dual(value, new.mixing[0] if wants_fraction else vapor.p.rates)
    return _calculated(equilibrium.total(quantity), status)


def _two_liquids(trial: Trial, series: Series) -> Calculated:
    """The stated liquid, or that nearest to the series' x. The unknowns are both's ln(rho x_i)."""
    T, p = series.T, series.p
    both, status = liquids.coexisting(trial.eos, T, p)
    is_rich = np.where(series.phase == "", series.x > both.mean(axis=0), series.phase == "rich")
    value = np.where(is_rich, both[1], both[0])
    if not trial.varied:
        return Calculated(value, np.empty((0, len(T))), status)

    gains, x = unknowns(len(trial.varied), 4), _binary(both)
    rho = np.asarray(trial.eos.state(T=T, p=p, x=x, phase="liquid", errors="nan").rho)
    lean, rich = (_moving(trial, T, rho[k], x[k], gains[2 * k : 2 * k + 2]) for k in (0, 1))
    equal = _equal_potentials(lean, rich, [gains[k] - gains[2 + k] for k in (0, 1)])
    equilibrium = Constraint([lean.p / (T * rho[0]), rich.p / (T * rho[1]), *equal])
    rates = np.where(is_rich, rich.mixing[0], lean.mixing[0])
    return _calculated(equilibrium.total(Dual(value, rates)), status)


def _excess_enthalpy(trial: Trial, series: Series) -> Calculated:
    x = _binary(series.x)
    excess, status = Dual(0.0, 0.0), np.zeros(len(series), np.uint8)
    for share, composition in ((1.0, x), (-x[:, 0], [1.0, 0.0]), (-x[:, 1], [0.0, 1.0])):
        phase, isobar, code = _at_pressure(trial, 1, series, np.broadcast_to(composition, x.shape))
        excess, status = excess + share * isobar.total(phase.h_residual), np.maximum(status, code)
    return _calculated(excess, status)


def _binary(first: Floats) -> Floats:
    return np.stack([first, 1 - first], axis=-1)


def _calculated(quantity: Dual, status: Any) -> Calculated:
    return Calculated(quantity.value, quantity.rates, status)


_CALCULATORS: dict[str, Callable[[Trial, Series], Calculated]] = {
    "p_sat": _vapor_pressure,
    "h_vap": _saturated,
    **{f"{name}_{phase}": _saturated for name in ("rho", "cv", "cp", "w") for phase in PHASES},
    **dict.fromkeys(("rho", "cv", "cp", "w"), _homogeneous),
    "p": _pressure,
    "T": _temperature,
    **dict.fromkeys(CRITICAL, _critical),
    **dict.fromkeys(("p_bubble", "y_bubble", "p_dew"), _phase_boundary),
    **{f"{name}_mixture": _homogeneous for name in ("rho", "cv", "cp", "w")},
    **{f"{name}_mixture": _mixture_critical for name in CRITICAL},
    "surface_tension": _surface_tension,
    "x_lle": _two_liquids,
    "h_excess": _excess_enthalpy,
}
