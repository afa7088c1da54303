"""SAFT-VRX, from its SymPy declaration to verified C and carbon dioxide near its critical point.

`make demo` runs this. It needs only eosgen's base dependencies.
"""

import contextlib
import inspect
import time
from importlib.resources import files
from pathlib import Path

import numpy as np
from rich.console import Console
from rich.table import Table

import eosgen
from eosgen import plot
from eosgen.generator import generate
from eosgen.spec.models import saft_vrx
from eosgen.verify import verify

OUT = Path("build/demo")
console = Console(highlight=False, markup=False, soft_wrap=True)


@contextlib.contextmanager
def step(title):
    console.print(f"\n{title}", style="bold")
    start = time.perf_counter()
    yield
    console.print(f"({time.perf_counter() - start:.1f} s)", style="dim")


def show(columns):
    """Prints arrays of one length as a table."""
    table = Table(box=None)
    for heading in columns:
        table.add_column(heading, justify="right")
    for row in zip(*columns.values(), strict=True):
        table.add_row(*("-" if np.isnan(value) else f"{value:.6g}" for value in row))
    console.print(table)


def compiled(T, rho):
    return co2.derivatives(T, rho, errors="nan").as_dict()


OUT.mkdir(parents=True, exist_ok=True)

with step("1. The declaration: SAFT-VR with a crossover, in SymPy"):
    console.print(inspect.getsource(saft_vrx.declare))

with step("2. Differentiate it, through its implicit root too, and write C"):
    published = eosgen.load("saft-vrx", "CO2")
    header, source, _ = generate(published.model)
    (OUT / "model.h").write_text(header, "utf-8")
    (OUT / "model.c").write_text(source, "utf-8")
    console.print(f"{OUT / 'model.c'}: {len(source.splitlines()):,} lines")
    # eosgen ships this very C. Should they differ, loading the Model compiles the new one.
    shipped = files("eosgen.generated").joinpath("saft_vrx.c").read_text("utf-8")
    co2 = published if source == shipped else eosgen.load(published.model, **published.parameters)

with step("3. Verify the C against high-precision differences of the declaration"):
    # With against=, only that code is judged. `eosgen verify` also examines the model itself.
    report = verify(co2, against=compiled)
    console.print(str(report))
    if not report.ok:
        raise SystemExit(1)

with step("4. The saturated liquid in kg/m3, beside Span and Wagner's reference equation"):
    models = {
        "SAFT-VR": eosgen.load("saft-vr", "CO2"),
        "SAFT-VRX": published,
        "reference": eosgen.load("multiparameter", "CO2"),
    }
    T = np.array([220, 260, 280, 290, 300, 303, 304, 310])
    liquids = {name: eos.saturation(T, errors="nan").liquid for name, eos in models.items()}
    show({"T [K]": T, **{name: liquid.mass.rho for name, liquid in liquids.items()}})
    for name, eos in models.items():
        critical = eos.critical_point()
        console.print(f"{name}: Tc = {critical.T:.3f} K, pc = {critical.p / 1e6:.3f} MPa")
    picture = OUT / "co2-coexistence.png"
    ax = plot.coexistence(models, T_min=217, units="kg/m3")
    ax.set_title("Coexistence curve of carbon dioxide")
    ax.figure.savefig(picture, dpi=130)
    console.print(f"wrote {picture}")
