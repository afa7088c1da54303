"""Soave's attraction term."""

import sympy as sp

from eosgen.spec import R, T, rho


def attraction(Tc, pc, omega, b):
    m = 0.480 + 1.574 * omega - 0.176 * omega**2
    alpha = (1 + m * (1 - sp.sqrt(T / Tc))) ** 2
    a = 0.42748 * (R * Tc) ** 2 / pc * alpha
    return -a / (b * R * T) * sp.log(1 + b * rho)
