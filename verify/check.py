"""Compares the compiled derivatives with the reference, at states that Hypothesis draws."""

from __future__ import annotations

from dataclasses import dataclass, field

import hypothesis
from hypothesis import strategies as st

from eosgen.eos import EquationOfState
from eosgen.spec.precise import Undefined
from eosgen.verify.reference import Reference

TOLERANCE = 1e-9


@dataclass
class Report:
    name: str
    checked: int = 0
    undefined: int = 0
    worst: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    """For each derivative: the error, T and rho."""

    @property
    def ok(self) -> bool:
        return self.checked > 0 and all(error <= TOLERANCE for error, *_ in self.worst.values())

    def __str__(self) -> str:
        rows = (
            f"  {name}  {error:8.1e}  at T = {T:.6g} K, rho = {rho:.6g} mol/m3"
            for name, (error, T, rho) in self.worst.items()
        )
        verdict = "passed" if self.ok else "FAILED"
        head = f"{self.name}: {verdict} at {self.checked} states ({self.undefined} undefined)"
        return "\n".join([head, *rows])


def verify(eos: EquationOfState, *, order: int = 4, states: int = 12, seed: int = 0) -> Report:
    """Checks the vector and the scalar path against finite differences of the declaration."""
    report = Report(eos.name)
    reference = Reference(eos.model, eos.parameters, eos.n_components)
    x = [1 / eos.n_components] * eos.n_components
    paths = (eos, eos.portable())

    @hypothesis.seed(seed)
    @hypothesis.settings(max_examples=states, deadline=None, database=None)
    @hypothesis.given(st.floats(200, 900), st.floats(1e-9, 0.45))
    def compare(T: float, packing: float) -> None:
        rho = packing * eos.max_density(T, x)
        try:
            expected = reference.derivatives(T, rho, x, order)
        except Undefined:
            report.undefined += 1
            return
        report.checked += 1
        for path in paths:
            got = path.derivatives(T, rho, x, order, errors="nan").as_dict()
            for name, value in expected.items():
                error = abs(got[name] - value) / max(1.0, abs(value))
                found = (error if error == error else float("inf"), T, rho)
                report.worst[name] = max(found, report.worst.get(name, found))

    compare()
    return report
