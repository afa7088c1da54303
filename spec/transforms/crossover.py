"""Kiselev's crossover, which gives a classical model the true critical exponents."""

from collections.abc import Callable

from eosgen.errors import SpecError, suggestion
from eosgen.spec.language.model import Model
from eosgen.spec.transforms.sine import sine_crossover

_FORMS: dict[str, Callable[[Model], Model]] = {"sine": sine_crossover}


def crossover(host: Model, form: str) -> Model:
    """`host` with a crossover of the given form. Its own terms are kept, and one is added."""
    if not isinstance(host, Model):
        raise SpecError(f"crossover needs a Model as its host, not {host!r}")
    if form not in _FORMS:
        known = " or ".join(map(repr, _FORMS))
        raise SpecError(f"the crossover's form is {known}, not {form!r}.{suggestion(form, _FORMS)}")
    return _FORMS[form](host)
