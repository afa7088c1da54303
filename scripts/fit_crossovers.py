"""Fits `saft-vrx` to every reference fluid, and writes the sound sets as the source eosgen2026.

    python scripts/fit_crossovers.py [FOLDER]

Each fit is kept in FOLDER, by default ``build/crossovers``, and one that is there is not repeated.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np

from eosgen.fitting import FitWarning, fit_crossover
from eosgen.fitting.crossover import states
from eosgen.fitting.crossover.regression import USUAL
from eosgen.reference import ReferenceFluid
from eosgen.spec import catalog, tables

ROOT = Path(__file__).parents[1]
WORST = 3
"""Times the usual deviations."""
CRITICAL_TOLERANCE = 3e-4
# The tables of PC-SAFT do not have it.
ASSOCIATING = {"heavy water": True}


def fitted(fluid: str, folder: Path) -> dict:
    path = folder / f"{fluid}.json"
    if not path.exists():
        fit_crossover("saft-vrx", fluid, associating=ASSOCIATING.get(fluid)).save(path)
    return json.loads(path.read_bytes())


def faults(report: dict) -> list[str]:
    found = [f"{c['name']}: {c['finding']}" for c in report["conditions"] if not c["holds"]]
    limits = [(report["unfitted"][name], name, WORST * usual) for name, usual in USUAL.items()]
    limits += [(report["deviations"][name], name, CRITICAL_TOLERANCE) for name in ("Tc", "pc")]
    return found or [
        f"{name} is {100 * each['mean_absolute']:.3g} % off, beyond {100 * limit:.3g} %"
        for each, name, limit in limits
        if each["failed"] or each["mean_absolute"] > limit
    ]


def entry(document: dict) -> dict:
    (record,) = document["fluids"]
    unfitted = {name: each["mean_absolute"] for name, each in document["fit"]["unfitted"].items()}
    kept = {key: record[key] for key in ("name", "molar_mass", "validity", "parameters")}
    note, hottest = states.described(unfitted), ReferenceFluid(record["name"]).T_max
    if hottest < record["validity"]["T_max"]:
        note += f"; above {hottest:g} K the reference equation was extrapolated"
    return {**kept, "note": note}


def write(source: str, reference: str, entries: list[dict], fit: dict) -> None:
    """A parameter file with one line for each fluid."""
    head = {"format": tables.FORMAT, "version": tables.VERSION, "model": "saft-vrx"}
    head |= {"reference": reference, "published": False, "fluids": None, "fit": fit}

    def line(each: dict) -> str:
        values = {name: float(f"{v:.10g}") for name, v in each["parameters"].items() if v}
        return f"    {json.dumps({**each, 'parameters': values})}"

    rows = ",\n".join(map(line, entries))
    text = json.dumps(head, indent=2).replace('"fluids": null', f'"fluids": [\n{rows}\n  ]', 1)
    (ROOT / "spec" / "data" / "saft-vrx" / f"{source}.json").write_text(text + "\n")


def main() -> None:
    warnings.simplefilter("ignore", FitWarning)
    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "crossovers"
    folder.mkdir(parents=True, exist_ok=True)
    kept, left_out = [], {}
    for record in sorted(catalog.entry("multiparameter").tables[0].fluids, key=lambda r: r.name):
        if record.curves.dew:
            left_out[record.name] = "it is a blend, with no single vapour pressure"
        elif found := faults((document := fitted(record.name, folder))["fit"]):
            left_out[record.name] = "; ".join(found)
        else:
            kept.append(document)
        print(f"{record.name}: {left_out.get(record.name, 'sound')}", flush=True)
    reference = "fitted with eosgen to the fluid's reference equation"
    write("eosgen2026", reference, list(map(entry, kept)), {"left_out": left_out})
    print(f"{len(kept)} sets; {len(left_out)} fluids are left out")
    for name in USUAL:
        values = [100 * each["fit"]["unfitted"][name]["mean_absolute"] for each in kept]
        print(f"{name}: median {np.median(values):.3f} %, worst {max(values):.2f} %")


if __name__ == "__main__":
    main()
