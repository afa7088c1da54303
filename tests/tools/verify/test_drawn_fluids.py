"""Hypothesis draws parameters and states; both paths match the reference to fourth order."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eosgen
from eosgen.verify import states, variations
from eosgen.verify.reference import Reference


@pytest.mark.parametrize(
    ("model", "fluid", "sets"),
    [
        ("peng-robinson", ["methane", "decane"], 8),
        ("pcsaft", "methanol", 8),
        ("saft-vr", "water", 8),
        ("saft-vrx", "carbon dioxide", 3),
    ],
)
def test_both_paths_to_fourth_order(model, fluid, sets):
    @settings(max_examples=sets)
    @given(variations(eosgen.load(model, fluid)), st.data())
    def compare(eos, data):
        reference = Reference(eos.model, eos.parameters, eos.n_components)
        for state in data.draw(st.tuples(*[states(eos, ["ordinary", "dilute"])] * 3)):
            expected = reference.derivatives(*state, order=4)
            for path in (eos, eos.portable()):
                got = path.derivatives(*state, order=4).as_dict()
                assert got == pytest.approx(expected, rel=1e-9, abs=1e-9)

    compare()


@pytest.mark.parametrize(
    ("region", "is_hard"),
    [
        ("dilute", lambda packing, x: packing < 1e-15),
        ("dense", lambda packing, x: packing > 0.99),
        ("trace", lambda packing, x: min(x) == 0),
    ],
)
def test_states_are_valid_and_reach_the_hard_places(region, is_hard):
    eos = eosgen.load("peng-robinson", ["methane", "decane"])
    hard = []

    @given(states(eos, region))
    def collect(state):
        eos.derivatives(*state)
        hard.append(is_hard(state.rho / eos.max_density(state.T, state.x), state.x))

    collect()
    assert any(hard)


@given(variations(eosgen.load("pcsaft", ["methane", "butane"])))
@settings(max_examples=20)
def test_variations_stay_near_and_leave_switched_off_terms_alone(eos):
    assert eos.parameters["m"] == pytest.approx((1.0, 2.3316), rel=0.101)
    assert abs(eos.parameters["k_ij"][0][1]) <= 0.1
    assert eos.parameters["kappa_ab"] == (0, 0)


def test_an_unknown_region_is_refused():
    with pytest.raises(eosgen.InputError, match=r"no region 'dillute'\. Did you mean 'dilute'"):
        states(eosgen.load("peng-robinson", "propane"), "dillute")
