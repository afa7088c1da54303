import math
import subprocess
import sys

import pytest
from paths import EXAMPLES

import eosgen
from eosgen.native import cache
from eosgen.spec import catalog, substances


@pytest.mark.parametrize(
    "name", ["carbon dioxide", "Carbon-Dioxide", "co2", "CO\u2082", "124-38-9", "R744"]
)
def test_a_fluid_by_any_of_its_names(name):
    assert eosgen.load("SAFT-VRX", name).fluids == ("carbon dioxide",)


@pytest.mark.parametrize("model", catalog.names())
def test_every_bundled_fluid_loads_and_has_a_source(model):
    for table in catalog.entry(model).tables:
        for record in table.fluids:
            assert record.reference
            known = len(substances.find(record.name)) == 1
            assert known or substances.carbon_number(record.name), record.name


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("pcsatf", "methane"), {}, "Did you mean 'pcsaft'"),
        (("pcsaft", "methan"), {}, "Did you mean 'methane'"),
        (("pcsaft", "C4H10"), {}, "could mean any of butane, isobutane"),
        (("pcsaft", "methane"), {"sigam": 3}, "Did you mean 'sigma'"),
        (("pcsaft",), {"m": 1}, "needs a value for epsilon_k, sigma"),
        (("pcsaft", "methane"), {"m": -1}, "m must be positive, not -1"),
        (("pcsaft", "methane"), {"m": math.nan}, "m must be finite"),
        (("pcsaft", "methane"), {"m": "2"}, "m must be a real number"),
        (("pcsaft", "methane"), {"m": [1, 2]}, "m must be one number"),
        (("pcsaft", "methane"), {"k_ij": 0.1}, "k_ij must be left out for one fluid"),
        (("pcsaft", "methane"), {"kappa_ab": 0.03, "epsilon_k_ab": 2000}, "need sites"),
        (("pcsaft", "methane"), {"source": "gross2003"}, "it has gross2001, gross2002"),
        (("pcsaft", "water"), {"source": "gross2001"}, "no parameters for 'water' in gross2001"),
        (("pcsaft", []), {}, "a name or a list of names"),
        (("pcsaft", ["methane"] * 201), {}, "1 to 200 components"),
        (("pcsaft", ["C1", "C2"]), {"k_ij": [[0, 0.1], [0.2, 0]]}, "must be symmetric"),
        (("pcsaft", ["C1", "C2", "C3"]), {"k_ij": 0.1}, "a 3 by 3 matrix"),
        (("pcsaft", ["C1", "C2"]), {"sigma": [3, 0]}, r"sigma\[1\] must be positive"),
        (("pcsaft",), {"m": [1, 2], "sigma": [3, 3, 3]}, "m has 2, sigma has 3"),
        (("saft-vr", "water"), {"lam": 2.4}, "at least 1.1 and at most 1.8"),
        (("saft-vr", "water"), {"eta_eff": "pade"}, "do not carry over"),
        (("saft-vr", "water"), {"eta_eff": "cubic"}, "must be one of"),
        (("saft-vrx", ["water", "CO2"]), {}, "no mixing rules"),
        (("missing.py",), {}, "missing.py cannot be read"),
        ((3,), {}, "a bundled name, a .py file or a Model"),
        ((EXAMPLES / "bonded_vdw.py", "water"), {}, "no bundled fluids"),
        (("water",), {}, "That is a fluid: name a model first"),
        (("pcsaft", "methane,ethane"), {}, "several fluids; give them as a list"),
        (("pcsaft", "methan"), {"m": 1, "sigma": 3, "epsilon_k": 150}, "Did you mean 'methane'"),
        (("pcsaft",), {"parameters": {"m": 1}}, "values go as keywords"),
    ],
)
def test_a_mistake_is_named(arguments, keywords, message):
    with pytest.raises(eosgen.InputError, match=message):
        eosgen.load(*arguments, **keywords)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1\n", "variable 'model'"),
        ("\n1 / 0\n", "line 2: ZeroDivisionError"),
        ("def (", "line 1"),
        ("import numpy, sympy\nnumpy.exp(sympy.Symbol('a'))", "and not NumPy's"),
        ("import math, sympy\nmath.sqrt(sympy.Symbol('a'))", "and not math's"),
        ("import sympy\n(2 * sympy.Symbol('a')) ^ 2", r"a power is written \*\*"),
    ],
)
def test_a_faulty_file_is_explained(tmp_path, text, message):
    (tmp_path / "faulty.py").write_text(text)
    with pytest.raises(eosgen.SpecError, match=message):
        eosgen.load(tmp_path / "faulty.py")


def test_the_example_model_matches_its_closed_form():
    a, b, T, rho = 0.37, 4.27e-5, 300.0, 9000.0
    X = 2 * b * rho / (1 + 2 * b * rho + math.sqrt(1 + 4 * b * rho))
    attraction = a * rho / (8.31446261815324 * T)
    result = eosgen.load(EXAMPLES / "bonded_vdw.py", a=a).derivatives(T, rho)
    assert result.Ar00 == pytest.approx(
        -math.log(1 - b * rho) - attraction + X + 2 * math.log(1 - X), rel=1e-14
    )
    assert result.Ar01 == pytest.approx(b * rho / (1 - b * rho) - attraction - X, rel=1e-14)


def test_keywords_describe_a_fluid_that_a_model_has_no_set_for():
    argon = eosgen.load(EXAMPLES / "bonded_vdw.py", "argon", a=0.11, b=3e-5)
    assert (argon.fluids, argon.parameters["a"]) == (("argon",), 0.11)
    assert argon.state(300, rho=1e-6).cv == pytest.approx(1.5 * 8.314462618)
    xenon = eosgen.load("pcsaft", "xenon", m=1, sigma=4.07, epsilon_k=227)
    assert xenon.ideal_gas[0].molar_mass == pytest.approx(0.13129, rel=1e-4)


def test_replace_compiles_nothing_and_leaves_the_original(monkeypatch):
    propane = eosgen.load("pcsaft", "propane")
    propane.derivatives(300, 100)
    monkeypatch.setattr(cache, "compiled", pytest.fail)
    longer = propane.replace(m=2.1)
    assert (propane.parameters["m"], longer.parameters["m"]) == (2.002, 2.1)
    same = eosgen.load("pcsaft", **longer.parameters)
    assert longer.derivatives(300, 100).Ar00 == same.derivatives(300, 100).Ar00
    assert "given by hand: m" in repr(longer)
    with pytest.raises(AttributeError, match="immutable"):
        propane.m = 2.1
    with pytest.raises(TypeError):
        propane.parameters["m"] = 2.1


def test_printing_says_where_the_numbers_come_from():
    assert "not a published set" in repr(eosgen.load("saft-vrx", "methane"))
    mixture = eosgen.load("pcsaft", ["butane", "argon", "methane"])
    assert mixture.parameters["k_ij"] == ((0, 0, 0.022), (0, 0, 0), (0.022, 0, 0))
    assert "k_ij = 0" in repr(mixture)
    assert "butane + argon; argon + methane" in repr(mixture)


def test_a_bundled_model_loads_without_heavy_imports():
    program = (
        "import sys, eosgen; eosgen.load('saft-vrx', 'hexane').derivatives(300, 100);"
        "print(*{'sympy', 'jinja2', 'scipy', 'matplotlib', 'pint', 'mpmath'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""


def test_too_many_components_are_refused_before_compiling(monkeypatch):
    monkeypatch.setattr(cache, "compiled", pytest.fail)
    with pytest.raises(eosgen.InputError, match="1 to 200 components, not 201"):
        eosgen.load("peng-robinson", Tc=[300] * 201, pc=[4e6] * 201, omega=[0.1] * 201)
