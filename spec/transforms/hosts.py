"""Checks a transform's arguments, and names and mixes the parameters that it adds to its host."""

from collections.abc import Collection
from typing import Any

import sympy as sp

from eosgen.errors import SpecError, suggestion
from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import Named, Sum
from eosgen.spec.language.symbols import Parameter, i, x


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


def mean(name: str, per_component: sp.Expr) -> sp.Expr:
    """By mole fraction, of an expression in the index i."""
    return Named(name, Sum(x[i] * per_component, i))


def beside(host: Model, suffix: str, *parameters: Parameter) -> list[Any]:
    """The parameters, with `suffix` added to each name that the host already uses."""
    taken = {parameter.name for parameter in host.parameters}
    return [
        type(each)(f"{each.name}_{suffix}", each.default, **each._keywords())
        if each.name in taken
        else each
        for each in parameters
    ]
