"""Turns a declaration into C. It knows no model by name.

The stages, each with its module:

1. `lower`: SymPy expressions become a graph, which `algebra` simplifies as it grows.
2. `taylor` and `reverse`: derivatives are added to the graph; `kernels` says which.
3. `tidy`: constant factors move to earlier stages.
4. `schedule`: each node gets a stage, a guard and a loop.
5. `statements` and `emit`: the schedule becomes C, through the templates.
"""

from __future__ import annotations

import contextlib
import gc
from collections.abc import Iterator

from eosgen.common.manifest import GENERAL, Structure
from eosgen.errors import InputError
from eosgen.generator.emit import Emitter, Generated
from eosgen.generator.kernels import Planner
from eosgen.spec.language.model import Model

__all__ = ["Generated", "generate"]


def generate(
    model: Model,
    *,
    mixture: bool = False,
    request: tuple[str, int] | None = None,
    structure: Structure = GENERAL,
) -> Generated:
    """The C of a model, for a pure fluid or for a mixture of any size.

    By default it holds the kernels that the solvers use. A `request`, such as
    ``("derivatives", 4)``, gives that kernel alone, and ``("core", 4)`` adds it to the
    solvers'. A pure fluid's own may be for one `structure`.
    """
    if mixture and not model.mixtures:
        raise InputError(f"{model.name} has no mixing rules, so it takes one fluid only")
    kind = request[0] if request else "core"
    fixed = structure if kind == "core" and not mixture else GENERAL
    with _without_collecting():
        planner = Planner(model, mixture=mixture, exact=kind == "virial", structure=fixed)
        return Emitter(planner).emit(planner.requested(*request) if request else planner.core())


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """A graph only grows, and searching it for garbage would take a third of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
