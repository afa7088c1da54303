"""Computes the numbers in tests/data/*.values.json from the parameters and states that they list.

For each case it prints the largest relative change, and with ``--write`` it stores the new numbers.
The old equilibria serve only as guesses. Other arguments pick files, such as ``ssaft``.
"""

import json
import sys
from pathlib import Path

import equations
import mpmath as mp
from crossovers import AnalyticalSine, Crossover, Sine
from thermodynamics import PURE, Ar, R, bubble_point, critical_point, pressure, residual_potentials

DIGITS = 100
HOSTS = {
    "qlf-cluster": equations.qlf,
    "ssaft": equations.ssaft,
    "eoscf-rg": equations.eoscf,
    "saft-vrx": equations.saft_vr,
    "hrx-saft": equations.hr_saft,
}
ORDERS = {f"Ar{a}{b}": (a, b) for a in range(3) for b in range(3 - a)}


def model(name, case):
    p = case["parameters"]
    host = HOSTS[name](p)
    if not case["variant"].startswith("crossover"):
        return host
    if name == "saft-vrx":
        return Sine(host, p, lambda x: [case["classical_critical"][key] for key in ("T", "rho")])
    fluids = p.get("components", [p])

    def guess(x):
        volume = mp.fdot(x, [1.3 / fluid["rhoc"] for fluid in fluids])
        return mp.fdot(x, [fluid["Tc"] for fluid in fluids]), 1 / volume

    return AnalyticalSine(host, p, guess)


def state(alphar, old):
    T, rho, x = old["T"], old["rho"], tuple(old.get("x", PURE))
    new = {name: Ar(alphar, *order, T, rho, x) for name, order in ORDERS.items()}
    if "ln_phi" in old:
        ln_Z = mp.log(1 + new["Ar01"])
        new["ln_phi"] = [mu - ln_Z for mu in residual_potentials(alphar, T, rho, x)]
    if isinstance(alphar, Crossover):
        new["q"], (new["T0c"], new["rho0c"]) = alphar.q(T, rho, x), alphar.classical(x)
    if "offset" in old:
        new["offset"] = {name: Ar(alphar.offset, *ORDERS[name], T, rho) for name in old["offset"]}
    return new


def boundary(alphar, old):
    T, x = old["T"], tuple(old.get("x", PURE))
    guess = [old["rho_vapor"] * fraction for fraction in old.get("y", PURE)]
    liquid, *densities = bubble_point(alphar, T, x, old["rho_liquid"], guess)
    vapor = sum(densities)
    y = tuple(each / vapor for each in densities)
    h = [Ar(alphar, 1, 0, T, *at) + Ar(alphar, 0, 1, T, *at) for at in ((liquid, x), (vapor, y))]
    found = {"rho_liquid": liquid, "rho_vapor": vapor, "y": y, "h_vap": R * T * (h[1] - h[0])}
    return {"p": pressure(alphar, T, vapor, y), **found}


def critical(alphar, old):
    if isinstance(alphar, Crossover):
        T, rho = alphar.critical()
        return {"T": T, "rho": rho, "p": pressure(alphar.host, T, alphar.classical(PURE)[1])}
    T, rho = critical_point(alphar, old["T"], old["rho"])
    return {"T": T, "rho": rho, "p": pressure(alphar, T, rho)}


def computed(name, case):
    alphar = model(name, case)
    rows = {"states": state, "saturation": boundary, "bubble": boundary}
    new = {key: [make(alphar, old) for old in case.get(key, ())] for key, make in rows.items()}
    if "critical" in case:
        new["critical"] = critical(alphar, case["critical"])
    if "classical_critical" in case:
        new["classical_critical"] = critical(alphar.host, case["classical_critical"])
    return new


def update(stored, new):
    """Replaces each stored number that was computed anew, and yields its relative change."""
    for key in range(len(stored)) if isinstance(stored, list) else stored.keys() & new.keys():
        if isinstance(stored[key], dict | list):
            yield from update(stored[key], new[key])
        else:
            yield abs(float(stored[key] / new[key] - 1)) if new[key] else abs(stored[key])
            stored[key] = float(new[key])


if __name__ == "__main__":
    mp.mp.dps = DIGITS
    for name in [word for word in sys.argv[1:] if word != "--write"] or HOSTS:
        path = Path(__file__).parent.parent / f"{name}.values.json"
        document = json.loads(path.read_text())
        exact = json.loads(path.read_text(), parse_float=mp.mpf, parse_int=mp.mpf)
        for stored, case in zip(document["cases"], exact["cases"], strict=True):
            if case["variant"] != "rg":
                change = max(update(stored, computed(name, case)))
                label = case.get("name") or f"{case['fluid']}, {case['variant']}"
                print(f"{name}: {label}: {change:.0e}", flush=True)
        if "--write" in sys.argv:
            path.write_text(json.dumps(document, indent=1) + "\n")
