"""The declaration language, and the physics that is written in it.

Names are imported on first use, so that reading the parameter tables does not import SymPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from eosgen.spec.vocabulary import *  # noqa: F403


def __getattr__(name: str) -> Any:
    if name in ("catalog", "heat_capacities", "tables", "substances", "vocabulary"):
        return import_module(f"{__name__}.{name}")
    vocabulary = import_module(f"{__name__}.vocabulary")
    if name == "__all__" or name in vocabulary.__all__:
        return getattr(vocabulary, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
