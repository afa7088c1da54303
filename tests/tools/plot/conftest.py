import pytest

from eosgen.plot.chart import new_figure


@pytest.fixture
def ax():
    return new_figure().gca()
