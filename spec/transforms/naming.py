"""Keeps the names that a transform adds apart from those of its host."""

from typing import Any

from eosgen.errors import SpecError
from eosgen.spec.language.model import Model
from eosgen.spec.language.symbols import Parameter


def check_host(host: object, transform: str) -> None:
    """`transform` is also the name of the term that it adds."""
    if not isinstance(host, Model):
        raise SpecError(f"{transform} needs a Model as its host, not {host!r}")
    if transform in host.terms:
        raise SpecError(f"{host.name} already has a term named {transform!r}")


def beside(host: Model, suffix: str, *parameters: Parameter) -> list[Any]:
    """The parameters, with `suffix` added to each name that the host already uses."""
    taken = {parameter.name for parameter in host.parameters}
    return [
        type(each)(f"{each.name}_{suffix}", each.default, **each._keywords())
        if each.name in taken
        else each
        for each in parameters
    ]
