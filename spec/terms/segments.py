"""The parameters of a chain of attracting segments, which the SAFT models for mixtures share."""

from eosgen.spec.language.symbols import ComponentParameter, PairParameter

m = ComponentParameter("m", positive=True, description="segments per molecule")
sigma = ComponentParameter("sigma", unit="angstrom", positive=True, description="segment diameter")
epsilon_k = ComponentParameter(
    "epsilon_k", unit="K", positive=True, description="dispersion energy over k"
)
k_ij = PairParameter("k_ij", description="correction to the cross dispersion energy")
