"""White's renormalisation, as in Jiang and Prausnitz, J. Chem. Phys. 111 (1999) 5964."""

from __future__ import annotations

import sympy as sp

from eosgen.spec.language.constants import PER_CUBIC_ANGSTROM
from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import At, Expression, Named
from eosgen.spec.language.recursion import Recursion, Step
from eosgen.spec.language.symbols import Parameter, T, rho
from eosgen.spec.transforms.hosts import beside, check_host

_PARAMETERS = (
    Parameter("Phi", positive=True, description="mean gradient of the fluctuations' wavelet"),
    Parameter("L", unit="angstrom", positive=True, description="shortest wavelength corrected"),
)
_TYPICAL_PACKING = sp.Rational(15, 100)
_TYPICAL_WELL_WIDTH = sp.Rational(3, 2)


def white_rg(
    host: Model,
    attraction: Expression = None,
    well_radius: Expression = None,
    *,
    intervals: int = 1000,
    steps: int = 5,
) -> Model:
    """`host` with the density fluctuations longer than the new parameter `L` integrated out.

    The packing fraction is rho over the host's maximum density.

    Args:
        host: A model that is defined at every packing fraction below 1.
        attraction: The A in the host's mean-field term, alphar = -A eta + ... By default it is
            -Ar10/eta at eta = 0.15, which is exact for van der Waals' fluid.
        well_radius: The range of that attraction, in angstrom. By default it is 1.5 times the
            diameter of a sphere with the molecule's volume.
        intervals: Of the grid. The time for an isotherm grows with their square.
        steps: Each doubles the wavelength.
    """
    check_host(host, "white_rg", "renormalisation")
    Phi, L = beside(host, "rg", *_PARAMETERS)
    volume = Named("v_A3", 1 / (PER_CUBIC_ANGSTROM * host.max_density))
    if attraction is None:
        slope = At(sp.Derivative(host.alphar, T), {rho: _TYPICAL_PACKING * host.max_density})
        attraction = T * slope / _TYPICAL_PACKING
    if well_radius is None:
        well_radius = _TYPICAL_WELL_WIDTH * (6 * volume / sp.pi) ** sp.Rational(1, 3)
    long, w2 = Named("A_l", attraction), Named("w2", well_radius**2 / 5)
    bands = [
        Step(volume / (2**n * L) ** 3, long, long * Phi * w2 / (2 ** (2 * n + 1) * L**2))
        for n in range(1, steps + 1)
    ]
    node = sp.Dummy("eta", real=True)
    recursion = Recursion(node, host(rho=node * host.max_density), bands, intervals)
    return host.replace(
        name=f"{host.name}-rg",
        description=f"{host.name} with White's renormalisation.",
        terms={**host.terms, "renormalisation": recursion(Named("eta", rho / host.max_density))},
        critical_point=None,
        mixtures=False,
        has_loop=False,
    )
