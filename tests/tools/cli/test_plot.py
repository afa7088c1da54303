import re

import matplotlib as mpl
import pytest

import eosgen.plot
from eosgen.cli.commands.plot import MIXTURE_KINDS, PURE_KINDS

MIX = "pcsaft --fluid methane --fluid butane"


@pytest.fixture
def words(cli, tmp_path):
    """Runs the command; gives the text in its picture, and its standard error."""

    def run(line):
        with mpl.rc_context({"svg.fonttype": "none"}):
            code, _, err = cli("plot", *line.split(), "--out", tmp_path / "new" / "a.svg")
        assert code == 0, err
        return re.findall(r">([^<>]+)</text>", (tmp_path / "new" / "a.svg").read_text()), err

    return run


def test_every_plot_has_a_kind():
    kinds = [kind.replace("-", "_") for kind in PURE_KINDS + MIXTURE_KINDS]
    assert sorted(kinds) == sorted(eosgen.plot.__all__)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            "coexistence pcsaft peng-robinson --fluid C2 --fluid C3 --reference --mass",
            {"pcsaft", "peng-robinson", "ethane", "propane", "reference", "Density [kg/m³]"},
        ),
        (
            "vapor-pressure pcsaft pcsaft@m=2.1 --fluid C3 --inverse",
            {"pcsaft, m=2.1", "1000 K / T"},
        ),
        ("isotherms pcsaft --fluid C3 -T 20,120degC --unit degC --loops", {"20 °C", "120 °C"}),
        ("ts pcsaft --fluid C3 -p 5bar --unit bar --T-min 0degC", {"5 bar"}),
        (f"pxy {MIX} -T 280,320", {"280 K", "320 K"}),
        (f"envelope {MIX} -z 0.2 -z 0.6,0.4", {"z = 0.2, 0.8", "z = 0.6, 0.4"}),
        (f"excess {MIX} -T 300 -p 300bar --quantity v", {"Excess volume [cm³/mol]"}),
    ],
)
def test_the_picture_shows_what_was_asked(words, line, expected):
    assert expected <= set(words(line)[0])


def test_deviations_are_a_mixture_s_if_the_data_are(words, tmp_path):
    (tmp_path / "vle.csv").write_text("T/K,p/MPa,x1\n280,4,0.2\n320,5,0.21\n")
    shown, _ = words(f"deviations {MIX} --data {tmp_path / 'vle.csv'}")
    assert "methane + butane" in " ".join(shown)


def test_an_empty_plot_says_why_in_the_terminal_too(words):
    assert "no two-phase region" in words(f"pxy {MIX} -T 500")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("coexistance pcsaft --fluid C3 --out a.png", "Did you mean 'coexistence'"),
        ("coexistence pcsaft --fluid C3 --out a.txt", "must end in .png"),
        ("coexistence pcsaft --fluid C3 -T 300 --out a.png", "no use for -T"),
        ("coexistence pcsaft --fluid C3 --data none.csv --out a.png", "none.csv"),
        ("coexistence pcsaft --fluid tetralin --reference --out a.png", "no reference equation"),
        ("coexistence pcsaft@mm=2 --fluid C3 --out a.png", "no parameter 'mm'"),
        ("coexistence pcsaft@m=2@m=3 --fluid C3 --out a.png", "twice"),
        ("pxy pcsaft --fluid C3 -T 300 --out a.png", "for two fluids"),
    ],
)
def test_a_mistake_gets_one_message_and_keeps_the_old_picture(
    cli, tmp_path, monkeypatch, line, cause
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.png").write_text("old")
    code, _, err = cli("plot", *line.split())
    assert (code, len(err.splitlines())) == (2, 1)
    assert cause in err
    assert (tmp_path / "a.png").read_text() == "old"


def test_a_plot_takes_the_options_that_a_doubtful_table_asks_for(cli, tmp_path):
    (data := tmp_path / "data.csv").write_text("T/K,Tsat/K,p/bar\n250,251,2.2\n300,290,10\n")
    command = ("plot", "vapor-pressure", "pcsaft", "--fluid", "propane", "--data", str(data))
    command += ("--out", str(tmp_path / "plot.svg"))
    assert "--column 'Tsat/K='" in cli(*command)[2]
    assert cli(*command, "--column", "Tsat/K=")[0] == 0
