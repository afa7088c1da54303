import math

from eosgen import papers
from eosgen.papers.table import Recipe, ReproducedTable


def test_a_table_prints_its_columns_aligned():
    rows = (("water", 647.0961234, -0.001), ("carbon dioxide", math.nan, 12.346))
    table = ReproducedTable("Title", ("fluid", "Tc K", "off %"), rows, "A note.")
    assert str(table).splitlines() == [
        "Title",
        "fluid              Tc K  off %",
        "water           647.096   0.00",
        "carbon dioxide        -  12.35",
        "A note.",
    ]
    assert table["off %"].tolist() == [-0.001, 12.346]


def test_progress_is_reported_for_each_row():
    seen = []
    Recipe("Squares", ("n",), (1, 2), lambda n: (n * n,))(lambda *step: seen.append(step))
    assert seen == [("Squares", 0), ("Squares", 0.5), ("Squares", 1)]


def test_tables_are_computed_as_they_are_reached():
    titles = set()
    first = next(papers.tables("qlf-cluster", lambda title, *_: titles.add(title)))
    assert titles == {first.title}
