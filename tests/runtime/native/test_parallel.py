"""Long calls: interruption, the limit on threads, and other libraries' schedulers."""

import signal
import threading

import dask.array
import numpy as np
import pytest
import xarray

import eosgen
from eosgen.common.threads import in_pieces


@pytest.fixture(autouse=True)
def default_threads():
    yield
    eosgen.set_threads(None)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_the_remaining_pieces(threads):
    eosgen.set_threads(threads)
    eos, started = eosgen.load("saft-vrx", "CO2"), []

    def work(start, stop):
        started.append(start)
        if start == 3:
            signal.raise_signal(signal.SIGINT)
        eos.derivatives(np.full(10_000, 310.0), 9000.0)

    with pytest.raises(KeyboardInterrupt):
        in_pieces(work, range(10_000), 10_000)
    assert len(started) < 1000


def test_the_limit_on_threads(monkeypatch):
    monkeypatch.setenv("EOSGEN_NUM_THREADS", "3")
    everyone, used = threading.Barrier(3, timeout=60), set()

    def work(start, stop):
        used.add(threading.get_ident())
        everyone.wait()

    in_pieces(work, range(9), 9)
    assert len(used) == 3
    eosgen.set_threads(1)
    assert eosgen.get_threads() == 1
    with pytest.raises(eosgen.InputError, match="positive integer"):
        eosgen.set_threads(0)


def test_dask_and_xarray():
    eos = eosgen.load("pcsaft", "propane")
    T, p = np.linspace(250, 450, 40), np.linspace(1e5, 1e7, 7)
    expected = eos.state(T=T[:, None], p=p).rho

    def density(T, p):
        return eos.state(T=T, p=p).rho

    column = dask.array.from_array(T[:, None], chunks=9)
    blocks = dask.array.map_blocks(
        density,
        column,
        dask.array.from_array(p[None, :]),
        chunks=(column.chunks[0], 7),
        dtype=float,
    )
    assert np.array_equal(blocks.compute(), expected)
    labelled = xarray.DataArray(T, dims="T").chunk(9), xarray.DataArray(p, dims="p")
    grid = xarray.apply_ufunc(density, *labelled, dask="parallelized", output_dtypes=[float])
    assert np.array_equal(grid.compute(scheduler="threads"), expected)
