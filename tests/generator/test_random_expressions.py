"""The generator against high-precision differences, on expressions that nobody wrote.

EOSGEN_EXAMPLES=5000 draws that many of each kind, and EOSGEN_SEED=1 draws others.
"""

import functools
import os

import numpy as np
import pytest
import recipes
from recipes import BINARY, UNARY

import eosgen
from eosgen.eos import internals
from eosgen.fitting import parameter_derivatives
from eosgen.fluids.parameters import as_tuples
from eosgen.spec import Model
from eosgen.verify.cases import Point, Quantity
from eosgen.verify.reference import Reference, Stencil

EXAMPLES = int(os.environ.get("EOSGEN_EXAMPLES", "150"))
SEED = int(os.environ.get("EOSGEN_SEED", "0"))
BATCH = 25

PURE = {"a": 0.7, "n": (0.3, -0.8)}
MIXED = {
    **PURE,
    "c": (0.3, 0.8, 1.4),
    "k": ((0.0, 0.2, -0.3), (0.5, 0.0, 0.1), (0.4, -0.6, 0.0)),
    "d": ((0.1, 0.2), (0.5, -0.4), (0.9, 0.7)),
}


@functools.cache
def drawn(mixture):
    return recipes.draw(mixture, EXAMPLES, SEED)


def load(batch, mixture):
    expressions = (recipes.build(recipe) for recipe in batch)
    terms = {str(k): recipes.bound(e) if mixture else e for k, e in enumerate(expressions)}
    model = Model("random", {**terms, "every parameter": recipes.anchor(mixture)}, max_density=10)
    return eosgen.load(model, **(MIXED if mixture else PURE))


def disagreements(eos, point, rng):
    """Of the sum of the terms, in T, rho, composition and one direction through the parameters."""
    stencil = Stencil(Reference(eos.model, eos.parameters, eos.n_components), point, order=3)
    direction = {name: v * rng.uniform(0.5, 1, np.shape(v)) for name, v in eos.parameters.items()}
    rates = {
        f"{name}{list(index) or ''}": rate
        for name, array in direction.items()
        for index, rate in np.ndenumerate(array)
        if rate
    }
    slopes = parameter_derivatives(eos, *point, wrt=rates, order=1)
    results = [eos.derivatives(*point).as_dict()]
    results += [{f"{name}_p": 0.0 for name in slopes["a"].as_dict()}]
    for label, rate in rates.items():
        for name, slope in slopes[label].as_dict().items():
            results[-1][f"{name}_p"] += rate * slope
    if point.x:
        results += [internals(eos).evaluate(("composition", 2), *point, "raise")[0]]
    along = tuple((name, as_tuples(rate.tolist())) for name, rate in direction.items())
    for name, values in (item for each in results for item in each.items()):
        for index, value in np.ndenumerate(values):
            expected = stencil.derivative(Quantity.named(name)._replace(components=index), along)
            if float(value) != pytest.approx(expected, rel=1e-10, abs=1e-10):
                yield f"{name}{list(index)} is {value}, and should be {expected}"


@pytest.mark.parametrize("start", range(0, EXAMPLES, BATCH))
@pytest.mark.parametrize("mixture", [False, True], ids=["pure", "mixture"])
def test_random_expressions(mixture, start, monkeypatch):
    monkeypatch.setenv("CFLAGS", "-O0")
    batch, rng = drawn(mixture)[start : start + BATCH], np.random.default_rng([SEED, start])
    point = Point(*rng.uniform(0.6, 1.7, 2), tuple(rng.dirichlet([3] * 3)) if mixture else None)
    if found := list(disagreements(load(batch, mixture), point, rng)):
        alone = (each for each in batch if any(disagreements(load([each], mixture), point, rng)))
        pytest.fail(f"at {point}, for {next(alone, batch)}: {found[0]}")


def test_every_operation_to_fourth_order():
    batch = [*((name, "T rho") for name in UNARY), *((name, "T rho", "a/T") for name in BINARY)]
    eos = load(batch, mixture=False)
    reference = Reference(eos.model, eos.parameters)
    found = [path.contributions(1.3, 0.9, order=4) for path in (eos, eos.portable())]
    for recipe, (name, term) in zip(batch, eos.model.terms.items(), strict=False):
        expected = reference.derivatives(1.3, 0.9, order=4, of=term)
        scale = max(1, *map(abs, expected.values()))
        for path in found:
            assert path[name].as_dict() == pytest.approx(expected, abs=1e-10 * scale), recipe
