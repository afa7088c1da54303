"""Runs the benchmarks, and rewrites the figures and the chart of docs/performance.md.

With names, as in ``run.py pure mixtures``, it runs only those and keeps the others' last rows.
"""

import collections
import concurrent.futures
import importlib
import importlib.metadata
import multiprocessing
import pickle
import platform
import re
import subprocess
import sys
import textwrap
from pathlib import Path

from harness import Comparison, Figure, amount, duration, target, use_one_core

import eosgen

HERE = Path(__file__).parent
PAGE = HERE.parent / "docs" / "performance.md"
CHART = PAGE.parent / "images" / "performance.png"
ROWS = HERE.parent / "build" / "benchmarks"
PEERS = ("jax", "casadi", "teqp", "feos", "CoolProp")
GENERATED = re.compile(
    r"(?<=<!-- make bench: start -->\n).*(?=<!-- make bench: end -->)", re.DOTALL
)
SECTIONS = {
    "derivatives": "Derivatives",
    "limit": "The arithmetic limit",
    "scaling": "Long arrays and threads",
    "pure": "Pure fluids",
    "recursion": "Renormalisation",
    "mixtures": "Mixtures",
    "saft": "Polar PC-SAFT and SAFT-VR Mie",
    "flashes": "Flashes against the convex hull",
    "reference": "Reference equations",
    "fitting": "Parameter gradients",
    "reverse": "Reverse mode",
    "embedding": "Embedded C",
    "cells": "The smallest export",
    "verify": "Verification",
    "building": "Regenerating",
    "release": "Against the last release",
}


def measure(name):
    use_one_core()
    return list(importlib.import_module(f"bench_{name}").run())


def rows_of(name, wanted):
    """Each runs in a new process, so that no peer's threads or memory touch the next."""
    kept = ROWS / f"{name}.pickle"
    if name in wanted or not kept.exists():
        print(f"measuring {name}", file=sys.stderr, flush=True)
        context = multiprocessing.get_context("spawn")
        with concurrent.futures.ProcessPoolExecutor(1, context) as pool:
            kept.write_bytes(pickle.dumps(pool.submit(measure, name).result()))
    return pickle.loads(kept.read_bytes())


def machine():
    info = Path("/proc/cpuinfo")
    pattern = r"cpu family\s*: (.*)\nmodel\s*: (.*)\nmodel name\s*: (.*)"
    found = re.search(pattern, info.read_text()) if info.exists() else None
    core = f"{found[3]} (family {found[1]}, model {found[2]})" if found else platform.machine()
    compiler = subprocess.check_output(["cc", "--version"], text=True).splitlines()[0]
    peers = (f"{p} {importlib.metadata.version(p)}" for p in PEERS)
    return (
        f"Measured on one core of {core} with "
        f"{eosgen.load('pcsaft', 'propane').lanes} lanes; {compiler}; "
        f"Python {platform.python_version()}; {', '.join(peers)}."
    )


def verdict(row):
    if row.ratio < 1 and not row.floor:
        return "lost"
    return f"{row.floor:g}{'' if row.ratio >= row.floor else ', missed'}" if row.floor else ""


def figure_table(figures):
    rows = [("Case", "Measured", "Target"), ("---", "--:", "---")]
    rows += [(figure.case, amount(figure), target(figure)) for figure in figures]
    columns = 3 if any(map(target, figures)) else 2
    return [table_row(row[:columns]) for row in rows] if figures else []


def matrix(figures):
    """Cases named "row: column" that many rows share, as one table; and the other figures."""
    columns = collections.Counter(figure.case.partition(": ")[2] for figure in figures)
    shared = [name for name, count in columns.items() if name and count > 2]
    cells, others = collections.defaultdict(dict), []
    for figure in figures:
        row, _, column = figure.case.partition(": ")
        if column in shared:
            cells[row][column] = amount(figure) + " (missed)" * target(figure).endswith("missed")
        else:
            others.append(figure)
    rows = [["", *shared], ["---", *["--:"] * len(shared)]]
    rows += [[row, *(own.get(column, "") for column in shared)] for row, own in cells.items()]
    return [table_row(row) for row in rows] + [""] if shared else [], others


def table_row(cells):
    return f"|{'|'.join(cells)}|"


def tables(results):
    comparisons = [row for rows in results.values() for row in rows if isinstance(row, Comparison)]
    lines = [machine(), "", "## Against other libraries", ""]
    lines += ["| Case | eosgen | Peer | Its time over ours | Floor |", "|---|--:|---|--:|--:|"]
    lines += [
        table_row([r.case, duration(r.ours), r.peer, f"{r.ratio:.3g}", verdict(r)])
        for r in comparisons
    ]
    for name, rows in results.items():
        if figures := [row for row in rows if isinstance(row, Figure)]:
            shared, others = matrix(figures)
            lines += ["", f"## {SECTIONS[name]}", "", *shared, *figure_table(others)]
    return "\n".join(lines) + "\n", comparisons


def draw(comparisons):
    from matplotlib.figure import Figure as Picture

    picture = Picture(figsize=(10, 0.9 + 0.27 * len(comparisons)), layout="constrained")
    axes = picture.subplots()
    labels = [textwrap.fill(f"{row.case}, against {row.peer}", 76) for row in comparisons]
    ratios = [row.ratio for row in comparisons]
    colours = ["C0" if ratio >= 1 else "C1" for ratio in ratios]
    bars = axes.barh(range(len(ratios)), [ratio - 1 for ratio in ratios], left=1, color=colours)
    axes.bar_label(bars, [f"{ratio:.3g}" for ratio in ratios], padding=3, fontsize=8)
    axes.set_yticks(range(len(labels)), labels, fontsize=8)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(xscale="log", xlabel="the peer's time over eosgen's")
    axes.set(xlim=(min(*ratios, 1) / 2, 2 * max(ratios)), ylim=(len(ratios), -1))
    picture.savefig(CHART, dpi=100)


def main(wanted):
    ROWS.mkdir(parents=True, exist_ok=True)
    text, comparisons = tables({name: rows_of(name, wanted or SECTIONS) for name in SECTIONS})
    PAGE.write_text(GENERATED.sub(lambda _: text, PAGE.read_text("utf-8")), "utf-8")
    draw(comparisons)
    print(text)


if __name__ == "__main__":
    main(sys.argv[1:])
