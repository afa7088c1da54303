"""Hypothesis strategies for states and parameters, for the verifier and for users' own tests."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

from hypothesis import strategies as st

from eosgen.eos import EquationOfState
from eosgen.errors import InputError, NoSolutionError, suggestion
from eosgen.verify import parameters
from eosgen.verify.cases import Changes, Point
from eosgen.verify.regions import Draw, regions
from eosgen.verify.seams import find_seams
from eosgen.verify.state_space import StateSpace

Drawn = TypeVar("Drawn")

# Hypothesis mixes constants from whatever modules are imported into its floats and its larger
# integers, which would let a seed give other states on another run.
_DIGITS = st.integers(0, 99)


def drawn(make: Callable[[Draw], Drawn]) -> st.SearchStrategy[Drawn]:
    """Feeds `make` with numbers from 0 to below 1, which shrink towards 0."""

    @st.composite
    def strategy(draw: st.DrawFn) -> Drawn:
        return make(lambda: (draw(_DIGITS) + draw(_DIGITS) / 100) / 100)

    return strategy()


def states(
    eos: EquationOfState, where: str | Iterable[str] | None = None
) -> st.SearchStrategy[Point]:
    """States at which ``eos.derivatives(*state)`` has every value, the hard ones among them.

    Args:
        eos: A loaded model.
        where: One region or several, of "ordinary", "dilute", "dense", "cold", "critical",
            "trace" and "seams". By default, all that the model has.
    """
    space = StateSpace(checked_eos(eos))
    offered = regions(space, find_seams(space))
    names = list(offered if where is None else [where] if isinstance(where, str) else where)
    for name in (name for name in names or [""] if name not in offered):
        raise InputError(
            f"{eos.name} has no region {name!r}.{suggestion(str(name), offered)} "
            f"It has {', '.join(offered)}"
        )

    def is_valid(point: Point) -> bool:
        return math.isfinite(point.rho) and not eos.derivatives(*point, errors="nan").status

    return st.one_of([drawn(offered[name]) for name in names]).filter(is_valid)


def variations(eos: EquationOfState) -> st.SearchStrategy[EquationOfState]:
    """`eos` with each parameter moved by up to 10 %, or by up to 0.1 if it is zero.

    A parameter that stands on one of its bounds stays there.
    """
    return parameter_changes(checked_eos(eos)).map(lambda changes: eos.replace(**dict(changes)))


def parameter_changes(eos: EquationOfState) -> st.SearchStrategy[Changes]:
    def is_accepted(changes: Changes) -> bool:
        try:
            eos.replace(**dict(changes))
        except (InputError, NoSolutionError):
            return False
        return True

    return drawn(lambda draw: parameters.varied(eos, draw)).filter(is_accepted)


def checked_eos(eos: object) -> EquationOfState:
    if not isinstance(eos, EquationOfState):
        raise InputError(f"eos must be what eosgen.load returns, not {eos!r:.80}")
    return eos
