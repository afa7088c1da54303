import concurrent.futures
import math
import multiprocessing
import operator
import re
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from declaring import model_of
from paths import EXAMPLES

import eosgen
from eosgen.native import sources
from eosgen.spec import rho


@pytest.fixture(scope="module")
def propane():
    return eosgen.load("pcsaft", "propane")


@pytest.fixture(scope="module")
def binary():
    return eosgen.load("pcsaft", ["methane", "butane"])


def read_only(values):
    array = np.array(values)
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "T",
    [
        [300, 310, 320],
        np.array([300, 310, 320], np.int16),
        np.array([300, 310, 320], np.float32),
        np.array([300, 310, 320], ">f8"),
        np.array([300, 310, 320], object),
        np.array([320.0, 0, 310, 0, 300])[::-2],
        np.frombuffer(b"\0" + np.array([300.0, 310, 320]).tobytes(), offset=1),
        read_only([300.0, 310.0, 320.0]),
        pd.DataFrame({"T": [300, 310, 320], "other": 0.5}, index=[7, 3, 5])["T"],
    ],
)
def test_any_real_array_is_read_as_float64(propane, T):
    expected = [propane.derivatives(each, 100.0).Ar11 for each in (300.0, 310.0, 320.0)]
    assert propane.derivatives(T, 100).Ar11.tolist() == expected


@pytest.mark.parametrize("shape", [(0,), (1,), (2, 3), (2, 0, 3), (19,)])
def test_results_have_the_broadcast_shape(propane, shape):
    result = propane.derivatives(np.full(shape, 300.0), 100.0)
    assert result.Ar00.shape == result.status.shape == shape


@pytest.mark.parametrize("T", [300, 300.0, np.float32(300), np.array(300.0)])
def test_scalars_give_floats(propane, T):
    assert type(propane.derivatives(T, 100).Ar00) is float
    assert type(propane.derivatives(T, 100, order=3).Ar03) is float


def test_a_column_against_a_row_against_compositions(binary):
    T, density, x = (
        np.array([[300.0], [400.0]]),
        np.array([10.0, 20.0, 30.0]),
        [[[1, 0]], [[0.25, 0.75]]],
    )
    expected = [[binary.derivatives(T[a, 0], r, x[a][0]).Ar01 for r in density] for a in (0, 1)]
    assert binary.derivatives(T, density, x).Ar01.tolist() == expected


def test_a_mixture_of_one_component_is_the_pure_fluid(binary):
    pure = eosgen.load("pcsaft", "methane").derivatives(300, 5000).as_dict()
    assert binary.derivatives(300, 5000, [1, 0]).as_dict() == pytest.approx(pure, rel=1e-13)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-300, 1), r"T = -300.0 K.*temperature must be positive"),
        ((math.nan, 1), r"T = nan K.*temperature must be positive"),
        (([300, math.inf, 0], 1), r"T = inf K.*index 1, the first of 2.*temperature"),
        ((300, [[1, 1], [1, -1]]), r"rho = -1.0 mol/m3 \(index \(1, 1\)\).*density must be"),
        ((300, 1e5), r"rho = 100000.0.*below the model's maximum: that is 34986"),
        ((np.ma.masked_equal([300, 1], 1), 1), r"T = nan K.*index 1"),
        (("hot", 1), "T must be a real number"),
        ((None, 1), "T must be a real number"),
        ((300, 1j), "rho must be a real number"),
        ((300, [1, [2, 3]]), "rho must be a real number"),
        ((10**400, 1), "T must be a real number"),
        (([300, 310], [1, 2, 3]), r"do not broadcast together: T \(2,\), rho \(3,\)"),
        ((300, 1, [0.5, 0.5]), "x must have 1 mole fractions"),
        ((300, 1, None, 2.5), "order must be a whole number"),
        ((300, 1, None, -1), "order must be a whole number"),
    ],
)
def test_a_bad_state_is_named(propane, arguments, message):
    with pytest.raises(eosgen.InputError, match=message):
        propane.derivatives(*arguments)


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (None, "a mixture needs x"),
        ([1.0], "x must have 2 mole fractions"),
        ([1.5, -0.5], r"x = \[1.5, -0.5\].*must not be negative"),
        ([1, 1], r"x = \[1.0, 1.0\].*must sum to 1"),
        ([math.nan, 1], r"x = \[nan, 1.0\]"),
    ],
)
def test_a_bad_composition_is_named(binary, x, message):
    with pytest.raises(eosgen.InputError, match=message):
        binary.derivatives(300, 1, x)


def test_a_bad_element_spoils_no_other():
    eos = eosgen.load("saft-vrx", "CO2")
    result = eos.derivatives([305, -1, 305, 305, 250], [9000, 9000, 1e6, math.nan, 1], errors="nan")
    names = [eosgen.Status(code).name for code in result.status]
    assert names == ["OK", "BAD_TEMPERATURE", "TOO_DENSE", "BAD_DENSITY", "OK"]
    assert "temperature" in eos.explain(result.status[1])
    assert np.isnan(result.Ar02[1:4]).all()
    assert result.Ar02[[0, 4]].tolist() == [
        eos.derivatives(305, 9000).Ar02,
        eos.derivatives(250, 1).Ar02,
    ]


def test_python_and_c_agree_on_the_statuses():
    in_c = re.findall(r"^    EOS_(\w+) = (\d+)", sources.read("status.h"), re.MULTILINE)
    assert {name: int(code) for name, code in in_c} == {s.name: s.value for s in eosgen.Status}


def test_a_derivative_that_was_not_asked_for_says_how_to_get_it(propane):
    with pytest.raises(AttributeError, match="order=3"):
        _ = propane.derivatives(300, 1).Ar12


def test_contributions_add_up():
    eos = eosgen.load("pcsaft", "water")
    terms = eos.contributions(400, [10, 50000])
    assert list(terms) == ["hard_sphere", "chain", "dispersion", "association"]
    for name, total in eos.derivatives(400, [10, 50000]).as_dict().items():
        assert sum(getattr(term, name) for term in terms.values()) == pytest.approx(
            total, rel=1e-12
        )


def test_zero_density_and_virial_coefficients(propane):
    assert not any(propane.derivatives(300, 0, order=4).as_dict().values())
    assert propane.virial(300) == pytest.approx(-3.70505e-4, rel=2e-6)
    assert propane.virial([300, 400], 3) == pytest.approx(
        propane.derivatives([300, 400], 1e-4).Ar02 / 1e-8, rel=1e-6
    )
    wet = eosgen.load("pcsaft", ["ethanol", "water"])
    assert wet.virial(350, x=[0.5, 0.5]) == pytest.approx(-1.1322e-3, rel=5e-5)


def test_a_virial_coefficient_that_does_not_exist():
    eos = eosgen.load(model_of(-rho / 1e4 + (rho / 1e4) ** 1.5))
    assert eos.virial(300) == pytest.approx(-1e-4, rel=1e-14)
    with pytest.raises(eosgen.NoSolutionError, match="B3 does not exist"):
        eos.virial(300, 3)
    assert math.isnan(eos.virial(300, 3, errors="nan"))


def test_a_virial_coefficient_is_a_limit_and_not_a_value_at_zero():
    eos = eosgen.load(model_of(sp.Piecewise((sp.log(1 + rho) / rho - 1, rho > 0), (0, True))))
    assert (eos.virial(300), eos.virial(300, 3)) == pytest.approx((-1 / 2, 2 / 3), rel=1e-14)


def test_threads_give_the_serial_results_bit_for_bit():
    eos = eosgen.load("saft-vrx", "water")
    T, density = np.linspace(500, 800, 300_001), np.linspace(0, 40000, 300_001)
    eosgen.set_threads(1)
    try:
        serial = eos.derivatives(T, density).Ar20
        eosgen.set_threads(3)
        assert np.array_equal(eos.derivatives(T, density).Ar20, serial)
    finally:
        eosgen.set_threads(None)
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        parts = pool.map(lambda k: eos.derivatives(T[k::8], density[k::8]).Ar20, range(8))
        assert all(np.array_equal(part, serial[k::8]) for k, part in enumerate(parts))


def test_pickles_work_in_a_new_process_without_the_model_s_file(tmp_path):
    path = tmp_path / "gone.py"
    path.write_bytes((EXAMPLES / "bonded_vdw.py").read_bytes())
    models = [eosgen.load(path, a=0.37), eosgen.load("pcsaft", "water", constants="long")]
    path.unlink()
    call = operator.methodcaller("derivatives", 400.0, 3000.0, order=3)
    with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert [each.as_dict() for each in pool.map(call, models)] == [
            call(m).as_dict() for m in models
        ]


def test_arguments_are_not_copied_whole(propane):
    T, density = np.linspace(300, 400, 1500, dtype=np.float32)[:, None], np.linspace(1, 9000, 2000)
    tracemalloc.start()
    result = propane.derivatives(T, density)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.1 * 6 * result.Ar00.nbytes


def test_a_long_array_with_failures_in_it_equals_its_states_taken_in_short_ones():
    """Long ones run two vectors at a time, into padded rows."""
    eos, random = eosgen.load("pcsaft", "methanol"), np.random.default_rng(0)
    T, rho = random.uniform(-20, 600, (821, 5)), random.uniform(-1000, 25000, (821, 5))
    whole = eos.derivatives(T, rho, errors="nan")
    rows = [eos.derivatives(*row, errors="nan") for row in zip(T, rho, strict=True)]
    assert 100 < np.count_nonzero(whole.status) < 1000
    for name in (*whole.as_dict(), "status"):
        np.testing.assert_array_equal(getattr(whole, name), [getattr(row, name) for row in rows])
