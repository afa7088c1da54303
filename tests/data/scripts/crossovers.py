"""Kiselev's crossovers as the papers print them, around a host from ``equations.py``."""

import functools

import mpmath as mp
from mpmath import exp, log, mpf, sqrt
from thermodynamics import PURE, Ar, critical_point

BETA, B = mpf("0.325"), mpf("1.359")


class Crossover:
    """It is called as alphar. `guess` takes x to a start for the host's critical point."""

    def __init__(self, host, p, guess):
        self.host, self.p = host, p
        self.classical = functools.cache(lambda x: critical_point(host, *guess(x), x))

    def Z0(self, T, x):
        return 1 + Ar(self.host, 0, 1, T, self.classical(x)[1], x)

    def critical(self, x=PURE):
        (T0, rho0), (dT, dV) = self.classical(x), self.shifts(x)
        return T0 * (1 + dT), rho0 / (1 + dV)

    def distances(self, T, rho, x):
        Tc, rhoc = self.critical(x)
        return T / Tc - 1, rhoc / rho - 1

    def __call__(self, T, rho, x):
        (T0, rho0), (dT, dV) = self.classical(x), self.shifts(x)
        (tau, phi), q = self.distances(T, rho, x), self.q(T, rho, x)
        y, alpha, w = (q / (1 + q)) ** 2, self.alpha, rho0 / rho - 1
        Tb = T0 * (1 + tau * y ** (-alpha / 2) + (1 + tau) * dT * y ** (2 * (2 - alpha) / 3))
        phi_b = phi * y ** ((2 - alpha - 4 * BETA) / 4) + (1 + phi) * dV * y ** ((2 - alpha) / 2)

        def background(T, v):
            return self.host(T, rho0, x) + log(1 + v) - v * self.Z0(T, x)

        return self.host(Tb, rho0 / (1 + phi_b), x) - background(Tb, phi_b) + background(T, w)


class Sine(Crossover):
    """McCabe and Kiselev (2004), less the function of T that it tends to at zero density."""

    alpha = mpf("0.112")

    def shifts(self, x):
        return [-self.p[name] / (1 + self.p["g"]) for name in ("delta_tau", "delta_eta")]

    def q(self, T, rho, x):
        p, (tau, phi) = self.p, self.distances(T, rho, x)
        h = phi * (1 + p["v1"] * phi**2 * exp(-mpf("8.5") * phi)) + p["d1"] * tau
        s, D = p["g"] * tau, B * p["g"] ** (2 * BETA) * h**2

        def residual(q):
            return (3 * q**2 - 2 * s - s**2 / q**2) / 4 / (q / (1 + q)) ** (2 - 4 * BETA) - D

        bracket = (sqrt(max(s, -s / 3)), 2 * sqrt(abs(s) + D))
        return mp.findroot(residual, bracket, solver="anderson", maxsteps=200, verify=False)

    def offset(self, T, rho, x):
        (dT, dV), alpha, (tau, _) = self.shifts(x), self.alpha, self.distances(T, rho, x)
        slope = -Ar(self.host, 1, 1, T, self.classical(x)[1]) / T
        thermal = alpha * tau - 4 * (2 - alpha) * (1 + tau) * dT / 3
        volumetric = (2 - alpha - 4 * BETA) / 2 + (2 - alpha) * dV
        N = (1 + dV) * self.classical(x)[0] * slope * thermal - self.Z0(T, x) * volumetric
        return N / (sqrt(4 * B / 3) * self.p["g"] ** BETA)

    def __call__(self, T, rho, x):
        (tau, _), q, p = self.distances(T, rho, x), self.q(T, rho, x), self.p
        y = (q / (1 + q)) ** 2
        kernel = p.get("a20", 0) * (y**-self.alpha - 1)
        kernel += p.get("a21", 0) * (y ** (mpf("0.51") - self.alpha) - 1)
        return super().__call__(T, rho, x) - tau**2 / 2 * kernel - self.offset(T, rho, x)


class AnalyticalSine(Crossover):
    """Kiselev and Ely (2007)."""

    alpha = mpf("0.11")

    @property
    def fluids(self):
        return self.p.get("components", [self.p])

    def shifts(self, x):
        dT = dV = 0
        for k, fluid in enumerate(self.fluids):
            T0, rho0 = self.classical(tuple(mpf(j == k) for j in range(len(x))))
            dT, dV = dT + x[k] * (fluid["Tc"] / T0 - 1), dV + x[k] * (rho0 / fluid["rhoc"] - 1)
        return dT, dV

    def q(self, T, rho, x):
        tau, phi = self.distances(T, rho, x)
        g = mp.fdot(x, [1 / fluid["Gi"] for fluid in self.fluids])
        m0, v1, d1 = (mp.fdot(x, [f[name] for f in self.fluids]) for name in ("m0", "v1", "d1"))
        h = phi * (1 + v1 * exp(-10 * phi)) + d1 * tau
        S = 4 * (B * abs(h) / m0) ** (1 / BETA) + 2 * tau
        return sqrt(g * (S + sqrt(S**2 + 12 * tau**2)) / 6)
