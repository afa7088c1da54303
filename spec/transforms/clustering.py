"""The near-critical clustering term of Lee et al., Korean J. Chem. Eng. (2010).

Molecules pair up in a band of densities just under the critical one. That flattens the isotherms
there and lowers the critical point, but leaves the critical exponents classical.
"""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.model import Model, Requirement
from eosgen.spec.language.nodes import At, Expression, Named, Rewrite
from eosgen.spec.language.root import Root
from eosgen.spec.language.symbols import NOT_NEGATIVE, Parameter, T, rho
from eosgen.spec.transforms.classical_critical import classical_critical_point
from eosgen.spec.transforms.hosts import beside, check_form, check_host

_FORMS = ("peak", "powers")
# With a smaller exponent the term would swamp the ideal gas, or the repulsion at close packing.
_EXPONENT = (1, sp.oo)

_POWERS = (
    Parameter("m", bounds=_EXPONENT, description="clustering exponent of the packing"),
    Parameter("n", bounds=_EXPONENT, description="clustering exponent of the free space"),
    Parameter("chi", bounds=NOT_NEGATIVE, description="clustering strength"),
)
# The defaults lie in the middle of what the paper's 43 fluids have.
_PEAK = (
    Parameter("peak_exponent", 3.5, bounds=_EXPONENT, description="clustering exponent m"),
    Parameter(
        "peak_density",
        0.8,
        positive=True,
        description="where clustering is strongest, over the host's critical density",
    ),
    Parameter("peak_height", 0.04, bounds=NOT_NEGATIVE, description="largest clustering strength"),
)


def clustering(host: Model, form: str = "peak", *, segments: Expression = 1) -> Model:
    """`host` with bonds of strength Delta = (chi/segments) eta^m (1 - eta)^n between molecules.

    eta is the density over the host's maximum. With the form "powers", the parameters are `m`, `n`
    and `chi`. With "peak", they are `m` and the place and height of Delta's maximum, which are
    better to fit and have defaults that suit any host.
    """
    check_host(host, "clustering", "clustering")
    check_form(form, "clustering", _FORMS)
    eta = Named("eta", rho / host.max_density)
    requires = list(host.requires)
    if form == "powers":
        m, n, chi = beside(host, "cluster", *_POWERS)
        Delta = chi / segments * eta**m * (1 - eta) ** n
    else:
        m, position, height = beside(host, "cluster", *_PEAK)
        T0, rho0 = classical_critical_point(host)
        peak = Named("eta_peak", position * rho0 / At(host.max_density, {T: T0}))
        n = Named("n", m * (1 - peak) / peak)
        Delta = height * (eta / peak) ** m * ((1 - eta) / (1 - peak)) ** n
        requires += [
            Requirement(T0 > 0, f"clustering needs a critical point, and {host.name} has none"),
            Requirement(n >= 1, f"{position.name} puts the clustering too near close packing"),
        ]
    X = _bonds_per_molecule(Named("Delta", Delta))
    return host.replace(
        name=f"{host.name}-cluster",
        description=f"{host.name} with the near-critical clustering term of Lee et al.",
        terms={**host.terms, "clustering": X + 2 * log1p(-X)},
        outputs={**host.outputs, "bonds": X},
        requires=requires,
        critical_point=None,
        mixtures=False,
    )


def _bonds_per_molecule(Delta: sp.Expr) -> sp.Expr:
    X = sp.Dummy("X", real=True)
    root = Root(X, X - Delta * (1 - X) ** 2, bounds=(0, 1), guess=Delta / (1 + 2 * Delta))
    # The paper's form of the quadratic's root cancels, and gives 0 below Delta = 1e-9.
    return Named("X", Rewrite(root, 2 * Delta / (1 + 2 * Delta + sp.sqrt(1 + 4 * Delta))))
