"""Properties and equilibria of any alphar(T, rho, x), by mpmath's differences and root finder."""

import mpmath as mp
from mpmath import log, mpf

R = mpf("8.31446261815324")
PURE = (mpf(1),)


def solve(residuals, start, tolerance):
    """Newton's method in ratios to `start`."""
    u, step = mp.ones(len(start), 1), mpf(10) ** -15

    def f(ratios):
        return mp.matrix(residuals(*(a * b for a, b in zip(ratios, start, strict=True))))

    jacobian = None
    for _ in range(40):
        here = f(u)
        if jacobian is None:
            columns = [
                list((f(u + step * mp.eye(len(u))[:, k]) - here) / step) for k in range(len(u))
            ]
            jacobian = mp.matrix(columns).T
        change = mp.lu_solve(jacobian, here)
        u -= change
        if mp.norm(change) < tolerance:
            return [a * b for a, b in zip(u, start, strict=True)]
        if mp.norm(change) > 1e-8:
            jacobian = None
    raise ArithmeticError(f"no convergence from {start}")


def Ar(alphar, a, b, T, rho, x=PURE):
    """A central difference. Its step leaves two fifths of the digits up to third order."""
    step = mpf(10) ** (-mp.mp.dps // 5)
    weights = [
        [(k - n / 2, (-1) ** (n - k) * mp.binomial(n, k)) for k in range(n + 1)] for n in (a, b)
    ]
    samples = (
        v * w * alphar(T / (1 + i * step), rho * (1 + j * step), x)
        for i, v in weights[0]
        for j, w in weights[1]
    )
    return sum(samples) / step ** (a + b)


def pressure(alphar, T, rho, x=PURE):
    return rho * R * T * (1 + Ar(alphar, 0, 1, T, rho, x))


def residual_potentials(alphar, T, rho, x=PURE):
    step = mpf(10) ** (-mp.mp.dps // 5)

    def energy(k, added):
        total = 1 + added
        fractions = tuple((f + added * (j == k)) / total for j, f in enumerate(x))
        return total * alphar(T, rho * total, fractions)

    return [(energy(k, step) - energy(k, -step)) / (2 * step) for k in range(len(x))]


def critical_point(alphar, T, rho, x=PURE):
    """Where dp/drho and d2p/drho2 vanish, from a guess."""

    def conditions(T, rho):
        Ar01, Ar02, Ar03 = (Ar(alphar, 0, b, T, rho, x) for b in (1, 2, 3))
        return [1 + 2 * Ar01 + Ar02, 2 * Ar01 + 4 * Ar02 + Ar03]

    # A mixture's is differentiated in composition, so it needs far more digits than a double has.
    return solve(conditions, [T, rho], 1e-37)


def bubble_point(alphar, T, x, rho_liquid, vapor):
    """The liquid's density and that of each component in the vapour, from guesses of them."""

    def potentials(densities, x):
        rho = sum(densities)
        residual = residual_potentials(alphar, T, rho, x)
        chemical = [mu + log(each) for mu, each in zip(residual, densities, strict=True)]
        return mp.matrix([*chemical, pressure(alphar, T, rho, x) / (rho_liquid * R * T)])

    def differences(liquid, *vapor):
        y = tuple(each / sum(vapor) for each in vapor)
        return list(potentials([liquid * f for f in x], x) - potentials(vapor, y))

    return solve(differences, [rho_liquid, *vapor], 1e-17)
