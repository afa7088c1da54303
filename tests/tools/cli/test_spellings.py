import pytest

from eosgen.cli.commands.plot import KINDS
from eosgen.cli.spellings import standard


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ("plot --reference ph pcsaft", "plot --reference= ph pcsaft"),
        ("plot ph --reference SRK@omega=0.1 my.py", "plot ph --reference= SRK@omega=0.1 my.py"),
        ("plot vapour-pressure my.py --reference CO2", "plot vapor-pressure my.py --reference CO2"),
        ("fit pcsaft --reference --vary m", "fit pcsaft --reference= --vary m"),
        ("state --phase vapour --fluid vapour", "state --phase vapor --fluid vapour"),
        ("flash --vapour-fraction=0.5 --reference", "flash --vapor-fraction=0.5 --reference="),
    ],
)
def test_other_spellings_become_the_declared_ones(given, meant):
    assert list(standard(given.split(), KINDS)) == meant.split()


def test_reference_takes_a_fluid_or_none_in_every_command(cli, tmp_path):
    fit = ("fit", "pcsaft", "--fluid=propane", "--vary=m", "--properties=p_sat", "--reference")
    assert cli(*fit)[:2] == cli(*fit, "propane")[:2]
    plot = ("plot", "coexistence", "pcsaft", "--fluid=propane", "--reference")
    for name, rest in (("own", ()), ("named", ("propane",)), ("other", ("butane",))):
        assert cli(*plot, *rest, "--out", tmp_path / f"{name}.png")[0] == 0
    own, named, other = (
        tmp_path.joinpath(f"{n}.png").read_bytes() for n in ("own", "named", "other")
    )
    assert own == named != other
