"""Mixtures of reference equations, whose isotherms have false branches."""

import json
from pathlib import Path

import numpy as np
import pytest
import real_phases
import teqp
from CoolProp import CoolProp

import eosgen
from eosgen import InputError

THREE = real_phases.FAMILIES["methane, ethane and CO2"]
pytestmark = pytest.mark.filterwarnings("ignore:.*is extrapolated:eosgen.ValidityWarning")


@pytest.mark.parametrize(
    ("model", "backend", "fluids", "T"),
    [
        ("multiparameter", "HEOS", list(THREE.fluids), 300),
        ("multiparameter", "HEOS", ["R32", "R125", "R134a"], 400),
        ("multiparameter", "HEOS", ["Hydrogen", "Methane"], 200),
        ("gerg-2008", "GERG2008", None, 600),
    ],
)
def test_values_agree_with_coolprop(model, backend, fluids, T):
    records = eosgen.spec.catalog.entry(model).tables[0].fluids
    fluids = fluids or [record.aliases[0] for record in records]
    x = np.random.default_rng(0).dirichlet([3] * len(fluids))
    state = CoolProp.AbstractState(backend, "&".join(fluids))
    state.set_mole_fractions(list(x))
    state.specify_phase(CoolProp.iphase_gas)
    state.update(CoolProp.DmolarT_INPUTS, 5000, T)
    eos = eosgen.load(model, fluids)
    found = eos.derivatives(T, 5000, x)
    expected = [state.alphar(), state.delta() * state.dalphar_dDelta()]
    assert [found.Ar00, found.Ar01] == pytest.approx(expected, rel=1e-11)
    if fluids == list(THREE.fluids):
        ours = eos.state(T, rho=5000, x=x)
        expected = [state.p(), state.hmolar(), state.cpmolar(), state.speed_sound()]
        assert [ours.p, ours.h, ours.cp, ours.w] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("fluid", ["Nitrogen", "n-Hexane"])
def test_the_ideal_gases_of_gerg_agree_with_coolprop(fluid):
    ours = eosgen.load("gerg-2008", fluid).state(550.0, rho=100.0)
    theirs = CoolProp.PropsSI(
        ["Hmolar", "Smolar", "Cpmolar"], "T", 550, "Dmolar", 100, f"GERG2008::{fluid}"
    )
    assert [ours.h, ours.s, ours.cp] == pytest.approx(theirs, rel=1e-9)


def test_false_roots_of_less_gibbs_energy_are_passed_over():
    eos = real_phases.load(THREE)
    assert eos.state(281.0, p=1e6, x=[0, 0, 1]).rho == pytest.approx(456.95, abs=0.01)
    assert eos.flash([0.046, 0.814, 0.14], T=231.7, p=2.86e6).rho == pytest.approx(16654, abs=0.5)
    gas = eos.flash([0.449, 0.071, 0.48], T=262.3, p=263e3)
    assert (gas.n_phases, round(gas.phases[0].Z, 1)) == (1, 1)


def test_a_feed_without_any_real_root_splits():
    eos, given = real_phases.load(THREE), {"T": 213.4235, "p": 4553256.0}
    z = [0.676363, 0.008248, 0.315389]
    assert eos.state(x=z, errors="nan", **given).status == eosgen.Status.OUT_OF_RANGE
    flash = eos.flash([z], **given)
    assert (flash.n_phases[0], real_phases.false_phases(THREE, flash)) == (2, [])
    fugacities = [np.log(phase.x) + phase.ln_phi for phase in flash.phases]
    np.testing.assert_allclose(*fugacities, atol=1e-9)


def test_the_judge_of_phases_knows_a_false_root():
    eos = real_phases.load(THREE)
    p = eos.state(281.0, rho=11002.0, x=[0, 0, 1]).p
    assert not real_phases.is_real(THREE, 281.0, 11002.0, [1e-12, 1e-12, 1 - 2e-12], p)


def test_random_flashes_have_real_phases_and_return_from_other_pairs():
    eos, (z, T, p) = real_phases.load(THREE), real_phases.draw(THREE, 400, 0)
    flash = eos.flash(z, T=T, p=p)
    assert (flash.n_phases == 2).sum() > 20
    assert real_phases.false_phases(THREE, flash) == []
    np.testing.assert_allclose(eos.flash(z, T=T, rho=flash.rho).p, p, rtol=1e-8)
    np.testing.assert_allclose(eos.flash(z, p=p, h=flash.h).T, T, rtol=1e-8)


def test_a_bubble_point_agrees_with_coolprop():
    fluids = "Methane[0.2]&Ethane[0.5]&CarbonDioxide[0.3]"
    found = real_phases.load(THREE).bubble_point([0.2, 0.5, 0.3], T=230.0).p
    assert found == pytest.approx(CoolProp.PropsSI("P", "T", 230, "Q", 0, fluids), rel=1e-6)


def test_a_pair_without_a_record_needs_one_or_an_estimate():
    fluids = ["R125", "Xenon"]
    with pytest.raises(InputError, match=r"no record for the pair .* estimate='linear'"):
        eosgen.load("multiparameter", fluids)
    eos = eosgen.load("multiparameter", fluids, estimate="linear")
    x, pure = np.array([0.4, 0.6]), [CoolProp.AbstractState("HEOS", name) for name in fluids]
    tau = x @ [state.T_reducing() for state in pure] / 400
    delta = x @ [3000 / state.rhomolar_reducing() for state in pure]
    for state in pure:
        state.update(
            CoolProp.DmolarT_INPUTS, delta * state.rhomolar_reducing(), state.T_reducing() / tau
        )
    expected = x @ [state.alphar() for state in pure]
    assert eos.derivatives(400, 3000, x).Ar00 == pytest.approx(expected, rel=1e-11)
    assert "estimated by the linear rule" in repr(eos)
    with pytest.raises(InputError, match=r"1/beta"):
        eos.replace(beta_T=1.02)


def test_pairs_come_from_the_files_of_teqp(tmp_path):
    folder = Path(teqp.get_datapath()) / "dev" / "mixtures"
    files = [folder / f"mixture_{name}.json" for name in ("binary_pairs", "departure_functions")]
    pairs = json.loads(files[0].read_text())
    for pair in pairs:
        pair["F"] *= 2
    files[0] = tmp_path / "pairs.json"
    files[0].write_text(json.dumps(pairs))
    state = (300.0, 1e4, [0.5, 0.3, 0.2])
    doubled = eosgen.load("multiparameter", list(THREE.fluids), parameters=files)
    plain = real_phases.load(THREE)
    expected = np.multiply(plain.parameters["departure_n"], 2)
    np.testing.assert_allclose(doubled.parameters["departure_n"], expected)
    assert plain.derivatives(*state).Ar00 == pytest.approx(-0.63811781372, abs=1e-11)
    with pytest.raises(InputError, match="give the file that holds it too"):
        eosgen.load("multiparameter", list(THREE.fluids), parameters=files[0])
