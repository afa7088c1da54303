"""What the solvers must deliver for any pure fluid, judged by the plain derivative kernel."""

import numpy as np

from eosgen import Status

R = 8.31446261815324
PAIRS = (("p", "h"), ("p", "s"), ("rho", "u"))


def stiffness(eos, T, rho):
    """dp/drho over RT."""
    derivatives = eos.derivatives(T, rho)
    return 1 + 2 * derivatives.Ar01 + derivatives.Ar02


def check_critical_point(eos, tolerance=1e-11):
    """The critical isotherm is flat at one density and rises on both sides of it."""
    point = eos.critical_point()
    assert point.p > 0
    assert abs(stiffness(eos, point.T, point.rho)) < tolerance
    assert (
        stiffness(eos, point.T, point.rho * np.array([0.5, 0.8, 0.97, 1.03, 1.2, 1.5])) > 0
    ).all()
    return point


def check_coexistence(eos, T, tolerance=2e-12):
    """Two distinct, stable phases of equal p and chemical potential, at rising temperatures."""
    both = eos.saturation(T)
    liquid, vapor = both.liquid.rho, both.vapor.rho
    assert (liquid > vapor * (1 + 1e-5)).all()
    assert (np.diff(liquid / vapor) < 0).all()
    assert (np.diff(both.p) > 0).all()
    rho = np.array([liquid, vapor])
    Ar = eos.derivatives(T, rho)
    np.testing.assert_allclose(1 + Ar.Ar01, both.p / (rho * R * T), rtol=0, atol=tolerance)
    np.testing.assert_allclose(*(Ar.Ar00 + Ar.Ar01 + np.log(rho)), rtol=0, atol=tolerance)
    assert (1 + 2 * Ar.Ar01 + Ar.Ar02 > -tolerance).all()
    return both


def check_round_trips(eos, start, tolerance=1e-9):
    """Each pair of a flash's own quantities leads back to it."""
    assert np.isin(start.status, [Status.OK, Status.SINGULAR]).all()
    for pair in PAIRS:
        back = eos.flash(**{name: getattr(start, name) for name in pair})
        np.testing.assert_allclose(back.T, start.T, rtol=tolerance, err_msg=str(pair))
        np.testing.assert_allclose(back.rho, start.rho, rtol=100 * tolerance, err_msg=str(pair))


def check_fluid(eos):
    """From 0.3 Tc to the critical point and beyond, for a model with a van der Waals loop."""
    point = check_critical_point(eos)
    distances = np.r_[np.linspace(0.7, 0.06, 33), np.geomspace(0.05, 1e-9, 20)]
    both = check_coexistence(eos, point.T * (1 - distances))
    np.testing.assert_allclose(eos.saturation(p=both.p).T, both.T, rtol=1e-12)

    limits = eos.spinodal(both.T)
    order = [both.vapor.rho, limits.vapor.rho, limits.liquid.rho, both.liquid.rho]
    assert (np.diff(order, axis=0) > 0).all()

    # The table of starting values must never put a state on the wrong side of the curve.
    offsets = np.geomspace(1e-10, 0.1, 10)[:, None]
    assert (eos.state(T=both.T, p=both.p * (1 + offsets)).rho >= order[3] * (1 - 1e-14)).all()
    assert (eos.state(T=both.T, p=both.p * (1 - offsets)).rho <= order[0]).all()
    room = np.minimum(both.liquid.rho / both.vapor.rho, eos.max_density(both.T) / both.liquid.rho)
    hair = offsets * np.minimum(1, room - 1)
    for rho, inwards in ((both.liquid.rho, -hair), (both.vapor.rho, hair)):
        assert (eos.flash(T=both.T, rho=rho * (1 + inwards)).n_phases == 2).all()
        assert (eos.flash(T=both.T, rho=rho * (1 - inwards)).n_phases == 1).all()

    T = point.T * np.array([0.31, 0.5, 0.7, 0.9, 0.99, 0.99999, 1, 1.00001, 1.1, 1.5, 3])[:, None]
    # The polar terms give a very cold liquid a negative cv, where u does not fix the state.
    if eos.state(T=T[0, 0], rho=both.liquid.rho[0]).cv < 0:
        T = T[1:]
    p = point.p * np.array([1e-8, 1e-3, 0.1, 0.9, 0.9999, 1, 1.0001, 1.1, 2, 20])
    check_round_trips(eos, eos.flash(T=T, p=p))
    # Closer to Tc a crossover model's cv turns negative, and u no longer fixes the state.
    kept = np.flatnonzero(distances > 1e-5)[::4, None]
    share = np.array([0.01, 0.5, 0.99])
    rho = 1 / (share / both.vapor.rho[kept] + (1 - share) / both.liquid.rho[kept])
    check_round_trips(eos, eos.flash(T=both.T[kept], rho=rho))
