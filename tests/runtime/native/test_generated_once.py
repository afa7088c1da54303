"""A declaration's C is kept for the next process, for as long as nothing in it changes."""

import pytest
import sympy as sp
from declaring import model_of

import eosgen
import eosgen.generator
from eosgen.native import model_code
from eosgen.spec import Root, rho

MODEL = """
import os, pathlib
import sympy as sp
from eosgen.spec import Model, Parameter, Requirement, T, rho
from neighbour import FACTOR

number = float(pathlib.Path(__file__).with_name("number.txt").read_text())
a = Parameter("a", 2.0, bounds=(0, 10))
term = a * rho * FACTOR * number * int(os.environ.get("SCALE", 1)) * 1.5
model = Model("edited", {"only": term}, max_density=100, requires=[Requirement(T > 1, "too cold")])
"""


@pytest.fixture
def generations(tmp_path, monkeypatch):
    """Gives a function that reads the model as a new process would, and says if it generated."""
    monkeypatch.setenv("EOSGEN_CACHE_DIR", str(tmp_path / "cache"))
    for name, text in {"model.py": MODEL, "neighbour.py": "FACTOR = 3", "number.txt": "5"}.items():
        (tmp_path / name).write_text(text)
    generate, calls = eosgen.generator.generate, []
    monkeypatch.setattr(
        eosgen.generator, "generate", lambda *a, **k: calls.append(a) or generate(*a, **k)
    )

    def read():
        calls.clear()
        return model_code.code_of(tmp_path / "model.py").code(), bool(calls)

    return read


def test_what_has_not_changed_is_not_generated_again(generations, tmp_path):
    first, generated = generations()
    (tmp_path / "model.py").write_text(MODEL + "# A comment.\n")
    assert generated
    assert generations() == (first, False)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("model.py", "1.5", "1.5000000000000002"),
        ("model.py", '"a", 2.0', '"a", 3.0'),
        ("model.py", "(0, 10)", "(0, 11)"),
        ("model.py", '"a", 2.0', '"b", 2.0'),
        ("model.py", '"only"', '"sole"'),
        ("model.py", '"edited"', '"renamed"'),
        ("model.py", "max_density=100", "max_density=101"),
        ("model.py", "max_density=100", "max_density=100, has_loop=False"),
        ("model.py", "max_density=100", "max_density=100, outputs={'twice': 2 * rho}"),
        ("model.py", "T > 1", "T > 2"),
        ("model.py", "too cold", "frozen"),
        ("neighbour.py", "3", "4"),
        ("number.txt", "5", "6"),
    ],
)
def test_each_kind_of_edit_is_noticed(generations, tmp_path, file, old, new):
    first, _ = generations()
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
    second, generated = generations()
    assert generated
    assert second != first


def test_the_environment_and_the_generator_count_too(generations, monkeypatch):
    generations()
    monkeypatch.setenv("SCALE", "2")
    assert generations()[1]
    monkeypatch.setattr(model_code, "_generator_fingerprint", lambda: "another release")
    assert generations()[1]


def test_two_symbols_of_one_name_are_told_apart():
    outer, inner = sp.Dummy("u"), sp.Dummy("u")

    def value(first, second):
        nested = Root(inner, first - second / 2 - rho, guess=1)
        model = model_of(Root(outer, outer + nested - 12, guess=1))
        return eosgen.load(model).derivatives(300, 1).Ar00

    assert value(inner, outer) == pytest.approx(22 / 3)
    assert value(outer, inner) == pytest.approx(14 / 3)
    assert value(inner, inner) == pytest.approx(10)
