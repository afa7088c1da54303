"""The loaded model, as users see it."""

from eosgen.solvers.mixture_methods import MixtureMethods


class EquationOfState(MixtureMethods):
    """A model with one set of parameters, from `eosgen.load`.

    Every argument broadcasts as in NumPy, and a composition is the last axis. Scalars give floats.
    """
