"""Reads GERG-2008's tables from CoolProp's C++, and gives them the form of its JSON files."""

import ast
import math
import re
from pathlib import Path

R, R_STAR = 8.314472, 8.314510
# The ideal gas has h = s = 0 here.
T0, P0 = 298.15, 101325.0
# The extended range of validity.
T_MIN, T_MAX, P_MAX = 60.0, 700.0, 70e6


def gerg_documents(folder: Path, documents: dict) -> dict:
    """`documents` are CoolProp's own, by file name; they have GERG's departure functions."""
    text = "".join((folder / name).read_text() for name in ("GERGBackend.cpp", "GERGData.h"))
    text = re.sub(r"//.*", "", text)

    def literal(function):
        """The braces that a C++ function returns or assigns, as nested tuples."""
        start = re.search(rf"\b{function}\(\) \{{[^{{]*(\{{.*?\}});", text, re.DOTALL)[1]
        return ast.literal_eval(re.sub(r",?\s*\}", ",)", start).replace("{", "("))

    def table(stem):
        return dict(literal(f"{stem}_2004")) | dict(literal(f"{stem}_2008_overrides"))

    short, long = literal("main12_exponents"), literal("mne24_exponents")
    residual = {name: (n, *short) for name, n in table("n_main").items()}
    residual |= {name: (n, *long) for name, n in literal("n_mne_2004")}
    residual |= {k: literal(f"{k}_2004") for k in ("carbondioxide", "hydrogen", "water", "helium")}
    cas = {name: number for number, name in literal("cas_to_gerg")}
    known = {each["INFO"]["CAS"]: each for each in documents.values() if "INFO" in each}
    fluids = [
        _fluid(known[cas[name]], constants, residual[name], table("alphaig")[name])
        for name, constants in table("pure_info").items()
    ]
    functions = documents["mixture_departure_functions.json"]
    F, pairs = {frozenset(pair): value for pair, value in literal("fij_table")}, []
    specific = {each["Name"].lower(): each["Name"] for each in functions}
    for (a, b), values in table("betasgammas").items():
        function = specific.get(f"{a}-{b}", specific.get(f"{b}-{a}", "GeneralizedAlkane"))
        pair = {"Name1": a, "Name2": b, "CAS1": cas[a], "CAS2": cas[b], "function": function}
        pair |= dict(zip(("betaV", "gammaV", "betaT", "gammaT"), values, strict=True))
        pairs.append({**pair, "F": F.get(frozenset((a, b)), 0.0)})
    return {"fluids": fluids, "pairs": pairs, "functions": functions}


def _fluid(reference: dict, constants, residual, ideal) -> dict:
    """The `reference` equation's file lends its names, and its liquid as a scale of density."""
    rho_r, T_r, grams = 1000 * constants[0], *constants[1:]
    power = dict(zip(("n", "t", "d", "g", "l"), map(list, residual), strict=True))
    liquid = reference["EOS"][0]["STATES"]["sat_min_liquid"]["rhomolar"]
    equation = {
        "STATES": {
            "reducing": {"T": T_r, "rhomolar": rho_r},
            "sat_min_liquid": {"T": T_MIN, "rhomolar": liquid},
        },
        "gas_constant": R,
        "molar_mass": grams / 1000,
        "T_max": T_MAX,
        "p_max": P_MAX,
        "alphar": [{"type": "ResidualHelmholtzExponential", **power}],
        "alpha0": _ideal(T_r, rho_r, *ideal),
    }
    return {"INFO": reference["INFO"], "EOS": [equation]}


def _ideal(T_r: float, rho_r: float, coefficients, thetas) -> list:
    """ln sinh(u) and ln cosh(u) are ln(1 -+ exp(-2 u)), but for terms that a1 and a2 absorb."""
    log, *amplitudes = (R_STAR / R * n for n in coefficients[2:])
    rows = [
        (sign * n, -sign, 2 * abs(theta))
        for n, theta, sign in zip(amplitudes, thetas, (1, -1, 1, -1), strict=True)
        if n
    ]
    tau = T_r / T0
    value = math.log(P0 / (R * T0 * rho_r)) + log * math.log(tau)
    value += sum(n * math.log1p(c * math.exp(-theta * tau)) for n, c, theta in rows)
    slope = log - sum(n * theta * tau * c / (math.exp(theta * tau) + c) for n, c, theta in rows)
    # h = 0 asks for a slope of -1 in ln tau, and s = 0 then for a value of -1.
    a2 = (-1 - slope) / tau
    planck = {"n": [r[0] for r in rows], "c": [1] * len(rows), "d": [r[1] for r in rows]}
    return [
        {"type": "IdealGasHelmholtzLead", "a1": -1 - value - a2 * tau, "a2": a2},
        {"type": "IdealGasHelmholtzLogTau", "a": log},
        {
            "type": "IdealGasHelmholtzPlanckEinsteinGeneralized",
            **planck,
            "t": [-r[2] for r in rows],
        },
    ]
