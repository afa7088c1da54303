"""Random flashes of reference mixtures, and CoolProp's verdict on whether each phase is real."""

import functools
from typing import NamedTuple

import numpy as np
from CoolProp import CoolProp

import eosgen


class Family(NamedTuple):
    model: str
    backend: str
    fluids: dict
    """The weight of each in a Dirichlet distribution of feeds, by CoolProp's name."""
    T: tuple


GAS = {"Methane": 12, "Nitrogen": 0.6, "CarbonDioxide": 0.6, "Ethane": 1.2, "n-Propane": 0.6}
FAMILIES = {
    "methane, ethane and CO2": Family(
        "multiparameter", "HEOS", {"Methane": 0.7, "Ethane": 0.7, "CarbonDioxide": 0.7}, (200, 320)
    ),
    "CO2 with impurities": Family(
        "multiparameter",
        "HEOS",
        {"CarbonDioxide": 10, "Nitrogen": 0.5, "Oxygen": 0.3, "Argon": 0.3},
        (217, 320),
    ),
    "natural gas": Family("multiparameter", "HEOS", GAS, (110, 300)),
    "rich natural gas, GERG-2008": Family(
        "gerg-2008", "GERG2008", {**GAS, "n-Butane": 0.3, "n-Hexane": 0.1}, (150, 350)
    ),
}


def draw(family, count, seed):
    random = np.random.default_rng(seed)
    z = random.dirichlet(list(family.fluids.values()), count)
    return z, random.uniform(*family.T, count), 10 ** random.uniform(5, 7.3, count)


def load(family):
    return eosgen.load(family.model, list(family.fluids))


backend = functools.cache(CoolProp.AbstractState)


def is_real(family, T, rho, x, p):
    """It has the pressure p, and the isotherm rises all the way up to it or all the way on."""
    state = backend(family.backend, "&".join(family.fluids))
    state.set_mole_fractions(list(x))
    state.specify_phase(CoolProp.iphase_gas)

    def pressure(density):
        state.update(CoolProp.DmolarT_INPUTS, density, T)
        return state.p()

    def rises(start, end):
        return bool((np.diff([pressure(each) for each in np.linspace(start, end, 60)]) > 0).all())

    if abs(pressure(rho) - p) > 1e-8 * rho * 8.3 * T:
        return False
    dense = max(1.01 * rho, 3.3 * state.rhomolar_reducing())
    ends = [(1e-3 * rho, rho), (rho, dense)]
    return any(rises(*each) for each in (ends if 3 * rho < dense else ends[::-1]))


def false_phases(family, flash):
    return [
        (k, number)
        for number, phase in enumerate(flash.phases)
        for k in np.flatnonzero(np.isfinite(phase.rho))
        if not is_real(family, phase.T[k], phase.rho[k], phase.x[k], phase.p[k])
    ]
