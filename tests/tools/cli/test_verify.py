import json
import shlex

import pytest
from paths import EXAMPLES

BONDED = EXAMPLES / "bonded_vdw.py"


def test_without_a_fluid_it_takes_the_first_and_says_so(cli):
    status, out, err = cli("verify", "peng-robinson", "--order", "2")
    assert status == 0
    fluid = err.split("so taking ")[1].strip(".\n")
    assert out.startswith(f"peng-robinson for {fluid}: passed")


def test_fluids_of_a_model_without_mixing_rules_are_checked_in_turn(cli):
    fluids = ("--fluid", "methane", "--fluid", "ethane")
    status, out, _ = cli("verify", "qlf", *fluids, "--at", "300,1000", "--json")
    document = json.loads(out)
    assert (status, document["ok"]) == (0, True)
    assert [report["title"] for report in document["reports"]] == [
        "qlf for methane",
        "qlf for ethane",
    ]
    assert document["reports"][0]["worst"]["Ar04"]["rho"] == 1000


def test_a_failure_exits_1_with_a_line_that_reproduces_it(cli, tmp_path):
    (tmp_path / "my code.py").write_text(
        "def mine(T, rho):\n    return {'Ar10': -0.37 * rho / (8.314 * T), 'Ar20': float('nan')}\n"
    )
    arguments = ("verify", BONDED, "--set", "a=0.37", "--against", f"{tmp_path}/my code.py:mine")
    status, out, _ = cli(*arguments, "--json", "--plot", tmp_path / "digits.png")
    wrong, missing = json.loads(out)["reports"][0]["faults"]
    assert (status, wrong["terms"], missing["example"]["got"]) == (1, ["attraction"], None)
    assert (tmp_path / "digits.png").read_bytes().startswith(b"\x89PNG")
    status, out, _ = cli(*shlex.split(wrong["reproduce"])[1:])
    assert status == 1
    assert f"Ar10 is {wrong['example']['got']!r}" in out


def test_an_export_is_checked_for_the_fluids_and_options_that_it_was_made_for(cli, tmp_path):
    fluids = ("--fluid", "methane", "--fluid", "propane", "--pure")
    made = ("peng-robinson", "--out", tmp_path, "--set", "constants=rounded")
    assert cli("generate", *made, *fluids, "--only", "derivatives")[0] == 0
    status, out, _ = cli("verify", "peng-robinson", "--c", tmp_path, "--at", "300,1000")
    assert status == 0
    assert "for methane: passed" in out
    assert "for propane: passed" in out
    status, _, err = cli("verify", "pcsaft", "--c", tmp_path)
    assert status == 2
    assert "holds no export of pcsaft, only of peng-robinson" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--at", "300"), "--at takes T, rho"),
        (("--at", "300,1e9"), "below the model's maximum"),
        (("--c", "nowhere"), "nowhere is not a folder"),
        (("--c", ".", "--against", "a.py:f"), "either --c or --against"),
        (("--against", "a.py"), "FILE.py:NAME"),
        (("--against", f"{BONDED}:mine"), "has no function 'mine'"),
        (("--plot", "digits.doc"), "must end in .png"),
        (("--order", "99"), "order must be"),
    ],
)
def test_a_mistake_gets_one_message(cli, arguments, message):
    status, out, err = cli("verify", BONDED, *arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_the_solvers_of_an_exported_mixture_are_checked(cli, tmp_path, monkeypatch):
    fluids = ("--fluid", "methane", "--fluid", "propane")
    assert cli("generate", "peng-robinson", *fluids, "--out", tmp_path, "--prefix", "m")[0] == 0
    monkeypatch.setenv("CFLAGS", "-std=c99 -pedantic -Wall -Wextra -Werror -DM_LANES=1")
    status, out, _ = cli("verify", "peng-robinson", "--c", tmp_path, "--json")
    (finding,) = json.loads(out)["reports"][0]["findings"]
    assert (status, finding["level"]) == (0, "passed")
    assert "bubble_t, bubble_p, dew_t, dew_p, flash_t_p" in finding["message"]
