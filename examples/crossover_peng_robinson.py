"""Both forms of Kiselev's crossover on Peng-Robinson, which gives it the true exponent beta."""

import eosgen
from eosgen.spec import crossover

classical = eosgen.load("peng-robinson", "carbon dioxide")
host, parameters = classical.model, classical.parameters

# With nothing but its one required parameter, a crossover keeps the host's critical point.
sine = eosgen.load(crossover(host, "sine"), **parameters, g=10)
asn = eosgen.load(crossover(host, "asn"), **parameters, Gi=0.1)
# The cubic's critical density is 11 % too low; this is the measured one.
shifted = asn.replace(rhoc=10625)

print(f"{'':12} {'Tc/K':>8} {'rhoc/(mol/m3)':>14} {'beta':>6}")
for label, eos in {"classical": classical, "sine": sine, "asn": asn, "asn, rhoc": shifted}.items():
    point, beta = eos.critical_point(), eos.critical_exponents(1e-6).beta
    print(f"{label:12} {point.T:8.3f} {point.rho:14.1f} {beta:6.3f}")
