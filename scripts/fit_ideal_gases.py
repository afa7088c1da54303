"""Gives each reference fluid that the TRC tables lack an ideal gas in their form, for other models.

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
from eosgen.spec import catalog

TABLE = Path(__file__).parents[1] / "spec" / "data" / "heat-capacities.csv"


def terms(T, a2, a6, a7):
    """Those of c0, a1, a3, a4 and a5, in which cp/R is linear."""
    y = np.maximum(T - a7, 0) / (T + a6)
    return np.array([T**0, np.exp(-a2 / T) / T**2, y**2, y**8, -(y**6) / (T + a6) ** 2]).T


def fit(T, cp, weights):
    def solve(logarithms):
        matrix = terms(T, *np.exp(logarithms)) * (weights / cp)[:, None]
        scales = np.abs(matrix).max(axis=0) + 1e-300
        # A little damping keeps the terms from cancelling one another's digits.
        damped = np.vstack([matrix / scales, 1e-5 * np.eye(5)])
        least = np.r_[2.5 * scales[0], [-np.inf] * 4]  # no gas has less than a monatomic one
        linear = lsq_linear(damped, np.r_[weights, np.zeros(5)], (least, np.inf), "bvls").x
        return linear / scales, matrix / scales @ linear - weights

    starts = itertools.product((200, 600, 1800), (100, 800), (20, 150))
    bounds = (np.log([10, 10, 1]), np.log([2e4, 2e4, 600]))
    found = (
        least_squares(lambda v: solve(v)[1], np.log(start), bounds=bounds).x for start in starts
    )
    best = min(found, key=lambda v: np.abs(solve(v)[1]).max())
    ((c0, a1, a3, a4, a5), errors), (a2, a6, a7) = solve(best), np.exp(best)
    return [c0, a1, a2, a3, a4, a5, a6, a7], np.abs(errors[weights == 1]).max()


def main():
    rows, known = [], {row[0] for row in csv.reader(TABLE.read_text("utf-8").splitlines())}
    for record in catalog.entry(MODEL).tables[0].fluids:
        if record.name in known:
            continue
        eos, limits = load_unbounded(record), [record.parameters[k] for k in ("T_min", "T_max")]
        T = np.geomspace(*limits, 200)
        cp = eos.state(T, rho=1e-30).cp / eos.gas_constant
        # A loose guide beyond the range keeps the fit sane there: cp goes on, ever more slowly.
        hotter = limits[1] * np.geomspace(1.5, 8, 12)
        slope = max(0, np.log(cp[-1] / cp[-2]) / np.log(T[-1] / T[-2]))
        guide = cp[-1] * (1 + slope * (1 - limits[1] / hotter))
        weights = np.r_[np.ones(len(T)), np.full(len(hotter), 0.005)]
        coefficients, worst = fit(np.r_[T, hotter], np.r_[cp, guide], weights)
        percent = math.ceil(1e4 * worst + 0.1) / 100
        numbers = [f"{value:.10g}" for value in (*limits, *coefficients)]
        rows.append([record.name, f"reference {percent:g}", *numbers])
        print(f"{record.name}: within {percent:g} %")
    with TABLE.open("a", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
