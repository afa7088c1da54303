"""Physical constants, exact in the SI since 2019."""

import sympy as sp

from eosgen.spec.language.nodes import Named

N_A = Named("N_A", sp.Rational("6.02214076e23"))
"""The Avogadro constant, in 1/mol."""
k_B = Named("k_B", sp.Rational("1.380649e-23"))
"""The Boltzmann constant, in J/K."""
R = Named("R", sp.Rational("8.31446261815324"))
"""The molar gas constant N_A k_B, in J/(mol K)."""
PER_CUBIC_ANGSTROM = N_A / sp.Integer(10) ** 30
"""Turns a density in mol/m3 into molecules per cubic angstrom."""
