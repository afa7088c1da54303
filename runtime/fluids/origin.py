"""Where the parameters of a loaded model came from."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from eosgen.fluids.validity import Limits
from eosgen.spec.curves import Curves
from eosgen.spec.tables import FluidRecord, PairRecord


class Origin(NamedTuple):
    fluids: tuple[FluidRecord, ...] = ()
    """Empty if no fluid was named."""
    pairs: Mapping[tuple[int, int], PairRecord] = {}
    overridden: frozenset[str] = frozenset()
    """The parameters that were given as keywords."""

    def notes(self, components: int, pair_defaults: Mapping[str, float]) -> list[str]:
        """What someone who relies on the numbers should know about them."""
        notes = []
        for record in self.fluids:
            own = "" if record.published else "not a published set; "
            parts: tuple[str, ...] = (
                record.reference or record.source,
                record.note,
                record.warning,
            )
            if record.validity:
                parts += (f"it holds {Limits(**record.validity).words}",)
            notes.append(f"{record.name}: {own}{'; '.join(filter(None, parts))}")
        if self.fluids and self.overridden:
            notes.append(f"given by hand: {', '.join(sorted(self.overridden))}")
        unset = {k: v for k, v in pair_defaults.items() if k not in self.overridden}
        return notes + self._pair_notes(self._names(components), unset)

    def without_curves(self) -> Origin:
        """For those who mean the equation alone, and not a blend's published dew and bubble."""
        return self._replace(fluids=tuple(each._replace(curves=Curves()) for each in self.fluids))

    def unknown_pairs(self, components: int) -> list[str]:
        """Those that no table has a record of."""
        names, pairs = self._names(components), itertools.combinations(range(components), 2)
        return [f"{names[a]} + {names[b]}" for a, b in pairs if (a, b) not in self.pairs]

    def _names(self, components: int) -> list[str]:
        return [r.name for r in self.fluids] or [f"component {k + 1}" for k in range(components)]

    def _pair_notes(self, names: Sequence[str], unset: Mapping[str, float]) -> list[str]:
        notes = [
            f"{names[a]} + {names[b]}: {pair.reference or 'from your file'}"
            for (a, b), pair in sorted(self.pairs.items())
            if unset and not self.overridden.issuperset(pair.parameters)
        ]
        if unset and (unknown := self.unknown_pairs(len(names))):
            used = ", ".join(f"{name} = {value:g}" for name, value in unset.items())
            notes.append(f"no known pair parameters, so {used}, for: {'; '.join(unknown)}")
        return notes
