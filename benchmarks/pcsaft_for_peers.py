"""Pure PC-SAFT without association, for libraries that differentiate a Python function.

It is written as tightly as our own declaration: collapsed for one component, in Horner's form, and
with everything that depends on the parameters alone computed beforehand.
"""

import math

from eosgen.spec.models.pcsaft_constants import CONSTANTS

PER_CUBIC_ANGSTROM = 6.02214076e-7


def alphar_function(library, m, sigma, epsilon_k):
    """alphar(1/T, rho), in the `exp` and `log` of `library`."""
    w1 = (m - 1) / m
    w2 = w1 * (m - 2) / m
    a, b = ([c0 + w1 * c1 + w2 * c2 for c0, c1, c2 in rows] for rows in CONSTANTS["published"])
    volume = math.pi / 6 * PER_CUBIC_ANGSTROM * m * sigma**3
    first, second = 12 * volume * m * epsilon_k, 6 * volume * m**2 * epsilon_k**2

    def horner(coefficients, eta):
        total = coefficients[-1]
        for coefficient in coefficients[-2::-1]:
            total = total * eta + coefficient
        return total

    def alphar(inverse_T, rho):
        shrinkage = 1 - 0.12 * library.exp(-3 * epsilon_k * inverse_T)
        eta = volume * rho * shrinkage * shrinkage * shrinkage
        v = 1 / (1 - eta)
        v2, other = v * v, v / (2 - eta)
        spheres = m * eta * (4 - 3 * eta) * v2 - (m - 1) * library.log((1 - eta / 2) * v2 * v)
        stiffness = 1 + eta * (
            m * (8 - 2 * eta) * v2 * v2 + (1 - m) * horner([20, -27, 12, -2], eta) * other * other
        )
        attraction = first * horner(a, eta) + second * inverse_T * horner(b, eta) / stiffness
        return spheres - rho * inverse_T * attraction

    return alphar
