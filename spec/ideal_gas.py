"""The Helmholtz energy of an ideal gas, over nRT, from its heat capacity.

    cp/R = c0 + c1 T + ... + c4 T^4 + a1 exp(-a2/T)/T^2 + a3 y^2 + (a4 - a5/(T - a7)^2) y^8

with y = (T - a7)/(T + a6) above a7, and 0 below. That is a polynomial plus the form of the TRC
tables, whose a0 is c0 here. A part whose coefficients are zero is switched off.
"""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import log1p

from eosgen.spec.language.constants import R
from eosgen.spec.language.model import Model, Requirement
from eosgen.spec.language.nodes import At, Named
from eosgen.spec.language.symbols import Parameter, T, rho
from eosgen.spec.terms.polynomials import horner

T0, p0 = sp.Rational("298.15"), sp.Integer(10**5)
"""Where the enthalpy and the entropy are zero, in K and Pa."""

c = [Parameter(f"c{k}", 0.0) for k in range(5)]
a1, a2, a3, a4, a5, a6, a7 = (Parameter(f"a{k}", 0.0) for k in range(1, 8))
_HAS_TAIL = a3**2 + a4**2 + a5**2 > 0


def declare() -> Model:
    """Each part of cp gives H/(RT) - S/R, with H and S its integrals in T and in ln T."""
    polynomial = c[0] * (1 - sp.log(T)) - T * horner([c[k] / (k * (k + 1)) for k in range(1, 5)], T)
    exponential = sp.Piecewise((-a1 / a2**2 * sp.exp(-a2 / T), sp.Ne(a1, 0)), (0, True))
    tail = sp.Piecewise((sp.Piecewise((_tail(), a7 < T), (0, True)), _HAS_TAIL), (0, True))
    thermal = Named("thermal", polynomial + exponential + tail)
    H0 = At(-(T**2) * sp.Derivative(thermal, T), {T: T0})
    S0 = H0 / T0 - At(thermal, {T: T0})
    return Model(
        "ideal-gas",
        description="The ideal gas, with h = s = 0 at 298.15 K and 1 bar.",
        terms={
            "thermal": thermal - Named("H0", H0) / T + Named("S0", S0),
            "volume": sp.log(rho) + sp.log(R * T / p0) - 1,
        },
        max_density=1,
        requires=[
            Requirement(sp.Or(sp.Eq(a1, 0), a2 > 0), "a2 must be positive"),
            Requirement(sp.Or(~_HAS_TAIL, sp.And(a6 > 0, a7 > 0)), "a6 and a7 must be positive"),
        ],
    )


def _tail() -> sp.Expr:
    """For the terms in y, where dT = B dy/(1 - y)^2 and dT/T = (1/(1 - y) + 1/(y + r)) dy."""
    B, r = a6 + a7, Named("r", a7 / a6)
    y, stretch = Named("y", (T - a7) / (T + a6)), Named("stretch", (T + a6) / B)

    def K(n: int) -> sp.Expr:
        """The integral of y^n/(1 - y)."""
        return sp.log(stretch) - y * horner([sp.Rational(1, k) for k in range(1, n + 1)], y)

    def entropy(J: dict[int, sp.Expr]) -> sp.Expr:
        """J[n] is the integral of y^n/(y + r)."""
        last = y**7 / 7 - y**8 / 8 + J[6] - 2 * J[7] + J[8]
        return a3 * (K(2) + J[2]) + a4 * (K(8) + J[8]) - a5 / B**2 * last

    # The recurrence for J loses digits upwards if r > 1, and downwards if r < 1.
    w = Named("w", y / (y + r))
    series = horner([1 / sp.binomial(k + 9, k) for k in range(24)], w)
    up, down = {0: log1p(y / r)}, {8: Named("J8", y**8 * w * series / 9)}
    for n in range(1, 9):
        up[n] = Named(f"J{n}", y**n / n - r * up[n - 1])
    for n in range(8, 2, -1):
        down[n - 1] = Named(f"J{n - 1}", (y**n / n - down[n]) / r)
    H = B * (a3 * (y**2 * stretch - 2 * K(1)) + a4 * (y**8 * stretch - 8 * K(7)))
    return (H - a5 * y**7 / (7 * B)) / T - sp.Piecewise((entropy(up), r < 1), (entropy(down), True))
