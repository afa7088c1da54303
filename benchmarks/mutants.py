"""Plants faults, one at a time, and counts those that the verifier catches.

The first kind lie next to a crossover's critical point. The second are edits all over exported C;
whether one matters is decided apart from the verifier, by comparing it with the untouched C on a
dense grid. Give the number of edits for each model; the default is 20.
"""

from __future__ import annotations

import contextlib
import dataclasses
import io
import itertools
import random
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import eosgen
from eosgen.cli.main import main
from eosgen.verify.comparator import TOLERANCE, Comparator
from eosgen.verify.exported import exported_subjects
from eosgen.verify.search import Search
from eosgen.verify.subjects import Query, Results, Subject
from eosgen.verify.verification import QUICK, Effort, prepare, search_steps

MODELS = {
    str(Path(__file__).parent.parent / "examples" / "bonded_vdw.py"): [],
    "pcsaft": ["methanol"],
    "peng-robinson": ["methane", "decane"],
}
CROSSOVERS = {"saft-vrx": "water", "hrx-saft": "methanol", "eoscf-rg": "methane"}
# Screening compares with eos.derivatives, so it is no help when the fault is in eosgen's own code.
UNSCREENED = QUICK._replace(screened=0)
STATEMENT = re.compile(
    r"^ +(?:const m_real |work->|own->)?(?:[tca]\d+\w*|out)(?:\[\w+\])* = (.*);$", re.M
)
SIGN = r" ([-+]) (?![^\[]*\])"  # but not within a subscript
KINDS = {
    "sign": (SIGN, lambda match: " - " if match[1] == "+" else " + "),
    "dropped term": (SIGN, lambda match: f" {match[1]} 0.0 * "),
    "seventh digit": (r"\d+\.\d+(e[-+]\d+)?", lambda match: repr(float(match[0]) * 1.000001)),
}


def mutants(source: str) -> Iterator[tuple[str, str]]:
    """Each single edit of the generated arithmetic, with its kind."""
    for statement in STATEMENT.finditer(source):
        for kind, (pattern, edit) in KINDS.items():
            for match in re.compile(pattern).finditer(source, *statement.span(1)):
                yield kind, source[: match.start()] + edit(match) + source[match.end() :]


def on_a_grid(comparator: Comparator, subject: Subject) -> np.ndarray:
    space = comparator.space(())
    packings = np.concatenate([np.geomspace(1e-9, 1e-2, 60), np.linspace(0.011, 0.99, 200)])
    T, packing = map(
        np.ravel, np.meshgrid(space.temperature() * np.geomspace(0.25, 4, 100), packings)
    )
    x = space.even and np.array(space.even)
    query = Query(comparator.eos, T, packing * comparator.eos.max_density(T, x), x)
    return np.array([*subject.evaluate(query).values()])


def near_critical(subject: Subject, name: str, size: float, *, noisy: bool) -> Subject:
    """One derivative is off by the fraction `size`, within 0.5 % of Tc and 8 % of rhoc."""

    def evaluate(query: Query) -> Results:
        results, centre = subject.evaluate(query), query.eos.critical_point()
        inside = (abs(query.T / centre.T - 1) < 0.005) & (abs(query.rho / centre.rho - 1) < 0.08)
        # The noise depends on the state alone, so the lanes of a call agree.
        shape = np.sin(1e15 * (query.T / centre.T + query.rho / centre.rho)) if noisy else 1
        return {**results, name: results[name] * np.where(inside, 1 + size * shape, 1)}

    return dataclasses.replace(subject, evaluate=evaluate)


def critical_sweep(model: str, fluid: str) -> Counter[str]:
    comparator, subjects, _ = prepare(eosgen.load(model, fluid), None, order=4)
    tally = Counter(["true code: " + ("FAILED" if is_caught(comparator, subjects) else "passed")])
    names = ("Ar00", "Ar01", "Ar10", "Ar02", "Ar11", "Ar20")
    for name, size, noisy in itertools.product(names, (1e-6, 0.3), (False, True)):
        mutant = near_critical(subjects[0], name, size, noisy=noisy)
        verdict = "caught" if is_caught(comparator, [mutant], UNSCREENED) else f"MISSED in {name}"
        tally[f"{size:g}, {'random' if noisy else 'smooth'}: {verdict}"] += 1
    return tally


def is_caught(comparator: Comparator, subjects: list[Subject], effort: Effort = QUICK) -> bool:
    """The quick setting's search, without the shrinking and diagnosis that follow it."""
    search = Search(comparator, subjects, seed=0)
    for _, step in search_steps(search, [], effort):
        step()
        if search.failures:
            return True
    return False


def sweep(model: str, fluids: list[str], count: int, folder: Path) -> Counter[str]:
    named = [word for fluid in fluids for word in ("--fluid", fluid)]
    with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()):
        main(["generate", model, *named, f"--out={folder}", "--prefix=m", "--only=derivatives"])
    comparator = Comparator(eosgen.load(model, fluids or None))
    right = on_a_grid(comparator, exported_subjects(comparator.eos, folder)[0][0])
    tally: Counter[str] = Counter()
    for kind, text in random.Random(0).sample([*mutants((folder / "m.c").read_text())], count):
        (folder / "m.c").write_text(text)
        subjects, _ = exported_subjects(comparator.eos, folder)
        same = np.isclose(on_a_grid(comparator, subjects[0]), right, TOLERANCE, TOLERANCE).all()
        verdict = "caught" if is_caught(comparator, subjects) else "harmless" if same else "MISSED"
        tally[f"{kind}: {verdict}"] += 1
    return tally


if __name__ == "__main__":
    for model, fluid in CROSSOVERS.items():
        print(model, dict(sorted(critical_sweep(model, fluid).items())), flush=True)
    for model, fluids in MODELS.items():
        with tempfile.TemporaryDirectory() as folder:
            tally = sweep(model, fluids, int([*sys.argv, 20][1]), Path(folder))
        print(Path(model).stem, dict(sorted(tally.items())), flush=True)
