"""The true minimum of the Gibbs energy, with up to four phases and at every input pair."""

import contextlib
import signal

import flash_cases
import numpy as np
import pytest
from hull import TOLERANCE, Oracle
from numpy.testing import assert_allclose, assert_array_equal

import eosgen
from eosgen.common import progress

PR, PC = "peng-robinson", "pcsaft"
WET_GAS = (PR, "methane, hexane, water", (0.04, 0.5, 0.48))
BUTANOL = (PC, "water, 1-butanol", -0.01)


def assert_in_equilibrium(phases):
    ln_f = np.array([np.log(phase.x) + phase.ln_phi for phase in phases])
    assert_allclose(ln_f - ln_f[0], 0, atol=1e-9)


@pytest.mark.parametrize(
    ("case", "T", "p", "z1", "x1"),
    [
        ((PR, "methane, hydrogen sulfide", 0.08), 190, 4.1e6, 0.5, [0.119, 0.911]),
        ((PR, "ethane, methanol", 0.03), 310, 4.75e6, 0.5, [0.220, 0.869]),
        ((PR, "nitrogen, ethane", 0.04), 125, 3.1e6, 0.6, [0.333, 0.971]),
        ((PR, "carbon dioxide, dodecane", 0.11), 305, 7.2e6, 0.9, [0.759, 0.978]),
        ((PC, "carbon dioxide, tridecane", 0.13), 308, 7.58e6, 0.9, [0.822, 0.987]),
    ],
)
def test_two_liquids_beside_the_vapour_pressure(case, T, p, z1, x1):
    """The values are from a convex hull of g(x), to three digits."""
    flash = flash_cases.load(*case).flash([z1, 1 - z1], T=T, p=p)
    assert sorted(phase.x[0] for phase in flash.phases) == pytest.approx(x1, abs=1e-3)


# hr-saft takes long to compile for a ternary, and is left to the campaign.
@pytest.mark.parametrize("number", range(len(flash_cases.MIXTURES) - 1))
def test_a_seeded_sample_lies_on_the_hull(number):
    eos = flash_cases.load(*flash_cases.MIXTURES[number])
    random = np.random.default_rng(number)
    for oracle, p, z, _ in flash_cases.states(eos, random, temperatures=2, pressures=6, feeds=30):
        assert not np.any(oracle.judge(p, z)), (oracle.T, p)


@pytest.mark.parametrize("number", [4, 6, 13, 20, 28, 30, 31, 35])
def test_feeds_on_short_tie_lines_split(number):
    eos = flash_cases.load(*flash_cases.MIXTURES[number])
    unsolved, wrong = flash_cases.on_short_tie_lines(eos, np.random.default_rng(number), 60)
    assert wrong.size > 2000
    assert not (unsolved | wrong).any()


def test_a_liquid_next_to_a_critical_azeotrope_is_not_taken_for_stable():
    """A scan of g(x) in steps of 5e-4 has the vapour 9.19e-6 RT below the liquid, near 0.948."""
    eos = flash_cases.load(PC, "methanol, hexane", 0.04)
    found = eos.stability(520.7379539894924, 9398036.788702307, [0.95036894, 0.04963106])
    assert found.distance == pytest.approx(-9.2e-6, abs=2e-7)
    assert found.trial[0] == pytest.approx(0.948, abs=5e-4)


def test_two_nearly_pure_phases_next_to_their_critical_point():
    oracle = Oracle(flash_cases.load(PR, "nitrogen, propane", 0.08), 126.256246)
    for p in np.linspace(3.3905e6, 3.3925e6, 9):
        assert not np.any(oracle.judge(p, np.array([[0.999, 0.001], [0.8, 0.2]])))


def test_the_oracle_knows_a_metastable_split():
    eos = flash_cases.load(PR, "methane, hydrogen sulfide", 0.08)
    point = eos.bubble_point([0.122, 0.878], T=190, metastable=True)
    x, rho = np.array([point.liquid.x, point.vapor.x]), [point.liquid.rho, point.vapor.rho]
    split = (np.array([each]) for each in (x.mean(axis=0), [0.5, 0.5], rho, x))
    assert Oracle(eos, 190).excess(point.p, *split) > 1e4 * TOLERANCE


def test_three_phases_need_the_keyword():
    eos, z = flash_cases.load(*WET_GAS), [0.3, 0.3, 0.4]
    with pytest.raises(eosgen.NoSolutionError, match="max_phases=3"):
        eos.flash(z, T=320, p=2e6)
    flash = eos.flash(z, T=320, p=2e6, max_phases=3)
    assert [np.argmax(phase.x) for phase in flash.phases] == [0, 1, 2]
    assert_in_equilibrium(flash.phases)
    assert_in_equilibrium(eos.flash(z, T=320, p=2e6, metastable=True).phases)
    several = eos.flash(z, T=[320, 700], p=2e6, max_phases=4)
    assert_array_equal(several.n_phases, [3, 1])
    assert several.fractions.shape == (2, len(several.phases)) == (2, 4)
    assert_array_equal(several.fractions[1], [1, 0, 0, 0])
    assert np.isnan(several.phases[3].rho).all()
    assert several.h[0] == pytest.approx(flash.h)


def four_phases():
    k_ij = [[0, 0.1, 0.11, 0.5], [0.1, 0, 0.13, 0.19], [0.11, 0.13, 0, 0.48], [0.5, 0.19, 0.48, 0]]
    return eosgen.load(PR, ["nitrogen", "carbon dioxide", "dodecane", "water"], k_ij=k_ij)


def test_four_phases():
    eos, z = four_phases(), [0.05, 0.75, 0.05, 0.15]
    flash = eos.flash(z, T=270, p=4.5e6, max_phases=4)
    assert flash.n_phases == 4
    assert_in_equilibrium(flash.phases)
    assert_allclose(flash.fractions @ [phase.x for phase in flash.phases], z)
    with pytest.raises(eosgen.NoSolutionError, match="max_phases=4"):
        eos.flash(z, T=270, p=4.5e6, max_phases=3)


FEEDS = {
    "wet gas": (lambda: flash_cases.load(*WET_GAS), [0.3, 0.3, 0.4], (280, 600), (1e4, 3e7)),
    "butanol": (lambda: flash_cases.load(*BUTANOL), [0.7, 0.3], (310, 620), (1e4, 1e7)),
    "four": (four_phases, [0.05, 0.75, 0.05, 0.15], (255, 320), (2e6, 9e6)),
    "near-pure": (
        lambda: flash_cases.load(PR, "propane, butane", 0),
        [0.999, 0.001],
        (250, 380),
        (1e5, 5e6),
    ),
}


@pytest.mark.parametrize("pair", ["p h", "p s", "T rho", "rho u"])
@pytest.mark.parametrize("feed", FEEDS)
def test_each_pair_returns_to_its_state(feed, pair):
    load, z, T, p = FEEDS[feed]
    eos = load()
    start = eos.flash(z, T=np.linspace(*T, 23)[:, None], p=np.geomspace(*p, 19), max_phases=4)
    back = eos.flash(z, max_phases=4, **{name: getattr(start, name) for name in pair.split()})
    assert_allclose(back.T, start.T, rtol=1e-8)
    assert_allclose(back.p, start.p, rtol=1e-6)
    assert_allclose(back.fractions, start.fractions, atol=1e-6)


def test_a_binary_boils_on_its_three_phase_line():
    eos, z = flash_cases.load(*BUTANOL), [0.8, 0.2]
    point = eos.three_phase_point(p=101325)
    ends = eos.flash(z, T=[point.T - 1e-6, point.T + 1e-6], p=101325)
    flash = eos.flash(z, p=101325, h=ends.h.mean(), max_phases=3)
    assert pytest.approx(point.T, rel=1e-10) == flash.T
    assert_allclose([phase.x for phase in flash.phases], [phase.x for phase in point.phases])
    for given in ({"T": flash.T, "rho": flash.rho}, {"rho": flash.rho, "u": flash.u}):
        assert_allclose(eos.flash(z, max_phases=3, **given).fractions, flash.fractions, rtol=1e-6)
    again = eos.flash(z, p=101325, vapor_fraction=flash.fractions[0], max_phases=3)
    assert_allclose(again.fractions, flash.fractions, rtol=1e-6)


@pytest.mark.parametrize(
    ("feed", "T", "p", "count"),
    [
        ("wet gas", 320, 2e6, 3),
        ("wet gas", 450, 3e6, 2),
        ("four", 270, 4.5e6, 4),
        ("butanol", 369, 1e5, 2),
    ],
)
def test_cv_and_w_are_those_of_flashes_nearby(feed, T, p, count):
    load, z, *_ = FEEDS[feed]
    eos, sides = load(), 1 + np.array([-1e-5, 1e-5])
    flash = eos.flash(z, T=T, p=p, max_phases=4)
    assert flash.n_phases == count
    heated = eos.flash(z, T=T * sides, rho=flash.rho, max_phases=4)
    assert flash.cv == pytest.approx(np.diff(heated.u) / np.diff(heated.T), rel=1e-6)
    squeezed = eos.flash(z, p=p * sides, s=flash.s, max_phases=4)
    assert flash.w**2 == pytest.approx(np.diff(squeezed.p) / np.diff(squeezed.mass.rho), rel=1e-6)


@pytest.mark.parametrize("given", [{"T": 280}, {"p": 2e6}])
def test_vapour_fractions_run_from_the_bubble_point_to_the_dew_point(given):
    eos, z = flash_cases.load(PC, "methane, butane", 0.022), [0.4, 0.6]
    fractions = np.array([0, 1e-9, 0.2, 0.5, 0.9, 1 - 1e-9, 1])
    flash = eos.flash(z, vapor_fraction=fractions, **given)
    assert_allclose(flash.fractions[:, 0], fractions)
    for k, point in ((0, eos.bubble_point(z, **given)), (-1, eos.dew_point(z, **given))):
        assert_allclose([flash.T[k], flash.p[k]], [point.T, point.p])
    plain = eos.flash(z, T=flash.T[2:5], p=flash.p[2:5])
    assert_allclose(plain.fractions[:, 0], fractions[2:5])


def test_a_retrograde_gas_reaches_only_some_vapour_fractions():
    eos, z = flash_cases.load(PC, "methane, butane", 0.022), [0.85, 0.15]
    along = eos.flash(z, T=300, p=np.linspace(2.5e6, 12e6, 400))
    least = along.fractions[:, 0].min()
    assert (
        eos.flash(z, T=300, vapor_fraction=least + 0.01).p < along.p[along.fractions[:, 0].argmin()]
    )
    with pytest.raises(eosgen.Error):
        eos.flash(z, T=300, vapor_fraction=least - 0.01)


def test_a_pure_fluid_at_a_vapour_fraction():
    eos = eosgen.load(PC, "propane")
    point, flash = (
        eos.saturation(p=1e6),
        eos.flash(p=1e6, vapor_fraction=[0, 0.25, 1], max_phases=3),
    )
    assert_allclose(flash.h, point.liquid.h + np.array([0, 0.25, 1]) * point.h_vap)
    assert flash.fractions.shape == (3, 3)
    assert eos.flash(T=point.T, vapor_fraction=0.25).p == pytest.approx(1e6)
    with pytest.raises(eosgen.InputError, match="from 0 to 1"):
        eos.flash(T=300, vapor_fraction=-0.1)


@pytest.mark.parametrize(
    ("case", "y1", "given", "name", "value"),
    [
        ((PC, "methane, eicosane", 0), 0.99, {"T": 350, "retrograde": True}, "p", (45379652, 50)),
        ((PC, "methane, hexadecane", 0), 0.99, {"T": 300, "retrograde": True}, "p", (38558972, 50)),
        ((PC, "water, octane", 0), 0.7, {"p": 101325}, "T", (363.478, 1e-3)),
        ((PR, "water, decane", 0), 0.9656, {"p": 2.19282e6}, "T", (487.9, 0.05)),
    ],
)
def test_dew_points_off_the_first_branch(case, y1, given, name, value):
    """The values are from teqp and FeOs."""
    point = flash_cases.load(*case).dew_point([y1, 1 - y1], **given)
    assert getattr(point, name) == pytest.approx(value[0], abs=value[1])


@pytest.mark.parametrize("number", [0, 3, 5, 8, 11, 14, 18, 24, 30, 31])
def test_no_boundary_is_denied_that_flashes_show(number):
    eos = flash_cases.load(*flash_cases.MIXTURES[number])
    random, p = np.random.default_rng(number), np.geomspace(1e3, 3e8, 300)
    for oracle, _, feeds, _ in flash_cases.states(
        eos, random, temperatures=4, pressures=1, feeds=6
    ):
        for z in feeds:
            flash = eos.flash(z, T=oracle.T, p=p, max_phases=4)
            for k in np.flatnonzero(np.diff(flash.n_phases == 1)):
                k += flash.n_phases[k] == 1
                packing = [q.rho[k] / eos.max_density(oracle.T, q.x[k]) for q in flash.phases[:2]]
                if flash.n_phases[k] == 2 and flash.fractions[k, :2].min() < 0.1:
                    new = flash.fractions[k, :2].argmin()
                    solve = eos.bubble_point if packing[new] < packing[1 - new] else eos.dew_point
                    point = solve(z, T=oracle.T)
                    assert_in_equilibrium([point.liquid, point.vapor])


def test_a_heteroazeotrope():
    eos = flash_cases.load(*BUTANOL)
    point, diagram = eos.three_phase_point(p=101325), eos.isobar(101325)
    assert_in_equilibrium(point.phases)
    vapor, *liquids = (phase.x[0] for phase in point.phases)
    assert min(liquids) < vapor < max(liquids)
    assert eos.three_phase_point(T=point.T).p == pytest.approx(101325, rel=1e-9)
    (line,) = diagram.three_phase_lines
    assert pytest.approx(point.T, rel=1e-7) == line.T
    assert_allclose(line.x, [phase.x for phase in point.phases], atol=1e-6)
    (both_liquid,) = (curve for curve in diagram if "three phases" in curve.ends)
    assert both_liquid.T.max() == pytest.approx(point.T, rel=1e-7)
    with pytest.raises(eosgen.NoSolutionError, match="further phase"):
        eos.azeotrope(p=101325)
    metastable = eos.azeotrope(p=101325, metastable=True)
    assert_allclose(metastable.liquid.x, metastable.vapor.x)


def test_an_azeotrope_is_the_extreme_of_the_bubble_points():
    eos = flash_cases.load(PR, "carbon dioxide, ethane", 0.13)
    point = eos.azeotrope(T=[250, 270])
    assert_allclose(point.liquid.x, point.vapor.x, atol=1e-10)
    first = np.linspace(0, 1, 1001)
    bubbles = eos.bubble_point(np.column_stack([first, 1 - first]), T=250)
    assert point.p[0] == pytest.approx(bubbles.p.max(), rel=1e-6)
    assert_allclose(eos.azeotrope(p=point.p).T, [250, 270])
    zeotropic = flash_cases.load(PR, "methane, propane", 0.01)
    with pytest.raises(eosgen.NoSolutionError, match="no azeotrope"):
        zeotropic.azeotrope(T=250)
    with pytest.raises(eosgen.NoSolutionError, match="no three-phase point"):
        zeotropic.three_phase_point(T=250)


def test_a_liquid_liquid_loop_that_is_joined_to_no_vapour():
    eos = flash_cases.load(PC, "methanol, hexane", 0.04)
    diagram = eos.isobar(1e6)
    (loop,) = (curve for curve in diagram if "low temperature" in curve.ends)
    assert "critical point" in loop.ends
    assert not diagram.three_phase_lines
    k = np.argmin(np.abs(loop.T - 0.95 * loop.T.max()))
    flash = eos.flash((loop.x[k] + loop.y[k]) / 2, T=loop.T[k], p=1e6)
    assert sorted(q.x[0] for q in flash.phases) == pytest.approx(
        sorted([loop.x[k, 0], loop.y[k, 0]])
    )


def test_a_hundred_components():
    Tc = np.linspace(190, 800, 100)
    eos = eosgen.load(PR, Tc=Tc, pc=np.linspace(4.6e6, 1e6, 100), omega=np.linspace(0.01, 0.9, 100))
    z = np.full(100, 0.01)
    flash = eos.flash(z, T=450, p=2e6)
    assert flash.n_phases == 2
    assert_in_equilibrium(flash.phases)
    point = eos.bubble_point(z, T=450)
    assert_in_equilibrium([point.liquid, point.vapor])


def test_a_negative_heat_capacity_warns():
    with pytest.warns(eosgen.ValidityWarning, match="cv is negative"):
        eosgen.load("saft-vrx", "carbon dioxide").state(608, p=2.25e9)


@pytest.mark.parametrize("fluids", [["butane"], ["methane", "butane"]])
@pytest.mark.parametrize("model", [PR, PC])
def test_a_pressure_that_no_density_reaches_fails(model, fluids):
    with pytest.raises(eosgen.NoSolutionError, match="reaches this pressure"):
        eosgen.load(model, fluids).flash([1 / len(fluids)] * len(fluids), T=300, p=1e300)


def test_a_long_array_shows_progress_and_stops_at_ctrl_c(monkeypatch):
    shown = []

    def watch(step, done):
        shown.append(done)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(progress, "progress_bar", lambda: contextlib.nullcontext(watch))
    with pytest.raises(KeyboardInterrupt):
        flash_cases.load(*WET_GAS).flash([0.3, 0.3, 0.4], T=np.full(1_000_000, 320), p=2e6)
    assert len(shown) == 1
    assert 0 < shown[0] < 0.1


@pytest.mark.slow
def test_a_flash_at_a_density_keeps_off_the_false_branch_near_close_packing():
    """Pure water at 0.87 of its maximum density has less energy there, and is no real phase."""
    eos = flash_cases.load("hr-saft", "carbon dioxide, methanol, water", (0.03, 0.0, -0.1))
    z = [0.7599625585286941, 0.15993813783598138, 0.08009930363532429]
    T, p = 319.4379671323451, 18312666.78578708
    assert eos.flash(z, T=T, rho=eos.flash(z, T=T, p=p).rho).p == pytest.approx(p, rel=1e-8)
