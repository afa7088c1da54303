"""The critical point of a classical model, as a root that a declaration can use."""

from __future__ import annotations

import sympy as sp

from eosgen.errors import SpecError
from eosgen.spec.language.model import Model
from eosgen.spec.language.nodes import At, Named, Pure, Rewrite
from eosgen.spec.language.root import Root
from eosgen.spec.language.symbols import T, i, rho
from eosgen.spec.transforms.hosts import mean

# Between the critical packing of long chains and that of van der Waals' fluid.
_STARTING_PACKING = sp.Rational(15, 100)


def classical_critical_point(host: Model) -> tuple[sp.Expr, sp.Expr]:
    """The (T0, rho0) of a pure fluid, at which dp/drho = d2p/drho2 = 0."""
    if host.critical_point:
        return host.critical_point.T, host.critical_point.rho
    if T not in host.alphar.symbols:
        raise SpecError(f"{host.name} does not depend on T, so it has no critical point")
    # The spinodal at one packing lies a little under the critical point, whatever its scale.
    log_T = sp.Dummy("ln_T", real=True)
    slope, _ = _conditions(host)
    packed = At(slope, {rho: _STARTING_PACKING * host.max_density})
    spinodal = Root(
        log_T, At(packed, {T: sp.exp(log_T)}), bounds=(-12, 20), guess=6.5, max_step=0.7
    )
    T_start = sp.exp(spinodal)
    return solve_critical(host, T_start, _STARTING_PACKING * At(host.max_density, {T: T_start}))


def pseudo_critical_point(host: Model) -> tuple[sp.Expr, sp.Expr, sp.Expr, sp.Expr]:
    """(T0, rho0) at each composition, and then those of component i alone."""
    T0, rho0 = classical_critical_point(host)
    T0_i, rho0_i = Named("T0", Pure(T0, i)), Named("rho0", Pure(rho0, i))
    if host.mixtures:
        start = mean("mean_T0", T0_i), 1 / mean("mean_v0", 1 / rho0_i)
        mixed = zip(solve_critical(host, *start), (T0, rho0), strict=True)
        T0, rho0 = (Rewrite(general, single, pure=True) for general, single in mixed)
    return T0, rho0, T0_i, rho0_i


def solve_critical(host: Model, T_start: sp.Expr, rho_start: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The same from a given start. For a mixture, the conditions hold at fixed composition."""
    T0, rho0 = sp.Dummy("T0", real=True), sp.Dummy("rho0", real=True)
    point: tuple[sp.Expr, sp.Expr] = Root(
        [T0, rho0],
        [At(condition, {T: T0, rho: rho0}) for condition in _conditions(host)],
        bounds=(0, sp.oo),
        guess=[T_start, rho_start],
        max_step=[T_start / 5, rho_start / 5],
    )
    return point


def _conditions(host: Model) -> tuple[sp.Expr, sp.Expr]:
    """dp/drho and rho d2p/drho2, over RT. The energy per volume gives them with two derivatives."""
    second, third = (rho ** (n - 1) * sp.Derivative(rho * host.alphar, (rho, n)) for n in (2, 3))
    return 1 + second, second + third
