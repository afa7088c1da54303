"""Measures of agreement that several papers' tables share."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eosgen.eos import EquationOfState
from eosgen.errors import ValidityWarning
from eosgen.loading import load
from eosgen.papers.table import Recipe, Row
from eosgen.reference import ReferenceFluid

Subject = tuple[str, str | None]
"""A fluid, and the source of its parameters if that is not the default."""


def load_quietly(model: str, fluid: str | Sequence[str], **keywords: Any) -> EquationOfState:
    """For a table whose purpose is to show how far off a parameter set is."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)
        return load(model, fluid, **keywords)


def deviation(computed: ArrayLike, expected: ArrayLike) -> Any:
    """In per cent."""
    return 100 * (np.divide(computed, expected) - 1)


def aad(computed: ArrayLike, expected: ArrayLike) -> float:
    """The mean absolute deviation in per cent, wherever there is an expected value."""
    return float(np.abs(deviation(computed, expected))[np.isfinite(expected)].mean())


def label(subject: Subject) -> str:
    fluid, source = subject
    return f"{fluid} ({source})" if source else fluid


def against_reference_equations(model: str, subjects: Sequence[Subject], note: str) -> Recipe:
    def row(subject: Subject) -> Row:
        eos, real = load(model, subject[0], source=subject[1]), ReferenceFluid(subject[0])
        critical = real.critical_point()
        T = np.linspace(max(0.5 * critical.T, real.T_triple), 0.99 * critical.T, 15)
        ours, theirs = eos.saturation(T=T), real.saturation(T)
        hot = critical.T * np.array([[1.02], [1.05], [1.1], [1.2]])
        rho = critical.rho * np.array([0.2, 0.5, 0.8, 1.0, 1.2, 1.5, 1.8, 2.1])
        return (
            label(subject),
            aad(ours.p, theirs.p),
            aad(ours.liquid.rho, theirs.liquid.rho),
            aad(ours.vapor.rho, theirs.vapor.rho),
            aad(ours.h_vap, theirs.h_vap),
            aad(eos.state(T=hot, rho=rho).p, real.state(hot, rho=rho).p),
        )

    return Recipe(
        "Mean absolute deviations from the reference equations",
        ("fluid", "p_sat %", "rho_liquid %", "rho_vapor %", "h_vap %", "supercritical p %"),
        subjects,
        row,
        "Saturation from 0.5 Tc or the triple point to 0.99 Tc; supercritical states from 1.02 to "
        f"1.2 Tc and 0.2 to 2.1 rhoc. {note}",
    )


def critical_exponents(model: str, fluids: Sequence[str], printed: Row, distance: float) -> Recipe:
    """`printed` holds beta and gamma. `distance` is that of delta, in rho/rhoc - 1."""

    def row(fluid: str) -> Row:
        eos, (beta, gamma) = load(model, fluid), printed
        near, delta = eos.critical_exponents(1e-6), eos.critical_exponents(distance).delta
        return fluid, near.beta, beta, near.gamma, gamma, delta, 1 + gamma / beta

    return Recipe(
        "Effective critical exponents",
        ("fluid", "beta", "printed beta", "gamma", "printed gamma", "delta", "1 + gamma/beta"),
        fluids,
        row,
        f"Slopes at a relative distance of 1e-06 from Tc, and of {distance:g} from rhoc.",
    )
