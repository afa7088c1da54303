"""The self-test: hand-written checks for each part, and a table of what they should find."""

from __future__ import annotations

from collections.abc import Sequence

from eosgen.build import sources
from eosgen.export import expected
from eosgen.export.constants import Fluid
from eosgen.export.prefix import rename
from eosgen.export.rendering import render


def source(
    fluids: Sequence[Fluid], parts: Sequence[str], make: expected.MakeReference, prefix: str
) -> str:
    cases = []
    for fluid in fluids:
        eos = fluid.eos
        reference = make(eos.model, eos.parameters, eos.n_components)
        cases.append((fluid, expected.points(eos, reference)))
    checks = sources.amalgamate((f"export/selftest/{part}.c" for part in parts), {})
    return render("selftest.c", prefix, checks=rename(checks, prefix), parts=parts, cases=cases)
