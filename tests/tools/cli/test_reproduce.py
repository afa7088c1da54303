from eosgen import papers
from eosgen.papers.figures import FIGURES


def test_reproduce_prints_tables_and_draws_figures(cli, tmp_path):
    code, out, err = cli("reproduce", "qlf-cluster", "--out", tmp_path)
    assert code == 0
    assert "acetone" in out
    assert "acetone" in (tmp_path / "qlf-cluster-tables.txt").read_text()
    assert "drawing qlf-cluster-clustering.png" in err
    pictures = [path.read_bytes()[:4] for path in tmp_path.glob("*.png")]
    assert pictures == [b"\x89PNG"] * len(FIGURES["qlf-cluster"])


def test_every_paper_has_figures(cli):
    assert set(FIGURES) == set(papers.PAPERS)
    code, _, err = cli("reproduce", "saftvrx")
    assert code == 2
    assert "Did you mean 'saft-vrx'" in err
