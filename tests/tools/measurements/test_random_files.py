"""Files from a seeded generator: none is misread, and none ends in anything but an InputError."""

import contextlib
import io
import random

import numpy as np
import openpyxl
import pytest
from thermoml_files import data_set, document

import eosgen
from eosgen.fitting import read_data

pytestmark = pytest.mark.filterwarnings("ignore::eosgen.fitting.FitWarning")

MASSES = {"ethanol": 0.046, "water": 0.018}
# From molar SI, given the molar mass.
UNITS = {
    "T": {"K": lambda v, M: v, "°C": lambda v, M: v - 273.15, "°F": lambda v, M: 1.8 * v - 459.67},
    "p": {
        "kPa": lambda v, M: v / 1e3,
        "bar": lambda v, M: v / 1e5,
        "psia": lambda v, M: v / 6894.757293,
    },
    "rho": {
        "kg/m3": lambda v, M: v * M,
        "mol·dm-3": lambda v, M: v / 1e3,
        "lb-mole/ft3": lambda v, M: v / 16018.46337,
    },
    "cp": {"J/(mol K)": lambda v, M: v, "kJ/kgK": lambda v, M: v / M / 1e3},
    "w": {"m/s": lambda v, M: v, "ft/s": lambda v, M: v / 0.3048},
}
RANGES = {"p": (1e5, 9e6), "rho": (1e3, 5e4), "cp": (30, 200), "w": (100, 1500), "x": (0.01, 0.99)}
# The conditions, and each measured column's heading and property.
KINDS = [
    ("T", {"p_sat": "p_sat", "rho_liquid": "rho_liquid", "cp_vapor": "cp_vapor"}),
    ("Tp", {"rho": "rho", "w": "w", "cp": "cp"}),
    ("Tx", {"p": "p_bubble"}),
    ("Tx", {"p_bubble": "p_bubble", "p_dew": "p_dew"}),
    ("Tpx", {"rho": "rho_mixture", "w": "w_mixture"}),
]


def random_points(rng, conditions, measured):
    """Two isotherms. Some values are missing, but no row's all."""
    points = []
    for T in (rng.uniform(250, 300), rng.uniform(310, 500)):
        for _ in range(rng.randint(2, 4)):
            names = [*conditions[1:], *rng.sample(list(measured), rng.randint(1, len(measured)))]
            points.append({"T": T} | {k: rng.uniform(*RANGES[k.split("_")[0]]) for k in names})
    return points


def random_rows(rng, points, names, fluids, mark):
    """Lines of text, and lists of cells."""
    turned, by_mass, in_titles = (rng.random() < 0.4 for _ in range(3))
    units = {k: rng.choice(list(UNITS[k.split("_")[0]])) for k in names if k != "x"}
    form, digits = rng.choice(["{}/({})", "{} [{}]", "{} ({})"]), rng.choice(["{:.9g}", "{:.8e}"])
    blank = rng.choice(["", "", "-", "n/a"])

    def cell(name, point):
        x = point.get("x", 1.0)
        M = x * MASSES["ethanol"] + (1 - x) * MASSES["water"]
        if name not in point:
            return blank
        if name == "x":
            x = x * MASSES["ethanol"] / M if by_mass else x
            return digits.format(1 - x if turned else x).replace(".", mark)
        value = UNITS[name.split("_")[0]][units[name]](point[name], M)
        return digits.format(value).replace(".", mark)

    shown = [name for name in rng.sample(names, len(names)) if not (in_titles and name == "T")]
    head = [form.format(k, units[k]) if k != "x" else "w1" if by_mass else "x1" for k in shown]
    pair = "{} (1) + {} (2)".format(*list(MASSES)[:: -1 if turned else 1])
    rows, last = [pair if len(fluids) == 2 else "Ethanol", head], None
    for point in points:
        if in_titles and point["T"] != last:
            title = rng.choice(["T = {} {}", "Isotherm at {} {}", "T/{1} = {0}", "{} {}"])
            rows += [title.format(cell("T", point), units["T"]), *[head] * rng.randint(0, 1)]
        rows.append([cell(name, point) for name in shown])
        last = point["T"]
    return rows


def random_file(rng, rows, mark):
    layout = rng.choice([";", "\t", "|", "left", "right", "workbook", *"," * (mark == ".")])
    if layout == "workbook":
        book, content = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append([row] if isinstance(row, str) else row)
        book.save(content)
        return content.getvalue()
    pad = {"left": "{:28}", "right": "{:>28}"}.get(layout)
    joined = (lambda row: "".join(map(pad.format, row)).rstrip()) if pad else layout.join
    lines = [row if isinstance(row, str) else joined(row) for row in rows]
    return rng.choice(["\n", "\r\n"]).join(lines).encode(rng.choice(["utf-8", "utf-16", "cp1252"]))


def random_case(rng):
    conditions, measured = rng.choice(KINDS)
    fluids, mark = list(MASSES)[: 1 + ("x" in conditions)], rng.choice(".,")
    points = random_points(rng, conditions, measured)
    rows = random_rows(rng, points, [*conditions, *measured], fluids, mark)
    expected = {
        name: [[point[k] for k in (*conditions, column)] for point in points if column in point]
        for column, name in measured.items()
    }
    return (
        random_file(rng, rows, mark),
        fluids,
        conditions,
        {k: v for k, v in expected.items() if v},
    )


def test_random_tables_read_back(tmp_path):
    path, count, refusals = tmp_path / "data", 200, 0
    for seed in range(count):
        content, fluids, conditions, expected = random_case(random.Random(seed))
        path.write_bytes(content)
        try:
            data = read_data(path, fluids, molar_mass=[MASSES[name] for name in fluids])
        except eosgen.InputError:
            refusals += 1
            continue
        assert set(data.properties) == set(expected), seed
        for name, rows in expected.items():
            fields = (*conditions, "value")
            found = [np.column_stack([getattr(s, k) for k in fields]) for s in data.select(name)]
            np.testing.assert_allclose(np.vstack(found), rows, rtol=1e-6, err_msg=f"seed {seed}")
    assert refusals < count / 20


def damaged(rng, content):
    scraps = [
        *b'0 9 . , ; - = " ( ) / < > e999 1e-320 nan \xff \x00 T K x1 (1) + #'.split(),
        b"\n",
        b" ",
        b"",
    ]
    for _ in range(rng.randint(1, 4)):
        start, other = rng.randrange(len(content)), rng.randrange(len(content))
        scrap = rng.choice([rng.choice(scraps), content[other : other + rng.randint(1, 30)]])
        content = content[:start] + scrap + content[start + rng.choice([0, 1, 1, 8]) :]
    return content


def test_damaged_files_end_in_nothing_but_an_input_error(tmp_path):
    variables, phases = ["Temperature, K", ("Mass fraction", "Liquid", 1)], ["Liquid", "Gas"]
    points = data_set([1, 2], phases, "Pressure, kPa", variables, [(300, 0.5, 7)], expanded=1)
    path, archive = tmp_path / "data", (document(MASSES, points).encode(), list(MASSES))
    for seed in range(400):
        rng = random.Random(seed)
        content, fluids, *_ = random_case(rng) if seed % 4 else archive
        path.write_bytes(damaged(rng, content))
        with contextlib.suppress(eosgen.InputError):
            data = read_data(path, rng.choice([fluids, fluids, None]))
            assert all(np.isfinite(series.value).all() for series in data), seed
