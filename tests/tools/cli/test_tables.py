"""The commands that print tables. The PC-SAFT values are from teqp and FeOs."""

import csv
import json

import pytest
from paths import EXAMPLES

from eosgen.fitting import read_data

PROPANE = "pcsaft --fluid propane"
MIX = "pcsaft --fluid methane --fluid butane --set k_ij=0.022"


@pytest.fixture
def results(cli):
    def run(line, status=0):
        code, out, err = cli(*line.split(), "--json")
        assert code == status, err
        return json.loads(out)["results"]

    return run


def test_a_pair_without_a_k_ij_is_named(cli):
    line = "bubble peng-robinson --fluid methane --fluid hexane -T 300 -x 0.1"
    assert "no k_ij is known for methane + hexane, so it is 0" in cli(*line.split())[2]
    assert cli(*line.split(), "--set", "k_ij=0")[2] == ""


def test_a_faulty_feed_is_called_z(cli):
    assert "-z 30,70: the mole" in cli(*f"flash {MIX} -T 300 -p 1bar -z 30,70".split())[2]


def test_one_state_reads_downwards(cli):
    code, out, err = cli(*f"state {PROPANE} -T 26.85degC -p 9.5bar".split())
    rows = {line.split()[0]: line.split()[1:] for line in out.splitlines()}
    assert (code, err) == (0, "")
    assert float(rows["rho"][0]) == pytest.approx(453.70, abs=0.01)
    assert rows["p"] == ["950000", "Pa"]


def test_ranges_make_a_grid(cli):
    _, out, _ = cli(*f"state {PROPANE} -T 300:400:2 -p 1,2,3bar --show T,p --unit bar".split())
    cells = [line.split() for line in out.splitlines()[1:]]
    assert cells == [["T", "p"], ["K", "bar"], *([T, p] for T in ("300", "400") for p in "123")]


def test_values_per_mass_go_in_and_come_out(results):
    [row] = results(f"state {PROPANE} -T 300 --rho 20.00635kg/m3")
    [per_kg] = results(f"state {PROPANE} -T 300 -p 9.5bar --mass --unit kJ/kg")
    assert row["p"] == pytest.approx(9.5e5, rel=1e-4)
    assert per_kg["h"] == pytest.approx(row["h"] / 44.096, rel=1e-3)


def test_a_metastable_phase_on_request(results):
    [row] = results(f"state {PROPANE} -T 300 -p 9.5bar --phase liquid")
    assert row["rho"] > 11000


@pytest.mark.parametrize(
    ("line", "splits"),
    [
        (f"{MIX} -x 0.5 -p 50bar", True),
        (f"{MIX} -x 0.5 -p 150bar", False),
        (f"{PROPANE} --rho 4000", True),
        (f"{PROPANE} --rho 400", False),
    ],
)
def test_a_state_that_would_split_says_so(cli, line, splits):
    assert ("eosgen flash" in cli(*f"state {line} -T 300".split())[2]) == splits


def test_a_model_without_an_ideal_gas_gives_what_it_has(cli):
    line = ["state", EXAMPLES / "bonded_vdw.py", "-T", 300, "-p", "1bar", "--json"]
    _, out, err = cli(*line)
    assert {"h_residual", "h"} & set(json.loads(out)["results"][0]) == {"h_residual"}
    assert "--ideal-gas" in err
    _, out, _ = cli(*line, "--ideal-gas", "CO2")
    assert json.loads(out)["results"][0]["cp"] == pytest.approx(37.5, rel=0.02)


def test_only_a_printed_column_warns_of_its_range(cli):
    line = "saturation pcsaft --fluid methane -T 45,150"
    assert cli(*line.split())[2] == ""
    assert "warning" in cli(*line.split(), "--csv")[2]


def test_the_critical_point(results):
    [row] = results(f"critical {PROPANE}")
    assert row["T"] == pytest.approx(375.14003)


def test_saturation_by_default_and_from_pressure(results):
    rows = results(f"saturation {PROPANE} --kappa0 0.2")
    assert [rows[0]["T"], rows[-1]["T"]] == pytest.approx([0.5 * 375.14003, 0.99 * 375.14003])
    assert rows[0]["surface_tension"] > rows[-1]["surface_tension"] > 0
    [row] = results(f"saturation {PROPANE} -p {rows[3]['p']}")
    assert row["T"] == pytest.approx(rows[3]["T"])


def test_a_range_may_run_past_the_critical_point(cli):
    code, out, err = cli(*f"saturation {PROPANE} -T 300:400:3 --kappa0 0 --csv".split())
    rows = list(csv.DictReader(out.splitlines()))
    assert code == 1
    assert [row["status"] for row in rows] == ["ok", "ok", "supercritical"]
    assert (rows[2]["T [K]"], rows[2]["p [Pa]"]) == ("400.0", "")
    assert "1 of 3 states" in err
    assert "375.14" in err


def test_the_csv_reads_back_as_data(cli, tmp_path):
    line = f"saturation {PROPANE} -T 250,300 --show T,p,rho_liquid --unit bar --mass --csv"
    (tmp_path / "sat.csv").write_text(cli(*line.split())[1])
    values = {each.property: each.value[1] for each in read_data(tmp_path / "sat.csv", "propane")}
    assert values == pytest.approx({"p_sat": 998661, "rho_liquid": 11100.25}, rel=1e-4)


def test_a_flash_inside_the_dome(results):
    [edge] = results(f"saturation {PROPANE} -T 300")
    h = 0.25 * edge["h_vapor"] + 0.75 * edge["h_liquid"]
    wet, dry = results(f"flash {PROPANE} -p {edge['p']} --h {h},0")
    assert (wet["T"], wet["n_phases"], wet["fraction_light"]) == pytest.approx((300, 2, 0.25))
    assert (dry["n_phases"], dry["fraction_light"]) == (1, None)


def test_bubble_points_over_compositions(results):
    exists, beyond = results(f"bubble {MIX} -T 300 -x 0.7,0.3 -x 0.76", status=1)
    assert exists["p"] == pytest.approx(13.997e6, rel=1e-4)
    assert exists["y1"] > exists["x1"] == 0.7
    assert (beyond["x1"], beyond["p"]) == (0.76, None)


def test_a_dew_point(results):
    [row] = results(f"dew {MIX} -p 9MPa -y 0.5")
    assert 379 < row["T"] < 381
    assert row["x1"] < row["y1"] == 0.5


def test_the_flash_of_a_mixture_closes_its_balance(results):
    [row] = results(f"flash {MIX} -T 300 -p 50bar -z 0.5")
    share = row["fraction_light"]
    assert share * row["y1"] + (1 - share) * row["x1"] == pytest.approx(0.5)
    assert row["y1"] > 0.8


def test_a_flash_finds_all_phases_unasked(results):
    binary = "pcsaft --fluid water --fluid 1-butanol --set k_ij=-0.01"
    [point] = results(f"three-phase {binary} -p 1bar")
    three, one = results(f"flash {binary} -p 1bar -q 0.3 -z 0.8") + results(
        f"flash {binary} -p 1bar -T 450 -z 0.8"
    )
    assert (three["n_phases"], three["T"], one["n_phases"]) == pytest.approx((3, point["T"], 1))
    assert [three[name] for name in ("y1", "x2_1", "x1")] == pytest.approx(
        [point[f"x{k}_1"] for k in (1, 2, 3)]
    )
    assert sum(three[f"fraction_{name}"] for name in ("light", "2", "heavy")) == pytest.approx(1)


def test_an_azeotrope_boils_as_it_is(results):
    binary = "peng-robinson --fluid CO2 --fluid ethane --set k_ij=0.13"
    [point] = results(f"azeotrope {binary} -T 250")
    [bubble] = results(f"bubble {binary} -T 250 -x {point['x1']}")
    assert (bubble["y1"], bubble["p"]) == pytest.approx((point["x1"], point["p"]))


def test_curves_and_critical_points_agree(results):
    [top] = [row for row in results(f"isotherm {MIX} -T 300") if row["critical"]]
    assert top["x1"] == pytest.approx(0.7366, abs=1e-4)
    assert results(f"critical {MIX} -x {top['x1']}")[0]["T"] == pytest.approx(300)
    for line in (f"envelope {MIX} -z {top['x1']}", f"isobar {MIX} -p {top['p']}"):
        assert any(row["critical"] and abs(row["T"] - 300) < 1e-3 for row in results(line))
    assert all(row["x1"] == row["y1"] for row in results(f"critical-line {MIX}"))


def test_an_empty_curve_has_its_reason(cli):
    code, out, err = cli(*f"isotherm {MIX} -T 500 --csv".split())
    assert (code, len(out.splitlines())) == (0, 1)
    assert "500" in err


def test_excess_properties_vanish_at_both_ends(results):
    rows = results(f"excess {MIX} -T 300 -p 30MPa")
    assert [rows[0]["h_excess"], rows[-1]["h_excess"]] == pytest.approx([0, 0], abs=1e-6)
    middle = rows[5]
    assert middle["g_excess"] == pytest.approx(middle["h_excess"] - 300 * middle["s_excess"])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"state {PROPANE} -T 300", "give -T and -p, or -T and --rho"),
        (f"state {PROPANE} -T 300 -p 80K", "-p: 'K' cannot be converted to Pa"),
        (f"state {PROPANE} -T 300,-300 -p 1bar", "T = -300"),
        (f"state {PROPANE} -T 300 -p 1bar --show cpp", "Did you mean 'cp'"),
        (f"state {PROPANE} -T 300 -p 1bar --unit parsnips", "not a known unit"),
        (f"state {PROPANE} -T 300 -p 1bar --csv --json", "not both"),
        (f"state {PROPANE} -T 1:2:1e4 -p 1:2:1e4", "more than"),
        (f"state {MIX} -T 300 -p 1bar", "a mixture needs -x"),
        (f"state {MIX} -T 300 -p 1bar -x 0.2,0.3,0.5", "one mole fraction for each fluid"),
        (f"state {MIX} -T 300 -p 1bar -x 1,1", "-x 1,1: the mole fractions"),
        (f"saturation {PROPANE} -T 400", "375.14"),
        (f"saturation {MIX} -T 300", "eosgen bubble"),
        (f"flash {MIX} -T 300 --h 100 -z 0.5", "give -T and -p"),
        (f"flash {MIX} -T 300 -q 2 -z 0.5", "from 0 to 1"),
        (f"three-phase {MIX} -T 300", "no three-phase point"),
        (f"azeotrope {PROPANE} -T 300", "two components"),
        (f"excess {PROPANE} -T 300 -p 1bar", "--fluid at least twice"),
        (f"isotherm {PROPANE} -T 300", "two components"),
        ("critical pcsaft --fluid propan", "Did you mean 'propane'"),
        (f"dew {MIX} -T 300 -y 0.5,0.6", "-y 0.5,0.6: the mole fractions must"),
        ("critical peng-robinson --fluid propane --set pc=40K", "--set pc: "),
    ],
)
def test_a_mistake_gets_one_message(cli, line, cause):
    code, out, err = cli(*line.split())
    assert (code, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


def test_a_bubble_point_takes_no_vapour_and_a_dew_point_no_liquid(cli):
    assert cli(*f"bubble {MIX} -T 300 -y 0.5".split())[0] == 2
    assert cli(*f"dew {MIX} -T 300 -x 0.5".split())[0] == 2


def test_a_parameter_may_have_a_unit(results):
    [row] = results("critical peng-robinson --fluid propane --set pc=40bar --set Tc=100degC")
    assert (row["T"], row["p"]) == pytest.approx((373.15, 4e6))


def test_a_temperature_that_looks_like_celsius_is_queried(cli):
    assert "-T is in K" in cli(*f"state {PROPANE} -T 70 --rho 1e-9".split())[2]
    assert "-T is in K" not in cli(*f"state {PROPANE} -T 70K --rho 1e-9".split())[2]


def test_a_wide_table_is_split_to_fit_the_terminal(cli, monkeypatch):
    line = f"state {PROPANE} -T 300,400 -p 1bar".split()
    whole = cli(*line)[1]
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    split = cli(*line)[1]
    assert max(map(len, split.splitlines())) <= 40 < max(map(len, whole.splitlines()))
    assert sorted(split.split()) == sorted(whole.split())
