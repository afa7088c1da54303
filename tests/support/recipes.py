"""Random expressions over every construct of the language.

A recipe is the name of a leaf, or a tuple of an operation's name and the recipes of its operands.
"""

import itertools

import hypothesis
import sympy as sp
from hypothesis import strategies as st

from eosgen.spec import (
    At,
    ComponentParameter,
    ComponentSymbol,
    Named,
    PairParameter,
    Parameter,
    Pure,
    Quadrature,
    Rewrite,
    Root,
    Row,
    Singular,
    Stationary,
    Sum,
    T,
    expm1,
    i,
    j,
    log1p,
    rho,
    x,
)

row, other_row = Row("row"), Row("other", table="row")
a, n = Parameter("a", 0.7), Parameter("n", table=row)
c, k = ComponentParameter("c", 0.4), PairParameter("k", symmetric=False)
d = ComponentParameter("d", table=row)
# Nothing is ever compared with zero itself, which some expressions are.
EDGE = 0.0123


def squashed(u):
    """In (-1, 1), so that every function below is defined and none grows out of hand."""
    u = Named("u", u)
    return Named("squashed", u / (1 + u**2))


def root(u):
    v = sp.Dummy("v")
    return Root(v, v**3 + v - u)


def system(u, w):
    p, q = sp.Dummy("p"), sp.Dummy("q")
    first, second = Root([p, q], [sp.sin(q) / 2 + p - u, 2 * q + q**3 + p / 3 - w], guess=0)
    return first - second**2


def stationary(u):
    v = root(u)
    return Stationary(v**4 / 4 + v**2 / 2 - u * v, v)


def integral(u, w):
    v = sp.Dummy("v")
    return sp.Integral(sp.exp(u * v) / (3 + v), (v, w, 1 + u))


def quadrature(u):
    v = sp.Dummy("v")
    return Quadrature(sp.Integral((v + u) ** 5, (v, 0, u)), nodes=3)


def finite_sum(u, w):
    p, q = sp.Dummy("p"), sp.Dummy("q")
    return sp.Sum((-1) ** q * u**p * (1 + w) ** q / (1 + p), (p, 0, 2 - q), (q, 0, 2))


def finite_product(u):
    p = sp.Dummy("p")
    return sp.Product(1 + u / p, (p, 1, 3))


def indexed_root(u):
    X = ComponentSymbol("X")
    solution = Root(X[i], 3 * X[i] + Sum(x[j] * u * sp.sin(X[j]), j) - c[i], guess=0)
    return Named("X", solution)[j]


def bound(u):
    """Without free indices."""
    return Sum(x[i] * x[j] * u, i, j)


UNARY = {
    **{
        f.__name__: f
        for f in (
            *(sp.exp, expm1, log1p, sp.sin, sp.cos, sp.tan, sp.sec, sp.asin, sp.acos, sp.atan),
            *(sp.sinh, sp.cosh, sp.tanh, sp.sech, sp.asinh, sp.atanh),
            *(root, stationary, quadrature, finite_product),
        )
    },
    **{
        f.__name__: lambda u, f=f: f(2 + u)
        for f in (
            *(sp.log, sp.sqrt, sp.acosh, sp.cot, sp.csc, sp.coth, sp.csch),
            *(sp.acot, sp.asec, sp.acsc, sp.acoth, sp.acsch),
        )
    },
    "asech": lambda u: sp.asech((1 + u) / 2),
    "fractional power": lambda u: (1 + u) ** sp.Rational(-3, 2),
    "power of a parameter": lambda u: (1 + u) ** a,
    "whole power": lambda u: (2 - u) ** -5,
    "Abs": lambda u: sp.Abs(u - EDGE),
    "by rho": lambda u: rho * sp.Derivative(u, rho),
    "by T and a": lambda u: sp.Derivative(u, T, a),
    "At": lambda u: At(u, {T: rho + 0.3, rho: T * rho}),
    "Rewrite": lambda u: Rewrite((1 + u) ** 2 - 1, u * (2 + u)),
    "Singular": lambda u: sp.Piecewise((Singular(u, 1), sp.Eq(u, 1)), (u, True)),
    "table": lambda u: Sum(n[row] * (1 + u) ** n[row], row),
    "two rows": lambda u: Sum(sp.cos(n[row] + u * n[other_row]), row, other_row),
}
BINARY = {
    "sum": lambda u, w: 3 * u - w / 7,
    "product": lambda u, w: u * w,
    "quotient": lambda u, w: u / (1 + w),
    "power": lambda u, w: (1 + u) ** w,
    "Min": lambda u, w: sp.Min(u, w + EDGE),
    "Max": lambda u, w: sp.Max(u, w - EDGE),
    "sign": lambda u, w: sp.sign(w - EDGE) * u,
    "Heaviside": lambda u, w: sp.Heaviside(w - EDGE) * u,
    "Piecewise": lambda u, w: sp.Piecewise((u * sp.sqrt(w - EDGE), w > EDGE), (u**2, True)),
    "logic": lambda u, w: sp.Piecewise((u, (u > EDGE) & ~(w > 0.3) | (w < -EDGE)), (w, True)),
    "Subs": lambda u, w: sp.Subs(u, T, w + 2),
    **{f.__name__: f for f in (system, integral, finite_sum)},
}
LEAVES = {"T rho": T * rho, "rho": rho, "a/T": a / T, "T + a rho": T + a * rho}

MIXING = {
    "Sum": lambda u: Sum(x[j] * u, j),
    "transposed": lambda u: At(u, {i: j, j: i}),
    "diagonal": lambda u: At(u, {j: i}),
    "Pure": lambda u: Pure(bound(u), i),
    "table by component": lambda u: Sum(d[i, row] * sp.sin(u * d[j, row] + n[row]), row),
    "indexed_root": indexed_root,
}
MIXED_LEAVES = {
    "c_i rho": c[i] * rho,
    "k_ij/T": k[i, j] / T,
    "x_j T": x[j] * T,
    "k_ji c_j": k[j, i] * c[j],
    "mean c rho": Sum(x[i] * c[i], i) * a * rho,
}


def build(recipe):
    if isinstance(recipe, str):
        return {**LEAVES, **MIXED_LEAVES}[recipe]
    name, *operands = recipe
    return {**UNARY, **BINARY, **MIXING}[name](*(squashed(build(each)) for each in operands))


def draw(mixture, count, seed):
    """Distinct recipes. Their outermost operations take turns, so that none is left out."""
    arities = {
        **dict.fromkeys([*UNARY, *(MIXING if mixture else ())], 1),
        **dict.fromkeys(BINARY, 2),
    }
    names = st.sampled_from(list(arities))
    if mixture:
        names |= st.sampled_from(list(MIXING))

    def applied(operands):
        return st.builds(lambda name, *given: (name, *given[: arities[name]]), names, *operands)

    leaves = st.sampled_from(list(MIXED_LEAVES if mixture else LEAVES))
    simple = applied([leaves] * 2)
    pairs = {}

    # They are only collected here, and tested many at a time, since compiling is what costs.
    @hypothesis.seed(seed)
    @hypothesis.settings(max_examples=5 * count, phases=[hypothesis.Phase.generate])
    @hypothesis.given(simple | applied([simple, leaves]), leaves | simple)
    def collect(first, second):
        pairs[first] = (first, second)

    collect()
    # Hypothesis follows an example with close variants of it, so these are thinned out.
    kept = list(pairs.values())[:: max(1, len(pairs) // count)][:count]
    assert len(kept) == count
    outermost = itertools.cycle(arities.items())
    return [(name, *pair[:arity]) for pair, (name, arity) in zip(kept, outermost, strict=False)]


def anchor(mixture):
    """A term with all the parameters, so that any batch takes the same values."""
    pure = a * rho * Sum(n[row], row)
    return pure + rho * Sum(x[i] * c[i] * k[i, j] * d[j, row], i, j, row) if mixture else pure
