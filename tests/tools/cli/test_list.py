import pytest
from paths import EXAMPLES

import eosgen
from eosgen.spec import catalog


def test_the_catalogue(cli):
    status, output, _ = cli("list")
    assert status == 0
    assert all(name in output for name in catalog.names())


@pytest.mark.parametrize("model", catalog.names())
def test_a_bundled_model_in_full(cli, model):
    status, output, _ = cli("list", model)
    record = catalog.entry(model).tables[0].fluids[0]
    assert status == 0
    assert all(word in output for word in ("alphar = ", record.name, *record.parameters))


def test_a_file_s_equations_in_a_terminal_and_in_a_notebook(cli):
    _, output, _ = cli("list", EXAMPLES / "bonded_vdw.py")
    assert "a_attraction = -a*rho/(R*T)" in output
    assert "0 = -b*rho*(1 - u)**2 + u" in output
    assert r"- \frac{a\,\rho}{R\,T}" in eosgen.load(EXAMPLES / "bonded_vdw.py").model._repr_latex_()


def test_a_misspelt_model_gets_one_message(cli):
    status, output, message = cli("list", "pcsatf")
    assert (status, output, message.count("\n")) == (2, "", 1)
    assert "Did you mean 'pcsaft'" in message


@pytest.mark.parametrize("text", ["Sulfolan", "126-33-0", "C4H8O2S"])
def test_a_search_for_fluids(cli, text):
    status, output, _ = cli("list", "--search", text)
    assert status == 0
    assert ["sulfolane", "C4H8O2S", "126-33-0", "pcp-saft"] in map(str.split, output.splitlines())
    assert cli("list", "cpa", "--search", text)[0] == 2
