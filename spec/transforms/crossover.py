"""Kiselev's crossover, which gives a classical model the true critical exponents."""

from collections.abc import Callable

from eosgen.spec.language.model import Model
from eosgen.spec.transforms.asn import asn_crossover
from eosgen.spec.transforms.hosts import check_form, check_host
from eosgen.spec.transforms.sine import sine_crossover

_FORMS: dict[str, Callable[[Model], Model]] = {"sine": sine_crossover, "asn": asn_crossover}


def crossover(host: Model, form: str) -> Model:
    """`host` with a crossover of the given form. Its own terms are kept, and one is added.

    "sine" needs the parameter `g`, and "asn" needs `Gi`. Both keep the host's mixing rules.
    A parameter whose name the host already uses gets the suffix ``_crossover``.
    """
    check_host(host, "crossover", "crossover")
    check_form(form, "crossover", _FORMS)
    return _FORMS[form](host)
