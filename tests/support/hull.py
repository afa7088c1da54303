"""An oracle for flashes: the convex hull of the Gibbs energy on a grid of compositions.

It takes Ar00 and Ar01 from the model's kernel, and nothing from the solvers. Any density gives an
upper bound on the Gibbs energy at a composition, so a true equilibrium never lies above the hull.
"""

import functools
import itertools

import numpy as np
from scipy.spatial import ConvexHull
from scipy.special import expit, xlogy

from eosgen.common.quantities import R

# A flash is wrong if its Gibbs energy over RT is this far above the hull's.
TOLERANCE = 1e-8
PACKINGS = np.concatenate([np.geomspace(1e-3, 0.05, 8), np.linspace(0.06, 0.98, 47)])


@functools.cache
def simplex(components):
    """Volume fractions, which lie closer towards the edges."""
    if components == 2:
        first = np.union1d(np.linspace(0.004, 0.996, 249), expit(np.linspace(-20, 20, 161)))
        return np.column_stack([first, 1 - first])
    steps = np.array([(a, b, 60 - a - b) for a, b in itertools.product(range(61), repeat=2)])
    weights = steps[steps[:, 2] >= 0] ** 2.5 + 1e-5
    return weights / weights.sum(axis=1, keepdims=True)


class Oracle:
    """For a binary or a ternary at one temperature."""

    def __init__(self, eos, T):
        self.eos, self.T = eos, T
        volumes = 1 / eos.max_density(T, np.eye(eos.n_components))
        self.volumes = volumes / volumes.min()
        self.x = self.mole_fractions(simplex(eos.n_components))
        self.most = eos.max_density(T, self.x)
        self.rho = self.most[:, None] * PACKINGS
        found = eos.derivatives(T, self.rho, self.x[:, None], errors="nan")
        # Some models have false phases beyond a second loop, near their maximum density.
        stable = 1 + 2 * found.Ar01 + found.Ar02 > 0
        beyond = np.cumsum(~stable & np.roll(stable, 1, axis=1) & (PACKINGS > 0.35), axis=1) > 0
        self.helmholtz = np.where(beyond, np.nan, found.Ar00 + np.log(self.rho))

    def mole_fractions(self, volume_fractions):
        moles = volume_fractions / self.volumes
        return moles / moles.sum(axis=-1, keepdims=True)

    def gibbs(self, p, rho, x):
        """Over RT, for phases of these densities."""
        Ar00 = self.eos.derivatives(self.T, rho, x, errors="nan").Ar00
        return Ar00 + np.log(rho) + p / (rho * R * self.T) + xlogy(x, x).sum(axis=-1)

    def least_gibbs(self, p):
        """At each composition of the grid, from an ideal gas and from the best dense packing."""
        ideal = p / (R * self.T)
        coarse = np.nan_to_num(self.helmholtz + ideal / self.rho, nan=np.inf)
        dense = np.argmin(np.where(PACKINGS > 0.2, coarse, np.inf), axis=1)
        best = np.argmin(coarse, axis=1)
        thin = np.where(best == 0, np.minimum(ideal, self.rho[:, 0]), self.most * PACKINGS[best])
        rho = np.stack([thin, self.most * PACKINGS[dense]])
        for _ in range(5):
            found = self.eos.derivatives(self.T, rho, self.x, errors="nan")
            slope = np.maximum(1 + 2 * found.Ar01 + found.Ar02, 1e-3)
            step = np.clip((ideal / rho - 1 - found.Ar01) / slope, -0.2, 0.2) * rho
            rho = rho + np.minimum(step, 0.2 * (self.most - rho))
        return np.fmin(*self.gibbs(p, rho, self.x))

    def excess(self, p, z, fractions, rho, x):
        """How far each split of a feed lies above the hull, or misses the balance. The arguments
        have the axes (feed, phase, component), and a phase that is not there has the fraction 0."""
        there = fractions > 0
        g = np.zeros(fractions.shape)
        g[there] = self.gibbs(p, rho[there], x[there])
        # With the splits' own phases in it, the grid's coarseness cannot hide a lower phase.
        points = np.concatenate([self.x, x[there]])
        heights = np.concatenate([self.least_gibbs(p), g[there]])
        sizes = points @ self.volumes
        cloud = np.column_stack([(points * self.volumes)[:, 1:], heights]) / sizes[:, None]
        cloud = cloud[np.isfinite(heights)]
        roof = np.append(np.full(cloud.shape[1] - 1, 0.3), cloud[:, -1].max() + 1)
        facets = ConvexHull(np.vstack([cloud, roof]), qhull_options="Q12").equations
        lower = facets[facets[:, -2] < -1e-4]
        size = z @ self.volumes
        feeds = (z * self.volumes)[:, 1:] / size[:, None]
        hull = ((feeds @ lower[:, :-2].T + lower[:, -1]) / -lower[:, -2]).max(axis=1)
        balance = (fractions[..., None] * np.nan_to_num(x)).sum(axis=1) / z - 1
        return np.maximum((fractions * g).sum(axis=1) / size - hull, np.abs(balance).max(axis=1))

    def judge(self, p, z):
        """Flashes the feeds. Gives where that failed, and where it is wrong."""
        flash = self.eos.flash(z, T=self.T, p=p, max_phases=4, errors="nan")
        solved, wrong = flash.status == 0, np.zeros(len(z), bool)
        if solved.any():
            rho = np.stack([phase.rho for phase in flash.phases], axis=1)[solved]
            x = np.stack([phase.x for phase in flash.phases], axis=1)[solved]
            excess = self.excess(p, z[solved], flash.fractions[solved], rho, x)
            wrong[solved] = ~(excess < TOLERANCE)
        return ~solved, wrong
