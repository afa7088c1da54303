"""Checks that a declaration has the limits that it should: at zero density, and across seams."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence

from eosgen.errors import NoSolutionError
from eosgen.spec.precise import Undefined
from eosgen.verify.cases import Case, Point, Quantity
from eosgen.verify.comparator import Comparator
from eosgen.verify.findings import Outcome, gravest
from eosgen.verify.reference import Stencil
from eosgen.verify.seams import Seam
from eosgen.verify.state_space import NEAR_CRITICAL

# Fractions of the maximum density. Even the fourth root of either is below the tolerance.
_VANISHING = (2.0**-150, 2.0**-200)
# A few roundings: clear of the seam, yet too close for a smooth function to change.
_BESIDE = 2e-15


def zero_density(comparator: Comparator) -> Outcome:
    """alphar and Ar01 vanish, so that the dilute gas is ideal."""
    space, terms = comparator.space(()), comparator.eos.model.terms
    for reduced_T in (NEAR_CRITICAL,) if space.tabulated else (0.7, 1.5):
        case = Case(space.ordinary(reduced_T, _VANISHING[1]))
        for quantity in (Quantity(0, 0), Quantity(0, 1)):
            try:
                if abs(total := comparator.expected(case, quantity)) <= comparator.tolerance:
                    continue
                shares = {
                    name: comparator.expected(case, quantity, of=t) for name, t in terms.items()
                }
            except Undefined as error:
                return "failed", f"next to zero density at T = {case.point.T:.6g} K, {error}"
            culprit = max(shares, key=lambda name: abs(shares[name]))
            return "failed", (
                f"{quantity.name} tends to {total:.6g} at T = {case.point.T:.6g} K; "
                f"the term {culprit!r} tends to {shares[culprit]:.6g}"
            )
    return "passed", "alphar and Ar01 vanish"


def virial(comparator: Comparator, highest: int) -> Outcome:
    """`eos.virial` gives the limits of the reference's density derivatives, where there are any."""
    space = comparator.space(())
    if space.tabulated:
        return "skipped", "a model that is computed on a grid has none"
    T, limit, x = space.ordinary(packing=1.0)
    for n in range(2, highest + 1):
        # In units of the volume at close packing.
        try:
            near, nearer = (_virial(comparator, Point(T, p * limit, x), n, p) for p in _VANISHING)
        except Undefined as error:
            return "skipped", f"next to zero density, {error}"
        exists = abs(near - nearer) <= comparator.tolerance * max(1.0, abs(nearer))
        try:
            got = float(comparator.eos.virial(T, n, x)) * limit ** (n - 1)
        except NoSolutionError:
            if not exists:
                return "warning", f"B{n} does not exist: alphar is no power series in the density"
            got = math.nan
        if not exists or not abs(got - nearer) <= comparator.tolerance * max(1.0, abs(nearer)):
            unit = limit ** (1 - n)
            truth = f"the limit is {nearer * unit:.12g}" if exists else "there is no limit"
            return "failed", f"B{n} is given as {got * unit:.12g} at T = {T:.6g} K, but {truth}"
    return "passed", "B2 is the limit of Ar01/rho" if highest == 2 else f"B2 to B{highest} match"


def _virial(comparator: Comparator, point: Point, n: int, packing: float) -> float:
    stencil = Stencil(comparator.space(()).reference, point, comparator.order + 1)
    return stencil.derivative(Quantity(0, n - 1)) / packing ** (n - 1) / math.factorial(n - 2)


def smoothness(comparator: Comparator, seams: Sequence[Seam], order: int) -> Outcome:
    """No derivative up to `order` jumps at a seam. A kink from Abs, Min or Max only warns."""
    if not seams:
        return "skipped", "none was found"
    outcomes: list[Outcome] = []
    for seam in seams:
        with contextlib.suppress(Undefined):
            if jump := _first_jump(comparator, seam, order):
                outcomes.append(("failed" if seam.kind == "Piecewise" else "warning", jump))
    return gravest(outcomes, ("passed", f"smooth to order {order} at {len(seams)} crossings"))


def _first_jump(comparator: Comparator, seam: Seam, order: int) -> str:
    before, after = Case(seam.beside(-_BESIDE)), Case(seam.beside(_BESIDE))
    quantities = [Quantity(a, total - a) for total in range(order + 1) for a in range(total + 1)]
    if comparator.eos.n_components > 1 and order:
        quantities += [Quantity(0, 0, (0,)), Quantity(0, 0, (0, 0))][:order]
    terms = comparator.eos.model.terms
    for quantity in sorted(quantities, key=lambda quantity: quantity.order):

        def jump(term: str | None = None, quantity: Quantity = quantity) -> float:
            of = None if term is None else terms[term]
            return comparator.expected(after, quantity, of=of) - comparator.expected(
                before, quantity, of=of
            )

        if abs(jump()) > comparator.tolerance * comparator.scale(after, quantity):
            culprit = max(terms, key=lambda name: abs(jump(name)))
            return (
                f"{quantity.name} jumps by {jump():.3g} at a {seam.kind} in the term {culprit!r}, "
                f"at {after.point}"
            )
    return ""
