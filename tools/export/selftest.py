"""The self-test: hand-written checks for each part, and a table of what they should find."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

from eosgen.errors import ValidityWarning
from eosgen.export.constants import Fluid
from eosgen.export.expected import Expected, MakeReference
from eosgen.export.prefix import rename
from eosgen.export.rendering import render
from eosgen.native import sources


def source(
    fluids: Sequence[Fluid], parts: Sequence[str], order: int, make: MakeReference, prefix: str
) -> str:
    cases = []
    for fluid in fluids:
        # The C must give the declaration's values, within its range or not.
        with warnings.catch_warnings(action="ignore", category=ValidityWarning):
            expected = Expected(fluid.eos, make, order, solvers=len(parts) > 1)
            cases.append((fluid, expected.points(), expected.tie_line()))
    kind = "pure" if fluids[0].eos.n_components == 1 else "mixture"
    parts = [*parts, *["higher"] * (order > 2)]
    names = (part if part in ("derivatives", "higher") else f"{kind}/{part}" for part in parts)
    checks = sources.amalgamate((f"export/selftest/{name}.c" for name in names), {})
    return render(
        "selftest.c", prefix, checks=rename(checks, prefix), parts=parts, cases=cases, order=order
    )
