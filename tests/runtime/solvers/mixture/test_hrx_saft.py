"""The two binaries of Kiselev and Ely, J. Phys. Chem. C 111 (2007) 15969."""

import numpy as np
import pytest
from check_values import cases, load_quietly
from mixture_checks import binary
from numpy.testing import assert_allclose

from eosgen.papers.printed import records

MEASURED = records("hrx-saft.measured")


def with_methanol(fluid):
    return load_quietly("hrx-saft", [fluid, "methanol"])


def measured(fluid, kind):
    rows = [row for row in MEASURED if (row["fluid1"], row["kind"]) == (fluid, kind)]
    return np.array([[row[key] for row in rows] for key in ("T_K", "p_MPa", "x1", "y1")], float)


def test_the_adjusted_set_mixes_with_the_published_ones():
    published = with_methanol("carbon dioxide").parameters
    adjusted = load_quietly("hrx-saft", ["carbon dioxide", "methanol"], source="adjusted")
    assert adjusted.parameters == {**published, "epsilon_k_ab": (1314.3, 2807.63795)}


@pytest.mark.parametrize("case", cases("bubble"))
def test_check_values(case):
    eos = case.load()
    for expected in case["states"]:
        state = eos.state(T=expected["T"], rho=expected["rho"], x=expected["x"])
        assert_allclose(state.ln_phi, expected["ln_phi"], rtol=case.derivative_tolerance)
    for expected in case["bubble"]:
        point = eos.bubble_point(expected["x"], T=expected["T"])
        assert_allclose(
            [point.p, point.liquid.rho, point.vapor.rho, *point.vapor.x],
            [expected["p"], expected["rho_liquid"], expected["rho_vapor"], *expected["y"]],
            rtol=case.equilibrium_tolerance,
        )


@pytest.mark.parametrize(
    ("fluid", "count", "in_p", "in_y"),
    [("carbon dioxide", 32, 0.055, 0.02), ("water", 23, 0.1, 0.04)],
)
def test_measured_bubble_points(fluid, count, in_p, in_y):
    T, p, x, y = measured(fluid, "bubble")
    assert len(T) == count
    points = with_methanol(fluid).bubble_point(binary(x), T=T)
    assert np.mean(np.abs(points.p / 1e6 / p - 1)) < in_p
    assert np.mean(np.abs(points.vapor.x[:, 0] - y)) < in_y


def test_isotherms_close_at_the_measured_critical_pressures():
    T, p, _, _ = measured("carbon dioxide", "critical")[:, :2]
    for temperature, pressure in zip(T, p, strict=True):
        (curve,) = with_methanol("carbon dioxide").isotherm(temperature)
        assert curve.ends == ("pure component", "critical point")
        assert curve.p[-1] == pytest.approx(1e6 * pressure, rel=0.03)


@pytest.mark.parametrize("fluid", ["carbon dioxide", "water"])
def test_the_critical_line_reaches_both_singular_ends(fluid):
    eos = with_methanol(fluid)
    (line,) = eos.critical_line()
    assert line.ends == ("pure component", "pure component")
    assert_allclose(sorted(line.T[[0, -1]]), sorted(eos.parameters["Tc"]), rtol=1e-8)


def test_excess_enthalpies():
    """From a second coding of the model, not from measurements."""
    T, p = [423.15, 473.15, 423.15, 473.15, 523.15], [7e6, 7e6, 2e7, 2e7, 2e7]
    excess = with_methanol("water").excess(T, p, [0.5, 0.5])
    assert_allclose(excess.h, [-289, -103, -230, 58, 468], atol=0.5)


def test_liquid_densities_of_water_and_methanol():
    coolprop = pytest.importorskip("CoolProp.CoolProp")
    eos = with_methanol("water")
    for T in (323.15, 373.15, 423.15, 473.15):
        for p in (7e6, 2e7):
            for x in (0.25, 0.5, 0.75):
                names = f"Water[{x}]&Methanol[{1 - x}]"
                reference = coolprop.PropsSI("Dmolar", "T|liquid", T, "P", p, names)
                assert eos.state(T=T, p=p, x=[x, 1 - x]).rho == pytest.approx(reference, rel=0.06)


def test_flashes_cope_with_the_rounding_of_a_dilute_gas():
    eos, z = with_methanol("carbon dioxide"), binary(np.linspace(0.05, 0.95, 10))
    flash = eos.flash(z, T=np.linspace(200, 260, 7)[:, None, None], p=[[100], [2e3], [1e4]])
    two = flash.n_phases == 2
    assert two.mean() > 0.5
    assert_allclose(*((np.log(s.x) + s.ln_phi)[two] for s in flash.phases), atol=1e-8)
