"""``eosgen critical``."""

from __future__ import annotations

from eosgen import EquationOfState
from eosgen.cli import conditions as given
from eosgen.cli.tables import OutputTable
from eosgen.cli.tabulating import state_columns, table_command, tabulate

CONSTANTS = ("T", "p", "rho", "Z")


@table_command
def critical(eos: EquationOfState, x: given.Compositions = None) -> OutputTable:
    """The critical point of a pure fluid, or of a mixture at -x."""
    return tabulate(
        eos,
        eos.critical_point,
        given.grid(eos, x),
        lambda point: state_columns(point, CONSTANTS, CONSTANTS),
    )
