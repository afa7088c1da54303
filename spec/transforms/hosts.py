"""Checks a transform's arguments, and keeps the names that it adds apart from its host's."""

from collections.abc import Collection
from typing import Any

from eosgen.errors import SpecError, suggestion
from eosgen.spec.language.model import Model
from eosgen.spec.language.symbols import Parameter


def check_host(host: object, transform: str, term: str) -> None:
    """`term` is the name of the one that `transform` adds."""
    if not isinstance(host, Model):
        raise SpecError(f"{transform} needs a Model as its host, not {host!r}")
    if term in host.terms:
        raise SpecError(f"{host.name} already has a term named {term!r}")


def check_form(form: str, transform: str, forms: Collection[str]) -> None:
    if form not in forms:
        known = " or ".join(map(repr, forms))
        raise SpecError(
            f"the {transform}'s form is {known}, not {form!r}.{suggestion(form, forms)}"
        )


def beside(host: Model, suffix: str, *parameters: Parameter) -> list[Any]:
    """The parameters, with `suffix` added to each name that the host already uses."""
    taken = {parameter.name for parameter in host.parameters}
    return [
        type(each)(f"{each.name}_{suffix}", each.default, **each._keywords())
        if each.name in taken
        else each
        for each in parameters
    ]
