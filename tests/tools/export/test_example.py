"""The CMake project in examples/embedding, and the pipe beside it."""

import io
import re
import shutil
import sys
from typing import NamedTuple

import numpy as np
import pytest
from paths import EXAMPLES
from scipy.optimize import brentq
from toolchain import EOSGEN, run, tool

import eosgen


class Profile(NamedTuple):
    x: np.ndarray
    rho: np.ndarray
    v: np.ndarray
    p: np.ndarray
    T: np.ndarray
    w: np.ndarray
    phases: np.ndarray


def shock_tube(project, cells):
    text = io.StringIO(run(project / "build/shock_tube", cells))
    return Profile(*np.loadtxt(text, delimiter=",", skiprows=1).T)


def build(project):
    return run(*tool("cmake"), "--build", project / "build")


@pytest.fixture
def built(tmp_path):
    for name in ("g++", "gfortran", "make"):
        tool(name)
    project = tmp_path / "with a space"
    shutil.copytree(EXAMPLES / "embedding", project, ignore=shutil.ignore_patterns("build"))
    settings = [f"-DEOSGEN_EXECUTABLE={EOSGEN}", "-DCMAKE_C_FLAGS=", "-DCMAKE_C_FLAGS_RELEASE=-O1"]
    run(*tool("cmake"), "-B", "build", *settings, cwd=project)
    build(project)
    return project


@pytest.fixture(scope="module")
def co2():
    folder = EXAMPLES / "embedding"
    return eosgen.load(folder / "cubic.py", "CO2", parameters=folder / "co2.json")


def exact_velocity(co2, dense, thin):
    """Between the waves, where an isentrope from the left meets a shock adiabat from the right."""

    def expanded(p):
        isentrope = co2.flash(p=np.linspace(p, dense.p, 2000), s=dense.s)
        return np.mean(1 / (isentrope.mass.rho * isentrope.w)) * (dense.p - p)

    def shocked(p):
        def adiabat(T):
            state = co2.state(T=T, p=p).mass
            return state.h - thin.mass.h - (p - thin.p) * (1 / thin.mass.rho + 1 / state.rho) / 2

        rho = co2.state(T=brentq(adiabat, thin.T, 500), p=p).mass.rho
        return np.sqrt((p - thin.p) * (1 / thin.mass.rho - 1 / rho))

    return shocked(brentq(lambda p: expanded(p) - shocked(p), 4e6, 6e6, rtol=1e-6))


def check_the_shock_tube(built, co2):
    dense, thin = co2.state(T=315, p=10e6), co2.state(T=300, p=3e6)
    coarse, fine = shock_tube(built, 200), shock_tube(built, 800)
    assert fine.rho.mean() == pytest.approx((dense.mass.rho + thin.mass.rho) / 2, rel=1e-8)
    assert set(fine.phases) == {1, 2}
    # The smeared contact leaves an error that falls as the square root of the cell width.
    rough, better = (np.interp(0.72, each.x, each.v) for each in (coarse, fine))
    assert 2 * better - rough == pytest.approx(exact_velocity(co2, dense, thin), rel=0.005)


def check_the_other_programs(built, co2):
    pressures = map(float, re.findall(r"(\S+) Pa", run(built / "build/saturation")))
    expected = [each.saturation(T=280).p for each in (co2, co2.replace(omega=0.25))]
    assert list(pressures) == pytest.approx(expected, rel=1e-5)
    outlet = co2.flash(p=3e6, h=co2.state(T=310, p=10e6).h)
    got = map(float, re.findall(r"\d+\.\d+", run(built / "build/throttle")))
    assert list(got) == pytest.approx([outlet.T, outlet.fractions[0]], abs=1e-5)
    assert "0 tests failed out of 1" in run(*tool("ctest"), cwd=built / "build")


def check_rebuilding(built):
    def times():
        files = [*(built / "build").rglob("*.o"), *(built / "build/eosgen").rglob("*.*")]
        return {path: path.stat().st_mtime_ns for path in files}

    answer, before = run(built / "build/saturation"), times()
    build(built)
    assert times() == before

    term = built / "attraction.py"
    term.write_text(term.read_text().replace("0.480", "0.5"))
    assert "Generating co2.c" in build(built)
    assert run(built / "build/saturation") != answer
    after = times()
    build(built)
    assert times() == after

    (source := built / "build/eosgen/co2/co2_selftest.c").unlink()
    build(built)
    assert source.exists()


def test_the_example_is_right_and_follows_an_edit_to_an_imported_term(built, co2):
    check_the_shock_tube(built, co2)
    check_the_other_programs(built, co2)
    check_rebuilding(built)


@pytest.mark.slow
def test_the_pipe_conserves_mass_and_energy_and_follows_an_isentrope(tmp_path):
    shutil.copytree(EXAMPLES / "embedding", tmp_path / "a", ignore=shutil.ignore_patterns("build"))
    pipe, cells = tmp_path / "a/pipe", 100
    settings = [f"EOSGEN={EOSGEN}", f"PYTHON={sys.executable}", "CFLAGS=-O1", f"CELLS={cells}"]
    run(*tool("make"), *settings, cwd=pipe)
    assert (pipe / "build/pipe.png").read_bytes().startswith(b"\x89PNG")
    columns = np.loadtxt(pipe / "build/pipe.csv", delimiter=",", skiprows=1).T
    _, _, rho, v, u, p, T, vapor, mass_out, energy_out = columns.reshape(10, -1, cells)
    for held, gone in ((rho, mass_out), (rho * (u + v**2 / 2), energy_out)):
        total = 100 * held.mean(axis=1) + gone[:, 0]
        assert total == pytest.approx(total[0], rel=1e-13)
    assert mass_out[-1, 0] > 0.05 * 100 * rho[0, 0]
    assert vapor[0].max() == 0 < vapor[-1, 0] < vapor[-1, -2]

    # The expansion is smooth, so it keeps the entropy but for the scheme's dissipation.
    eos = eosgen.load("peng-robinson", ["CO2", "nitrogen"], k_ij=-0.02)
    moles = np.divide([0.97, 0.03], [gas.molar_mass for gas in eos.ideal_gas])
    z = moles / moles.sum()
    isentrope = eos.flash(z, p=p[-1, :-1], s=eos.state(T=288.15, p=12e6, x=z).s)
    assert T[-1, :-1] == pytest.approx(isentrope.T, abs=0.2)
