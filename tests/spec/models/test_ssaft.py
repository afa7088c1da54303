import pytest
import sympy as sp

import eosgen
from eosgen.spec import catalog
from eosgen.spec.models import hr_saft, pcsaft, saft_vr
from eosgen.spec.terms.hard_spheres import HARD_SPHERES

h = sp.Symbol("h", positive=True)
F = sp.Rational

# Z as Pakravesh and Zarei give it, with the misprints in K and YK corrected.
COMPRESSIBILITY = {
    "SPT": (1 + h + h**2) / (1 - h) ** 3,
    "CS": (1 + h + h**2 - h**3) / (1 - h) ** 3,
    "K": (1 + h + h**2 - F(2, 3) * h**3 * (1 + h)) / (1 - h) ** 3,
    "MCS": (3 + 5 * h + 6 * h**2) / ((1 - h) * (3 - 4 * h)),
    "YK": (3 + 8 * h + 14 * h**2 + 14 * h**3 + F(40, 3) * h**4) / (3 - 4 * h),
    "RNSK": (1 + F("2.601") * h + F("4.4038") * h**2 + F("5.3635") * h**3) / (1 - F("1.399") * h),
    "SCWJ": 1 + 4 * h / (1 - F("1.126") * h) + F("5.696") * h**2 / (1 - F("1.126") * h) ** 2,
    "L": (1 + h + h**2 - F(8, 13) * h**3 - h**4 + h**5 / 2) / (1 - h) ** 3,
}


@pytest.mark.parametrize("term", COMPRESSIBILITY)
def test_each_term_is_the_exact_integral_of_its_pressure(term):
    spheres, Z = HARD_SPHERES[term], COMPRESSIBILITY[term]
    assert spheres.helmholtz(sp.S.Zero) == 0
    assert sp.cancel(1 + h * spheres.helmholtz(h).diff(h) - Z) == 0
    assert sp.cancel(1 + 4 * h * spheres.contact(h) - Z) == 0
    assert spheres.pole == min(sp.solve(sp.denom(sp.cancel(Z)), h))


@pytest.mark.parametrize(
    ("module", "values"),
    [
        (pcsaft, {"m": 2.5, "sigma": 3.5, "epsilon_k": 200}),
        (hr_saft, {"m": 2.5, "v00": 12, "u0_k": 200}),
        (saft_vr, {"m": 2.5, "sigma": 3.5, "epsilon_k": 200, "lam": 1.5}),
    ],
)
def test_any_saft_can_swap_its_hard_spheres(module, values):
    model = module.declare(hard_spheres=HARD_SPHERES["YK"])
    eos = eosgen.load(model, **values)
    packing, Z = 0.4, float(COMPRESSIBILITY["YK"].subs(h, 0.4))
    terms = eos.contributions(1e12, packing / 0.75 * eos.max_density(1e12))
    assert terms["hard_sphere"].Ar01 == pytest.approx(2.5 * (Z - 1), rel=1e-12)
    contact = (Z - 1) / (4 * packing)
    assert terms["chain"].Ar00 == pytest.approx(-1.5 * float(sp.log(contact)), rel=1e-8)
    assert not model.mixtures


def test_fu_and_sandler_are_the_default():
    assert eosgen.load("ssaft", "ethane").parameters["m"] == 2.022


def test_the_sets_of_2022_bring_their_term_and_their_true_deviations():
    assert len(catalog.entry("ssaft").tables[1].fluids) == 32
    eos = eosgen.load("ssaft", "hexane", hard_sphere="K")
    assert eos.parameters["m"] == 5.3231
    assert "as published; the true deviations are 59 % in vapour pressure" in repr(eos)
    assert eosgen.load("ssaft", "ethane", source="pakravesh2022").options["hard_sphere"] == "CS"


def test_what_is_outside_the_domain_is_refused():
    with pytest.raises(eosgen.InputError, match="do not carry over"):
        eosgen.load("ssaft", "propane", hard_sphere="K")
    with pytest.raises(eosgen.InputError, match="hard_sphere must be one of"):
        eosgen.load("ssaft", "ethane", hard_sphere="PY")
    with pytest.raises(eosgen.InputError, match=r"T = 9\.0 K.*breaks down"):
        eosgen.load("ssaft", "ethane").derivatives(9.0, 100.0)
