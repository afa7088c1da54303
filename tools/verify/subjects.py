"""The form that every piece of code takes, to be compared with the reference."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from eosgen.common.arrays import Floats
from eosgen.eos import EquationOfState
from eosgen.verify.cases import Changes
from eosgen.verify.solvers import Solvers

Results = Mapping[str, Floats]
"""By a name such as ``Ar01`` or ``Ar00_x``, a row for each state."""


class Query(NamedTuple):
    """Many states of one fluid. T and x may be single, to stand for all of them."""

    eos: EquationOfState
    T: Floats
    rho: Floats
    x: Floats | None
    direction: Changes = ()


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    evaluate: Callable[[Query], Results]
    terms: Callable[[Query], Mapping[str, Results]] | None = None
    """The same results for each term of the model."""
    vectorised: bool = False
    """Whether several states share an instruction, so that each lane needs a check."""
    by_parameters: bool = False
    """Whether it needs the query's direction."""
    generated: bool = True
    """Whether it comes from the declaration, and so takes any parameters."""
    takes_limits: bool = True
    """Whether it promises values at zero density and next to it, where formulas can be 0/0."""
    solvers: Solvers | None = None
    """Those that were compiled with it."""
