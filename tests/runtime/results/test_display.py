"""How models and results read in a terminal and in a notebook."""

import re

import numpy as np
import pytest
import sympy as sp
from declaring import model_of
from matplotlib.mathtext import MathTextParser

import eosgen
from eosgen.spec import ComponentParameter, Named, Sum, T, i, rho, x


@pytest.fixture(scope="module")
def propane():
    return eosgen.load("pcsaft", "propane")


def rows(result):
    cells = (line.split("=") for line in repr(result).splitlines()[1:])
    return {name.strip(): rest.split() for name, rest in cells}


def test_a_state_has_a_row_and_a_unit_for_each_property(propane):
    state = propane.state(300, p=1e5)
    assert rows(state)["p"] == ["100000", "Pa"]
    assert rows(state.mass)["rho"] == [f"{state.rho * state.molar_mass:.8g}", "kg/m3"]
    assert "<tr><th>p</th><td>100000</td><td>Pa</td></tr>" in state._repr_html_()


def test_a_long_array_shows_its_ends_and_its_failures(propane):
    curve = propane.saturation(T=np.linspace(200, 400, 1001), errors="nan")
    assert repr(curve).startswith("Saturation, shape (1001,)")
    assert rows(curve)["T"] == ["200", "200.2", "...", "nan", "nan", "K"]
    assert rows(curve)["status"] == ["ok", "ok", "...", "supercritical", "supercritical"]


def test_a_mixture_has_a_row_for_each_component():
    bubble = eosgen.load("pcsaft", ["methane", "butane"]).bubble_point(T=300, x=[0.2, 0.8])
    assert (rows(bubble)["liquid.x[0]"], rows(bubble)["liquid.x[1]"]) == (["0.2"], ["0.8"])


def test_a_loaded_model_shows_its_parameters_and_its_equations(propane):
    shown = propane._repr_markdown_()
    assert "sigma = 3.6184 angstrom" in shown
    assert r"\alpha^{\mathrm{r}} &= " in shown


def test_names_are_set_as_in_a_paper():
    b = ComponentParameter("b", 1.0)
    mean = Named("b_mix", Sum(x[i] * b[i], i))
    shown = model_of(sp.pi * mean * rho * Named("well_depth", 1 / T))._repr_latex_()
    assert r"b_{\mathrm{mix}} &= \sum_{i} b_{i}\,x_{i}" in shown
    assert r"\pi\," in shown
    assert r"\mathrm{well\ depth} &= \frac{1}{T}" in shown


@pytest.mark.parametrize("name", ["pcsaft", "saft-vrx", "qlf-cluster"])
def test_the_equations_are_valid_latex(name):
    """By Matplotlib's parser, which lacks the environment for cases."""
    lines = eosgen.load(name, "carbon dioxide").model._repr_latex_().splitlines()[1:-1]
    plain = [re.sub(r"&| \\\\$", "", line) for line in lines if "cases" not in line]
    assert len(plain) > 5
    for line in plain:
        MathTextParser("path").parse(f"${line}$")


def test_every_result_is_a_dict_of_its_values(propane):
    binary, x = eosgen.load("pcsaft", ["methane", "butane"]), [0.2, 0.8]
    both, flash = propane.saturation(300.0), propane.flash(T=300.0, vapour_fraction=0.25)
    assert both.as_dict()["vapor.rho"] == both.vapour.rho
    assert both.vapour.rho == pytest.approx(propane.state(300.0, p=both.p, phase="vapour").rho)
    assert (flash.as_dict()["h"], flash.as_dict()["fractions"][0]) == (flash.h, 0.25)
    assert binary.excess(300.0, 1e7, x).as_dict()["h"] == binary.excess(300.0, 1e7, x).h
    assert binary.isotherm(300.0).as_dict()["branches"][0]["p"].max() > 1e7
    assert propane.critical_exponents(1e-4).as_dict()["beta"] == pytest.approx(0.5, abs=0.01)
    assert set(propane.shares(300.0, 100.0)["dispersion"].as_dict()) == {"p", "cv", "w2"}


def test_reports_fits_and_their_figures_show_in_a_notebook(propane):
    data = eosgen.fitting.reference_data("propane", ["p_sat"])
    result = eosgen.fitting.fit(propane, data, vary=["epsilon_k"])
    assert "<tr><td>p_sat</td>" in result._repr_html_()
    assert result.plot()._repr_png_().startswith(b"\x89PNG")
    report = eosgen.verify.verify(propane, at=(300.0, 100.0), order=2)
    assert "<tr><td>Ar01</td>" in report._repr_html_()
