"""The options that give temperatures, pressures and compositions, and the states that they span."""

from __future__ import annotations

import contextlib
import enum
import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import numpy as np
import typer

from eosgen import EquationOfState
from eosgen.common import units
from eosgen.common.arrays import Floats
from eosgen.common.quantities import UNITS
from eosgen.errors import InputError

Conditions = dict[str, Floats]
"""Arrays of one length by argument name, in SI. A composition has a second axis."""


def _values(*names: str, help: str) -> Any:
    return typer.Option(*names, metavar="VALUES", help=help)


Temperature = Annotated[
    str | None, _values("-T", "--temperature", help="In K or with a unit: 25degC, 250:300:6.")
]
Pressure = Annotated[
    str | None, _values("-p", "--pressure", help="In Pa or with a unit: 80bar, 1,5,10MPa.")
]
Density = Annotated[str | None, _values("--rho", "--density", help="In mol/m3 or with a unit.")]
Enthalpy = Annotated[str | None, _values("--h", "--enthalpy", help="In J/mol or with a unit.")]
Entropy = Annotated[str | None, _values("--s", "--entropy", help="In J/(mol K) or with a unit.")]
Energy = Annotated[str | None, _values("--u", "--energy", help="In J/mol or with a unit.")]
VaporFraction = Annotated[
    str | None, _values("-q", "--vapor-fraction", help="The vapour's share of the moles.")
]
Whole = Annotated[
    bool, typer.Option("--whole", help="envelope: add cloud curves and other separate branches.")
]
PressureLimit = Annotated[
    str | None, typer.Option("--p-max", metavar="VALUE", help="The pressure at which curves stop.")
]
Metastable = Annotated[
    bool, typer.Option("--metastable", help="Accept an answer that another phase would upset.")
]


def _fractions(*names: str) -> Any:
    text = "Mole fractions: 0.2,0.8. For a binary, also the first alone: 0.2, 0:1:11."
    return typer.Option(
        *names, "--composition", metavar="FRACTIONS", help=f"{text} May be repeated."
    )


Compositions = Annotated[list[str] | None, _fractions("-x", "-y", "-z")]
# With the other phase's letter, a bubble or a dew point would answer another question.
LiquidCompositions = Annotated[list[str] | None, _fractions("-x", "-z")]
VaporCompositions = Annotated[list[str] | None, _fractions("-y", "-z")]


class Phase(enum.StrEnum):
    LIQUID = "liquid"
    VAPOR = "vapor"


PhaseChoice = Annotated[
    Phase | None, typer.Option("--phase", help="This root, even if the other is more stable.")
]


def flag(name: str) -> str:
    return f"-{name}" if name in ("T", "p", "z") else f"--{name.replace('_', '-')}"


def require(given: dict[str, str | None], *choices: str) -> None:
    """Refuses any set of options but the `choices`, which are written like "T p"."""
    present = {name for name, text in given.items() if text is not None}
    if present not in [set(choice.split()) for choice in choices]:
        listed = [" and ".join(map(flag, choice.split())) for choice in choices]
        got = " and ".join(flag(name) for name in given if name in present)
        raise InputError(f"give {', or '.join(listed)}" + (f"; you gave {got}" if got else ""))


@contextlib.contextmanager
def _blaming(option: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def value(option: str, text: str | None, unit: str) -> float | None:
    with _blaming(option):
        return None if text is None else units.quantity(text, unit)


def values(name: str, text: str, molar_mass: float | None = None) -> Floats:
    with _blaming(flag(name)):
        return units.quantities(text, UNITS.get(name, ""), molar_mass=molar_mass)


def compositions(texts: Sequence[str] | None, components: int, option: str = "-x") -> Floats:
    """One row for each composition."""
    if not texts and components > 1:
        raise InputError(f"a mixture needs {option}, its {components} mole fractions")
    rows = []
    for text in texts or ["1"]:
        with _blaming(option):
            numbers = units.quantities(text, "")
        if components == 2 and "," not in text:
            rows.append(np.column_stack([numbers, np.round(1 - numbers, 15)]))
        elif len(numbers) == components and ":" not in text:
            rows.append(numbers[np.newaxis])
        else:
            raise InputError(
                f"{option} {text}: give one mole fraction for each fluid, {components} in all"
            )
        # Here, since a mixture's solvers may take many seconds to compile.
        if (rows[-1] < 0).any() or not np.allclose(rows[-1].sum(axis=1), 1, rtol=0, atol=1e-6):
            raise InputError(
                f"{option} {text}: the mole fractions must not be negative, and must sum to 1"
            )
    return np.concatenate(rows)


def grid(
    eos: EquationOfState, x: Sequence[str] | None, option: str = "-x", /, **given: str | None
) -> Conditions:
    """Every combination of the values. The last option varies fastest, the composition slowest."""
    texts = {name: text for name, text in given.items() if text is not None}
    fractions = compositions(x, eos.n_components, option)
    # A value per mass means another amount at each composition.
    axes = [
        [values(name, text, None if math.isnan(mass) else mass) for name, text in texts.items()]
        for mass in molar_masses(eos, fractions)
    ]
    each = math.prod(map(len, axes[0]))
    if each * len(fractions) > units.MAX_COUNT:
        raise InputError(f"the ranges span more than {units.MAX_COUNT:,} states")
    meshes = [np.meshgrid(*row, indexing="ij") for row in axes]
    conditions = {
        name: np.concatenate([mesh[k].ravel() for mesh in meshes]) for k, name in enumerate(texts)
    }
    if eos.n_components > 1 or x:
        conditions["x"] = np.repeat(fractions, each, axis=0)
    return conditions


def molar_masses(eos: EquationOfState, x: Floats) -> Floats:
    """In kg/mol, at each composition; NaN if it is not known."""
    return np.asarray(x @ [gas.molar_mass or np.nan for gas in eos.ideal_gas])


def require_pure(eos: EquationOfState, instead: str) -> None:
    if eos.n_components > 1:
        raise InputError(f"this is for one fluid, not {eos.n_components}; {instead}")
