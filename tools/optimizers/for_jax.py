"""The kernels as JAX's callbacks, with rules that give their derivatives."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.custom_derivatives import SymbolicZero
from numpy.typing import NDArray

from eosgen.common.arrays import Floats
from eosgen.errors import InputError, NoSolutionError
from eosgen.native.batch import Routine
from eosgen.optimizers.jets import SLOPES, Jet, Layout, unscaled
from eosgen.optimizers.properties import Properties


def function(properties: Properties) -> Callable[..., dict[str, Any]]:
    shapes = {
        "T": (),
        "rho": (),
        "x": (properties.components,),
        "parameters": (properties.parameters,),
    }
    differentiable = functools.cache(_differentiable)

    def values(jet: Jet, point: list[Any], parameters: Any) -> Any:
        return differentiable(jet)(
            jnp.stack(point), jnp.zeros(0) if parameters is None else parameters
        )

    def at(*listed: Any, **named: Any) -> dict[str, Any]:
        if jnp.result_type(float) != np.float64:
            raise InputError('this needs doubles: call jax.config.update("jax_enable_x64", True)')
        given = dict(zip(properties.inputs, listed, strict=False), **named)
        if len(given) != len(listed) + len(named) or given.keys() != set(properties.inputs):
            raise InputError(f"this function takes {', '.join(properties.inputs)}")
        given = {name: jnp.asarray(value, float) for name, value in given.items()}
        for name in (name for name in given if given[name].shape != shapes[name]):
            raise InputError(
                f"{name} must have the shape {shapes[name]}, not {given[name].shape}; "
                "use jax.vmap for many states"
            )
        T, rho, x, parameters = map(given.get, shapes)
        return properties.at(T, rho, x, parameters, values, jnp.log)

    return at


def _differentiable(jet: Jet) -> Any:
    def table(layout: Layout, places: NDArray[np.intp], point: Any, parameters: Any) -> Any:
        width = layout.width * (1 + len(jet.directions) * (layout.request == SLOPES))
        run = functools.partial(_run, jet, layout, width)
        shape = jax.ShapeDtypeStruct((width,), float)
        results = jax.pure_callback(run, shape, point, parameters, vmap_method="broadcast_all")
        return unscaled(results, layout, places, 1 / point[0], point[1]).reshape(places.shape)

    def derived(layout: Layout, places: NDArray[np.intp], *slopes: Any) -> Any:
        """`slopes` give its derivatives in the point and in the parameters, if it has them."""
        result = jax.custom_jvp(lambda *arguments: table(layout, places, *arguments))

        def rule(arguments: Any, tangents: Any) -> Any:
            change = jnp.zeros(places.shape)
            for k, tangent in enumerate(tangents):
                if isinstance(tangent, SymbolicZero) or not tangent.size:
                    continue
                if k >= len(slopes):
                    raise InputError(
                        "there are two derivatives in T, rho and x, or one in the parameters"
                    )
                change += slopes[k](*arguments) @ tangent
            return result(*arguments), change

        result.defjvp(rule, symbolic_zeros=True)
        return result

    jet.compiled.kernel(jet.layout.request)  # so that a failure to compile is no callback's
    first = derived(jet.layout, jet.places[1], derived(jet.layout, jet.places[2]))
    return derived(jet.layout, jet.places[0], first, derived(jet.slope_layout, jet.slope_places))


def _run(jet: Jet, layout: Layout, width: int, point: Any, parameters: Any) -> Floats:
    """The kernel's results over any leading axes, in one batch for each set of parameters."""
    points = np.asarray(point).reshape(-1, jet.size)
    rows = np.asarray(parameters).reshape(len(points), len(jet.directions))
    sets, owners = rows[:1], np.zeros(len(rows), np.intp)
    if (rows != sets).any():
        sets, owners = np.unique(rows, axis=0, return_inverse=True)
    with np.errstate(divide="ignore"):
        T = 1 / points[:, 0]
    results = np.full((len(points), width), np.nan)
    for number, values in enumerate(sets):
        if routine := _routine(jet, layout, values):
            own = owners.ravel() == number
            x = points[own, 2:] if jet.size > 2 else None
            results[own] = routine(T=T[own], rho=points[own, 1], x=x).values.T
    return results.reshape(*np.shape(point)[:-1], width)


def _routine(jet: Jet, layout: Layout, parameters: Floats) -> Routine | None:
    """None if the model refuses these values."""
    compiled = jet.compiled
    if parameters.size:
        try:
            compiled = compiled.with_vector((jet.fixed + parameters @ jet.directions).tolist())
        except (InputError, NoSolutionError):
            return None
    if layout.request == SLOPES:
        return compiled.along(SLOPES, jet.directions.tolist()).routine
    return compiled.kernel(layout.request).routine
