"""Wertheim's association term."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from eosgen.errors import SpecError
from eosgen.spec.language.nodes import At, Expression, Named, Rewrite, Stationary, Sum
from eosgen.spec.language.root import Root
from eosgen.spec.language.symbols import ComponentSymbol, i, j, x

__all__ = ["Association", "donor_acceptor", "pure_association", "wertheim"]


class Association(NamedTuple):
    helmholtz: sp.Expr
    unbonded: dict[str, sp.Expr]
    """For each kind of site, the fraction that is not bonded."""

    def only_if(self, condition: sp.Basic) -> Association:
        """Skips the work where `condition`, on the parameters, says that nothing bonds."""
        return Association(
            sp.Piecewise((self.helmholtz, condition), (0, True)),
            {site: sp.Piecewise((X, condition), (1, True)) for site, X in self.unbonded.items()},
        )


def wertheim(
    counts: Mapping[str, Expression],
    strengths: Mapping[tuple[str, str], sp.Expr],
    like: Mapping[tuple[str, str], sp.Expr] | None = None,
) -> Association:
    """Association for any scheme of sites, in a mixture of any size.

    Args:
        counts: For each kind of site, how many component i has.
        strengths: For each pair of kinds that bond, rho Delta between the first on component i
            and the second on component j. Give each pair once.
        like: Further strengths that act only between molecules of component i itself, for a model
            whose cross bonds follow no combining rule.
    """
    partners = _partners(counts, strengths, {i: j, j: i})
    own_partners = _partners(counts, like or {}, {})

    def crowding(site: str, unbonded: Mapping[str, sp.Expr]) -> sp.Expr:
        """1/X - 1, given the fractions of component j."""
        offered = {other: x[j] * At(counts[other], {i: j}) * X for other, X in unbonded.items()}
        return sp.Add(
            *(Sum(offered[other] * strength, j) for other, strength in partners[site]),
            *(At(offered[other], {j: i}) * strength for other, strength in own_partners[site]),
        )

    # In ln X the residuals stay well scaled when X is tiny, and keep their digits near 1.
    unknowns = {site: ComponentSymbol(f"ln_X{site}", real=True) for site in counts}
    free = {site: sp.exp(unknown[j]) for site, unknown in unknowns.items()}
    all_free = dict.fromkeys(counts, sp.S.One)
    roots = Root(
        [unknown[i] for unknown in unknowns.values()],
        [unknown[i] + log1p(crowding(site, free)) for site, unknown in unknowns.items()],
        guess=[-log1p(_two_site_crowding(crowding(site, all_free))) for site in counts],
        max_step=2,
    )
    log_unbonded = dict(zip(counts, roots, strict=True))
    unbonded = {site: Named(f"X{site}", sp.exp(ln_X)) for site, ln_X in log_unbonded.items()}
    rank = list(counts).index

    def counted(site: str) -> dict[str, sp.Expr]:
        """The partners' fractions, weighted so that each bond counts once, from one of its ends."""
        return {
            other: X[j] / 2 if other == site else X[j] * int(rank(site) < rank(other))
            for other, X in unbonded.items()
        }

    def over_sites(term: Callable[[str, sp.Expr], sp.Expr]) -> sp.Expr:
        return Sum(x[i] * sum(counts[s] * term(s, ln_X) for s, ln_X in log_unbonded.items()), i)

    helmholtz = over_sites(lambda _, ln_X: ln_X - expm1(ln_X) / 2)
    # Michelsen and Hendriks's Q, Fluid Phase Equilib. 180 (2001) 165, equals that at the roots.
    Q = over_sites(lambda s, ln_X: ln_X - expm1(ln_X) - unbonded[s] * crowding(s, counted(s)))
    return Association(Rewrite(helmholtz, Stationary(Q, *roots)), unbonded)


def _partners(
    sites: Collection[str],
    strengths: Mapping[tuple[str, str], sp.Expr],
    reversal: Mapping[sp.Symbol, sp.Symbol],
) -> dict[str, list[tuple[str, sp.Expr]]]:
    """For each kind of site on component i, the kinds that it bonds with, and how strongly."""
    partners: dict[str, list[tuple[str, sp.Expr]]] = {site: [] for site in sites}
    for (first, second), strength in strengths.items():
        if first not in sites or second not in sites:
            raise SpecError(f"the bond {first}-{second} needs sites from among {list(sites)}")
        partners[first].append((second, strength))
        if first != second:
            partners[second].append((first, At(strength, reversal)))
    return partners


def _two_site_crowding(strength: sp.Expr) -> sp.Expr:
    """1/X - 1, where X = 1/(1 + strength X)."""
    return 2 * strength / (1 + sp.sqrt(1 + 4 * strength))


def pure_association(na: Expression, nb: Expression, strength: sp.Expr) -> Association:
    """A pure fluid with `na` sites A and `nb` sites B, in closed form; `strength` is rho Delta."""
    K = Named("K", strength)
    if na == nb:
        crowding = Named("crowding", _two_site_crowding(na * K))
        X = Named("X", 1 / (1 + crowding))
        return Association(na * (crowding * X - 2 * log1p(crowding)), {"A": X, "B": X})
    # Solving for the scarcer site first avoids a cancellation in the quadratic's root.
    few = Named("n_few", sp.Piecewise((na, na <= nb), (nb, True)))
    many = Named("n_many", sp.Piecewise((nb, na <= nb), (na, True)))
    lead = Named("lead", 1 + (many - few) * K)
    X_few = Named("X_few", 2 / (lead + sp.sqrt(lead**2 + 4 * few * K)))
    crowding_many = Named("crowding_many", few * K * X_few)
    X_many = Named("X_many", 1 / (1 + crowding_many))
    crowding_few = Named("crowding_few", many * K * X_many)
    return Association(
        few * (crowding_few * X_few - log1p(crowding_few)) - many * log1p(crowding_many),
        {
            "A": sp.Piecewise((X_few, na <= nb), (X_many, True)),
            "B": sp.Piecewise((X_many, na <= nb), (X_few, True)),
        },
    )


def donor_acceptor(
    na: Expression, nb: Expression, strength: sp.Expr, like: sp.Expr | None = None
) -> Association:
    """`wertheim` for sites A and B that bond only with each other; in closed form for one fluid.

    Where `like` is given, `strength` must be zero between like molecules.
    """
    own = None if like is None else {("A", "B"): like}
    general = wertheim({"A": na, "B": nb}, {("A", "B"): strength}, own)
    closed = pure_association(na, nb, strength if like is None else like)
    return Association(
        Rewrite(general.helmholtz, closed.helmholtz, pure=True),
        {
            site: Rewrite(X, closed.unbonded[site], pure=True)
            for site, X in general.unbonded.items()
        },
    )
