"""The papers' equations, coded a second time in mpmath. Nothing here comes from eosgen.

Each function takes the parameters of a case, as its file has them, and gives alphar(T, rho, x).
"""

import mpmath as mp
from mpmath import exp, log, mpf, pi, sqrt

N_A = mpf("6.02214076e23")


def numbers(text):
    return [mpf(word) for word in text.split()]


def polynomial(coefficients, u):
    return sum(c * u**n for n, c in enumerate(coefficients))


def contact(eta):
    return (1 - eta / 2) / (1 - eta) ** 3


def hard_spheres(eta):
    return (4 * eta - 3 * eta**2) / (1 - eta) ** 2


# Z of each hard-sphere term, as the coefficients of a numerator and of a denominator.
CUBE = "1 -3 3 -1"
HARD_SPHERES = {
    "SPT": ("1 1 1", CUBE),
    "CS": ("1 1 1 -1", CUBE),
    "K": ("3 3 3 -2 -2", "3 -9 9 -3"),
    "MCS": ("3 5 6", "3 -7 4"),
    "YK": ("9 24 42 42 40", "9 -12"),
    "RNSK": ("1 2.601 4.4038 5.3635", "1 -1.399"),
    "SCWJ": ("1 1.748 2.459876", "1 -2.252 1.267876"),
    "L": ("26 26 26 -16 -26 13", "26 -78 78 -26"),
}


def ssaft(p):
    """Fu and Sandler (1995), with the hard spheres of Pakravesh and Zarei (2022)."""
    above, below = map(numbers, HARD_SPHERES[p["hard_sphere"]])
    m, u0 = p["m"], p["u0_k_K"]

    def g(eta):
        return (polynomial(above, eta) / polynomial(below, eta) - 1) / (4 * eta)

    def alphar(T, rho, x):
        v = p["v00_cm3_mol"] / 10**6 * (1 - mpf("0.333") * exp(-3 * u0 / T)) ** 3
        eta = pi * sqrt(2) / 6 * rho * m * v
        attraction = -36 * m * log(1 + rho * m * v * (exp(u0 * (1 - 10 / T) / (2 * T)) - 1))
        bond = p.get("kappa_AB", 0) * (exp(p.get("epsilon_AB_k_K", 0) / T) - 1)
        X = 2 / (1 + sqrt(1 + 4 * rho * sqrt(2) * v * g(eta) * bond))
        repulsion = 4 * m * mp.quad(g, [0, eta], method="gauss-legendre", maxdegree=4)
        return repulsion + (1 - m) * log(g(eta)) + attraction + 2 * log(X) - X + 1

    return alphar


def qlf(p):
    """Lee et al. (2010)."""
    r, z = p["r"], p["z"]
    q = ((z - 2) * r + 2) / z

    def f(y):
        return 1 + (1 - y) * log(1 - y) / y

    def alphar(T, rho, x):
        full, e, b = rho * r * p["V_H_cm3_mol"] / 10**6, p["epsilon_k_K"] / T, 1 - q / r
        theta = q / r * full / (1 - b * full)
        Delta = p["chi"] / r * full ** p["m"] * (1 - full) ** p["n"]
        X = 2 * Delta / (1 + 2 * Delta + sqrt(1 + 4 * Delta))
        attraction = -z * q / 2 * e * theta * (1 + e * (1 - theta) ** 2 / 2)
        return r * f(full) - (r - 1) * f(b * full) + attraction + X + 2 * log(1 - X)

    return alphar


def effective_packing(form, eta, lam):
    if form == "polynomial":
        rows = ("2.25855 -1.50349 0.249434", "-0.669270 1.40049 -0.827739")
        rows += ("10.1576 -15.0427 5.30827",)
        return eta * polynomial([polynomial(numbers(row), lam) for row in rows], eta)
    rows = (
        "0 -3.16492 13.35007 -14.80567 5.70286",
        "0 43.00422 -191.66232 273.89683 -128.93337",
        "0 65.04194 -266.46273 361.04309 -162.69963",
    )
    c1, c2, c3 = (polynomial(numbers(row), 1 / lam) for row in rows)
    return (c1 * eta + c2 * eta**2) / (1 + c3 * eta) ** 3


def square_well_chain(m, eta, u, lam, form):
    """Gil-Villegas et al. (1997): alphar, which vanishes at zero density, and g at contact."""

    def a1(eta, lam):
        return -4 * (lam**3 - 1) * eta * contact(effective_packing(form, eta, lam))

    by_eta, by_lam = mp.diff(lambda e: a1(e, lam), eta), mp.diff(lambda w: a1(eta, w), lam)
    a2 = (1 - eta) ** 4 / (1 + 2 * eta) ** 2 * eta * by_eta / 2
    g = contact(eta) + u * (by_eta - lam / (3 * eta) * by_lam) / 4
    return m * (hard_spheres(eta) + u * a1(eta, lam) + u**2 * a2) + (1 - m) * log(g / (1 + u)), g


def eoscf(p):
    """The classical model of Jiang and Prausnitz (1999)."""

    def alphar(T, rho, x):
        u0 = p["eps0_over_k_K"] / T
        sigma = p["sigma0_A"] / 10**10 * (1 - p["C"] * exp(-3 * u0))
        eta, u = pi / 6 * N_A * rho * p["m"] * sigma**3, u0 * (1 + p["e_over_k_K"] / T)
        return square_well_chain(p["m"], eta, u, p["lambda"], "polynomial")[0]

    return alphar


def saft_vr(p):
    """As McCabe and Kiselev (2004) use it, with four sites."""

    def alphar(T, rho, x):
        eta = pi / 6 * N_A * rho * p["m"] * (p["sigma_A"] / 10**10) ** 3
        chain, g = square_well_chain(p["m"], eta, p["epsilon_K"] / T, p["lambda"], p["eta_eff"])
        Delta = N_A * p.get("kappa_A3", 0) / 10**30 * (exp(p.get("epsilon_hb_K", 0) / T) - 1) * g
        X = 2 / (1 + sqrt(1 + 8 * rho * Delta))
        return chain + 4 * log(X) - 2 * X + 2

    return alphar


CHEN_KREGLEWSKI = (
    "0 -8.8043 4.164627 -48.203555 140.4362 -195.23339 113.515",
    "0 2.9396 -6.0865383 40.137956 -76.230797 -133.70055 860.25349 -1535.3224 1221.4261 -409.10539",
    "0 -2.8225 4.7600148 11.257177 -66.382743 69.248785",
    "0 0.34 -3.1875014 12.231796 -12.110681",
)


def hr_saft(p):
    """Huang and Radosz (1990), with the mixing rules of Kiselev and Ely (2007)."""
    fluids, c = p.get("components", [p]), mpf("0.74048")
    each, rows = range(len(fluids)), [numbers(row) for row in CHEN_KREGLEWSKI]
    pairs = [(i, j) for i in each for j in each]
    m = [f["m"] for f in fluids]
    s = [mp.cbrt(6 * c * f["v00"] / 10**6 / pi) for f in fluids]
    bonds = {(i, i): (f["kappa"], f["eps_k"]) for i, f in enumerate(fluids)}
    for name, pair in (("A1-B2", (0, 1)), ("B1-A2", (1, 0))):
        bonds[pair] = (p["kappa12"], p["eps12_k"]) if name in p.get("cross_pairs", "") else (0, 0)

    def alphar(T, rho, x):
        d = [s[i] * (1 - mpf("0.12") * exp(-3 * fluids[i]["u0_k"] / T)) for i in each]
        z0, z1, z2, eta = (
            pi / 6 * rho * sum(x[i] * m[i] * d[i] ** n for i in each) for n in range(4)
        )
        M, void = mp.fdot(x, m), 1 - eta
        repulsion = 3 * z1 * z2 / void + z2**3 / (eta * void**2) + (z2**3 / eta**2 - z0) * log(void)
        u = [f["u0_k"] * (1 + f["e_k"] / T) / T for f in fluids]
        W = {(i, j): x[i] * x[j] * m[i] * m[j] * (d[i] + d[j]) ** 3 for i, j in pairs}
        U = sum(W[i, j] * (1 - (i != j) * p.get("k12", 0)) * sqrt(u[i] * u[j]) for i, j in pairs)
        by_power = [0, *(polynomial(row, eta / c) for row in rows)]
        dispersion = polynomial(by_power, U / sum(W.values()))
        g, K = {}, {}
        for i, j in pairs:
            t, (kappa, eps) = d[i] * d[j] * z2 / ((d[i] + d[j]) * void), bonds[i, j]
            g[i, j] = (1 + 3 * t + 2 * t**2) / void
            K[i, j] = rho * ((s[i] + s[j]) / 2) ** 3 * kappa * g[i, j] * (exp(eps / T) - 1)
        bonding = [2 * log(X) - X + 1 for X in unbonded(K, x)]
        chain = sum(x[i] * (1 - m[i]) * log(g[i, i]) for i in each)
        return M * (repulsion / z0 + dispersion) + chain + mp.fdot([*x, *x], bonding) / 2

    return alphar


def unbonded(K, x):
    """XA of each component, and then XB."""
    each = range(len(x))

    def acceptors(XA):
        return [1 / (1 + sum(x[i] * K[i, j] * XA[i] for i in each)) for j in each]

    def residuals(*XA):
        XB = acceptors(XA)
        return [XA[i] * (1 + sum(x[j] * K[i, j] * XB[j] for j in each)) - 1 for i in each]

    XA = [2 / (1 + sqrt(1 + 4 * sum(x[j] * K[i, j] for j in each))) for i in each]
    if len(x) > 1:
        XA = list(mp.findroot(residuals, XA, maxsteps=50))
    return [*XA, *acceptors(XA)]
