"""The kernels as CasADi's external functions, and their results arranged as its Jacobians."""

from __future__ import annotations

from typing import Any

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from eosgen.native import cache, sources
from eosgen.native.model_libraries import bindings_of
from eosgen.optimizers.jets import Jet, Layout, unscaled
from eosgen.optimizers.properties import Properties


def function(properties: Properties) -> Any:
    sizes = {"T": 1, "rho": 1, "x": properties.components, "parameters": properties.parameters}
    given = {name: ca.MX.sym(name, size) for name, size in sizes.items()}

    def values(jet: Jet, point: list[Any], parameters: Any) -> Any:
        return _differentiable(jet)(
            ca.vertcat(*point), ca.MX(0, 1) if parameters is None else parameters
        )

    found = properties.at(given["T"], given["rho"], given["x"], given["parameters"], values, ca.log)
    inputs = [given[name] for name in properties.inputs]
    # Inlined, CasADi sees which inputs are constant, and skips the derivatives in those.
    options = {"always_inline": True}
    return ca.Function(
        "properties", inputs, [*found.values()], properties.inputs, [*found], options
    )


def _differentiable(jet: Jet) -> Any:
    """Second derivatives that involve a parameter are NaN."""
    n, m = jet.size, len(jet.directions)
    point, parameters = ca.MX.sym("point", n), ca.MX.sym("parameters", m)
    T, rho = 1 / point[0], point[1]
    vector = (
        jet.fixed + ca.mtimes(ca.sparsify(ca.DM(jet.directions.T)), parameters) if m else jet.fixed
    )
    given = ca.vertcat(T, rho, point[2:] if n > 2 else 1.0, vector)

    def table(results: Any, layout: Layout, places: NDArray[np.intp]) -> Any:
        """With the last axis as the columns, and the others as rows in column-major order."""
        flat = unscaled(results, layout, places.T, T, rho)
        return ca.reshape(flat, -1, places.shape[-1] if places.ndim > 1 else 1)

    results = _external(jet, jet.layout, 0)(given)
    value, first, second = (table(results, jet.layout, places) for places in jet.places)
    slopes = ca.MX(3, 0)
    if m:
        moved = _external(jet, jet.slope_layout, m)(ca.vertcat(given, jet.directions.ravel()))
        slopes = table(moved, jet.slope_layout, jet.slope_places)

    def unknown(rows: int, columns: int) -> Any:
        return ca.MX(ca.DM.nan(rows, columns))

    # A Jacobian also takes its function's outputs, and has a block for each output and input.
    outputs = [ca.MX.sym("out", ca.Sparsity(*shape)) for shape in ((3, 1), (3, n), (3, m))]
    blocks = [second, unknown(3 * n, m), ca.MX(3 * n, 3)]
    blocks += [unknown(3 * m, n), unknown(3 * m, m), ca.MX(3 * m, 3)]
    hessian = ca.Function(
        "jac_jac_jet", [point, parameters, *outputs], blocks, {"never_inline": True}
    )
    jacobian = ca.Function(
        "jac_jet", [point, parameters, outputs[0]], [first, slopes], _through(hessian)
    )
    return ca.Function("jet", [point, parameters], [value], _through(jacobian))


def _through(jacobian: Any) -> dict[str, Any]:
    """The options of a function whose derivatives all come from this Jacobian."""
    modes = {"enable_forward": False, "enable_reverse": False, "jac_penalty": 0}
    return {"custom_jacobian": jacobian, "never_inline": True, **modes}


def _external(jet: Jet, layout: Layout, directions: int) -> Any:
    """The parameters are an input, so one library serves any of their values."""
    compiled, blocks = jet.compiled, 1 + directions
    code = compiled.code.code(compiled.components > 1, layout.request)
    text = f"#define EOS_CASADI_GIVEN {blocks * len(compiled.vector)}\n"
    text += f"#define EOS_CASADI_WIDTH {blocks * layout.width}\n"
    units = [f"bindings/{name}.c" for name in (*bindings_of(code.manifest), "casadi")]
    text += sources.amalgamate(units, code.files(compiled.components, lanes=1))
    return ca.external("kernel", str(cache.compiled(text)))
