"""SAFT-VRX, from its SymPy declaration to verified C and the phase diagram of carbon dioxide.

`make demo` runs this. It needs only eosgen's base dependencies.
"""

import contextlib
import time
from pathlib import Path

import numpy as np
from rich.console import Console
from rich.table import Table

import eosgen
from eosgen import plot
from eosgen.generator import generate
from eosgen.verify import verify

OUT = Path("build/demo")
console = Console(highlight=False, markup=False, soft_wrap=True)


@contextlib.contextmanager
def step(title):
    console.print(f"\n{title}", style="bold")
    start = time.perf_counter()
    with console.status("working") as status:
        yield status
    console.print(f"({time.perf_counter() - start:.1f} s)", style="dim")


def show(columns):
    """Prints arrays of one length as a table."""
    table = Table(box=None)
    for heading in columns:
        table.add_column(heading, justify="right")
    for row in zip(*columns.values(), strict=True):
        table.add_row(*("-" if np.isnan(value) else f"{value:.6g}" for value in row))
    console.print(table)


def states_per_second(eos, T, rho):
    """The best of a few runs, on one core."""
    threads, times = eosgen.get_threads(), []
    eosgen.set_threads(1)
    for _ in range(5):
        start = time.perf_counter()
        eos.derivatives(T, rho)
        times.append(time.perf_counter() - start)
    eosgen.set_threads(threads)
    return T.size / min(times)


OUT.mkdir(parents=True, exist_ok=True)

with step("1. Declare SAFT-VRX in SymPy, differentiate it, and write C"):
    published = eosgen.load("saft-vrx", "CO2")
    model = published.model
    header, source, _ = generate(model)
    (OUT / "model.h").write_text(header, "utf-8")
    (OUT / "model.c").write_text(source, "utf-8")
    console.print(f"{OUT / 'model.c'}: {len(source.splitlines()):,} lines")

with step("2. Compile and load it, with the published parameters of carbon dioxide"):
    # Loading a Model, rather than a bundled name, runs the generator instead of using generated/.
    co2 = eosgen.load(model, **published.parameters)
    console.print(f"{co2.lanes} states per instruction")

with step("3. Verify the C against high-precision differences of the declaration") as status:
    report = verify(co2, progress=lambda stage, done: status.update(f"{done:.0%}: {stage}"))
    console.print(str(report))
    if not report.ok:
        raise SystemExit(1)

with step("4. Approach the critical point along its isochore"):
    critical = co2.critical_point()
    Tc, rhoc = critical.T, critical.rho
    console.print(f"Tc = {Tc:.3f} K, pc = {critical.p / 1e6:.4f} MPa, rhoc = {rhoc:.1f} mol/m3")
    distance = np.logspace(-1, -6, 6)
    near = co2.derivatives(Tc * (1 + distance), rhoc)
    show({"T/Tc - 1": distance, **near.as_dict()})
    T, rho = np.meshgrid(np.linspace(1.001, 1.2, 400) * Tc, np.linspace(0.2, 1.8, 250) * rhoc)
    rate = states_per_second(co2, T, rho)
    console.print(f"{rate:,.0f} states per second on one core, all six derivatives")

with step("5. Solve for the coexistence curve, without and with the crossover (kg/m3)"):
    classical = eosgen.load("saft-vr", "CO2")
    models = {"SAFT-VR": classical, "SAFT-VRX": co2.replace(ideal_gas="CO2")}
    T = np.array([220, 240, 260, 280, 290, 300, 303, 304, 310, 320])
    columns = {"T [K]": T}
    for name, eos in models.items():
        phases = eos.saturation(T, errors="nan")
        columns[f"{name} vapour"] = phases.vapor.mass.rho
        columns[f"{name} liquid"] = phases.liquid.mass.rho
    show(columns)
    console.print(
        f"SAFT-VR ends at {classical.critical_point().T:.2f} K and SAFT-VRX at {Tc:.2f} K; "
        "the measured critical temperature is 304.13 K."
    )
    picture = OUT / "co2-coexistence.png"
    ax = plot.coexistence(models, T_min=217, units="kg/m3")
    ax.set_title("Coexistence curve of carbon dioxide")
    ax.figure.savefig(picture, dpi=130)
    console.print(f"wrote {picture}")
