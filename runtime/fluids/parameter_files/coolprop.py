"""The JSON of CoolProp and teqp: reference equations, binary pairs and departure functions."""

from __future__ import annotations

import contextlib
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from eosgen.errors import InputError
from eosgen.fluids.parameter_files.helmholtz_terms import Block, IdealPart, column, residual_rows
from eosgen.spec.curves import Curves, Melting, Series
from eosgen.spec.tables import FluidRecord, PairRecord, ParameterTable, finite_number

MODEL = "multiparameter"
_BLEND = "a blend, fitted as one fluid, so its equation has no glide between dew and bubble"
_MARKS = ({"EOS", "INFO"}, {"CAS1", "CAS2"}, {"Name", "type", "n"})


def recognises(document: Any) -> bool:
    first = document[0] if isinstance(document, list) and document else document
    return isinstance(first, dict) and any(marks <= set(first) for marks in _MARKS)


def join(documents: Mapping[str, Any]) -> ParameterTable:
    """One table from files by their names, as a pair's departure function is in another file."""
    entries = [
        (entry, source, f"{source}, record {count}")
        for source, document in documents.items()
        for count, entry in enumerate(document if isinstance(document, list) else [document], 1)
    ]
    fluids, pairs = [], {}
    functions: dict[str, Block] = {}
    for entry, source, place in entries:
        with _reading(place):
            if "EOS" in entry:
                fluids.append(_fluid(entry, source))
            elif "CAS1" not in entry:
                functions |= dict.fromkeys([entry["Name"], *entry.get("aliases", ())], entry)
    for entry, _, place in entries:
        with _reading(place):
            if "CAS1" in entry:
                # As in CoolProp, a later record of a pair replaces an earlier one.
                pairs[frozenset((entry["CAS1"], entry["CAS2"]))] = _pair(entry, functions)
    return ParameterTable(", ".join(documents), MODEL, tuple(fluids), tuple(pairs.values()))


@contextlib.contextmanager
def _reading(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except KeyError as error:
        raise InputError(f"{place} lacks the field {error}") from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError) as error:
        raise InputError(f"{place} is not laid out as CoolProp's are: {error}") from None


def _number(block: Block, key: str) -> float:
    return finite_number(block[key], key, "a field")


def _fluid(document: Block, source: str) -> FluidRecord:
    info, equation = document["INFO"], document["EOS"][0]
    reducing, coldest = (equation["STATES"][name] for name in ("reducing", "sat_min_liquid"))
    T_r, rho_r = _number(reducing, "T"), _number(reducing, "rhomolar")
    R, p_max = _number(equation, "gas_constant"), _number(equation, "p_max")
    ideal = IdealPart()
    columns: dict[str, list[float]] = defaultdict(list)
    for block in equation["alpha0"]:
        ideal.add(block)
    for block in equation["alphar"]:
        for name, values in residual_rows(block).items():
            columns[name] += values
    parameters = {
        "T_r": T_r,
        "rho_r": rho_r,
        "R": R,
        "delta_max": densest(_number(coldest, "rhomolar"), p_max / (R * T_r)) / rho_r,
        "T_min": _number(coldest, "T"),
        "T_max": _number(equation, "T_max"),
        "p_max": p_max,
        **{name: tuple(values) for name, values in columns.items()},
        **ideal.parameters(),
    }
    is_blend = bool(equation.get("pseudo_pure"))
    return FluidRecord(
        info["NAME"].strip(),
        parameters,
        source,
        reference=str(equation.get("BibTeX_EOS", "")),
        aliases=tuple(map(str, filter(None, [info.get("CAS"), *info.get("ALIASES", ())]))),
        molar_mass=1000 * _number(equation, "molar_mass"),
        note=_BLEND if is_blend else "",
        curves=_curves(document.get("ANCILLARIES", {}), is_blend),
    )


def densest(liquid: float, ideal: float) -> float:
    """A bound on the density, from the coldest liquid's and an ideal gas's at T_r and p_max.

    The equations have none of their own. Soft fluids such as helium go far beyond their liquid's.
    """
    return liquid * max(1.6, math.sqrt(math.sqrt(ideal / liquid)))


def _curves(ancillaries: Block, is_blend: bool) -> Curves:
    def pressure(curve: Block) -> Series:
        if not curve["using_tau_r"]:
            raise InputError("a blend's pL and pV must have using_tau_r")
        n, t = column(curve, "n"), column(curve, "t")
        return Series(_number(curve, "T_r"), n, t, _number(curve, "reducing_value"))

    found: dict[str, Any] = {}
    if line := ancillaries.get("melting_line"):
        parts = (_melting(line["type"], part) for part in line["parts"])
        found["melting"] = tuple(part for part in parts if part.T_min < part.T_max)
    if is_blend:
        found |= {"bubble": pressure(ancillaries["pL"]), "dew": pressure(ancillaries["pV"])}
    if tension := ancillaries.get("surface_tension"):
        a, n, paper = column(tension, "a"), column(tension, "n"), tension.get("BibTeX", "")
        found["surface_tension"] = Series(_number(tension, "Tc"), a, n, None, str(paper))
    return Curves.from_json(Curves(**found).as_json())


def _melting(kind: str, part: Block) -> Melting:
    T_min, T_max, T0, p0 = (_number(part, key) for key in ("T_min", "T_max", "T_0", "p_0"))
    if kind == "Simon":
        return Melting(T_min, T_max, T0, p0, 0, column(part, "a"), column(part, "c"))
    shift = {"polynomial_in_Tr": 0, "polynomial_in_Theta": 1}[kind]
    amplitudes = [p0 * a for a in column(part, "a")]
    return Melting(T_min, T_max, T0, p0, shift, amplitudes, column(part, "t"))


def _pair(entry: Block, functions: Mapping[str, Block]) -> PairRecord:
    names = (str(entry["Name1"]), str(entry["Name2"]))
    aliases = ((str(entry["CAS1"]),), (str(entry["CAS2"]),))
    record = PairRecord(names, {}, str(entry.get("BibTeX", "")), aliases)
    same: dict[str, Any] = {}
    values = {}
    if "xi" in entry:
        same |= {name: _number(entry, name) for name in ("xi", "zeta")}
    for ours, theirs in (("T", "T"), ("v", "V")) if "xi" not in entry else ():
        beta = _number(entry, f"beta{theirs}")
        values[f"beta_{ours}"] = (beta, 1 / beta)
        same[f"gamma_{ours}"] = _number(entry, f"gamma{theirs}")
    if F := _number(entry, "F"):
        if entry["function"] not in functions:
            return record._replace(
                refusal=f"{' + '.join(names)} has the departure function {entry['function']!r}; "
                "give the file that holds it too"
            )
        same |= {"F": F, **_departure(functions[entry["function"]])}
    return record._replace(parameters=values | {k: (v, v) for k, v in same.items()})


def _departure(function: Block) -> dict[str, Sequence[float]]:
    """The first ``Npower`` terms lack the bell, and the others lack exp(-delta^l)."""
    kind, n = function["type"], column(function, "n")
    if kind not in ("Exponential", "GERG-2008", "Gaussian+Exponential"):
        raise InputError(f"the departure function {function['Name']!r} has the type {kind!r}")
    count = len(n) if kind == "Exponential" else int(function["Npower"])
    columns = {name: column(function, name) for name in ("n", "d", "t")}
    if kind != "GERG-2008":
        columns["l"] = column(function, "l")[:count] + [0.0] * (len(n) - count)
        columns["g"] = [float(power > 0) for power in columns["l"]]
    for name in ("eta", "epsilon", "beta", "gamma") if kind != "Exponential" else ():
        ours = "beta_delta" if (kind, name) == ("GERG-2008", "beta") else name
        columns[ours] = [0.0] * count + column(function, name)[count:]
    return {f"departure_{name}": tuple(values) for name, values in columns.items()}
