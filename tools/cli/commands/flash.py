"""``eosgen flash``."""

from __future__ import annotations

from typing import Any

import numpy as np

from eosgen import EquationOfState, Flash
from eosgen.cli import conditions as given
from eosgen.cli.tables import Column, OutputTable
from eosgen.cli.tabulating import (
    by_component,
    property_columns,
    table_command,
    tabulate,
)
from eosgen.solvers.arguments import MAX_PHASES, PAIRS

MAIN = ("T", "p", "rho", "h")


@table_command
def flash(
    eos: EquationOfState,
    T: given.Temperature = None,
    p: given.Pressure = None,
    rho: given.Density = None,
    h: given.Enthalpy = None,
    s: given.Entropy = None,
    u: given.Energy = None,
    vapor_fraction: given.VaporFraction = None,
    z: given.Compositions = None,
) -> OutputTable:
    """The equilibrium of up to four phases.

    Give -T -p, -T --rho, -p --h, -p --s or --rho --u; or -q with -T or -p. A pure fluid also takes
    -p --rho, --h --s, --rho --s, --rho --h and -T --s. The least dense phase is
    'light' and the densest 'heavy', with the mole fractions y and x. Any between them are numbered.
    """
    texts = {"T": T, "p": p, "rho": rho, "h": h, "s": s, "u": u, "vapor_fraction": vapor_fraction}
    given.require(texts, *map(" ".join, PAIRS))
    conditions = given.grid(eos, z, "-z", **texts)
    mass = given.molar_masses(eos, conditions.get("x", np.ones((1, 1))))

    def solve(x: Any = None, **arguments: Any) -> Flash:
        return eos.flash(x, max_phases=MAX_PHASES, **arguments)

    def columns(result: Flash) -> list[Column]:
        overall = property_columns(result, (*MAIN, "u", "s"), MAIN, mass)
        return [*overall, Column("n_phases", "", result.n_phases), *_split(eos, result)]

    return tabulate(eos, solve, conditions, columns, "z")


def _split(eos: EquationOfState, result: Flash) -> list[Column]:
    """Empty wherever there is no such phase, or only one."""
    count = np.asarray(result.n_phases)
    rows = np.arange(len(count))
    rho, x = (np.array([getattr(phase, name) for phase in result.phases]) for name in ("rho", "x"))

    def phase(index: Any, there: Any, suffix: str, letter: str) -> list[list[Column]]:
        fractions = np.where(there[:, None], x[index, rows], np.nan)
        share, density = np.where(there, (result.fractions[rows, index], rho[index, rows]), np.nan)
        return [
            [Column(f"fraction_{suffix}", "", share)],
            [Column(f"rho_{suffix}", "mol/m3", density, given.molar_masses(eos, fractions))],
            by_component(letter, fractions) if eos.n_components > 1 else [],
        ]

    between = [phase(k, count > k + 1, str(k + 1), f"x{k + 1}_") for k in range(1, count.max() - 1)]
    heavy = phase(count - 1, count > 1, "heavy", "x")
    if not between:
        heavy[0] = []
    kinds = zip(phase(0, count > 1, "light", "y"), *between, heavy, strict=True)
    return [column for kind in kinds for columns in kind for column in columns]
