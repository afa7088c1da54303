"""What a verification found, as text for a person and as plain data for a program."""

from __future__ import annotations

import dataclasses
import math
import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from eosgen.common.printing import Printed, Row, for_json
from eosgen.verify.cases import Case, Quantity
from eosgen.verify.findings import Finding

_WIDEST = 100


class Comparison(NamedTuple):
    """One derivative at one state. Its error is NaN if it could not be checked."""

    derivative: str
    error: float
    got: float
    expected: float
    case: Case
    code: str
    allowance: float = math.nan
    """The largest error that would have passed."""

    def as_dict(self) -> dict[str, Any]:
        numbers = {name: getattr(self, name) for name in ("error", "allowance", "got", "expected")}
        where = {**self.case.point._asdict(), "parameters": dict(self.case.changes)}
        return dict(
            for_json({"derivative": self.derivative, **numbers, **where, "code": self.code})
        )


class Fault(NamedTuple):
    """Derivatives that fail for one reason, with a simple example."""

    derivatives: tuple[str, ...]
    cause: str
    terms: tuple[str, ...]
    """The terms at fault, or the candidates; empty if the fault was traced to none."""
    evidence: tuple[str, ...]
    code: tuple[str, ...]
    example: Comparison
    reproduce: str


@dataclass(frozen=True, repr=False)
class Report(Printed):
    """`ok` is the verdict; printing gives the rest."""

    title: str
    tolerance: float
    seed: int
    thorough: bool
    code: tuple[str, ...]
    """The pieces of code that were compared."""
    worst: Mapping[str, Comparison]
    """The largest error of each derivative."""
    faults: tuple[Fault, ...]
    findings: tuple[Finding, ...]
    checked: Mapping[str, int]
    """The number of states at which everything was compared, by region."""
    unchecked: Mapping[str, int]
    """The number of other states, by the reason."""
    screened: int
    """The number of states at which the code was only searched for NaN and disagreement."""
    notes: tuple[str, ...] = ()
    widened: int = 0
    """The number of states at which a result passed only by an allowance above the tolerance."""
    widest: Comparison | None = None
    """The result that had the widest of those allowances."""

    @property
    def ok(self) -> bool:
        return self.verdict == "passed"

    @property
    def verdict(self) -> str:
        """One of "passed", "failed" and, if too little could be checked, "inconclusive"."""
        if self.faults or any(finding.level == "failed" for finding in self.findings):
            return "failed"
        missed = any(math.isnan(row.error) for row in self.worst.values())
        few = sum(self.checked.values()) < max(1, sum(self.unchecked.values()))
        return "inconclusive" if missed or few else "passed"

    def __bool__(self) -> bool:
        """So that ``assert verify(eos)`` cannot pass by mistake."""
        return self.ok

    def worst_by_order(self) -> dict[str, float]:
        """The largest error of each order in T and rho, in "composition" and in "parameters"."""
        groups: dict[str, float] = {}
        for name, row in self.worst.items():
            quantity = Quantity.named(name)
            assert quantity is not None
            group = "composition" if quantity.components else str(quantity.order)
            group = "parameters" if quantity.by_parameters else group
            if not math.isnan(row.error):
                groups[group] = max(row.error, groups.get(group, 0.0))
        return groups

    def as_dict(self) -> dict[str, Any]:
        """Ready for JSON: a number that is not finite is None."""
        return {
            "ok": self.ok,
            "verdict": self.verdict,
            **{field.name: getattr(self, field.name) for field in dataclasses.fields(self)},
            "worst": {name: row.as_dict() for name, row in self.worst.items()},
            "widest": self.widest and self.widest.as_dict(),
            "worst_by_order": for_json(self.worst_by_order()),
            "faults": [{**f._asdict(), "example": f.example.as_dict()} for f in self.faults],
            "findings": [finding._asdict() for finding in self.findings],
        }

    def _lines(self) -> list[str]:
        verdict = self.verdict if self.ok else self.verdict.upper()
        sections = (
            [f"{self.title}: {verdict}"],
            *(self._fault(fault) for fault in self.faults),
            self._errors(),
            _table(
                [(f.check, f.level.replace("failed", "FAILED"), f.message) for f in self.findings]
            ),
            self._coverage(),
        )
        return [line for lines in map(list, sections) if lines for line in ("", *lines)][1:]

    def _fault(self, fault: Fault) -> Iterator[str]:
        example = fault.example
        place = f", in {' or '.join(map(repr, fault.terms))}" if fault.terms else ""
        yield _wrapped(f"{', '.join(fault.derivatives)}: {fault.cause}{place}", "")
        yield _wrapped(f"at {example.case}:")
        yield f"    {example.derivative} is {example.got!r}, and should be {example.expected!r}"
        yield from (_wrapped(line) for line in fault.evidence)
        if len(self.code) > 1:
            yield _wrapped(f"fails in: {', '.join(fault.code)}")
        yield f"  reproduce: {fault.reproduce}"

    def _errors(self) -> Iterator[str]:
        rows = [("", "worst error", "T/K", "rho/(mol/m3)", "x", "code", "")]
        for name, row in self.worst.items():
            (T, rho, x), changes = row.case
            if math.isnan(row.error):
                rows.append((name, "not checked", "", "", "", "", ""))
                continue
            error = f"{row.error:.1e}" if math.isfinite(row.error) else "no value"
            fractions = " ".join(f"{fraction:.3g}" for fraction in x or ())
            code = row.code if len(self.code) > 1 else ""
            remarks = ["other parameters"] * bool(changes)
            if row.error > self.tolerance:
                allowed = row.error <= row.allowance
                remarks.insert(0, f"allowed {row.allowance:.1e}" if allowed else "FAILED")
            rows.append(
                (name, error, f"{T:.7g}", f"{rho:.7g}", fractions, code, ", ".join(remarks))
            )
        filled = [any(row[k] for row in rows[1:]) for k in range(len(rows[0]))]
        return _table([[cell for cell, keep in zip(r, filled, strict=True) if keep] for r in rows])

    def _coverage(self) -> Iterator[str]:
        regions = ", ".join(f"{count} {region}" for region, count in self.checked.items())
        states = _states(sum(self.checked.values())) + (f" ({regions})" if regions else "")
        screened = f"; screened {_states(self.screened)}" if self.screened else ""
        yield _wrapped(f"Checked {states}{screened}.", "")
        if widest := self.widest:
            yield _wrapped(
                f"A wider allowance for conditioning and rounding: {_states(self.widened)}. The "
                f"widest was {widest.allowance:.1e}, for {widest.derivative} at {widest.case}.",
                "",
            )
        for reason, count in self.unchecked.items():
            yield _wrapped(f"Not fully checked: {_states(count)}, where {reason}.", "")
        yield from (_wrapped(note, "") for note in self.notes)
        setting = "Thorough" if self.thorough else "Quick"
        yield f"{setting} setting, seed {self.seed}, tolerance {self.tolerance:g}."


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Aligned columns, of which the last may wrap."""
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)][:-1]
    for *cells, last in rows:
        start = "  " + "".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True))
        lines = textwrap.wrap(last, max(20, _width() - len(start)))
        yield Row((start + ("\n" + " " * len(start)).join(lines)).rstrip(), [*cells, last])


def _wrapped(text: str, indent: str = "  ") -> str:
    return textwrap.fill(text, _width(), initial_indent=indent, subsequent_indent=indent + "  ")


def _width() -> int:
    return min(_WIDEST, shutil.get_terminal_size((_WIDEST, 0)).columns)


def _states(count: int) -> str:
    return f"{count} state{'' if count == 1 else 's'}"
