from eosgen.common.printing import aligned


def test_cells_are_never_cut_wrapped_or_read_as_markup(monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    long = "word " * 100 + "end"
    rows = [("k_ij[b]", ":smile:", long), ("", "", ""), ("水", "1", "K")]
    assert aligned(rows, "<><") == [f"k_ij[b]  :smile:  {long}", "", "水             1  K"]


def test_no_rows_give_no_lines():
    assert aligned([], "") == []
