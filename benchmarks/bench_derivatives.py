"""The six derivatives to second order, through each library's public Python call."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from harness import Comparison, Figure, best_times, show
from pcsaft_for_peers import alphar_function

import eosgen

STATES = 100_000
NAMES = ("Ar00", "Ar01", "Ar10", "Ar02", "Ar11", "Ar20")


def states(eos, coldest, hottest):
    """Random states from the dilute gas to the liquid."""
    random = np.random.default_rng(0)
    T = random.uniform(coldest, hottest, STATES)
    return T, random.uniform(0.001, 0.45, STATES) * eos.max_density(T)


def jax_calls(parameters):
    """Forward over forward, and reverse under forward: whichever is faster counts."""
    import jax
    import jax.numpy as jnp

    jax.config.update("jax_enable_x64", True)
    alphar = alphar_function(jnp, *parameters)

    def forward(T, rho):
        def along(f, axis):
            direction = (1 / T * (axis == 0), rho * (axis == 1))
            return lambda *point: jax.jvp(f, point, direction)[1]

        by_T, by_rho = along(alphar, 0), along(alphar, 1)
        functions = (alphar, by_rho, by_T, along(by_rho, 1), along(by_rho, 0), along(by_T, 0))
        return [f(1 / T, rho) for f in functions]

    def mixed(T, rho):
        b = 1 / T
        value, (by_T, by_rho) = jax.value_and_grad(alphar, (0, 1))(b, rho)
        (TT, Tr), (_, rr) = jax.hessian(alphar, (0, 1))(b, rho)
        return [value, rho * by_rho, b * by_T, rho * rho * rr, b * rho * Tr, b * b * TT]

    def on_device(function, T, rho):
        compiled, given = jax.jit(jax.vmap(function)), (jnp.asarray(T), jnp.asarray(rho))
        return lambda: jax.block_until_ready(compiled(*given))

    return lambda T, rho: [on_device(function, T, rho) for function in (forward, mixed)]


def casadi_call(parameters, T, rho, folder):
    """Its generated C at -O3 for this CPU, with the loop in C and no copy of any array."""
    import casadi

    temperature, density, b = (casadi.SX.sym(name) for name in ("T", "rho", "b"))
    value = alphar_function(casadi, *parameters)(b, density)
    H, g = casadi.hessian(value, casadi.vertcat(b, density))
    scaled = (density * g[1], b * g[0], density**2 * H[1, 1], b * density * H[0, 1], b**2 * H[0, 0])
    results = casadi.cse(casadi.substitute(casadi.vertcat(value, *scaled), b, 1 / temperature))
    generator = casadi.CodeGenerator("pcsaft.c")
    generator.add(
        casadi.Function("one", [temperature, density], [results]).map(
            "many", "serial", STATES, [], []
        )
    )
    source, library = generator.generate(f"{folder}/"), Path(folder) / "pcsaft.so"
    flags = ["-O3", "-march=native", "-fno-math-errno", "-fPIC", "-shared"]
    subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=True)
    function, out = casadi.external("many", str(library)), np.empty((STATES, 6))
    buffer, evaluate = function.buffer()
    buffer.set_arg(0, memoryview(T))
    buffer.set_arg(1, memoryview(rho))
    buffer.set_res(0, memoryview(out))

    def call(keep_alive=(function, buffer)):
        evaluate()
        return out.T

    return call


def teqp_call(parameters, T, rho):
    import teqp

    record = dict(zip(("m", "sigma_Angstrom", "epsilon_over_k"), parameters, strict=True))
    model = teqp.make_model(
        {"kind": "PCSAFT", "model": {"coeffs": [{**record, "name": "", "BibTeXKey": ""}]}}
    )
    functions, x = [getattr(model, f"get_{name}") for name in NAMES], np.array([1.0])
    return lambda: [function(T, rho, x) for function in functions]


def compare(case, ours, peer, calls, floor, items=1):
    expected = ours()
    for call in calls:
        np.testing.assert_allclose(call(), expected, rtol=1e-9, atol=1e-11)
    own, *theirs = best_times(ours, *calls, items=items, seconds=6)
    return Comparison(case, own, peer, min(theirs), floor)


def six(eos, T, rho):
    result = eos.derivatives(T, rho)
    return result.Ar00, result.Ar01, result.Ar10, result.Ar02, result.Ar11, result.Ar20


def run():
    eos = eosgen.load("pcsaft", "propane")
    parameters = [eos.parameters[name] for name in ("m", "sigma", "epsilon_k")]
    T, rho = states(eos, 200, 600)

    def many():
        return six(eos, T, rho)

    case = "PC-SAFT, six derivatives, 100,000 states"
    yield compare(case, many, "JAX", jax_calls(parameters)(T, rho), 3, STATES)
    with tempfile.TemporaryDirectory() as folder:
        yield compare(case, many, "CasADi", [casadi_call(parameters, T, rho, folder)], 6, STATES)
    single = [teqp_call(parameters, 300.0, 9000.0)]
    yield compare(
        "PC-SAFT, six derivatives, one state", lambda: six(eos, 300.0, 9000.0), "teqp", single, 2
    )

    crossover = eosgen.load("saft-vrx", "CO2")
    given = states(crossover, 220, 500)
    slow, fast = best_times(lambda: six(crossover, *given), many, items=STATES, seconds=2)
    yield Figure("SAFT-VRX over PC-SAFT, per state", slow / fast, "times", most=10)


if __name__ == "__main__":
    show(run)
