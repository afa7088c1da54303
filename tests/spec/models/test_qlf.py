import numpy as np
import pytest

import eosgen
from eosgen.spec import catalog
from eosgen.verify.reference import Reference

Z = 10


def lattice(eos, T):
    p = eos.parameters
    q = ((Z - 2) * p["r"] + 2) / Z
    return p["r"], 1e-6 * p["v_h"], q, 1 - q / p["r"], p["epsilon_k"] / T


@pytest.mark.parametrize("model", ["qlf", "qlf-cluster"])
def test_all_43_fluids_are_bundled(model):
    (table,) = catalog.entry(model).tables
    assert len({eosgen.load(model, record.name).fluids for record in table.fluids}) == 43


def test_the_pressure_is_the_papers():
    eos, T = eosgen.load("qlf-cluster", "acetone"), 400.0
    (r, v_h, q, b, e), m, n = lattice(eos, T), eos.parameters["m"], eos.parameters["n"]
    x = np.linspace(0.05, 0.95, 19)
    theta = q / r * x / (1 - b * x)
    Delta = eos.parameters["chi"] / r * x**m * (1 - x) ** n
    X = eos.outputs(T, x / (r * v_h))["bonds"]
    assert pytest.approx(Delta * (1 - X) ** 2, rel=1e-13, abs=0) == X
    printed = (
        Z / 2 * np.log(1 - b * x)
        - np.log(1 - x)
        - Z / 2 * e * theta**2 * (1 - e / 2 * (1 - theta) * (3 * theta - 1))
        - X * x / r * (m - n * x / (1 - x))
    )
    computed = x / r * (1 + eos.derivatives(T, x / (r * v_h)).Ar01)
    assert computed == pytest.approx(printed, abs=1e-13)


def test_the_second_virial_coefficient_and_the_lack_of_a_fourth():
    eos = eosgen.load("qlf-cluster", "acetone")
    r, v_h, q, b, e = lattice(eos, 400.0)
    B = r * v_h * (r / 2 - (r - 1) * b / 2 - Z * q**2 / (2 * r) * e * (1 + e / 2))
    assert eos.virial(400.0) == pytest.approx(B, rel=1e-12)
    with pytest.raises(eosgen.Error, match="B4 does not exist"):
        eos.virial(400.0, 4)


@pytest.mark.parametrize("r", [1.0, 4.51, 1000.0])
def test_the_series_keeps_the_digits_of_the_definition(r):
    eos = eosgen.load("qlf-cluster", "methane", r=r)
    reference = Reference(eos.model, eos.parameters)
    for x in (1e-9, 1e-4, 0.2499, 0.2501, 0.99):
        rho = x * eos.max_density(300.0)
        expected = reference.derivatives(300.0, rho, order=4)
        computed = eos.derivatives(300.0, rho, order=4).as_dict()
        assert computed == pytest.approx(expected, rel=1e-11, abs=1e-13 * r * x)


def test_zero_density_is_the_ideal_gas():
    assert set(
        eosgen.load("qlf-cluster", "acetone").derivatives(300.0, 0.0).as_dict().values()
    ) == {0}


def test_what_is_outside_the_domain_is_refused():
    with pytest.raises(eosgen.InputError, match="r must be at least 1"):
        eosgen.load("qlf", "methane", r=0.5)
    with pytest.raises(eosgen.InputError, match="m must be at least 1"):
        eosgen.load("qlf-cluster", "methane", m=0.5)
    with pytest.raises(eosgen.InputError, match=r"T = 13\.0 K.*breaks down"):
        eosgen.load("qlf-cluster", "methane").derivatives(13.0, 100.0)
    with pytest.raises(eosgen.InputError, match="no mixing rules"):
        eosgen.load("qlf", ["methane", "ethane"])
