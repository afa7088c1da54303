"""What `fit_crossover` found."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from eosgen.common.printing import aligned, for_json
from eosgen.fitting.comparison import Deviation
from eosgen.fitting.crossover.soundness import Condition
from eosgen.fitting.result import FitResult, deviation_table


@dataclass(frozen=True, eq=False, repr=False)
class CrossoverFit(FitResult):
    """Its `eos` has the range of the data. If the set is unsound, loading its file warns."""

    conditions: Sequence[Condition]
    """That the fit converged, and those of `check_soundness`."""
    unfitted: Mapping[str, Deviation]
    """For a reference fluid, at states between the fitted ones; p, cv, cp and w from 1.01 to
    1.1 Tc."""

    @property
    def sound(self) -> bool:
        return all(each.holds for each in self.conditions)

    def as_dict(self) -> dict[str, Any]:
        own = {
            "sound": self.sound,
            "conditions": [each._asdict() for each in self.conditions],
            "unfitted": {name: each._asdict() for name, each in self.unfitted.items()},
        }
        return {**super().as_dict(), **for_json(own)}

    def __repr__(self) -> str:
        rows = [[name, "yes" if holds else "NO", text] for name, holds, text in self.conditions]
        unfitted = ["at states that were not fitted:", *deviation_table(self.unfitted), ""]
        lines = [
            super().__repr__(),
            "",
            *(unfitted if self.unfitted else ()),
            *aligned([["condition", "holds", "finding"], *rows], "<<<"),
            "",
            f"the set is {'sound' if self.sound else 'NOT SOUND'} {self.eos.validity.words}",
        ]
        return "\n".join(lines)
