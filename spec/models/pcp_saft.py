"""Polar PC-SAFT: Gross, AIChE J. 51 (2005) 2556; Gross and Vrabec, AIChE J. 52 (2006) 1194; and
Vrabec and Gross, J. Phys. Chem. B 112 (2008) 51."""

from __future__ import annotations

from eosgen.spec.language.model import Model
from eosgen.spec.models import pcsaft
from eosgen.spec.terms.polar import dipole_quadrupole, dipoles, quadrupoles


def declare(constants: str = "long") -> Model:
    """PC-SAFT and three more terms. The bundled sets were fitted with the "long" `constants`."""
    host = pcsaft.declare(constants)
    eta = host.outputs["eta"]
    return host.replace(
        name="pcp-saft",
        description="Perturbed-chain polar SAFT: PC-SAFT with dipoles and quadrupoles. Gross, "
        "AIChE J. 51 (2005) 2556; Gross and Vrabec, AIChE J. 52 (2006) 1194; Vrabec and Gross, "
        "J. Phys. Chem. B 112 (2008) 51.",
        terms={
            **host.terms,
            "dipole": dipoles(eta),
            "quadrupole": quadrupoles(eta),
            "dipole_quadrupole": dipole_quadrupole(eta),
        },
    )
