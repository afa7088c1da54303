"""Reads back what a plot shows."""

import numpy as np

from eosgen.plot.chart import NOTES


def lines(ax, label):
    """The (x, y) arrays of each line with this label."""
    return [line.get_xydata().T for line in ax.lines if line.get_label() == label]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def notes(ax):
    return " ".join(" ".join(t.get_text().split()) for t in ax.texts if t.get_gid() == NOTES)


def at(x, xs, ys):
    """The value of a single-valued line."""
    order = np.argsort(xs)
    return np.interp(x, xs[order], ys[order])
