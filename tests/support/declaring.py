"""Short ways to turn an expression into numbers."""

import pytest

import eosgen
from eosgen.spec import Model


def model_of(expression, **keywords):
    return Model("test", {"only": expression}, max_density=1e6, **keywords)


def load_terms(**terms):
    """Many expressions for the price of one compilation; read them with `contributions`."""
    return eosgen.load(Model("test", terms, max_density=1e6))


def assert_close(result, expected, rel=1e-12, abs=1e-14):
    assert result.as_dict() == pytest.approx(expected, rel=rel, abs=abs)
