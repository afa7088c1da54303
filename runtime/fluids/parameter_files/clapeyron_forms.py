"""What Clapeyron's files for CPA and SAFT-VR Mie mean, beyond what their columns say."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping
from pathlib import Path

from eosgen.spec.tables import FluidRecord, PairRecord

Form = Mapping[str, str | None]
"""The option that association parameters belong to, with None if the file does not say."""

_HARD_SPHERE_PAPER = "10.1063/1.4819786"


def form_of(source: str, title: str, parameters: Collection[str]) -> Form:
    """For a model with these `parameters`. The Mie kernels' files differ only in their names."""
    name = Path(source).name.lower()
    if "lr" in parameters:
        kernels = {"saftvrmie15_": "mie", "saftvrmie_": "lennard-jones"}
        return {"kernel": next((k for start, k in kernels.items() if name.startswith(start)), None)}
    if "a0" in parameters:
        found = re.search(r"\b(s?)cpa\b", title.lower()) or re.match(r"(s?)cpa_", name)
        return {"radial": found and ("KG" if found[1] else "CS")}
    return {}


def in_form(record: FluidRecord, forms: Mapping[str, Form]) -> FluidRecord:
    """Ties an associating fluid to the form of the files, by name, that its values came from."""
    stated = {k: v for form in forms.values() for k, v in form.items() if v}
    options = {k: stated.get(k) for form in forms.values() for k in form}
    place, values, refusal = f"{record.source}: {record.name}", record.parameters, ""
    if any(v and v != stated[k] for form in forms.values() for k, v in form.items()):
        listed = (
            f"{name} is for {k}={v!r}" for name, f in forms.items() for k, v in f.items() if v
        )
        refusal = f"these files do not belong together: {', and '.join(listed)}"
    elif options and values.get("epsilon_k_ab") and not (values.get("na") and values.get("nb")):
        refusal = f"{place} has a bond from H to e, but not both kinds of site"
    elif "kernel" in options and "kappa_ab" in values and _HARD_SPHERE_PAPER in record.reference:
        refusal = (
            f"{place} was fitted with the hard-sphere kernel, which takes rc_ab and no bondvol; "
            "the source lafitte2013 has that paper's sets"
        )
    return record._replace(options=options, refusal=record.refusal or refusal)


def mie_corrections(
    pair: PairRecord, first: FluidRecord | None, second: FluidRecord | None
) -> PairRecord:
    """An "unlike" file has a pair's epsilon and lambda_r themselves, for our k_ij and gamma_ij."""
    values = dict(pair.parameters)
    if not values.keys() & {"epsilon_k", "lr"}:
        return pair
    place = " + ".join(pair.fluids)
    if "epsilon_k" in values and "k_ij" in values:
        return pair._replace(refusal=f"{place} has both epsilon and k; give one of them")
    a, b = (each.parameters if each else {} for each in (first, second))
    least = {"sigma": 0, "epsilon_k": 0, "lr": 3}
    if not all(each.get(key, 0) > bound for each in (a, b) for key, bound in least.items()):
        return pair._replace(refusal=f"{place} needs the 'like' file with both fluids' values")
    if "epsilon_k" in values:
        sizes = (2 * math.sqrt(a["sigma"] * b["sigma"]) / (a["sigma"] + b["sigma"])) ** 3
        k = 1 - values.pop("epsilon_k")[0] / (sizes * math.sqrt(a["epsilon_k"] * b["epsilon_k"]))
        values["k_ij"] = (k, k)
    if "lr" in values:
        gamma = 1 - (values.pop("lr")[0] - 3) / math.sqrt((a["lr"] - 3) * (b["lr"] - 3))
        values["gamma_ij"] = (gamma, gamma)
    return pair._replace(parameters=values)
