"""Tells rounding from a wrong formula by the code's results alone: rounding scatters them."""

from __future__ import annotations

import math

import numpy as np

from eosgen.common.arrays import Floats
from eosgen.verify.cases import Quantity
from eosgen.verify.subjects import Query, Subject

# The relative distances between neighbouring states. Rounding may come in steps of any width.
_SPACINGS = (1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4)
_NEIGHBOURS = 40
# Relative to an error: the least scatter that accounts for it.
_ROUGH = 0.03


class Neighbourhood:
    """The results on lines from the one state of `query`. They keep its T if `isothermal`."""

    def __init__(
        self, subject: Subject, quantity: Quantity, query: Query, isothermal: bool
    ) -> None:
        self._subject, self._quantity, self._query = subject, quantity, query
        self._isothermal = isothermal

    def copies_differ(self, got: float) -> bool:
        """Whether a call with nothing but this state gives anything other than `got`."""
        return not np.allclose(self._line(0.0), got, rtol=1e-12, atol=0, equal_nan=True)

    def scatters(self, miss: float, reach: float) -> bool:
        """`reach` is the relative distance over which the true value changes by its own size."""
        # Over longer steps, true curvature would pass for scatter.
        spacings = [spacing for spacing in _SPACINGS if spacing < 1e-3 * reach]
        # The median takes no notice of a single step, as at the edge of a faulty branch.
        fourth = (np.median(np.abs(np.diff(self._line(spacing), 4))) for spacing in spacings)
        return any(difference / 6 > _ROUGH * miss for difference in fourth)

    def _line(self, spacing: float) -> Floats:
        # An irrational factor keeps the steps out of phase with those of rounding.
        factors = 1 - spacing * math.sqrt(2) * np.arange(_NEIGHBOURS)
        query = self._query
        T = query.T if self._isothermal else query.T / factors
        results = self._subject.evaluate(query._replace(T=T, rho=query.rho * factors))
        return self._quantity.pick(results)
