"""SAFT-VRX: McCabe and Kiselev, Ind. Eng. Chem. Res. 43 (2004) 2839."""

from eosgen.spec.language.model import Model
from eosgen.spec.models import saft_vr
from eosgen.spec.transforms.crossover import crossover


def declare() -> Model:
    return crossover(saft_vr.declare("pade"), "sine").replace(
        name="saft-vrx",
        description="SAFT-VR with Kiselev's sine-model crossover, which gives it the true critical "
        "exponents. McCabe and Kiselev, Ind. Eng. Chem. Res. 43 (2004) 2839.",
    )
