import json
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import eosgen
from eosgen.fitting import Correlation, FitInterrupted, fit_series

pytestmark = pytest.mark.filterwarnings("error::eosgen.fitting.FitWarning")

M, n, a, b, c, d = sp.symbols("M n a b c d")
FORMULAS = {"m": a + b * M, "epsilon_k": c - d / sp.sqrt(n)}
START, TRUTH = {a: 1, b: 0.02, c: 260, d: 80}, {"a": 0.9, "b": 0.025, "c": 290, "d": 140}
STORED = Path(__file__).parents[2] / "data/formats/correlation-v1.json"


def truth(carbons, mass):
    return {"m": 0.9 + 0.025 * mass, "epsilon_k": 290 - 140 / carbons**0.5, "sigma": 3.7}


def has(eos, values):
    return {name: eos.parameters[name] for name in values} == pytest.approx(values, rel=1e-5)


@pytest.fixture(scope="module")
def alkanes():
    members = []
    for carbons in (3, 4, 6, 8):
        eos = eosgen.load("pcsaft", f"C{carbons}", sigma=3.7)
        true = eos.replace(**truth(carbons, 1000 * eos.ideal_gas[0].molar_mass))
        found = true.saturation(T=true.critical_point().T * np.linspace(0.5, 0.9, 5))
        members.append((eos, {"T": found.T, "p_sat": found.p, "rho_liquid": found.liquid.rho}))
    return members


def test_known_coefficients_are_recovered_saved_and_give_any_member(alkanes, tmp_path):
    result = fit_series(alkanes, FORMULAS, START)
    assert result.converged
    assert result.coefficients == pytest.approx(TRUTH, rel=1e-9)
    assert "octane: rho_liquid" in repr(result)
    result.save(path := tmp_path / "alkanes.json")
    again = Correlation.read(path)
    hexane = eosgen.load("pcsaft", "hexane", parameters=path)
    assert hexane.parameters == again.load("C6").parameters == result.load("hexane").parameters
    assert has(again.load("C31"), truth(31, 436.84))
    assert has(again.load("a cut", M=200, n=14.2), truth(14.2, 200))
    assert "not a published set" in repr(again.load("decane"))
    with pytest.raises(eosgen.InputError, match="'n' is no coefficient, and benzene has no such"):
        again.load("benzene")


def test_version_1_of_a_correlation_opens():
    assert has(Correlation.read(STORED).load("decane"), truth(10, 142.2817))


def test_pairs_share_a_k_ij_that_depends_on_their_own_descriptor(tmp_path):
    members, x = [], np.array([0.1, 0.2])
    for fluid, size in (("propane", 1), ("butane", 2), ("hexane", 4)):
        eos = eosgen.load("peng-robinson", ["methane", fluid], k_ij=0.01 + 0.005 * size)
        data = {"T": 300, "x1": x, "p": eos.bubble_point(np.column_stack([x, 1 - x]), T=300).p}
        members.append((eos.replace(k_ij=0), data, {"size": size}))
    fit_series(members, {"k_ij": "a + b*size"}, {"a": 0, "b": 0}).save(path := tmp_path / "k.json")
    decane = Correlation.read(path).load(["methane", "decane"], size=8)
    assert decane.parameters["k_ij"][1][0] == pytest.approx(0.05)
    assert decane.parameters["Tc"][1] == eosgen.load("peng-robinson", "decane").parameters["Tc"]


def test_an_interrupted_series_keeps_its_best(alkanes):
    def stop(progress):
        if progress.evaluations == 3:
            raise KeyboardInterrupt

    with pytest.raises(FitInterrupted) as caught:
        fit_series(alkanes, FORMULAS, START, progress=stop)
    assert (caught.value.result.outcome, caught.value.result.evaluations) == ("interrupted", 3)


@pytest.mark.parametrize(
    ("formulas", "message"),
    [
        ({"m": "a + b*Mw"}, "'Mw' is no coefficient"),
        ({"m": "a + M"}, "no formula has the coefficient 'b'"),
        ({"mm": "a + b*M"}, "Did you mean 'm'"),
        ({"m": "log(a - b*M*M)"}, "has no value at"),
        ({"m": "a + b*print(M)"}, r"'print\(M\)' is not allowed"),
    ],
)
def test_a_faulty_formula_gets_its_cause(alkanes, formulas, message):
    with pytest.raises(eosgen.InputError, match=message):
        fit_series(alkanes, formulas, {"a": 1, "b": 0.02})


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 2}, "reads version 1"), ({"members": 3}, "does not hold the correlation")],
)
def test_a_faulty_file_gets_its_cause(tmp_path, change, message):
    document = json.loads(STORED.read_text())
    document["fit"]["correlation"] |= change
    (path := tmp_path / "bad.json").write_text(json.dumps(document))
    with pytest.raises(eosgen.InputError, match=message):
        Correlation.read(path)
