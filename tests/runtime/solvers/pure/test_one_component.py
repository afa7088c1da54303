"""The calls for one phase of a mixture, on a pure fluid."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import eosgen


@pytest.mark.parametrize("given", [{"p": 1e5}, {"p": [1e5, 2e7]}, {"rho": [[10], [12000]]}])
@pytest.mark.parametrize("method", ["fugacity", "partial_molar"])
def test_they_agree_with_a_binary_that_lacks_its_second_component(method, given):
    alone = getattr(eosgen.load("pcsaft", "propane"), method)(300, **given)
    mixed = getattr(eosgen.load("pcsaft", ["propane", "butane"]), method)(300, x=[1, 0], **given)
    for name, value in vars(alone).items():
        expected = getattr(mixed, name)
        first = (..., *[slice(1)] * (2 if name == "d_dn" else 1))
        assert_allclose(
            value,
            expected if name == "status" else expected[first],
            1e-10,
            1e-13,
            strict=name != "status",
        )


def test_a_pure_fluid_is_stable_and_has_no_excess():
    eos = eosgen.load("pcsaft", "propane")
    test = eos.stability(300, [1e5, 2e6], [1])
    assert test.stable.all()
    assert_allclose(test.trial_rho, eos.state(300, p=[1e5, 2e6]).rho)
    assert eos.excess(300, 2e6, [1]).h == 0


def test_a_negative_pressure_has_no_fugacity_coefficient():
    eos = eosgen.load("pcsaft", "butane")
    with pytest.raises(eosgen.InputError, match="pressure must be positive"):
        eos.fugacity(300, rho=5000)
    found = eos.fugacity(300, rho=[10, 5000], errors="nan")
    assert list(found.status) == [eosgen.Status.OK, eosgen.Status.BAD_PRESSURE]
    assert list(np.isnan(found.d_dT[:, 0])) == [False, True]
