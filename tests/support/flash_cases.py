"""Mixtures and states for flashes, half of them where flashes go wrong."""

import warnings

import numpy as np
from hull import TOLERANCE, Oracle

import eosgen

PR, PC, HR = "peng-robinson", "pcsaft", "hr-saft"
# The most volatile component comes first. A ternary's k_ij are for the pairs 12, 13 and 23.
MIXTURES = [
    (PR, "methane, hydrogen sulfide", 0.08),
    (PR, "ethane, methanol", 0.03),
    (PR, "nitrogen, ethane", 0.04),
    (PR, "carbon dioxide, dodecane", 0.11),
    (PR, "carbon dioxide, ethane", 0.13),
    (PR, "carbon dioxide, water", 0.19),
    (PR, "methane, propane", 0.01),
    (PR, "methane, hexane", 0.04),
    (PR, "methane, decane", 0.04),
    (PR, "methane, carbon dioxide", 0.1),
    (PR, "nitrogen, propane", 0.08),
    (PR, "hydrogen, methane", 0.0),
    (PR, "propane, water", 0.48),
    (PR, "hexane, methanol", 0.08),
    (PR, "water, decane", 0.0),
    (PR, "ammonia, water", -0.25),
    (PR, "methane, carbon dioxide, hydrogen sulfide", (0.1, 0.08, 0.1)),
    (PR, "nitrogen, methane, ethane", (0.03, 0.04, 0.0)),
    (PR, "methane, hexane, water", (0.04, 0.5, 0.48)),
    (PC, "carbon dioxide, tridecane", 0.13),
    (PC, "carbon dioxide, decane", 0.13),
    (PC, "carbon dioxide, methanol", 0.02),
    (PC, "methane, butane", 0.022),
    (PC, "methane, heptane", 0.03),
    (PC, "methane, eicosane", 0.0),
    (PC, "ethane, eicosane", 0.02),
    (PC, "nitrogen, ethane", 0.05),
    (PC, "ethane, methanol", 0.03),
    (PC, "methanol, hexane", 0.04),
    (PC, "methanol, cyclohexane", 0.051),
    (PC, "water, 1-butanol", -0.01),
    (PC, "water, octane", 0.0),
    (PC, "ethanol, water", -0.03),
    (PC, "methane, carbon dioxide, decane", (0.06, 0.04, 0.13)),
    (PC, "methane, propane, water", (0.0, 0.0, 0.0)),
    (PC, "methanol, cyclohexane, water", (0.051, -0.05, 0.0)),
    (HR, "carbon dioxide, methanol", 0.03),
    (HR, "carbon dioxide, water", 0.0),
    (HR, "carbon dioxide, methanol", 0.1),
    (HR, "methanol, water", -0.1),
    (HR, "carbon dioxide, methanol, water", (0.03, 0.0, -0.1)),
]


def load(model, names, k_ij):
    fluids = names.split(", ")
    matrix = np.zeros((len(fluids),) * 2)
    matrix[np.triu_indices(len(fluids), 1)] = k_ij
    return _quietly(model, fluids, k_ij=matrix + matrix.T)


def _quietly(*arguments, **keywords):
    """Any model will do here, whether or not its parameters describe the real fluid."""
    with warnings.catch_warnings(action="ignore", category=eosgen.ValidityWarning):
        return eosgen.load(*arguments, **keywords)


def states(eos, random, temperatures, pressures, feeds):
    """Gives an oracle, a pressure, feeds, and whether they lie near a feature of the diagram."""
    alone = [_quietly(eos.name, fluid) for fluid in eos.fluids]
    Tc, pc = np.array([(point.T, point.p) for point in (e.critical_point() for e in alone)]).T
    coldest = max(0.55 * Tc.min(), 0.27 * Tc.max())
    for number in range(temperatures):
        # Three phases are most often found just around the light component's critical point.
        bounds = (0.8 * Tc.min(), 1.05 * Tc.min()) if number % 2 else (coldest, 1.05 * Tc.max())
        oracle = Oracle(eos, max(coldest, random.uniform(*bounds)))
        features = _features(eos, alone, oracle.T, random)
        for k in range(pressures):
            z = oracle.mole_fractions(_spread(random, feeds, eos.n_components))
            # Some temperatures have no feature, so the others give a little over half.
            if near := k % 9 % 2 == 0 and bool(features):
                p, x = features[random.integers(len(features))]
                p *= 1 + _offsets(random, 1e-6, 0.1)
                if x is not None:
                    z[::2] = x * np.exp(_offsets(random, 1e-4, 1, z[::2].shape))
            else:
                p = np.exp(random.uniform(np.log(1e4), np.log(10 * pc.max())))
            yield oracle, p, z / z.sum(axis=1, keepdims=True), near


def on_short_tie_lines(eos, random, compositions):
    """Flashes feeds between phases that coexist just below the critical line, where they are too
    alike for the hull's grid. Gives where a flash failed, and where one of them lies below it."""
    z = random.dirichlet(np.full(eos.n_components, 0.7), compositions)
    critical = eos.critical_point(z, errors="nan")
    z, Tc = (np.repeat(each[critical.p < 3e7], 4, axis=0) for each in (z, critical.T))
    T = Tc * (1 - 10 ** random.uniform(-4.5, -1.5, len(z)))
    ends = eos.bubble_point(z, T=T, metastable=True, errors="nan")
    found, share = ends.status == 0, _offsets(random, 3e-3, 0.5, (20, len(z), 1)) % 1
    feeds = (share * ends.vapor.x + (1 - share) * ends.liquid.x)[:, found]
    flash = eos.flash(feeds, T=T[found], p=ends.p[found], max_phases=4, errors="nan")
    plane = np.log(np.maximum(flash.phases[0].x, 1e-300)) + flash.phases[0].ln_phi
    distances = [
        np.sum(end.x[found] * (np.log(end.x[found]) + end.ln_phi[found] - plane), axis=-1)
        for end in (ends.liquid, ends.vapor)
    ]
    return flash.status != 0, np.minimum(*distances) < -TOLERANCE


def _spread(random, count, components):
    """Half evenly, and half towards the edges."""
    powers = np.where(np.arange(count) % 2, 1, 4)[:, None]
    weights = random.exponential(size=(count, components)) ** powers + 1e-9
    return weights / weights.sum(axis=1, keepdims=True)


def _offsets(random, least, most, shape=None):
    sizes = np.exp(random.uniform(np.log(least), np.log(most), shape))
    return random.choice([-1, 1], shape) * sizes


def _features(eos, alone, T, random):
    """The vapour pressures, critical points and three-phase points at T, each with a composition
    if it has one. A ternary has the edges of the two-phase region of a random feed instead."""
    found = [(each.saturation(T=T, errors="nan").p, None) for each in alone]
    if eos.n_components == 2:
        diagram = eos.isotherm(T)
        found += [(line.p, x) for line in diagram.three_phase_lines for x in line.x]
        found += [(c.p[k], c.x[k]) for c in diagram for k in np.flatnonzero(c.critical & c.stable)]
    else:
        for z in _spread(random, 4, 3):
            found += [
                (edge(z, T=T, errors="nan").p, z) for edge in (eos.bubble_point, eos.dew_point)
            ]
    return [(p, x) for p, x in found if p > 1]
