"""The clustering term on PC-SAFT, whose critical temperature is otherwise too high."""

import eosgen
from eosgen.spec import clustering

classical = eosgen.load("pcsaft", "carbon dioxide")
clustered = eosgen.load(clustering(classical.model), **classical.parameters)

# Carbon dioxide's critical point is at 304.13 K and 7.377 MPa. The term acts only near the critical
# density, so the cold liquid hardly notices it. For real use, refit the host's parameters with it.
print(f"{'peak_height':>11} {'Tc/K':>8} {'pc/MPa':>7} {'rho_liquid(230 K)':>18}")
for height in (0.0, 0.01, 0.015, 0.02):
    eos = clustered.replace(peak_height=height)
    point, liquid = eos.critical_point(), eos.saturation(T=230.0).liquid
    print(f"{height:11.3f} {point.T:8.2f} {point.p / 1e6:7.3f} {liquid.rho:18.1f}")
