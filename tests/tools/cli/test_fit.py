import json
import os
import signal
from pathlib import Path

import numpy as np
import pytest
from thermoml_files import data_set, document

import eosgen
from eosgen.fitting import running

PROPANE = {"m": 2.002, "sigma": 3.6184, "epsilon_k": 208.11}
FIT = ("fit", "pcsaft", "--vary", "m,sigma,epsilon_k")


@pytest.fixture
def data(tmp_path, monkeypatch):
    """Propane as a German spreadsheet saves it."""
    monkeypatch.chdir(tmp_path)
    found = eosgen.load("pcsaft", "propane").saturation(T=np.linspace(200, 350, 7))
    rows = zip(found.T - 273.15, found.p / 1e5, found.liquid.mass.rho, strict=True)
    lines = [";".join(f"{value:.12g}".replace(".", ",") for value in row) for row in rows]
    text = "\r\n".join(["Messreihe 1;;", "T [°C];p_sat (bar);rho_liquid/(kg/m3)", *lines])
    Path("data.csv").write_bytes(text.encode("cp1252"))
    return "data.csv"


def test_a_fit_says_how_it_read_the_file_and_saves_what_load_reads(cli, data):
    arguments = ("--fluid", "propane", "--set", "m=2.4", "--data", data, "--out", "fit.json")
    status, out, err = cli(*FIT, *arguments, "--json", "--plot", "fit.svg")
    assert status == 0
    assert json.loads(out)["parameters"] == pytest.approx(PROPANE, rel=1e-8)
    assert "temperature, in degC" in err
    assert "density of the saturated liquid (rho_liquid), in kg/m3" in err
    assert "fitting: evaluation 1" in err
    loaded = eosgen.load("pcsaft", "propane", parameters="fit.json")
    assert loaded.parameters["m"] == json.loads(out)["parameters"]["m"]
    assert "<svg" in Path("fit.svg").read_text()
    assert (
        cli("generate", "pcsaft", "--fluid", "propane", "--parameters", "fit.json", "--out", "c")[0]
        == 0
    )
    assert any(repr(loaded.parameters["m"]) in path.read_text() for path in Path("c").glob("*.c"))


def test_a_new_fluid_borrows_its_starting_values(cli, data):
    mass = eosgen.load("pcsaft", "propane").ideal_gas[0].molar_mass
    arguments = ("--fluid", "my gas", "--data", data, "--molar-mass", f"{mass}kg/mol")
    status, _, err = cli(*FIT, *arguments, "--out", "fit.json")
    assert status == 0
    assert "starting from that of propane" in err
    loaded = eosgen.load("pcsaft", "My Gas", parameters="fit.json")
    assert loaded.parameters["sigma"] == pytest.approx(3.6184)
    assert loaded.ideal_gas[0].molar_mass == pytest.approx(mass)


def test_the_reference_needs_no_file(cli):
    status, out, _ = cli(*FIT, "--reference", "propane", "-T", "150:350:9", "--json")
    result = json.loads(out)
    assert status == 0
    assert result["parameters"] == pytest.approx(PROPANE, rel=0.02)
    assert result["deviations"]["p_sat"]["points"] == 9


def test_starts_in_other_processes(cli, data):
    status, out, _ = cli(*FIT, "--fluid", "propane", "--data", data, "--starts", 3, "--jobs", 2)
    assert status == 0
    assert "3 of 3" in out


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_fit_saves_its_best_set(cli, data, monkeypatch, stop):
    note = running.Run.note

    def note_and_stop(run, start, descent):
        note(run, start, descent)
        if descent.evaluations == 3:
            os.kill(os.getpid(), stop)

    monkeypatch.setattr(running.Run, "note", note_and_stop)
    arguments = ("--fluid", "propane", "--set", "m=2.4", "--data", data, "--out", "fit.json")
    status, out, _ = cli(*FIT, *arguments)
    assert status == 130
    assert "did not finish" in out
    assert eosgen.load("pcsaft", parameters="fit.json").parameters["m"] != 2.4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give the data"),
        (["--data", "absent.csv"], "absent.csv cannot be read"),
        (["--data", "data.csv", "--out", "data.csv"], "would overwrite"),
        (["--data", "data.csv", "--out", "data.csv/fit.json"], "cannot be written"),
        (["--data", "data.csv", "--plot", "fit.doc"], "must end in .png"),
        (["--data", "data.csv", "--bound", "m=2"], "NAME=LOW:HIGH"),
        (["--data", "data.csv", "--weight", "p_sat=much"], "needs a number"),
        (["--data", "data.csv", "--properties", "psat"], "Did you mean 'p_sat'"),
        (["--data", "data.csv", "--molar-mass", "44"], "needs its unit"),
        (["--reference", "propane", "-T", "400"], "is saturated from"),
    ],
)
def test_a_mistake_gets_one_message_and_costs_no_file(cli, data, arguments, message):
    before = Path(data).read_bytes()
    status, out, err = cli(*FIT, "--fluid", "propane", *arguments)
    assert (status, out) == (2, "")
    assert message in err.splitlines()[-1]
    assert Path(data).read_bytes() == before


def test_a_fit_does_not_replace_that_of_another_fluid(cli, data):
    arguments = (*FIT, "--data", data, "--out", "fit.json", "--fluid")
    assert cli(*arguments, "propane")[0] == cli(*arguments, "C3H8")[0] == 0
    before = Path("fit.json").read_bytes()
    status, _, err = cli(*arguments, "butane")
    assert (status, Path("fit.json").read_bytes()) == (2, before)
    assert "holds a fit of pcsaft to propane" in err


def test_a_thermoml_file_gives_a_k_ij_a_plot_and_its_citation(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    x = np.array([0.2, 0.6])
    true = eosgen.load("peng-robinson", ["CO2", "R123"], k_ij=0.03)
    rows = zip(1 - x, true.bubble_point(np.column_stack([x, 1 - x]), T=313).p / 1e3, strict=True)
    variables, phases = [("Mole fraction", "Liquid", 1)], ["Liquid", "Gas"]
    points = data_set([1, 2], phases, "Vapor or sublimation pressure, kPa", variables, rows)
    Path("vle.xml").write_text(document(["freon 123", "carbon dioxide"], points))
    status, _, _ = cli(
        *("fit", "peng-robinson", "--fluid", "CO2", "--fluid", "R123", "--vary", "k_ij"),
        *("--data", "vle.xml", "--alias", "freon 123=R123", "--condition", "T=313K"),
        *("--out", "pair.json", "--plot", "pair.svg"),
    )
    report = json.loads(Path("pair.json").read_text())["fit"]
    assert (status, report["parameters"]["k_ij"]) == (0, pytest.approx(0.03))
    assert "doi:10.1000/182" in report["settings"]["citations"][0]
    assert "Bubble pressure" in Path("pair.svg").read_text()
