"""Gives each reference fluid that has no bundled ideal gas one in the TRC form, for other models.

It is fitted to the reference equation's own over that equation's range, and appended to
``heat-capacities.csv`` with its worst deviation in per cent.
"""

import csv
import itertools
import math
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares, lsq_linear

from eosgen.reference.equations import MODEL, load_unbounded
from eosgen.spec import catalog, heat_capacities

TABLE = Path(__file__).parents[1] / "spec" / "data" / "heat-capacities.csv"


def terms(T, a2, a6, a7):
    """Those of c0, a1, a3, a4 and a5, in which cp/R is linear."""
    y = np.maximum(T - a7, 0) / (T + a6)
    return np.array([T**0, np.exp(-a2 / T) / T**2, y**2, y**8, -(y**6) / (T + a6) ** 2]).T


def fit(T, cp):
    def solve(logarithms):
        matrix = terms(T, *np.exp(logarithms)) / cp[:, None]
        scales = np.abs(matrix).max(axis=0) + 1e-300
        # A little damping keeps the terms from cancelling one another's digits.
        damped = np.vstack([matrix / scales, 1e-5 * np.eye(5)])
        least = np.r_[2.5 * scales[0], [-np.inf] * 4]  # no gas has less than a monatomic one
        linear = lsq_linear(damped, np.r_[T**0, np.zeros(5)], (least, np.inf), "bvls").x
        return linear / scales, matrix / scales @ linear - 1

    starts = itertools.product((200, 600, 1800), (100, 800), (20, 150))
    bounds = (np.log([10, 10, 1]), np.log([2e4, 2e4, 0.8 * T[-1]]))
    found = (
        least_squares(lambda v: solve(v)[1], np.log(start), bounds=bounds).x for start in starts
    )
    best = min(found, key=lambda v: np.abs(solve(v)[1]).max())
    ((c0, a1, a3, a4, a5), errors), (a2, a6, a7) = solve(best), np.exp(best)
    return [c0, a1, a2, a3, a4, a5, a6, a7], np.abs(errors).max()


def main():
    rows = []
    for record in catalog.entry(MODEL).tables[0].fluids:
        if heat_capacities.find(record.name):
            continue
        eos, limits = load_unbounded(record), [record.parameters[k] for k in ("T_min", "T_max")]
        T = np.geomspace(*limits, 200)
        coefficients, worst = fit(T, eos.state(T, rho=1e-30).cp / eos.gas_constant)
        percent = math.ceil(1e4 * worst + 0.1) / 100
        numbers = [f"{value:.10g}" for value in (*limits, *coefficients)]
        rows.append([record.name, f"reference {percent:g}", *numbers])
        print(f"{record.name}: within {percent:g} %")
    with TABLE.open("a", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
