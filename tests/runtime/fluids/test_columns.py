"""Tables of coefficients whose length is set at load."""

import json
import pickle
import re

import numpy as np
import pytest

import eosgen
from eosgen.fitting import fit
from eosgen.spec import (
    ComponentParameter,
    Model,
    PairParameter,
    Parameter,
    Row,
    Sum,
    T,
    i,
    j,
    rho,
    x,
)
from eosgen.verify import verify

row, pair_row = Row("power"), Row("departure")
n, t = ComponentParameter("n", 0, table=row), ComponentParameter("t", 1, table=row)
f, g = PairParameter("f", table=pair_row), PairParameter("g", table=pair_row)
scale = Parameter("scale", 1, positive=True, table=row)
MODEL = Model(
    "tabled",
    {
        "own": rho * Sum(x[i] * scale[row] * n[i, row] * T ** -t[i, row], i, row),
        "pairs": Sum(x[i] * x[j] * f[i, j, pair_row] * rho ** g[i, j, pair_row], i, j, pair_row),
    },
    max_density=100,
)


def test_a_pure_fluid_takes_any_length():
    eos = eosgen.load(MODEL, n=[2, -3, 5], t=np.array([0, 1, 2]), scale=0.5)
    assert (eos.n_components, eos.parameters["scale"]) == (1, (0.5,) * 3)
    for each in (eos, pickle.loads(pickle.dumps(eos))):
        assert each.derivatives(2.0, 4.0).Ar00 == pytest.approx(2 * (2 - 3 / 2 + 5 / 4), rel=1e-15)
    assert eos.replace(n=[], t=[], scale=[]).derivatives(2.0, 4.0).Ar00 == 0
    assert eos.replace(t=0).derivatives(2.0, 4.0).Ar00 == pytest.approx(8, rel=1e-15)


def test_a_mixture_s_shorter_lists_are_filled_up_with_the_defaults(tmp_path):
    eos = eosgen.load(MODEL, n=[[2, -3], [7]], t=[[0, 1], [2]], f=[0.5, 1], g=[1, 2])
    assert (eos.parameters["n"], eos.parameters["t"]) == (((2, -3), (7, 0)), ((0, 1), (2, 1)))
    expected = 4 * (0.25 * (2 - 3 / 2) + 0.75 * 7 / 4) + 2 * 0.25 * 0.75 * (0.5 * 4 + 4**2)
    assert eos.derivatives(2.0, 4.0, [0.25, 0.75]).Ar00 == pytest.approx(expected, rel=1e-15)

    fluids = [
        {"name": "A", "parameters": {"n": [2, -3], "t": [0, 1]}},
        {"name": "B", "parameters": {"n": [7], "t": [2]}},
    ]
    pairs = [{"fluids": ["A", "B"], "parameters": {"f": [[0.5, 1]] * 2, "g": [[1, 2]] * 2}}]
    path = tmp_path / "tables.json"
    path.write_text(
        json.dumps({"format": "eosgen-parameters", "version": 1, "fluids": fluids, "pairs": pairs})
    )
    assert eosgen.load(MODEL, ["A", "B"], parameters=path).parameters == eos.parameters


@pytest.mark.parametrize(
    "values", [{"n": [2, -3]}, {"n": [[2, -3], [7]], "f": [0.5, 1], "g": [1, 2]}], ids=["1", "2"]
)
def test_the_verifier_varies_the_entries(values):
    report = verify(eosgen.load(MODEL, **values), order=2)
    assert not report.faults
    assert "Ar00_p" in report.worst


def test_entries_are_fitted_and_stored(tmp_path):
    temperature, density = np.linspace(1, 3, 9), np.linspace(0.1, 0.2, 9)
    Z = 1 + density * 0.5 * (2 - 3 / temperature + 5 / temperature**2)
    data = {"T": temperature, "rho": density, "p": Z * density * 8.31446261815324 * temperature}
    start = eosgen.load(MODEL, n=[2, -1, 5], t=[0, 1, 1.5], scale=0.5)
    result = fit(start, data, ["n[1]", "t[2]"], progress=False)
    assert result.parameters == pytest.approx({"n[1]": -3, "t[2]": 2}, rel=1e-8)
    result.save(tmp_path / "fit.json")
    assert eosgen.load(MODEL, parameters=tmp_path / "fit.json").parameters == result.eos.parameters
    for label in ("n", "n[3]", "n[0,1]"):
        with pytest.raises(eosgen.InputError, match="names no single value"):
            fit(start, data, [label], progress=False)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"n": [1, 2], "t": [1]}, "table 'power' differ in length: n has 2, t has 1"),
        ({"n": [[1, 2], [3]], "t": [[1, 2], [3, 4]]}, "n[1] has 1, t[1] has 2"),
        ({"n": [[1], [3]], "scale": [1, 2]}, "n has 1, scale has 2"),
        ({"n": 3}, "give a list for n"),
        ({"scale": [[1], [2]]}, "scale must be a list of numbers"),
        ({"scale": [1, 0]}, "scale[1] must be positive"),
        ({"n": ["one"]}, "n must be"),
        ({"f": [1.0]}, "the diagonal of f must be 0"),
        ({"f": [[0, [1]], [[2], 0]]}, "f must be symmetric"),
        ({"n": [[1]] * 3, "f": [1, 2]}, "f must be a list of numbers, for each pair"),
    ],
)
def test_a_faulty_table_is_refused(values, message):
    with pytest.raises(eosgen.InputError, match=re.escape(message)):
        eosgen.load(MODEL, **values)
