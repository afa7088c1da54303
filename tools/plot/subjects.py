"""The models of a plot, each with a label that tells it from the others."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eosgen.common.arrays import as_array
from eosgen.eos import EquationOfState
from eosgen.errors import ConvergenceError, InputError, NoSolutionError
from eosgen.fluids.parameters import MAX_COMPONENTS
from eosgen.plot.chart import Chart

Models = EquationOfState | Sequence[EquationOfState] | Mapping[str, EquationOfState]
"""One loaded model, several, or a mapping from labels to models."""

PURE, BINARY = range(1, 2), range(2, 3)
MIXTURE, PURE_OR_BINARY = range(2, MAX_COMPONENTS + 1), range(1, 3)
_IN_WORDS = {PURE: "one fluid", BINARY: "two fluids", MIXTURE: "mixtures"}


class Subject(NamedTuple):
    eos: EquationOfState
    name: str
    """Tells it from the other models of its fluid."""
    fluid: str
    label: str
    """Tells it from all the others."""

    def molar_mass(self, x: Any = (1.0,)) -> Any:
        """In kg/mol; None if it is not known."""
        masses = [gas.molar_mass for gas in self.eos.ideal_gas]
        return None if None in masses else np.asarray(x) @ np.array(masses)

    @contextlib.contextmanager
    def explaining(self, chart: Chart) -> Iterator[None]:
        """What this model does not have becomes a note, and the others are still drawn."""
        try:
            yield
        except (NoSolutionError, ConvergenceError) as error:
            chart.note(f"{self.label}: {error}")


def subjects_of(models: Models, components: range) -> list[Subject]:
    """`components` holds the numbers of components that the plot can show."""
    given = list(models.values()) if isinstance(models, Mapping) else models
    found = list(given) if isinstance(given, Sequence) else [given]
    if not found or not all(isinstance(eos, EquationOfState) for eos in found):
        raise InputError(f"models must be one or more results of eosgen.load, not {models!r:.80}")
    for eos in found:
        if eos.n_components not in components:
            wanted = _IN_WORDS.get(components, "one or two fluids")
            raise InputError(
                f"this plot is for {wanted}; {eos.name} was loaded with {eos.n_components}"
            )
    fluids = [" + ".join(eos.fluids) for eos in found]
    names = list(map(str, models)) if isinstance(models, Mapping) else _names(found)
    several = len(set(fluids)) > 1 and not isinstance(models, Mapping)
    return [
        Subject(eos, name, fluid, f"{name}, {fluid}" if several and fluid else name)
        for eos, name, fluid in zip(found, names, fluids, strict=True)
    ]


def title_of(subjects: Sequence[Subject], what: str) -> str:
    fluids = {subject.fluid for subject in subjects}
    return f"{what} of {subjects[0].fluid}" if len(fluids) == 1 and subjects[0].fluid else what


def positive(name: str, given: ArrayLike) -> list[float]:
    """The temperatures or the pressures to draw at."""
    values = as_array(name, given).astype(float).ravel()
    if not values.size or not (np.isfinite(values) & (values > 0)).all():
        raise InputError(f"{name} must be one or more positive numbers, not {values.tolist()}")
    return list(values.tolist())


def _names(models: Sequence[EquationOfState]) -> list[str]:
    """Variants of one model for one fluid are named by what differs, if that is brief."""
    names = []
    for eos in models:
        alike = [other for other in models if (other.name, other.fluids) == (eos.name, eos.fluids)]
        differences = _differences(eos, alike, "options") + _differences(eos, alike, "parameters")
        detail = ", ".join(differences)
        if len(differences) > 2 or len(detail) > 32:
            detail = f"set {alike.index(eos) + 1}"
        names.append(f"{eos.name} ({detail})" if detail else eos.name)
    return names


def _differences(eos: EquationOfState, others: Sequence[EquationOfState], part: str) -> list[str]:
    def text(value: Any) -> str:
        if np.shape(value) == (2, 2):
            return text(value[0][1])
        return f"{value:.5g}" if isinstance(value, float) else str(value)

    return [
        f"{name} = {text(value)}"
        for name, value in getattr(eos, part).items()
        if any(getattr(other, part).get(name) != value for other in others)
    ]
