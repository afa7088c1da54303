import pytest

DECLARATION = """\
import sympy as sp
from vdw_terms import attraction

from eosgen.spec import Model, Parameter, rho

b = Parameter("b", 4.27e-5, unit="m^3/mol")
model = Model("vdw", {"repulsion": -sp.log(1 - b * rho), "pull": attraction}, max_density=1 / b)
"""
TERMS = """\
from eosgen.spec import Parameter, R, T, rho

attraction = -Parameter("a", 0.364) * rho / (R * T)
"""


@pytest.fixture(scope="module", autouse=True)
def _unoptimised_python():
    """An export asks Python's solvers for a few guesses only, so they need not be fast."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CFLAGS", "-O0 -DEOS_LANES=1")
        yield


@pytest.fixture
def project(tmp_path, monkeypatch):
    """The working folder, with a declaration vdw.py that imports vdw_terms.py."""
    folder = tmp_path / "my project"
    folder.mkdir()
    (folder / "vdw.py").write_text(DECLARATION)
    (folder / "vdw_terms.py").write_text(TERMS)
    monkeypatch.chdir(folder)
    return folder
