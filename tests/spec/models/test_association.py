"""Cross and induced association in PC-SAFT, and Wertheim's term for other schemes of sites."""

import feos
import mpmath
import numpy as np
import pytest
import si_units as si
import sympy as sp

import eosgen
from eosgen.spec import ComponentParameter, Model, Sum, T, i, j, rho, x
from eosgen.spec.terms.association import wertheim

METHANOL = {"m": 1.5255, "sigma": 3.23, "epsilon_k": 188.9}, {"na": 1.0, "nb": 1.0}
WATER = {"m": 1.2047, "sigma": 2.7927, "epsilon_k": 353.94}, {"na": 2.0, "nb": 2.0}
ACETONE = {"m": 2.8913, "sigma": 3.2279, "epsilon_k": 247.42}, {"nb": 1.0}
OWN = [{"kappa_ab": 0.035176, "epsilon_k_ab": 2899.5}, {"kappa_ab": 0.0451, "epsilon_k_ab": 2425.7}]
CROSS = {"kappa_ab": 0.02, "epsilon_k_ab": 2200.0}

MIXTURES = {
    "combining rule": ([METHANOL, WATER], OWN, {}),
    "pair's own bond": ([METHANOL, WATER], OWN, CROSS),
    "induced by the rule": (
        [METHANOL, ACETONE],
        [OWN[0], {"kappa_ab": 0.035, "epsilon_k_ab": 0}],
        {},
    ),
    "induced by the pair": ([METHANOL, ACETONE], [OWN[0], {}], CROSS),
}


def ours(fluids, bonds, cross):
    rows = [{**own, **sites, **bond} for (own, sites), bond in zip(fluids, bonds, strict=True)]
    values = {name: [row.get(name, 0) for row in rows] for name in rows[0]}
    pair = {f"{name}_ij": value for name, value in cross.items()}
    return eosgen.load("pcsaft", **values, **pair)


def theirs(fluids, bonds, cross):
    names = [feos.Identifier(name=name) for name in "ab"]
    records = [
        feos.PureRecord(name, 30.0, **own, association_sites=[{**sites, **bond}])
        for name, (own, sites), bond in zip(names, fluids, bonds, strict=True)
    ]
    pairs = [feos.BinaryRecord(*names, association_sites=[cross])] if cross else []
    return feos.EquationOfState.pcsaft(feos.Parameters.from_records(records, pairs))


@pytest.mark.parametrize("mixture", MIXTURES)
@pytest.mark.parametrize("density", [30.0, 17000.0])
def test_the_association_term_is_that_of_feos(mixture, density):
    fractions = np.array([0.35, 0.65])
    state = feos.State(
        theirs(*MIXTURES[mixture]),
        temperature=330 * si.KELVIN,
        density=density * si.MOL / si.METER**3,
        composition=fractions,
    )
    RT = si.RGAS * state.temperature
    expected = (
        dict(state.residual_molar_helmholtz_energy_contributions())["Association"] / RT,
        dict(state.pressure_contributions())["Association"] / (state.density * RT),
    )
    term = ours(*MIXTURES[mixture]).contributions(330.0, density, fractions)["association"]
    assert (term.Ar00, term.Ar01) == pytest.approx(expected, rel=1e-9)


def test_a_bond_in_one_direction_only_leaves_the_other_to_the_rule():
    eos = ours(*MIXTURES["induced by the rule"])
    # Acetone has no site A, so the bond from its A to methanol's B does not exist.
    unused, used = (eos.replace(kappa_ab_ij=np.eye(2, k=k)) for k in (-1, 1))
    plain, same, other = (e.derivatives(330.0, 1e4, [0.5, 0.5]).Ar00 for e in (eos, unused, used))
    assert same == plain
    assert other < plain - 0.01


def test_site_fractions_to_third_order_in_a_scheme_with_three_kinds_of_site():
    """A bonds with B, and C with C; against mpmath's root and its numerical derivatives."""
    counts = {site: ComponentParameter(f"n{site}") for site in "ABC"}
    energy = ComponentParameter("energy")
    strength = rho / 1000 * sp.exp((2 * energy[i] + energy[j]) / T)
    mutual = rho / 1000 * sp.exp((energy[i] + energy[j]) / T)
    bonds = wertheim(
        {site: count[i] for site, count in counts.items()},
        {("A", "B"): strength, ("C", "C"): mutual},
    )
    model = Model("sites", {"bonds": bonds.helmholtz}, Sum(1e5 * x[i], i), outputs=bonds.unbonded)
    n, e, z = {"A": (2, 1), "B": (1, 0), "C": (0, 1)}, (300, 200), (0.25, 0.75)
    eos = eosgen.load(model, energy=e, **{f"n{site}": count for site, count in n.items()})

    def solve(s, t):
        """At 1/T and rho scaled by 1 + s and 1 + t."""

        def K(exponent):
            return 2 * (1 + t) * mpmath.exp(exponent * (1 + s) / 300)

        def residuals(*X):
            A, B, C = X[:2], X[2:4], X[4:]
            partners = (
                (A, "B", B, lambda a, b: K(2 * e[a] + e[b])),
                (B, "A", A, lambda a, b: K(2 * e[b] + e[a])),
                (C, "C", C, lambda a, b: K(e[a] + e[b])),
            )
            return [
                own[a] * (1 + sum(z[b] * n[site][b] * Y[b] * Delta(a, b) for b in (0, 1))) - 1
                for own, site, Y, Delta in partners
                for a in (0, 1)
            ]

        return mpmath.findroot(residuals, [*start])

    computed = eos.outputs(300.0, 2000.0, z, order=3)
    start = np.concatenate([computed[site].Ar00 for site in "ABC"])
    with mpmath.workdps(20):
        for k, site, component in ((0, "A", 0), (3, "B", 1), (5, "C", 1)):
            for orders in ((0, 0), (1, 0), (0, 2), (3, 0), (2, 1), (1, 2), (0, 3)):
                expected = mpmath.diff(lambda s, t, k=k: solve(s, t)[k], (0, 0), orders)
                value = getattr(computed[site], "Ar{}{}".format(*orders))[component]
                assert value == pytest.approx(float(expected), rel=1e-10)


def test_a_bond_between_unknown_sites_is_refused():
    with pytest.raises(eosgen.SpecError, match="the bond A-B needs sites from among"):
        wertheim({"A": 1}, {("A", "B"): rho})
