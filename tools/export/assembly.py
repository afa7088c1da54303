"""From loaded parameter sets to the text of every exported file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from eosgen.common.version import __version__
from eosgen.eos import EquationOfState, internals
from eosgen.errors import InputError
from eosgen.export import constants, fortran, joining, parts, selftest
from eosgen.export import prefix as prefixes
from eosgen.export.banner import Banner
from eosgen.export.expected import MakeReference
from eosgen.export.folder import Texts


def assemble(
    sets: Mapping[str, EquationOfState],
    reference: MakeReference,
    *,
    prefix: str | None = None,
    only: Sequence[str] = (),
    with_fortran: bool = False,
    order: int = 2,
) -> Texts:
    """`sets` are of one model in one form. The self-test takes its values from `reference`."""
    first = next(iter(sets.values()))
    count = first.n_components
    prefix = prefixes.choose(prefix, first.name)
    chosen = parts.choose(only, count)
    if order not in (2, 3, 4):
        raise InputError(f"--order must be 2, 3 or 4, not {order}")
    code = internals(first).code.code(count > 1, ("core", order) if order > 2 else None)
    fluids = constants.name_fluids(sets, prefix, ideal_gas=len(chosen) > 1)
    arrays = [array for fluid in fluids for array in (fluid.parameters, fluid.ideal_gas) if array]

    roots = [*(file for files in chosen.values() for file in files), "export/parameters.c"]
    roots += ["export/higher.c"] * (order > 2)
    joined = joining.join(code, count, roots, arrays, prefix)
    test = selftest.source(fluids, list(chosen), order, reference, prefix)
    module = fortran.module(joined.declarations, arrays, prefix) if with_fortran else None

    values = {label: dict(eos.parameters) for label, eos in sets.items()}
    digest, options = code.manifest.digest, dict(first.options)
    held = [*chosen, *[f"order {order}"] * (order > 2)]
    banner = Banner(prefix, __version__, first.name, digest, options, count, held, values)
    return {
        f"{prefix}.h": banner.stamp(joined.header),
        f"{prefix}.c": banner.stamp(joined.source),
        f"{prefix}_selftest.c": banner.stamp(test),
        f"{prefix}.f90": module and banner.stamp(module, fortran=True),
    }
