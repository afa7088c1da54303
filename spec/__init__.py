"""The declaration language, and the physics that is written in it.

Names are imported on first use, so that reading the parameter tables does not import SymPy.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from eosgen.spec.vocabulary import *  # noqa: F403


def __getattr__(name: str) -> Any:
    if Path(__file__).with_name(f"{name}.py").exists():
        return import_module(f"{__name__}.{name}")
    vocabulary = import_module(f"{__name__}.vocabulary")
    if name == "__all__" or name in vocabulary.__all__:
        return getattr(vocabulary, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
