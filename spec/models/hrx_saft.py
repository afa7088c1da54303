"""HRX/ASN-SAFT: Kiselev and Ely, J. Phys. Chem. C 111 (2007) 15969."""

from eosgen.spec.language.model import Model
from eosgen.spec.models import hr_saft
from eosgen.spec.transforms.crossover import crossover


def declare() -> Model:
    return crossover(hr_saft.declare(), "asn").replace(
        name="hrx-saft",
        description="Huang-Radosz SAFT with the analytical sine-model crossover, which gives it "
        "the true critical exponents but no virial coefficients. "
        "Kiselev and Ely, J. Phys. Chem. C 111 (2007) 15969.",
    )
