"""What Kiselev's crossovers share: the host's Landau expansion, evaluated at rescaled arguments.

Kiselev, Fluid Phase Equilib. 147 (1998) 7. The forms differ only in their distance q from the
critical point.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import At, Expression, Named, Rewrite, Singular
from eosgen.spec.language.symbols import T, rho
from eosgen.spec.terms.polynomials import horner

# Within this distance, a few roundings of Tc or rhoc, a state is the critical point itself.
_AT_CRITICAL_POINT = 1e-15
# Within this of the critical volume, a series of this order is the more accurate. At order 6, its
# truncation would put a fourth derivative off by 1e-6.
_NEAR, _SERIES_ORDER = 2e-3, 8
# Where 1/q is smaller and phi larger, w (Z0(Tb) - Z0(T)) loses more digits than its quadrature.
_DILUTE, _DILUTE_VOLUME = 8e-3, 50
# The same for a secant over this relative step in T, which keeps eight digits of the difference.
_VERY_DILUTE, _SECANT = 1e-7, 1e-8


@dataclass
class Landau:
    """A host with its classical critical point (T0, rho0), and the shifts to the true one."""

    host: Model
    T0: sp.Expr
    rho0: sp.Expr
    dT: sp.Expr
    dV: sp.Expr
    alpha: sp.Rational
    beta: sp.Rational
    gamma: sp.Rational

    @cached_property
    def Tc(self) -> sp.Expr:
        return Named("Tc", self.T0 * (1 + self.dT))

    @cached_property
    def rhoc(self) -> sp.Expr:
        return Named("rhoc", self.rho0 / (1 + self.dV))

    @cached_property
    def tau(self) -> sp.Expr:
        return Named("tau", (T - self.Tc) / self.Tc)

    @cached_property
    def phi(self) -> sp.Expr:
        return Named("phi", (self.rhoc - rho) / rho)

    @cached_property
    def w(self) -> sp.Expr:
        return Named("w", self.rho0 / rho - 1)

    @cached_property
    def A0(self) -> sp.Expr:
        return Named("A0", self.host(rho=self.rho0))

    @cached_property
    def Z0(self) -> sp.Expr:
        slope = At(sp.Derivative(self.host.alphar, rho), {rho: self.rho0})
        return Named("Z0", 1 + self.rho0 * slope)

    @cached_property
    def Z0_slope(self) -> sp.Expr:
        return Named("dZ0_dT", sp.Derivative(self.Z0, T))

    def helmholtz(self, inverse_q: sp.Expr, log_y: sp.Expr, kernel: sp.Expr = sp.S.Zero) -> sp.Expr:
        """alphar, given 1/q and the logarithm of the crossover function y = (q/(1 + q))^2."""
        tau, phi, w = self.tau, self.phi, self.w
        regular = Named("a_regular", self.A0 - w * self.Z0 + log1p(w))
        tau_b, phi_b = self._rescaled(log_y)
        rearranged = Named("a_rearranged", self._rearranged(inverse_q, log_y))
        near = (sp.Abs(phi_b) < _NEAR) & (sp.Abs(tau_b) < _NEAR**2)
        expanded = sp.Piecewise((self._series(tau_b, phi_b) + regular, near), (rearranged, True))
        # A mixture would need the series' coefficients, and their derivatives, at each composition.
        computed = Rewrite(rearranged, expanded, pure=True)
        # The singular part scales as tau^(2 - alpha) and phi^((2 - alpha)/beta), and so vanishes
        # at the critical point with all derivatives but these.
        missing = Singular(tau, 2) + Singular(tau, 1) * Singular(phi, 3) + Singular(phi, 6)
        printed = self._singular(tau_b, phi_b) + regular
        return Rewrite(printed, computed) + self._away(-kernel, missing)

    def _away(self, value: sp.Expr, limit: Expression) -> sp.Expr:
        """`value`, or its `limit` at the critical point itself, where q is zero."""
        tau, phi = self.tau, self.phi
        critical = (sp.Abs(tau) <= _AT_CRITICAL_POINT) & (sp.Abs(phi) <= _AT_CRITICAL_POINT)
        return sp.Piecewise((limit, critical), (value, True))

    @property
    def _exponents(self) -> tuple[sp.Rational, ...]:
        """The powers of y on tau, on dT, on phi and on dV."""
        alpha, beta, gamma = self.alpha, self.beta, self.gamma
        return -alpha / 2, 2 * (2 - alpha) / 3, (gamma - 2 * beta) / 4, (2 - alpha) / 2

    def _rescaled(self, log_y: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        tau, phi = self.tau, self.phi
        y_tau, y_dT, y_phi, y_dV = (sp.exp(power * log_y) for power in self._exponents)
        tau_b = Named("tau_b", self._away(tau * y_tau + (1 + tau) * self.dT * y_dT, 0))
        phi_b = Named("phi_b", self._away(phi * y_phi + (1 + phi) * self.dV * y_dV, 0))
        return tau_b, phi_b

    def _singular(self, tau_b: sp.Expr, phi_b: sp.Expr) -> sp.Expr:
        """As in the papers."""
        Tb = Named("Tb", self.T0 * (1 + tau_b))
        A0, Z0 = (At(each, {T: Tb}) for each in (self.A0, self.Z0))
        return Named("da", self.host(Tb, self.rho0 / (1 + phi_b)) - A0 - log1p(phi_b) + phi_b * Z0)

    def _series(self, tau_b: sp.Expr, phi_b: sp.Expr) -> sp.Expr:
        """The same as a Landau polynomial, in which tau_b counts as phi_b^2.

        The papers' form cancels to order phi_b^4, and its rounding errors are multiplied by the
        derivatives of y, which diverge at the critical point.
        """
        t, v = sp.Dummy("t", real=True), sp.Dummy("v", real=True)
        f = Named("f", self.host(self.T0 * (1 + t), self.rho0 / (1 + v)) - log1p(v))

        def coefficient(k: int, n: int) -> sp.Expr:
            if n < 2 or n + 2 * k < 4:
                return sp.S.Zero
            by_volume = Named("df", At(sp.Derivative(f, (v, n)), {v: 0}))
            slope = At(sp.Derivative(by_volume, (t, k)) if k else by_volume, {t: 0})
            return Named(f"a{k}{n}", slope / (math.factorial(k) * math.factorial(n)))

        rows = (
            horner([coefficient(k, n) for n in range(_SERIES_ORDER - 2 * k + 1)], phi_b)
            for k in range(_SERIES_ORDER // 2)
        )
        return horner(list(rows), tau_b)

    def _rearranged(self, inverse_q: sp.Expr, log_y: sp.Expr) -> sp.Expr:
        """Both parts, in differences, since phi_b Z0(Tb) and w Z0(T) each grow as 1/rho."""
        tau, phi = self.tau, self.phi
        e_tau, e_dT, e_phi, e_dV = (expm1(power * log_y) for power in self._exponents)
        warming = self.T0 * (tau * e_tau + (1 + tau) * self.dT * e_dT)
        swelling = phi * e_phi + (1 + phi) * self.dV * e_dV
        # Only the arguments branch, so that the host's work at (T, rho0) need not wait for rho.
        warming = Named("Tb_minus_T", self._away(warming, self.T0 - T))
        swelling = Named("phi_b_minus_w", self._away(swelling, -self.w))
        # The name keeps SymPy from moving a comparison inside the branch, where 1/q may be NaN.
        inverse_q = Named("finite_inverse_q", self._away(inverse_q, 1))
        relative = Named("relative_swelling", swelling * rho / self.rho0)
        Tb = Named("Tb", T + warming)
        rescaled = self.host(Tb, Named("rho_b", rho / (1 + relative)))

        def background(A0_rise: sp.Expr, Z0_rise: sp.Expr) -> sp.Expr:
            return swelling * self.Z0 + Named("phi_b", self.w + swelling) * Z0_rise - A0_rise

        by_secant = background(*self._rises_by_secant(warming, inverse_q))
        by_quadrature = background(*self._rises_by_quadrature(warming, inverse_q))
        return rescaled - log1p(relative) + Rewrite(by_secant, by_quadrature, pure=True)

    def _rises(self, step: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """How much A0 and Z0 gain from T to T + `step`."""
        A0_rise, Z0_rise = (At(each, {T: T + step}) - each for each in (self.A0, self.Z0))
        return A0_rise, Z0_rise

    def _rises_by_quadrature(self, step: sp.Expr, inverse_q: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """In the dilute gas by a Gauss-Radau rule, whose error is of fifth order in `step`.

        Its node at T is a double one, since what is known there costs nothing per density.
        """
        A0_rise, Z0_rise = self._rises(step)
        slope, curvature = self.Z0_slope, sp.Derivative(self.Z0, (T, 2))
        ahead = At(slope, {T: T + 3 * step / 4})
        mean_slope = (11 * slope + 16 * ahead) / 27 + step * curvature / 18
        dilute = (inverse_q < _DILUTE) & (self.phi > _DILUTE_VOLUME)
        return A0_rise, sp.Piecewise((step * mean_slope, dilute), (Z0_rise, True))

    def _rises_by_secant(self, step: sp.Expr, inverse_q: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """In the dilute gas along a secant. For a mixture, the quadrature would double the code."""
        dilute = inverse_q < _VERY_DILUTE
        taken = Named("secant_step", sp.Piecewise((_SECANT * T, dilute), (step, True)))
        share = Named("secant_share", sp.Piecewise((step / (_SECANT * T), dilute), (1, True)))
        A0_rise, Z0_rise = self._rises(taken)
        return share * A0_rise, share * Z0_rise

    @cached_property
    def dilute_coefficient(self) -> sp.Expr:
        """The N for which `helmholtz` tends to the host's alphar + N phi/q at zero density."""
        alpha, beta, gamma, tau, dV = self.alpha, self.beta, self.gamma, self.tau, self.dV
        thermal = alpha * tau - sp.Rational(4, 3) * (2 - alpha) * (1 + tau) * self.dT
        volumetric = (gamma - 2 * beta) / 2 + (2 - alpha) * dV
        return Named("N", (1 + dV) * self.T0 * self.Z0_slope * thermal - self.Z0 * volumetric)
