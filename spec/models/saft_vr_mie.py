"""SAFT-VR Mie: Lafitte et al., J. Chem. Phys. 139 (2013) 154504."""

from __future__ import annotations

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from eosgen.spec.language.binders import Quadrature
from eosgen.spec.language.constants import PER_CUBIC_ANGSTROM
from eosgen.spec.language.model import Model, Requirement
from eosgen.spec.language.nodes import At, Named, Rewrite, Sum
from eosgen.spec.language.root import Root
from eosgen.spec.language.symbols import (
    ComponentParameter,
    ComponentSymbol,
    PairParameter,
    T,
    i,
    j,
    rho,
    x,
)
from eosgen.spec.terms import mie_association
from eosgen.spec.terms.hard_spheres import HardSphereMixture
from eosgen.spec.terms.mie_constants import PHI, ZETA_EFF
from eosgen.spec.terms.polynomials import horner
from eosgen.spec.terms.segments import epsilon_k, k_ij, m, sigma

lr = ComponentParameter("lr", positive=True, description="repulsive exponent")
la = ComponentParameter("la", 6, positive=True, description="attractive exponent")
gamma_ij = PairParameter("gamma_ij", description="correction to the cross repulsive exponent")


def _pair(name: str, rule: sp.Expr, own: sp.Expr) -> sp.Expr:
    return Named(name, Rewrite(rule, own, pure=True))


def _prefactor(lr: sp.Expr, la: sp.Expr) -> sp.Expr:
    return lr / (lr - la) * (lr / la) ** (la / (lr - la))


sigma_ij = Named("sigma_ij", (sigma[i] + sigma[j]) / 2)
_depth = sp.sqrt(epsilon_k[i] * epsilon_k[j] * (sigma[i] * sigma[j]) ** 3) / sigma_ij**3
epsilon_ij = _pair("epsilon_ij", (1 - k_ij[i, j]) * _depth, epsilon_k[i])
la_ij = _pair("la_ij", 3 + sp.sqrt((la[i] - 3) * (la[j] - 3)), la[i])
lr_ij = _pair("lr_ij", 3 + (1 - gamma_ij[i, j]) * sp.sqrt((lr[i] - 3) * (lr[j] - 3)), lr[i])
C = Named("C", _prefactor(lr_ij, la_ij))
alpha = Named("alpha", C * (1 / (la_ij - 3) - 1 / (lr_ij - 3)))
b = Named("b", epsilon_ij / T)


def declare(kernel: str = "hard-sphere", nodes: int = 30) -> Model:
    """SAFT-VR Mie. Association parameters belong to one `kernel`; `nodes` are the diameter's."""
    d = _diameter(nodes)
    spheres = HardSphereMixture(m[i], d, PER_CUBIC_ANGSTROM)
    d_ij = Named("d_ij", (d[i] + d[j]) / 2)
    w = x[i] * m[i] * x[j] * m[j]
    unit = sp.pi / 6 * PER_CUBIC_ANGSTROM / spheres.segments
    volume, outer_volume = (
        Named("v_x", unit * Sum(w * each**3, i, j)) for each in (d_ij, sigma_ij)
    )
    zeta = _pair("zeta", rho * volume, spheres.eta)
    zs = Named("zeta_s", rho * outer_volume)

    # The chain term has derivatives in the packing fraction, so that is a symbol at first.
    z, y = sp.Dummy("z", real=True), Named("y", sigma_ij / d_ij)
    K = Named("K_hs", (1 - z) ** 4 / horner([1, 4, 4, -4, 1], z))
    exponents = (la_ij, lr_ij, 2 * la_ij, la_ij + lr_ij, 2 * lr_ij)
    Qa, Qr, Qaa, Qar, Qrr = (_sutherland(each, y, z) for each in exponents)
    U = Named("U", C * (Qa - Qr))
    V = Named("V", C**2 * K * (Qaa - 2 * Qar + Qrr))

    f1, f2, f3, f4, f5, f6 = (
        Named(f"f{n}", horner(phi[:4], alpha) / horner([1, *phi[4:]], alpha))
        for n, phi in enumerate(PHI, start=1)
    )
    chi = Named("chi", f1 * zs + f2 * zs**5 + f3 * zs**8)
    a12 = At(2 * b * U, {z: zeta}) + (1 + chi) * At(b**2 * V, {z: zeta})
    a3 = Named("a3", -(b**3) * f4 * zs * sp.exp(f5 * zs + f6 * zs**2))
    scale = Named("scale", sp.pi * PER_CUBIC_ANGSTROM * d_ij**3)
    dispersion = rho * Sum(w * scale * a12, i, j) + Sum(w * a3, i, j) / spheres.segments

    cubic = horner([42 - 36 * y + 3 * y**3, -39 + 18 * y + 3 * y**3, 9, -2 + 3 * y - y**3], z)
    h = Named("h", -log1p(-z) - 3 * (y * z / (1 - z)) ** 2 / 8 + z * cubic / (6 * (1 - z) ** 3))
    g1 = Named("g1", 3 * sp.Derivative(z * U, z) - C * (la_ij * Qa - lr_ij * Qr))
    virial = la_ij * Qaa - (la_ij + lr_ij) * Qar + lr_ij * Qrr
    g2 = Named("g2", 3 * sp.Derivative(z * V, z) / 2 - C**2 * K * virial)
    height = 10 * (1 - sp.tanh(10 * (sp.Rational("0.57") - alpha))) * expm1(b)
    gc = Named("gamma_c", height * zs * sp.exp(-sp.Rational("6.7") * zs - 8 * zs**2))
    ln_g = At(h + (b * g1 + b**2 * (1 + gc) * g2) * sp.exp(-h), {z: zeta})
    chain = Sum(x[i] * (1 - m[i]) * At(ln_g, {j: i}), i)

    if kernel == "hard-sphere":
        bonding = mie_association.hard_sphere(spheres, d_ij, sigma_ij)
    else:
        bonding = mie_association.fitted(kernel, spheres, outer_volume, epsilon_ij, lr_ij)
    return Model(
        "saft-vr-mie",
        description=f"SAFT for chains of Mie segments, with the {kernel} kernel of association. "
        "Lafitte et al., J. Chem. Phys. 139 (2013) 154504; Dufal et al., Mol. Phys. 113 "
        "(2015) 948.",
        terms={
            "hard_sphere": spheres.helmholtz,
            "dispersion": dispersion,
            "chain": chain,
            "association": bonding.sites.helmholtz,
        },
        max_density=bonding.max_density,
        outputs={"eta": spheres.eta, "d": d, **{f"X{s}": bonding.sites.unbonded[s] for s in "AB"}},
        requires=[
            Requirement((la[i] > 4) & (lr[i] > la[i]), "the exponents must satisfy 4 < la < lr"),
            Requirement(lr_ij > la_ij, "gamma_ij must leave the pair's lr above its la"),
            *bonding.requires,
        ],
    )


def _diameter(nodes: int) -> sp.Expr:
    """Barker and Henderson's, in u = r/sigma. Below u = exp(-s), the integrand is under 2^-52."""
    theta, L = Named("theta", _prefactor(lr[i], la[i]) * epsilon_k[i] / T), 52 * sp.log(2)
    u, end = sp.Dummy("u", positive=True), ComponentSymbol("s", real=True)[i]
    s = Root(
        end,
        sp.log(theta / L) + la[i] * end + sp.log(expm1((lr[i] - la[i]) * end)),
        bounds=(0, sp.oo),
        guess=log1p(L / theta) / lr[i],
    )
    soft = sp.Integral(sp.exp(-theta * (u ** -lr[i] - u ** -la[i])), (u, sp.exp(-s), 1))
    return Named("d", sigma[i] * (1 - Quadrature(soft, nodes)))


def _sutherland(exponent: sp.Expr, y: sp.Expr, z: sp.Expr) -> sp.Expr:
    """The first-order term of the potential r^-exponent, outside sigma = y d."""
    n = Named("l", exponent)
    e = Named("zeta_eff", z * horner([horner(row, 1 / n) for row in ZETA_EFF], z))
    power = Named("y_l", y**n)
    inner = Named("I", (power - y**3) / (n - 3))
    outer = Named("J", (power - (n - 3) * y**4 + (n - 4) * y**3) / ((n - 3) * (n - 4)))
    shell = inner * _contact(z) - outer * (9 * z * (1 + z) / (2 * (1 - z) ** 3))
    return Named("Q", shell - power / (n - 3) * _contact(e))


def _contact(z: sp.Expr) -> sp.Expr:
    return Named("g_hs", (1 - z / 2) / (1 - z) ** 3)
