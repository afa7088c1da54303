"""Every name that ``from eosgen.spec import ...`` offers."""

from sympy.codegen.cfunctions import expm1, log1p

from eosgen.spec.language.binders import Quadrature
from eosgen.spec.language.constants import N_A, R, k_B
from eosgen.spec.language.model import CriticalPoint, Model, Requirement, Validity
from eosgen.spec.language.nodes import At, Named, Pure, Rewrite, Singular, Stationary, Sum
from eosgen.spec.language.recursion import Recursion, Step
from eosgen.spec.language.root import Root
from eosgen.spec.language.symbols import (
    ComponentParameter,
    ComponentSymbol,
    Index,
    PairParameter,
    Parameter,
    Row,
    T,
    i,
    j,
    rho,
    x,
)
from eosgen.spec.transforms.clustering import clustering
from eosgen.spec.transforms.crossover import crossover
from eosgen.spec.transforms.white_rg import white_rg

__all__ = [
    "N_A",
    "At",
    "ComponentParameter",
    "ComponentSymbol",
    "CriticalPoint",
    "Index",
    "Model",
    "Named",
    "PairParameter",
    "Parameter",
    "Pure",
    "Quadrature",
    "R",
    "Recursion",
    "Requirement",
    "Rewrite",
    "Root",
    "Row",
    "Singular",
    "Stationary",
    "Step",
    "Sum",
    "T",
    "Validity",
    "clustering",
    "crossover",
    "expm1",
    "i",
    "j",
    "k_B",
    "log1p",
    "rho",
    "white_rg",
    "x",
]
